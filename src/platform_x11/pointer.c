#include "platform_x11/pointer.h"

#include <stdlib.h>

#include "base/compiler.h"
#include "window/input.h"

static uint16_t warp_pointer(const struct x11_window *window, int x, int y) {
    xcb_connection_t *xcb = x11_connection_of(window)->xcb;
    xcb_void_cookie_t cookie =
        XCB.warp_pointer(xcb, XCB_NONE, window->id, 0, 0, 0, 0, (int16_t)x, (int16_t)y);
    XCB.flush(xcb);
    return (uint16_t)cookie.sequence;
}

static void centre_pointer(struct x11_window *window) {
    window->warp_sequence = warp_pointer(window, window->pixel_width / 2, window->pixel_height / 2);
    window->is_warping = true;
}

/* A locked pointer is kept near the centre. The sequence number says whether an event was made
 * before or after the server moved it there. */
void eglctx__x11_handle_motion(struct x11_window *window, const xcb_motion_notify_event_t *event,
                               bool moved) {
    float scale = x11_connection_of(window)->scale;
    int centre_x = window->pixel_width / 2;
    int centre_y = window->pixel_height / 2;
    bool is_after_warp = (uint16_t)(event->sequence - window->warp_sequence) < 0x8000;
    if (window->is_warping && is_after_warp) {
        window->is_warping = false;
        window->is_settling = false;
        window->pointer_x = (int16_t)centre_x;
        window->pointer_y = (int16_t)centre_y;
    }
    if (!window->is_grabbed)
        eglctx__input_position(&window->base, (float)event->event_x / scale,
                               (float)event->event_y / scale, moved);
    else if (moved && !window->is_settling)
        eglctx__input_delta(&window->base, EGLCTX_EVENT_MOTION,
                            (float)(event->event_x - window->pointer_x) / scale,
                            (float)(event->event_y - window->pointer_y) / scale);
    window->pointer_x = event->event_x;
    window->pointer_y = event->event_y;
    bool is_centred = event->event_x == centre_x && event->event_y == centre_y;
    if (window->is_grabbed && !window->is_warping && !is_centred)
        centre_pointer(window);
}

static xcb_cursor_t blank_cursor(struct x11_connection *connection) {
    if (connection->blank_cursor)
        return connection->blank_cursor;
    xcb_connection_t *xcb = connection->xcb;
    const xcb_point_t origin = {0, 0};
    xcb_pixmap_t bitmap = XCB.generate_id(xcb);
    xcb_gcontext_t zeros = XCB.generate_id(xcb);
    connection->blank_cursor = XCB.generate_id(xcb);
    XCB.create_pixmap(xcb, 1, bitmap, connection->screen->root, 1, 1);
    XCB.create_gc(xcb, zeros, bitmap, 0, NULL);
    XCB.poly_point(xcb, XCB_COORD_MODE_ORIGIN, bitmap, zeros, 1, &origin);
    XCB.create_cursor(xcb, connection->blank_cursor, bitmap, bitmap, 0, 0, 0, 0, 0, 0, 0, 0);
    XCB.free_gc(xcb, zeros);
    XCB.free_pixmap(xcb, bitmap);
    return connection->blank_cursor;
}

static void grab_pointer(struct x11_window *window) {
    xcb_connection_t *xcb = x11_connection_of(window)->xcb;
    const uint16_t events = XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE |
                            XCB_EVENT_MASK_POINTER_MOTION | XCB_EVENT_MASK_ENTER_WINDOW;
    xcb_grab_pointer_cookie_t cookie =
        XCB.grab_pointer(xcb, 0, window->id, events, XCB_GRAB_MODE_ASYNC, XCB_GRAB_MODE_ASYNC,
                         window->id, XCB_NONE, XCB_CURRENT_TIME);
    xcb_grab_pointer_reply_t *reply = eglctx__xcb_reply(xcb, cookie.sequence);
    window->is_grabbed = reply && reply->status == XCB_GRAB_STATUS_SUCCESS;
    free(reply);
    if (!window->is_grabbed)
        return;
    window->unlocked_x = window->pointer_x;
    window->unlocked_y = window->pointer_y;
    window->is_settling = true;
    centre_pointer(window);
}

static void ungrab_pointer(struct x11_window *window) {
    window->is_grabbed = false;
    window->is_warping = false;
    XCB.ungrab_pointer(x11_connection_of(window)->xcb, XCB_CURRENT_TIME);
    if (window->base.cursor != EGLCTX_CURSOR_LOCKED) /* else it only lost the focus */
        (void)warp_pointer(window, window->unlocked_x, window->unlocked_y);
}

void eglctx__x11_apply_cursor(struct x11_window *window) {
    struct x11_connection *connection = x11_connection_of(window);
    eglctx_cursor mode = window->base.cursor;
    xcb_cursor_t cursor = mode == EGLCTX_CURSOR_SHOWN ? XCB_NONE : blank_cursor(connection);
    XCB.change_window_attributes(connection->xcb, window->id, XCB_CW_CURSOR, &cursor);
    bool wants_grab = mode == EGLCTX_CURSOR_LOCKED && window->is_focused;
    if (wants_grab && !window->is_grabbed)
        grab_pointer(window);
    else if (!wants_grab && window->is_grabbed)
        ungrab_pointer(window);
    XCB.flush(connection->xcb);
}

void eglctx__x11_handle_button(struct x11_window *window, unsigned button, bool down) {
    /* To X11, a notch of the wheel is a click of one of four buttons. */
    static const struct {
        eglctx_button button;
        float dx, dy;
    } meanings[] = {
        [1] = {.button = EGLCTX_BUTTON_LEFT},
        [2] = {.button = EGLCTX_BUTTON_MIDDLE},
        [3] = {.button = EGLCTX_BUTTON_RIGHT},
        [4] = {.dy = 1},
        [5] = {.dy = -1},
        [6] = {.dx = -1},
        [7] = {.dx = 1},
        [8] = {.button = EGLCTX_BUTTON_BACK},
        [9] = {.button = EGLCTX_BUTTON_FORWARD},
    };
    bool is_known = button < EGLCTX_COUNT(meanings);
    if (is_known && meanings[button].button)
        eglctx__input_button(&window->base, meanings[button].button, down);
    else if (is_known && down)
        eglctx__input_delta(&window->base, EGLCTX_EVENT_WHEEL, meanings[button].dx,
                            meanings[button].dy);
    /* A window manager holds the pointer during the click that gives us focus. */
    if (!down && window->base.cursor == EGLCTX_CURSOR_LOCKED && !window->is_grabbed)
        eglctx__x11_apply_cursor(window);
}
