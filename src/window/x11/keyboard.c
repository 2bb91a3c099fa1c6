/* The keyboard. */
#include <stdlib.h>

#include "platform_x11/x11.h"
#include "window/x11/backend.h"
#include "window/x11/extensions.h"
#include "window/x11/libxkbcommon_x11.h"

static struct { EGLCTX_XKB_X11(EGLCTX_DECLARED_POINTER) } xkb_x11;

void eglctx__x11_start_keyboard(struct x11_desktop *desktop) {
    enum { CORE_KEYBOARD = 0x100, NEW_KEYBOARD_AND_MAP = 3, ALL_PARTS = 0xff, NO_FAKE_UPS = 1 };
    static xcb_extension_t extension = {.name = "XKEYBOARD"};
    xcb_connection_t *xcb = desktop->xcb;
    if (!eglctx__xcb_opcode(xcb, &extension))
        return;
    desktop->xkb_event = XCB.get_extension_data(xcb, &extension)->first_event;

    struct xkb_use_request use = {.major_version = 1};
    struct xkb_select_request events = {.device = CORE_KEYBOARD,
                                        .changed_events = NEW_KEYBOARD_AND_MAP,
                                        .whole_events = NEW_KEYBOARD_AND_MAP,
                                        .changed_map_parts = ALL_PARTS,
                                        .map_parts = ALL_PARTS};
    struct xkb_flags_request flags = {
        .device = CORE_KEYBOARD, .changed_flags = NO_FAKE_UPS, .flags = NO_FAKE_UPS};
    unsigned sequence =
        eglctx__xcb_send(xcb, &extension, XKB_USE_EXTENSION, &use, sizeof use, true);
    XCB.discard_reply(xcb, sequence);
    (void)eglctx__xcb_send(xcb, &extension, XKB_SELECT_EVENTS, &events, sizeof events, false);
    sequence = eglctx__xcb_send(xcb, &extension, XKB_PER_CLIENT_FLAGS, &flags, sizeof flags, true);
    XCB.discard_reply(xcb, sequence);
}

/* ---- The keymap ---- */

static void read_xkb_keymap(struct x11_desktop *desktop) {
    static const char *const names[] = {EGLCTX_XKB_X11(EGLCTX_DECLARED_NAME) NULL};
    if (!eglctx__keyboard_start(&desktop->keyboard) || !desktop->xkb_event ||
        eglctx__import("libxkbcommon-x11.so.0", names, &xkb_x11))
        return;
    int32_t device = xkb_x11.xkb_x11_get_core_keyboard_device_id(desktop->xcb);
    struct xkb_keymap *keymap =
        xkb_x11.xkb_x11_keymap_new_from_device(desktop->keyboard.context, desktop->xcb, device, 0);
    eglctx__keyboard_set_keymap(&desktop->keyboard, keymap);
}

/* It takes milliseconds, so it waits for the first key. */
static void ensure_keymap(struct x11_desktop *desktop) {
    if (desktop->has_read_keymap)
        return;
    desktop->has_read_keymap = true;
    read_xkb_keymap(desktop);
    if (desktop->keyboard.keymap)
        return;
    const xcb_setup_t *setup = XCB.get_setup(desktop->xcb);
    xcb_get_keyboard_mapping_cookie_t cookie = XCB.get_keyboard_mapping(
        desktop->xcb, setup->min_keycode, (uint8_t)(setup->max_keycode - setup->min_keycode + 1));
    desktop->core_keymap = eglctx__xcb_reply(desktop->xcb, cookie.sequence);
}

void eglctx__x11_forget_keymap(struct x11_desktop *desktop) {
    eglctx__keyboard_set_keymap(&desktop->keyboard, NULL);
    free(desktop->core_keymap);
    desktop->core_keymap = NULL;
    desktop->has_read_keymap = false;
}

/* ---- The core keymap, for a system without libxkbcommon-x11 ---- */

/* It returns 0 for none. */
static uint32_t core_symbol_at(const struct x11_desktop *desktop, uint32_t code, uint32_t column) {
    const xcb_get_keyboard_mapping_reply_t *keymap = desktop->core_keymap;
    uint32_t first_code = XCB.get_setup(desktop->xcb)->min_keycode;
    if (code < first_code || column >= keymap->keysyms_per_keycode)
        return 0;
    uint32_t index = (code - first_code) * keymap->keysyms_per_keycode + column;
    return index < keymap->length ? ((const uint32_t *)(keymap + 1))[index] : 0;
}

/* A key has pairs of a plain and a shifted symbol: for the first layout, for the second, and then
 * for AltGr in the first. */
