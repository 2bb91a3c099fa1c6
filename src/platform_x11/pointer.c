#include "platform_x11/pointer.h"

#include "base/compiler.h"
#include "platform_x11/lock.h"
#include "window/input.h"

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

void eglctx__x11_apply_cursor(struct x11_window *window) {
    struct x11_connection *connection = x11_connection_of(window);
    bool is_shown = window->base.model.cursor_in_force == EGLCTX_CURSOR_SHOWN;
    xcb_cursor_t cursor = is_shown ? XCB_NONE : blank_cursor(connection);
    XCB.change_window_attributes(connection->xcb, window->id, XCB_CW_CURSOR, &cursor);
    eglctx__x11_update_lock(window);
}

static void handle_x11_button(struct x11_window *window, unsigned button, bool down) {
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
    if (button >= EGLCTX_COUNT(meanings))
        return;
    if (down)
        window->buttons |= 1U << button;
    else
        window->buttons &= ~(1U << button);
    if (meanings[button].button)
        eglctx__input_button(&window->base, meanings[button].button, down);
    else if (down)
        eglctx__input_wheel(&window->base, meanings[button].dx, meanings[button].dy);
}

/* No release will come for a button once a grab has taken the pointer elsewhere. */
static void handle_x11_leave(struct x11_window *window, const xcb_generic_event_t *event) {
    const xcb_leave_notify_event_t *leave = (const xcb_leave_notify_event_t *)event;
    if (leave->detail == XCB_NOTIFY_DETAIL_INFERIOR || leave->mode == XCB_NOTIFY_MODE_NORMAL)
        return;
    for (unsigned button = 0; window->buttons; button++)
        handle_x11_button(window, button, false);
}

static void take_position(struct x11_window *window, const xcb_generic_event_t *event) {
    const xcb_motion_notify_event_t *motion = (const xcb_motion_notify_event_t *)event;
    if (window->has_stale_motion && (int32_t)(event->full_sequence - window->unlocked_at) < 0)
        return;
    window->has_stale_motion = false;
    float scale = x11_connection_of(window)->scale;
    bool moved = motion->response_type == XCB_MOTION_NOTIFY;
    eglctx__input_position(&window->base, (float)motion->event_x / scale,
                           (float)motion->event_y / scale, moved);
}

void eglctx__x11_handle_pointer(struct x11_window *window, int type,
                                const xcb_generic_event_t *event) {
    if (type == XCB_LEAVE_NOTIFY) {
        handle_x11_leave(window, event);
        return;
    }
    take_position(window, event); /* of a click too: the window may have moved under the pointer */
    if (type == XCB_BUTTON_PRESS || type == XCB_BUTTON_RELEASE)
        handle_x11_button(window, ((const xcb_button_press_event_t *)event)->detail,
                          type == XCB_BUTTON_PRESS);
}
