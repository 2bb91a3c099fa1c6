/* The keyboard. */
#include <stdlib.h>

#include "platform_x11/x11.h"
#include "window/x11/backend.h"
#include "window/x11/libxkbcommon_x11.h"

static struct {
    EGLCTX_XKB_X11(EGLCTX_DECLARED_POINTER)
    EGLCTX_XKB_FLAGS(EGLCTX_DECLARED_POINTER)
} xkb_x11;

/* XKB is started at the first key. That is early enough, because the server's first repeat comes
 * later. */
static void start_xkb(struct x11_desktop *desktop) {
    enum { CORE_KEYBOARD = 0x100, NEW_KEYBOARD_AND_MAP = 3, ALL_PARTS = 0xff, NO_FAKE_UPS = 1 };
    static const char *const names[] = {EGLCTX_XKB_X11(EGLCTX_DECLARED_NAME)
                                            EGLCTX_XKB_FLAGS(EGLCTX_DECLARED_NAME) NULL};
    xcb_connection_t *xcb = desktop->xcb;
    desktop->tried_xkb = true;
    if (!eglctx__keyboard_start(&desktop->keyboard))
        return;
    if (eglctx__import("libxkbcommon-x11.so.0", names, &xkb_x11))
        return;
    if (!xkb_x11.xkb_x11_setup_xkb_extension(xcb, 1, 0, 0, NULL, NULL, &desktop->xkb_event, NULL))
        return;
    xkb_x11.xcb_xkb_select_events(xcb, CORE_KEYBOARD, NEW_KEYBOARD_AND_MAP, 0, NEW_KEYBOARD_AND_MAP,
                                  ALL_PARTS, ALL_PARTS, NULL);
    xcb_void_cookie_t cookie =
        xkb_x11.xcb_xkb_per_client_flags(xcb, CORE_KEYBOARD, NO_FAKE_UPS, NO_FAKE_UPS, 0, 0, 0);
    free(eglctx__xcb_reply(xcb, cookie.sequence));
}

static void ensure_keymap(struct x11_desktop *desktop) {
    if (!desktop->tried_xkb)
        start_xkb(desktop);
    if (!desktop->xkb_event || desktop->keyboard.keymap)
        return;
    int32_t device = xkb_x11.xkb_x11_get_core_keyboard_device_id(desktop->xcb);
    struct xkb_keymap *keymap =
        xkb_x11.xkb_x11_keymap_new_from_device(desktop->keyboard.context, desktop->xcb, device, 0);
    eglctx__keyboard_set_keymap(&desktop->keyboard, keymap);
}

static uint32_t group_of(uint16_t state) {
    return (state >> 13) & 3U;
}

uint32_t eglctx__x11_key_character(struct eglctx__desktop *base, unsigned key) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    xcb_connection_t *xcb = desktop->xcb;
    if (!desktop->tried_xkb)
        start_xkb(desktop);
    xcb_query_pointer_reply_t *pointer =
        eglctx__xcb_reply(xcb, XCB.query_pointer(xcb, desktop->screen->root).sequence);
    uint32_t group = pointer ? group_of(pointer->mask) : 0;
    free(pointer);
    eglctx__pump_all(base); /* the news of any change of layout came before that reply */
    ensure_keymap(desktop);
    return eglctx__keyboard_character(&desktop->keyboard, key, group);
}

static void release_key(struct x11_window *window, uint8_t code) {
    eglctx__input_key(&window->base, window->keys_down[code], false);
    window->keys_down[code] = 0;
}

void eglctx__x11_handle_key(struct x11_window *window, const xcb_key_press_event_t *event,
                            bool down) {
    struct x11_desktop *desktop = x11_desktop_of(window);
    uint8_t code = event->detail;
    if (!down) {
        release_key(window, code);
        return;
    }
    ensure_keymap(desktop);
    unsigned key = eglctx__keyboard_key_of(&desktop->keyboard, code);
    if (window->keys_down[code] != key) /* the keymap has changed meanwhile */
        release_key(window, code);
    window->keys_down[code] = (uint8_t)key;
    uint32_t mask = event->state & 0xffU;
    uint32_t group = group_of(event->state);
    (void)eglctx__keyboard_press(&desktop->keyboard, &window->base, key, code, mask, group);
}

void eglctx__x11_handle_key_states(struct x11_desktop *desktop,
                                   const xcb_keymap_notify_event_t *event) {
    enum { FIRST_CODE = 8 }; /* the event has no byte for lower ones */
    for (struct eglctx__window *base = desktop->base.windows; base; base = base->next) {
        for (unsigned bit = 0; bit < 8 * sizeof event->keys; bit++) {
            if (!(event->keys[bit / 8] >> bit % 8 & 1))
                release_key((struct x11_window *)base, (uint8_t)(FIRST_CODE + bit));
        }
    }
}