static uint32_t core_symbol(const struct x11_desktop *desktop, uint32_t code, uint32_t mask,
                            uint32_t group) {
    enum { SECOND_LAYOUT_COLUMN = 2, ALT_GR_COLUMN = 4 };
    enum { FIRST_PAD_SYMBOL = 0xff80, LAST_PAD_SYMBOL = 0xffbd };
    uint32_t column = group == 1 ? SECOND_LAYOUT_COLUMN : 0;
    if (group == 0 && mask & XCB_MOD_MASK_5)
        column = ALT_GR_COLUMN;
    if (!core_symbol_at(desktop, code, column))
        column = 0;
    uint32_t plain = core_symbol_at(desktop, code, column);
    uint32_t shifted = core_symbol_at(desktop, code, column + 1);
    uint32_t capital = eglctx__keyboard_capital(&desktop->keyboard, plain);
    if (!shifted)
        shifted = capital;

    bool is_letter = shifted == capital;
    bool is_on_pad = shifted >= FIRST_PAD_SYMBOL && shifted <= LAST_PAD_SYMBOL;
    bool is_locked = is_on_pad ? mask & XCB_MOD_MASK_2 : is_letter && mask & XCB_MOD_MASK_LOCK;
    bool has_shift = mask & XCB_MOD_MASK_SHIFT;
    return has_shift != is_locked ? shifted : plain;
}

/* ---- Keys ---- */

static uint32_t group_of(uint16_t state) {
    return (state >> 13) & 3U;
}

uint32_t eglctx__x11_key_character(struct eglctx__desktop *base, unsigned key) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    xcb_connection_t *xcb = desktop->xcb;

    xcb_query_pointer_reply_t *pointer =
        eglctx__xcb_reply(xcb, XCB.query_pointer(xcb, desktop->screen->root).sequence);
    uint32_t group = pointer ? group_of(pointer->mask) : 0;
    free(pointer);
    eglctx__pump_all(base); /* the news of any change of layout came before that reply */
    ensure_keymap(desktop);
    if (desktop->core_keymap) {
        uint32_t symbol = core_symbol(desktop, key + EGLCTX_XKB_KEY_OFFSET, 0, group);
        return eglctx__keyboard_symbol_character(&desktop->keyboard, symbol);
    }
    return eglctx__keyboard_character(&desktop->keyboard, key, group);
}

static void release_key(struct x11_window *window, uint8_t code) {
    eglctx__keyboard_release(&x11_desktop_of(window)->keyboard, &window->base,
                             window->keys_down[code]);
    window->keys_down[code] = 0;
}

/* The key may have gone down in another window, before the focus moved. */
static void release_key_everywhere(struct x11_desktop *desktop, uint8_t code) {
    for (struct eglctx__window *base = desktop->base.windows; base; base = base->next)
        release_key((struct x11_window *)base, code);
}

void eglctx__x11_handle_key(struct x11_window *window, const xcb_key_press_event_t *event,
                            bool down) {
    struct x11_desktop *desktop = x11_desktop_of(window);
    uint8_t code = event->detail;
    if (!down) {
        release_key_everywhere(desktop, code);
        return;
    }
    ensure_keymap(desktop);
    unsigned key = eglctx__keyboard_key_of(&desktop->keyboard, code);
    if (window->keys_down[code] != key) /* the keymap has changed meanwhile */
        release_key(window, code);
    window->keys_down[code] = (uint8_t)key;
    struct eglctx__keystroke stroke = {
        .key = key, .code = code, .mask = event->state & 0xffU, .group = group_of(event->state)};
    if (desktop->core_keymap) {
        stroke.symbol = core_symbol(desktop, code, stroke.mask, stroke.group);
        stroke.plain_symbol = core_symbol(desktop, code, 0, stroke.group);
        stroke.symbol_of_a =
            core_symbol(desktop, EGLCTX_KEY_A + EGLCTX_XKB_KEY_OFFSET, 0, stroke.group);
    }
    (void)eglctx__keyboard_press(&desktop->keyboard, &window->base, stroke);
}

void eglctx__x11_handle_key_states(struct x11_desktop *desktop,
                                   const xcb_keymap_notify_event_t *event) {
    enum { FIRST_CODE = 8 }; /* the event has no byte for lower ones */
    for (unsigned bit = 0; bit < 8 * sizeof event->keys; bit++) {
        if (!(event->keys[bit / 8] >> bit % 8 & 1))
            release_key_everywhere(desktop, (uint8_t)(FIRST_CODE + bit));
    }
}

void eglctx__x11_release_keys(struct x11_window *window) {
    for (size_t code = 0; code < EGLCTX_COUNT(window->keys_down); code++)
        release_key(window, (uint8_t)code);
}
