#include "window/x11/pointer.h"

#include "base/compiler.h"
#include "window/common/input.h"
#include "window/common/objects.h"
#include "window/x11/cursor.h"
#include "window/x11/libxcb.h"
#include "window/x11/lock.h"
#include "window/x11/objects.h"

void eglctx__x11_warp_pointer(struct eglctx__window *base, int x, int y) {
    struct x11_window *window = (struct x11_window *)base;
    const struct x11_desktop *desktop = x11_desktop_of(window);
    xcb_void_cookie_t cookie =
        XCB.warp_pointer(desktop->xcb, XCB_NONE, window->id, 0, 0, 0, 0, (int16_t)x, (int16_t)y);
    XCB.flush(desktop->xcb);
    window->warped_at = cookie.sequence;
    window->has_stale_motion = true;
    eglctx__input_position(base, (float)x / desktop->scale, (float)y / desktop->scale, false);
}

void eglctx__x11_apply_cursor(struct x11_window *window) {
    struct x11_desktop *desktop = x11_desktop_of(window);
    xcb_cursor_t cursor = eglctx__x11_cursor(desktop, window->base.model.cursor_in_force);
    XCB.change_window_attributes(desktop->xcb, window->id, XCB_CW_CURSOR, &cursor);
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

/* No release will come for a button once a grab has taken the pointer elsewhere. A window manager
 * also grabs it for a moment at each click, to give the focus. */
static void handle_x11_leave(struct x11_window *window, const xcb_generic_event_t *event) {
    const xcb_leave_notify_event_t *leave = (const xcb_leave_notify_event_t *)event;
    const unsigned any_button = XCB_BUTTON_MASK_1 | XCB_BUTTON_MASK_2 | XCB_BUTTON_MASK_3 |
                                XCB_BUTTON_MASK_4 | XCB_BUTTON_MASK_5;
    if (leave->detail == XCB_NOTIFY_DETAIL_INFERIOR)
        return;
    for (unsigned button = 0; window->buttons && leave->mode != XCB_NOTIFY_MODE_NORMAL; button++)
        handle_x11_button(window, button, false);
    if (leave->mode != XCB_NOTIFY_MODE_GRAB || !(leave->state & any_button))
        eglctx__input_leave(&window->base);
}

static void handle_x11_enter(struct x11_window *window, const xcb_generic_event_t *event) {
    const xcb_enter_notify_event_t *enter = (const xcb_enter_notify_event_t *)event;
    float scale = x11_desktop_of(window)->scale;
    eglctx__input_enter(&window->base, (float)enter->event_x / scale,
                        (float)enter->event_y / scale);
}

static void take_position(struct x11_window *window, const xcb_generic_event_t *event) {
    const xcb_motion_notify_event_t *motion = (const xcb_motion_notify_event_t *)event;
    if (window->has_stale_motion && (int32_t)(event->full_sequence - window->warped_at) < 0)
        return;
    window->has_stale_motion = false;
    float scale = x11_desktop_of(window)->scale;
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
    if (type == XCB_ENTER_NOTIFY)
        handle_x11_enter(window, event);
    take_position(window, event); /* of a click too: the window may have moved under the pointer */
    if (type == XCB_BUTTON_PRESS || type == XCB_BUTTON_RELEASE)
        handle_x11_button(window, ((const xcb_button_press_event_t *)event)->detail,
                          type == XCB_BUTTON_PRESS);
}
