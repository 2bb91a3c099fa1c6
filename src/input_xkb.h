/* From keys to text, for Wayland and X11. Without libxkbcommon there are keys but no text. */
#ifndef EGLCTX_INPUT_XKB_H
#define EGLCTX_INPUT_XKB_H

#include "import.h"
#include "input.h"

struct xkb_context;
struct xkb_keymap;
struct xkb_state;
struct xkb_compose_table;
struct xkb_compose_state;

/* Declared here so that input never depends on a development package. A test checks them. */
/* clang-format off */
#define EGLCTX_XKB(X) \
    X(struct xkb_context *, xkb_context_new, (unsigned)) \
    X(void, xkb_context_set_log_level, (struct xkb_context *, unsigned)) \
    X(void, xkb_context_unref, (struct xkb_context *)) \
    X(struct xkb_keymap *, xkb_keymap_new_from_buffer, \
      (struct xkb_context *, const char *, size_t, unsigned, unsigned)) \
    X(int, xkb_keymap_key_repeats, (struct xkb_keymap *, uint32_t)) \
    X(void, xkb_keymap_unref, (struct xkb_keymap *)) \
    X(struct xkb_state *, xkb_state_new, (struct xkb_keymap *)) \
    X(unsigned, xkb_state_update_mask, \
      (struct xkb_state *, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t)) \
    X(uint32_t, xkb_state_key_get_one_sym, (struct xkb_state *, uint32_t)) \
    X(int, xkb_state_key_get_utf8, (struct xkb_state *, uint32_t, char *, size_t)) \
    X(void, xkb_state_unref, (struct xkb_state *)) \
    X(struct xkb_compose_table *, xkb_compose_table_new_from_locale, \
      (struct xkb_context *, const char *, unsigned)) \
    X(void, xkb_compose_table_unref, (struct xkb_compose_table *)) \
    X(struct xkb_compose_state *, xkb_compose_state_new, (struct xkb_compose_table *, unsigned)) \
    X(unsigned, xkb_compose_state_feed, (struct xkb_compose_state *, uint32_t)) \
    X(unsigned, xkb_compose_state_get_status, (struct xkb_compose_state *)) \
    X(int, xkb_compose_state_get_utf8, (struct xkb_compose_state *, char *, size_t)) \
    X(void, xkb_compose_state_unref, (struct xkb_compose_state *))
/* clang-format on */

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

/* Reports a key going down or repeating, and the text that it types. Returns whether it repeats. */
bool eglctx__keyboard_press(struct eglctx__keyboard *keyboard, struct eglctx__window *window,
                            unsigned key, uint32_t mask, uint32_t group);

#endif
