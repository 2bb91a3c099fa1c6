/* Keys, text and the pointer. */
#ifndef EGLCTX_WINDOW_COMMON_INPUT_H
#define EGLCTX_WINDOW_COMMON_INPUT_H

#include "window/common/window.h"

/* ---- input.c ---- */

/* Back ends report input through these. Each accepts a NULL window. */

/* Sets the modifiers that the next events carry. */
void eglctx__input_modifiers(struct eglctx__window *window, uint32_t modifiers);
void eglctx__input_change_modifiers(struct eglctx__window *window, uint32_t off, uint32_t on);
/* A second down with no up between is a repeat. A `layout_key` of 0 stands for the key itself. */
void eglctx__input_key_down(struct eglctx__window *window, unsigned key, unsigned layout_key);
void eglctx__input_key_up(struct eglctx__window *window, unsigned key);
/* One event for each character that is not a control character. */
void eglctx__input_text(struct eglctx__window *window, const char *text);
/* `moved` is false where the pointer has only just come in. Dropped while a lock is wanted. */
void eglctx__input_position(struct eglctx__window *window, float x, float y, bool moved);
void eglctx__input_enter(struct eglctx__window *window, float x, float y);
void eglctx__input_leave(struct eglctx__window *window);
void eglctx__input_button(struct eglctx__window *window, eglctx_button button, bool down);
/* The mouse's own movement. Dropped unless the lock is in force. */
void eglctx__input_locked_motion(struct eglctx__window *window, float dx, float dy);
void eglctx__input_wheel(struct eglctx__window *window, float dx, float dy);

/* Each of `paths` ends with a NUL, and one more follows the last. */
void eglctx__input_drop(struct eglctx__window *window, float x, float y, const char *paths);

/* ---- keyboard.c, for Wayland and X11 ---- */

/* XKB's key codes are evdev's plus this, except on some remote X servers. */
#define EGLCTX_XKB_KEY_OFFSET 8U

/* Starts as all zeros. */
struct eglctx__keyboard {
    struct xkb_context *context;
    struct xkb_keymap *keymap;
    struct xkb_state *state;
    struct xkb_compose_state *compose;
    bool tried_compose;

    /* What each key does to the modifiers, as EGLCTX_MOD_ bits. Wayland and X11 tell that only
     * after the key's own event. */
    struct eglctx__key_effect {
        bool is_down;
        uint8_t held;
        uint8_t locked, unlocked;
    } effects[EGLCTX_KEY_MAX + 1];
};

/* A key that goes down or repeats. */
struct eglctx__keystroke {
    unsigned key;
    uint32_t code;        /* XKB's */
    uint32_t mask, group; /* the modifiers before it, and the layout */
    /* Its keysyms with and without those modifiers. They are used only if there is no XKB keymap.
     */
    uint32_t symbol, plain_symbol;
    uint32_t symbol_of_a; /* likewise, the plain keysym at the place of A */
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

/* These two work on a keysym, with no keymap. Without libxkbcommon they know only Latin-1, the
 * keypad and the keysyms that are code points. The first returns 0 if there is no character. */
uint32_t eglctx__keyboard_symbol_character(const struct eglctx__keyboard *keyboard,
                                           uint32_t symbol);
uint32_t eglctx__keyboard_capital(const struct eglctx__keyboard *keyboard, uint32_t symbol);

/* Reports a key going down or repeating, and the text that it types. Returns whether it repeats. */
bool eglctx__keyboard_press(struct eglctx__keyboard *keyboard, struct eglctx__window *window,
                            struct eglctx__keystroke stroke);
void eglctx__keyboard_release(struct eglctx__keyboard *keyboard, struct eglctx__window *window,
                              unsigned key);

/* ---- cursor_names.c, for Wayland and X11 ---- */

/* The CSS name, then older ones, then NULL. For any cursor that shows. */
const char *const *eglctx__cursor_names(eglctx_cursor cursor);

/* XCURSOR_SIZE, or 0. */
int eglctx__user_cursor_size(void);

#define EGLCTX_DEFAULT_CURSOR_SIZE 24
#define EGLCTX_LARGEST_CURSOR_SIZE 256

#endif
