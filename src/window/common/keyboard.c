/* From keys to text, for Wayland and X11. */
#include <stdlib.h>
#include <string.h>

#include "base/loader.h"
#include "window/common/encodings.h"
#include "window/common/input.h"
#include "window/common/keys.h"
#include "window/common/libxkbcommon.h"

enum { XKB_NO_DEFAULT_INCLUDES = 1, XKB_LOG_CRITICAL = 10, XKB_TEXT_V1 = 1 };
enum { COMPOSE_NOTHING, COMPOSE_COMPOSING, COMPOSE_COMPOSED };
enum { KEYSYM_FIRST_DEAD = 0xfe50, KEYSYM_LAST_DEAD = 0xfe93, KEYSYM_COMPOSE = 0xff20 };

static struct { EGLCTX_XKB(EGLCTX_DECLARED_POINTER) } xkb;

bool eglctx__keyboard_start(struct eglctx__keyboard *keyboard) {
    static const char *const names[] = {EGLCTX_XKB(EGLCTX_DECLARED_NAME) NULL};
    if (keyboard->context)
        return true;
    if (eglctx__import("libxkbcommon.so.0", names, &xkb))
        return false;
    keyboard->context = xkb.xkb_context_new(XKB_NO_DEFAULT_INCLUDES);
    if (!keyboard->context)
        return false;
    xkb.xkb_context_set_log_level(keyboard->context, XKB_LOG_CRITICAL);
    return true;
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
    if (!eglctx__keyboard_start(keyboard))
        return;
    struct xkb_keymap *keymap =
        xkb.xkb_keymap_new_from_buffer(keyboard->context, text, size, XKB_TEXT_V1, 0);
    eglctx__keyboard_set_keymap(keyboard, keymap);
}

void eglctx__keyboard_finish(struct eglctx__keyboard *keyboard) {
    if (!keyboard->context)
        return;
    eglctx__keyboard_set_keymap(keyboard, NULL);
    xkb.xkb_compose_state_unref(keyboard->compose);
    xkb.xkb_context_unref(keyboard->context);
}

uint32_t eglctx__modifiers_from_mask(uint32_t mask) {
    static const uint32_t by_bit[] = {EGLCTX_MOD_SHIFT, EGLCTX_MOD_CAPS_LOCK, EGLCTX_MOD_CTRL,
                                      EGLCTX_MOD_ALT,   EGLCTX_MOD_NUM_LOCK,  0,
                                      EGLCTX_MOD_SUPER};
    uint32_t modifiers = 0;
    for (unsigned bit = 0; bit < EGLCTX_COUNT(by_bit); bit++) {
        if (mask & (1U << bit))
            modifiers |= by_bit[bit];
    }
    return modifiers;
}

/* From the environment, because the host may never have called setlocale. NULL if none is set. */
static const char *user_locale(void) {
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    for (size_t i = 0; i < EGLCTX_COUNT(variables); i++) {
        const char *locale = getenv(variables[i]);
        if (locale && *locale)
            return locale;
    }
    return NULL;
}

/* The table takes milliseconds to read, so it waits for the first dead or compose key. */
static void load_compose_table(struct eglctx__keyboard *keyboard) {
    keyboard->tried_compose = true;
    const char *locale = user_locale();
    struct xkb_compose_table *table = NULL;
    if (locale &&
        (strstr(locale, "UTF-8") || strstr(locale, "utf8"))) /* libxkbcommon reads no other */
        table = xkb.xkb_compose_table_new_from_locale(keyboard->context, locale, 0);
    if (!table)
        table = xkb.xkb_compose_table_new_from_locale(keyboard->context, "en_US.UTF-8", 0);
    if (!table)
        return;
    keyboard->compose = xkb.xkb_compose_state_new(table, 0);
    xkb.xkb_compose_table_unref(table);
}

static unsigned feed_compose(struct eglctx__keyboard *keyboard, uint32_t symbol) {
    bool is_dead_key = symbol >= KEYSYM_FIRST_DEAD && symbol <= KEYSYM_LAST_DEAD;
    if ((is_dead_key || symbol == KEYSYM_COMPOSE) && keyboard->context && !keyboard->tried_compose)
        load_compose_table(keyboard);
    if (!keyboard->compose || !xkb.xkb_compose_state_feed(keyboard->compose, symbol))
        return COMPOSE_NOTHING;
    return xkb.xkb_compose_state_get_status(keyboard->compose);
}

