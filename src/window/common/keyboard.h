/* From keys to text, for Wayland and X11. Without libxkbcommon there are keys but no text. */
#ifndef EGLCTX_WINDOW_COMMON_KEYBOARD_H
#define EGLCTX_WINDOW_COMMON_KEYBOARD_H

#include "window/common/objects.h"

/* XKB's key codes are evdev's plus this, except on some remote X servers. */
#define EGLCTX_XKB_KEY_OFFSET 8U

/* Starts as all zeros. */
struct eglctx__keyboard {
    struct xkb_context *context;
    struct xkb_keymap *keymap;
    struct xkb_state *state;
    struct xkb_compose_state *compose;
    bool tried_compose;
};

/* Loads the library and makes keyboard->context, if that has not been done. */
bool eglctx__keyboard_start(struct eglctx__keyboard *keyboard);
void eglctx__keyboard_finish(struct eglctx__keyboard *keyboard);

void eglctx__keyboard_set_keymap(struct eglctx__keyboard *keyboard, struct xkb_keymap *keymap);
void eglctx__keyboard_parse_keymap(struct eglctx__keyboard *keyboard, const char *text,
                                   size_t size);

/* `mask` has X11's modifier bits, which Wayland's keymaps keep. */
uint32_t eglctx__modifiers_from_mask(uint32_t mask);

/* The key that has this XKB code in the keymap, or 0. */
unsigned eglctx__keyboard_key_of(const struct eglctx__keyboard *keyboard, uint32_t code);

/* What a key types with no modifier, or 0. */
uint32_t eglctx__keyboard_character(struct eglctx__keyboard *keyboard, unsigned key,
                                    uint32_t group);

/* Reports a key going down or repeating, and the text that it types. Returns whether it repeats. */
bool eglctx__keyboard_press(struct eglctx__keyboard *keyboard, struct eglctx__window *window,
                            unsigned key, uint32_t code, uint32_t mask, uint32_t group);

#endif
