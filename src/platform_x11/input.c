#include "x11.h"

#include <stdlib.h>

#include "xkb_x11.h"

static struct {
    EGLCTX_XKB_X11(EGLCTX_DECLARED_POINTER)
    EGLCTX_XKB_FLAGS(EGLCTX_DECLARED_POINTER)
} xkb_x11;

/* At the first key, which is early enough: the server's first repeat comes later. */
static void start_xkb(struct x11_link *link) {
    enum {
        CORE_KEYBOARD = 0x100,
        NEW_KEYBOARD_AND_MAP = 3,
        ALL_PARTS = 0xff,
        NO_FAKE_RELEASES = 1
    };
    link->tried_xkb = true;
    if (!eglctx__keyboard_start(&link->keyboard) ||
        eglctx__import("libxkbcommon-x11.so.0",
                       EGLCTX_XKB_X11(EGLCTX_DECLARED_NAME) EGLCTX_XKB_FLAGS(EGLCTX_DECLARED_NAME),
                       &xkb_x11) ||
        !xkb_x11.xkb_x11_setup_xkb_extension(link->xcb, 1, 0, 0, NULL, NULL, &link->xkb_event,
                                             NULL))
        return;
    xkb_x11.xcb_xkb_select_events(link->xcb, CORE_KEYBOARD, NEW_KEYBOARD_AND_MAP, 0,
                                  NEW_KEYBOARD_AND_MAP, ALL_PARTS, ALL_PARTS, NULL);
    free(eglctx__x11_reply(link,
                           xkb_x11
                               .xcb_xkb_per_client_flags(link->xcb, CORE_KEYBOARD, NO_FAKE_RELEASES,
                                                         NO_FAKE_RELEASES, 0, 0, 0)
                               .sequence));
}

static void handle_key_press(struct x11_link *link, struct x11_window *window,
                             const xcb_key_press_event_t *event) {
    if (!link->tried_xkb)
        start_xkb(link);
    if (link->xkb_event && !link->keyboard.keymap)
        eglctx__keyboard_set_keymap(&link->keyboard,
                                    xkb_x11.xkb_x11_keymap_new_from_device(
                                        link->keyboard.context, link->xcb,
                                        xkb_x11.xkb_x11_get_core_keyboard_device_id(link->xcb), 0));
    (void)eglctx__keyboard_press(&link->keyboard, &window->base, event->detail - 8U,
                                 event->state & 0xffU, event->state >> 13 & 3U);
}

static void handle_button(struct x11_window *window, unsigned button, bool down) {
    static const uint8_t buttons[10] = {[1] = EGLCTX_BUTTON_LEFT,
                                        [2] = EGLCTX_BUTTON_MIDDLE,
                                        [3] = EGLCTX_BUTTON_RIGHT,
                                        [8] = EGLCTX_BUTTON_BACK,
                                        [9] = EGLCTX_BUTTON_FORWARD};
    if (button < sizeof buttons && buttons[button])
        eglctx__input_button(&window->base, (eglctx_button)buttons[button], down);
    else if (down)
        eglctx__input_delta(&window->base, EGLCTX_EVENT_WHEEL,
                            (float)((button == 7) - (button == 6)),
                            (float)((button == 4) - (button == 5)));
}

static uint16_t warp_pointer(const struct x11_window *window, int x, int y) {
    xcb_connection_t *xcb = x11_link_of(window)->xcb;
    unsigned sequence =
        XCB.warp_pointer(xcb, XCB_NONE, window->id, 0, 0, 0, 0, (int16_t)x, (int16_t)y).sequence;
    XCB.flush(xcb);
    return (uint16_t)sequence;
}

static void centre_pointer(struct x11_window *window) {
    window->warp_sequence = warp_pointer(window, window->pixel_width / 2, window->pixel_height / 2);
    window->warping = true;
}

/* A locked pointer is kept near the centre. The sequence number says whether an event was made
 * before or after the server moved it there. */
static void handle_motion(struct x11_window *window, const xcb_motion_notify_event_t *event,
                          bool moved) {
    float scale = x11_link_of(window)->scale;
    int centre_x = window->pixel_width / 2, centre_y = window->pixel_height / 2;
    if (window->warping && (uint16_t)(event->sequence - window->warp_sequence) < 0x8000) {
        window->warping = window->settling = false;
        window->pointer_x = (int16_t)centre_x;
        window->pointer_y = (int16_t)centre_y;
    }
    if (!window->grabbed)
        eglctx__input_position(&window->base, (float)event->event_x / scale,
                               (float)event->event_y / scale, moved);
    else if (moved && !window->settling)
        eglctx__input_delta(&window->base, EGLCTX_EVENT_MOTION,
                            (float)(event->event_x - window->pointer_x) / scale,
                            (float)(event->event_y - window->pointer_y) / scale);
    window->pointer_x = event->event_x;
    window->pointer_y = event->event_y;
    if (window->grabbed && !window->warping &&
        (event->event_x != centre_x || event->event_y != centre_y))
        centre_pointer(window);
}