static bool is_latin_1(uint32_t symbol) {
    return symbol < 0x100;
}

uint32_t eglctx__keyboard_symbol_character(const struct eglctx__keyboard *keyboard,
                                           uint32_t symbol) {
    enum { PAD_MULTIPLY = 0xffaa, PAD_9 = 0xffb9, PAD_OFFSET = 0xff80, UNICODE_OFFSET = 0x1000000 };
    if (keyboard->context)
        return xkb.xkb_keysym_to_utf32(symbol);
    if (symbol >= PAD_MULTIPLY && symbol <= PAD_9)
        return symbol - PAD_OFFSET;
    if (symbol >> 24 == UNICODE_OFFSET >> 24)
        return symbol - UNICODE_OFFSET;
    return is_latin_1(symbol) ? symbol : 0;
}

uint32_t eglctx__keyboard_capital(const struct eglctx__keyboard *keyboard, uint32_t symbol) {
    enum { A_GRAVE = 0xe0, DIVISION = 0xf7, THORN = 0xfe };
    if (keyboard->context)
        return xkb.xkb_keysym_to_upper(symbol);
    bool is_accented = symbol >= A_GRAVE && symbol <= THORN && symbol != DIVISION;
    return is_accented || (symbol >= 'a' && symbol <= 'z') ? symbol - ('a' - 'A') : symbol;
}

static void type_symbol(struct eglctx__keyboard *keyboard, struct eglctx__window *window,
                        uint32_t symbol) {
    char text[64] = "";
    unsigned status = feed_compose(keyboard, symbol);
    if (status == COMPOSE_COMPOSED)
        xkb.xkb_compose_state_get_utf8(keyboard->compose, text, sizeof text);
    else if (status == COMPOSE_NOTHING)
        (void)eglctx__encode_character(eglctx__keyboard_symbol_character(keyboard, symbol), text);
    eglctx__input_text(window, text);
}

unsigned eglctx__keyboard_key_of(const struct eglctx__keyboard *keyboard, uint32_t code) {
    unsigned evdev_key = code - EGLCTX_XKB_KEY_OFFSET;
    if (!keyboard->keymap)
        return evdev_key;
    const char *up =
        xkb.xkb_keymap_key_get_name(keyboard->keymap, EGLCTX_KEY_UP + EGLCTX_XKB_KEY_OFFSET);
    if (up && strcmp(up, "UP") == 0)
        return evdev_key;
    const char *name = xkb.xkb_keymap_key_get_name(keyboard->keymap, code);
    return name ? eglctx__key_from_xkb_name(name) : 0;
}

uint32_t eglctx__keyboard_character(struct eglctx__keyboard *keyboard, unsigned key,
                                    uint32_t group) {
    if (!keyboard->state)
        return 0;
    xkb.xkb_state_update_mask(keyboard->state, 0, 0, 0, 0, 0, group);
    for (uint32_t code = EGLCTX_XKB_KEY_OFFSET; code <= EGLCTX_KEY_MAX + EGLCTX_XKB_KEY_OFFSET;
         code++) {
        if (eglctx__keyboard_key_of(keyboard, code) == key)
            return xkb.xkb_state_key_get_utf32(keyboard->state, code);
    }
    return 0;
}

/* ---- Presses and releases ---- */

#define LOCK_MODIFIERS (EGLCTX_MOD_CAPS_LOCK | EGLCTX_MOD_NUM_LOCK)

static void look_up_symbols(struct eglctx__keyboard *keyboard, struct eglctx__keystroke *stroke) {
    xkb.xkb_state_update_mask(keyboard->state, 0, 0, 0, 0, 0, stroke->group);
    stroke->plain_symbol = xkb.xkb_state_key_get_one_sym(keyboard->state, stroke->code);
    stroke->symbol_of_a =
        xkb.xkb_state_key_get_one_sym(keyboard->state, EGLCTX_KEY_A + EGLCTX_XKB_KEY_OFFSET);
    xkb.xkb_state_update_mask(keyboard->state, stroke->mask, 0, 0, 0, 0, stroke->group);
    stroke->symbol = xkb.xkb_state_key_get_one_sym(keyboard->state, stroke->code);
}

