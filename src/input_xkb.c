#include "input_xkb.h"

#include <stdlib.h>

#include "text.h"

enum { XKB_NO_DEFAULT_INCLUDES = 1, XKB_LOG_CRITICAL = 10, XKB_TEXT_V1 = 1, EVDEV_TO_XKB = 8 };
enum { COMPOSE_NOTHING, COMPOSE_COMPOSING, COMPOSE_COMPOSED };

static struct { EGLCTX_XKB(EGLCTX_DECLARED_POINTER) } xkb;

bool eglctx__keyboard_start(struct eglctx__keyboard *keyboard) {
    if (!keyboard->context &&
        !eglctx__import("libxkbcommon.so.0", EGLCTX_XKB(EGLCTX_DECLARED_NAME), &xkb) &&
        (keyboard->context = xkb.xkb_context_new(XKB_NO_DEFAULT_INCLUDES)))
        xkb.xkb_context_set_log_level(keyboard->context, XKB_LOG_CRITICAL);
    return keyboard->context != NULL;
}

void eglctx__keyboard_set_keymap(struct eglctx__keyboard *keyboard, struct xkb_keymap *keymap) {
    if (!keyboard->context)
        return;
    xkb.xkb_state_unref(keyboard->state);
    xkb.xkb_keymap_unref(keyboard->keymap);
    keyboard->keymap = keymap;
    keyboard->state = keymap ? xkb.xkb_state_new(keymap) : NULL;
}

void eglctx__keyboard_parse_keymap(struct eglctx__keyboard *keyboard, const char *text,
                                   size_t size) {
    if (eglctx__keyboard_start(keyboard))
        eglctx__keyboard_set_keymap(keyboard, xkb.xkb_keymap_new_from_buffer(
                                                  keyboard->context, text, size, XKB_TEXT_V1, 0));
}

void eglctx__keyboard_finish(struct eglctx__keyboard *keyboard) {
    if (!keyboard->context)
        return;
    eglctx__keyboard_set_keymap(keyboard, NULL);
    xkb.xkb_compose_state_unref(keyboard->compose);
    xkb.xkb_context_unref(keyboard->context);
}

uint32_t eglctx__modifiers_from_mask(uint32_t mask) {
    static const uint8_t by_bit[] = {EGLCTX_MOD_SHIFT, EGLCTX_MOD_CAPS_LOCK, EGLCTX_MOD_CTRL,
                                     EGLCTX_MOD_ALT,   EGLCTX_MOD_NUM_LOCK,  0,
                                     EGLCTX_MOD_SUPER};
    uint32_t modifiers = 0;
    for (unsigned bit = 0; bit < sizeof by_bit; bit++)
        modifiers |= mask >> bit & 1 ? by_bit[bit] : 0U;
    return modifiers;
}

/* The table takes milliseconds to read, so it waits for the first dead or compose key. The locale
 * comes from the environment, because the host may never have called setlocale. */
static void load_compose_table(struct eglctx__keyboard *keyboard) {
    const char *locale = NULL;
    for (const char *name = "LC_ALL\0LC_CTYPE\0LANG\0"; *name && !(locale && *locale);
         name = eglctx__next_name(name))
        locale = getenv(name);
    struct xkb_compose_table *table =
        locale && *locale ? xkb.xkb_compose_table_new_from_locale(keyboard->context, locale, 0)
                          : NULL;
    if (!table)
        table = xkb.xkb_compose_table_new_from_locale(keyboard->context, "en_US.UTF-8", 0);
    keyboard->compose = table ? xkb.xkb_compose_state_new(table, 0) : NULL;
    keyboard->tried_compose = true;
    xkb.xkb_compose_table_unref(table);
}

static void type_key(struct eglctx__keyboard *keyboard, struct eglctx__window *window,
                     uint32_t code) {
    char text[64] = "";
    uint32_t symbol = xkb.xkb_state_key_get_one_sym(keyboard->state, code);
    bool starts_sequence = (symbol >= 0xfe50 && symbol <= 0xfe93) || symbol == 0xff20;
    if (starts_sequence && !keyboard->tried_compose)
        load_compose_table(keyboard);
    unsigned status = keyboard->compose && xkb.xkb_compose_state_feed(keyboard->compose, symbol)
                          ? xkb.xkb_compose_state_get_status(keyboard->compose)
                          : COMPOSE_NOTHING;
    if (status == COMPOSE_COMPOSED)
        xkb.xkb_compose_state_get_utf8(keyboard->compose, text, sizeof text);
    else if (status == COMPOSE_NOTHING)
        xkb.xkb_state_key_get_utf8(keyboard->state, code, text, sizeof text);
    eglctx__input_text(window, text);
}

bool eglctx__keyboard_press(struct eglctx__keyboard *keyboard, struct eglctx__window *window,
                            unsigned key, uint32_t mask, uint32_t group) {
    eglctx__input_key(window, key, true);
    if (!keyboard->state)
        return true;
    xkb.xkb_state_update_mask(keyboard->state, mask, 0, 0, 0, 0, group);
    if (!(eglctx__modifiers_from_mask(mask) &
          (EGLCTX_MOD_CTRL | EGLCTX_MOD_ALT | EGLCTX_MOD_SUPER)))
        type_key(keyboard, window, key + EVDEV_TO_XKB);
    return xkb.xkb_keymap_key_repeats(keyboard->keymap, key + EVDEV_TO_XKB);
}