void eglctx__x11_handle_input(struct x11_link *link, const xcb_generic_event_t *event) {
    int type = event->response_type & 0x7f;
    if (type && type == link->xkb_event)
        eglctx__keyboard_set_keymap(&link->keyboard, NULL); /* read again at the next key */
    if (type < XCB_KEY_PRESS || type > XCB_ENTER_NOTIFY)
        return;
    /* These six have the same fields, as far as `state`. */
    const xcb_key_press_event_t *input = (const void *)event;
    struct x11_window *window = eglctx__x11_find_window(link, input->event);
    if (!window)
        return;
    eglctx__input_modifiers(&window->base, eglctx__modifiers_from_mask(input->state));
    if (type == XCB_KEY_PRESS)
        handle_key_press(link, window, input);
    else if (type == XCB_KEY_RELEASE)
        eglctx__input_key(&window->base, input->detail - 8U, false);
    else if (type >= XCB_MOTION_NOTIFY)
        handle_motion(window, (const void *)event, type == XCB_MOTION_NOTIFY);
    else
        handle_button(window, input->detail, type == XCB_BUTTON_PRESS);
    /* A window manager holds the pointer during the click that gives us focus. */
    if (type == XCB_BUTTON_RELEASE && window->base.cursor == EGLCTX_CURSOR_LOCKED &&
        !window->grabbed)
        eglctx__x11_apply_cursor(window);
}

static xcb_cursor_t blank_cursor(struct x11_link *link) {
    if (link->blank_cursor)
        return link->blank_cursor;
    xcb_pixmap_t bitmap = XCB.generate_id(link->xcb);
    xcb_gcontext_t zeros = XCB.generate_id(link->xcb);
    link->blank_cursor = XCB.generate_id(link->xcb);
    XCB.create_pixmap(link->xcb, 1, bitmap, link->screen->root, 1, 1);
    XCB.create_gc(link->xcb, zeros, bitmap, 0, NULL);
    XCB.poly_point(link->xcb, XCB_COORD_MODE_ORIGIN, bitmap, zeros, 1, &(xcb_point_t){0, 0});
    XCB.create_cursor(link->xcb, link->blank_cursor, bitmap, bitmap, 0, 0, 0, 0, 0, 0, 0, 0);
    XCB.free_gc(link->xcb, zeros);
    XCB.free_pixmap(link->xcb, bitmap);
    return link->blank_cursor;
}

static void grab_pointer(struct x11_window *window) {
    struct x11_link *link = x11_link_of(window);
    xcb_grab_pointer_reply_t *reply = eglctx__x11_reply(
        link, XCB.grab_pointer(link->xcb, 0, window->id,
                               XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE |
                                   XCB_EVENT_MASK_POINTER_MOTION | XCB_EVENT_MASK_ENTER_WINDOW,
                               XCB_GRAB_MODE_ASYNC, XCB_GRAB_MODE_ASYNC, window->id, XCB_NONE,
                               XCB_CURRENT_TIME)
                  .sequence);
    window->grabbed = reply && reply->status == XCB_GRAB_STATUS_SUCCESS;
    free(reply);
    window->rest_x = window->pointer_x;
    window->rest_y = window->pointer_y;
    window->settling = window->grabbed;
    if (window->grabbed)
        centre_pointer(window);
}

void eglctx__x11_apply_cursor(struct x11_window *window) {
    struct x11_link *link = x11_link_of(window);
    eglctx_cursor mode = window->base.cursor;
    xcb_cursor_t cursor = mode == EGLCTX_CURSOR_SHOWN ? XCB_NONE : blank_cursor(link);
    XCB.change_window_attributes(link->xcb, window->id, XCB_CW_CURSOR, &cursor);
    bool lock = mode == EGLCTX_CURSOR_LOCKED && window->focused;
    if (lock && !window->grabbed) {
        grab_pointer(window);
    } else if (!lock && window->grabbed) {
        window->grabbed = window->warping = false;
        XCB.ungrab_pointer(link->xcb, XCB_CURRENT_TIME);
        if (mode != EGLCTX_CURSOR_LOCKED)
            (void)warp_pointer(window, window->rest_x, window->rest_y);
    }
    XCB.flush(link->xcb);
}