/* Returns the modifiers that a key holds or locks. A key's symbol does not tell: with the option
 * caps:ctrl_modifier, Caps Lock keeps its own. So the key is pressed on a spare state. */
static uint32_t modifiers_by_keymap(const struct eglctx__keyboard *keyboard,
                                    const struct eglctx__keystroke *stroke) {
    enum { KEY_GOES_DOWN = 1, DEPRESSED_MODIFIERS = 1 };
    struct xkb_state *spare = xkb.xkb_state_new(keyboard->keymap);
    if (!spare)
        return 0;
    xkb.xkb_state_update_mask(spare, 0, 0, stroke->mask, 0, 0, stroke->group);
    xkb.xkb_state_update_key(spare, stroke->code, KEY_GOES_DOWN);
    uint32_t mask = xkb.xkb_state_serialize_mods(spare, DEPRESSED_MODIFIERS);
    xkb.xkb_state_unref(spare);
    return eglctx__modifiers_from_mask(mask);
}

/* A lock changes at the press, as on Windows. */
static void note_key_effect(struct eglctx__keyboard *keyboard,
                            const struct eglctx__keystroke *stroke, unsigned layout_key) {
    struct eglctx__key_effect *effect = &keyboard->effects[stroke->key];
    if (effect->is_down)
        return;
    uint32_t before = eglctx__modifiers_from_mask(stroke->mask);
    unsigned meaning = stroke->plain_symbol ? layout_key : stroke->key;
    uint32_t modifiers =
        keyboard->keymap ? modifiers_by_keymap(keyboard, stroke) : eglctx__modifier_of_key(meaning);
    *effect =
        (struct eglctx__key_effect){.is_down = true,
                                    .held = (uint8_t)(modifiers & ~(uint32_t)LOCK_MODIFIERS),
                                    .locked = (uint8_t)(modifiers & LOCK_MODIFIERS & ~before),
                                    .unlocked = (uint8_t)(modifiers & LOCK_MODIFIERS & before)};
}

static void report_key_down(struct eglctx__keyboard *keyboard, struct eglctx__window *window,
                            const struct eglctx__keystroke *stroke) {
    if (stroke->key == 0 || stroke->key > EGLCTX_KEY_MAX)
        return;
    unsigned layout_key = eglctx__key_from_keysym(stroke->plain_symbol);
    if (eglctx__means_its_place(stroke->key, stroke->plain_symbol, stroke->symbol_of_a))
        layout_key = 0;
    note_key_effect(keyboard, stroke, layout_key);
    const struct eglctx__key_effect *effect = &keyboard->effects[stroke->key];
    uint32_t modifiers = eglctx__modifiers_from_mask(stroke->mask) | effect->held | effect->locked;
    eglctx__input_modifiers(window, modifiers & ~(uint32_t)effect->unlocked);
    eglctx__input_key_down(window, stroke->key, layout_key);
}

bool eglctx__keyboard_press(struct eglctx__keyboard *keyboard, struct eglctx__window *window,
                            struct eglctx__keystroke stroke) {
    if (keyboard->state)
        look_up_symbols(keyboard, &stroke);
    report_key_down(keyboard, window, &stroke);
    uint32_t modifiers = eglctx__modifiers_from_mask(stroke.mask);
    bool is_shortcut = modifiers & (EGLCTX_MOD_CTRL | EGLCTX_MOD_ALT | EGLCTX_MOD_SUPER);
    if (!is_shortcut && stroke.symbol)
        type_symbol(keyboard, window, stroke.symbol);
    return !keyboard->keymap || xkb.xkb_keymap_key_repeats(keyboard->keymap, stroke.code);
}

void eglctx__keyboard_release(struct eglctx__keyboard *keyboard, struct eglctx__window *window,
                              unsigned key) {
    if (key == 0 || key > EGLCTX_KEY_MAX)
        return;
    struct eglctx__key_effect effect = keyboard->effects[key];
    keyboard->effects[key] = (struct eglctx__key_effect){0};
    uint32_t ended = effect.held;
    for (size_t other = 0; ended && other <= EGLCTX_KEY_MAX; other++)
        ended &= ~(uint32_t)keyboard->effects[other].held;
    eglctx__input_change_modifiers(window, ended | effect.unlocked, effect.locked);
    eglctx__input_key_up(window, key);
}
