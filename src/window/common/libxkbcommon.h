/* From libxkbcommon. Declared here so that input never depends on a development package. A test
 * checks the functions against the real headers. */
#ifndef EGLCTX_WINDOW_COMMON_LIBXKBCOMMON_H
#define EGLCTX_WINDOW_COMMON_LIBXKBCOMMON_H

#include <stddef.h>
#include <stdint.h>

struct xkb_context;
struct xkb_keymap;
struct xkb_state;
struct xkb_compose_table;
struct xkb_compose_state;

/* clang-format off */
#define EGLCTX_XKB(X) \
    X(struct xkb_context *, xkb_context_new, (unsigned)) \
    X(void, xkb_context_set_log_level, (struct xkb_context *, unsigned)) \
    X(void, xkb_context_unref, (struct xkb_context *)) \
    X(struct xkb_keymap *, xkb_keymap_new_from_buffer, \
      (struct xkb_context *, const char *, size_t, unsigned, unsigned)) \
    X(int, xkb_keymap_key_repeats, (struct xkb_keymap *, uint32_t)) \
    X(const char *, xkb_keymap_key_get_name, (struct xkb_keymap *, uint32_t)) \
    X(void, xkb_keymap_unref, (struct xkb_keymap *)) \
    X(struct xkb_state *, xkb_state_new, (struct xkb_keymap *)) \
    X(unsigned, xkb_state_update_mask, \
      (struct xkb_state *, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t)) \
    X(uint32_t, xkb_state_key_get_one_sym, (struct xkb_state *, uint32_t)) \
    X(uint32_t, xkb_keysym_to_utf32, (uint32_t)) \
    X(uint32_t, xkb_keysym_to_upper, (uint32_t)) \
    X(uint32_t, xkb_state_key_get_utf32, (struct xkb_state *, uint32_t)) \
    X(unsigned, xkb_state_update_key, (struct xkb_state *, uint32_t, unsigned)) \
    X(uint32_t, xkb_state_serialize_mods, (struct xkb_state *, unsigned)) \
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

#endif
