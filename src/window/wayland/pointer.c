#include "window/wayland/pointer.h"

#include "base/error.h"
#include "platform_wayland/libwayland.h"
#include "window/common/input.h"
#include "window/common/keyboard.h"
#include "window/common/objects.h"
#include "window/wayland/cursor.h"
#include "window/wayland/lock.h"
#include "window/wayland/objects.h"

#define EVDEV_BUTTON_LEFT 0x110 /* the next four follow it in eglctx_button's order */
#define UNITS_PER_NOTCH 10      /* about what a touchpad scrolls for one notch of a wheel */

/* The window under the pointer, told of the modifiers even if another has the keyboard. */
static struct eglctx__window *pointed_window(const struct wayland_seat *seat) {
    if (!seat->pointer.focus)
        return NULL;
    uint32_t mask = 0;
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        const struct wayland_keyboard *keyboard = &seat->desktop->seats[i].keyboard;
        if (keyboard->focus)
            mask |= keyboard->mask;
    }
    struct eglctx__window *window = &seat->pointer.focus->base;
    eglctx__input_modifiers(window, eglctx__modifiers_from_mask(mask));
    return window;
}

eglctx_result eglctx__wayland_apply_cursor(struct wayland_window *window) {
    struct wayland_desktop *desktop = wayland_desktop_of(window);
    if (window->base.model.cursor == EGLCTX_CURSOR_LOCKED && !eglctx__wayland_can_lock(desktop))
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "the compositor lacks pointer-constraints or relative-pointer");
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        struct wayland_seat *seat = &desktop->seats[i];
        eglctx__wayland_update_lock(seat);
        if (seat->pointer.focus == window)
            eglctx__wayland_draw_cursor(seat);
    }
    return EGLCTX_OK;
}

static void on_pointer_enter(void *data, struct wl_pointer *proxy EGLCTX_UNUSED, uint32_t serial,
                             struct wl_surface *surface, wl_fixed_t x, wl_fixed_t y) {
    struct wayland_seat *seat = data;
    seat->pointer.focus = wayland_find_window(seat->desktop, surface);
    seat->pointer.on_frame = surface ? WL.proxy_get_user_data((struct wl_proxy *)surface) : NULL;
    seat->pointer.enter_serial = serial;
    eglctx__wayland_draw_cursor(seat);
    eglctx__input_enter(pointed_window(seat), wayland_from_fixed(x), wayland_from_fixed(y));
    eglctx__input_position(pointed_window(seat), wayland_from_fixed(x), wayland_from_fixed(y),
                           false);
}

/* No button's release will come after this. */
static void lose_pointer_focus(struct wayland_seat *seat) {
    struct eglctx__window *window = pointed_window(seat);
    for (int button = EGLCTX_BUTTON_LEFT; button <= EGLCTX_BUTTON_FORWARD; button++)
        eglctx__input_button(window, (eglctx_button)button, false);
    seat->pointer.focus = NULL;
    seat->pointer.on_frame = NULL;
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        if (pointed_window(&seat->desktop->seats[i]) == window)
            return;
    }
    eglctx__input_leave(window);
}

static void on_pointer_leave(void *seat, struct wl_pointer *proxy EGLCTX_UNUSED,
                             uint32_t serial EGLCTX_UNUSED,
                             struct wl_surface *surface EGLCTX_UNUSED) {
    lose_pointer_focus(seat);
}

static void on_pointer_motion(void *seat, struct wl_pointer *proxy EGLCTX_UNUSED,
                              uint32_t time EGLCTX_UNUSED, wl_fixed_t x, wl_fixed_t y) {
    eglctx__input_position(pointed_window(seat), wayland_from_fixed(x), wayland_from_fixed(y),
                           true);
}

static void on_pointer_button(void *data, struct wl_pointer *proxy EGLCTX_UNUSED, uint32_t serial,
                              uint32_t time EGLCTX_UNUSED, uint32_t code, uint32_t state) {
    struct wayland_seat *seat = data;
    seat->serial = serial;
    uint32_t button = code - EVDEV_BUTTON_LEFT + EGLCTX_BUTTON_LEFT;
    if (button >= EGLCTX_BUTTON_LEFT && button <= EGLCTX_BUTTON_FORWARD)
        eglctx__input_button(pointed_window(seat), (eglctx_button)button,
                             state == WL_POINTER_BUTTON_STATE_PRESSED);
}

static void on_axis_discrete(void *data, struct wl_pointer *proxy EGLCTX_UNUSED,
                             uint32_t axis EGLCTX_UNUSED, int32_t notches) {
    struct wayland_seat *seat = data;
    seat->pointer.notches = notches;
}

static void on_axis(void *data, struct wl_pointer *proxy EGLCTX_UNUSED, uint32_t time EGLCTX_UNUSED,
                    uint32_t axis, wl_fixed_t distance) {
    struct wayland_seat *seat = data;
    float notches = wayland_from_fixed(distance) / UNITS_PER_NOTCH;
    if (seat->pointer.notches)
        notches = (float)seat->pointer.notches;
    seat->pointer.notches = 0;
    if (axis == WL_POINTER_AXIS_VERTICAL_SCROLL)
        eglctx__input_wheel(pointed_window(seat), 0, -notches);
    else
        eglctx__input_wheel(pointed_window(seat), notches, 0);
}

static void on_pointer_frame(void *data EGLCTX_UNUSED, struct wl_pointer *proxy EGLCTX_UNUSED) {}

static void on_axis_source(void *data EGLCTX_UNUSED, struct wl_pointer *proxy EGLCTX_UNUSED,
                           uint32_t source EGLCTX_UNUSED) {}

static void on_axis_stop(void *data EGLCTX_UNUSED, struct wl_pointer *proxy EGLCTX_UNUSED,
                         uint32_t time EGLCTX_UNUSED, uint32_t axis EGLCTX_UNUSED) {}

static void add_pointer(struct wayland_seat *seat) {
    static const struct wl_pointer_listener listener = {.enter = on_pointer_enter,
                                                        .leave = on_pointer_leave,
                                                        .motion = on_pointer_motion,
                                                        .button = on_pointer_button,
                                                        .axis = on_axis,
                                                        .frame = on_pointer_frame,
                                                        .axis_source = on_axis_source,
                                                        .axis_stop = on_axis_stop,
                                                        .axis_discrete = on_axis_discrete};
    seat->pointer.proxy = wl_seat_get_pointer(seat->proxy);
    if (seat->pointer.proxy)
        wl_pointer_add_listener(seat->pointer.proxy, &listener, seat);
}

static void remove_pointer(struct wayland_seat *seat) {
    struct wayland_pointer *pointer = &seat->pointer;
    lose_pointer_focus(seat);
    eglctx__wayland_unlock(seat);
    eglctx__wayland_free_cursor(pointer);
    if (wayland_may_release(seat, WL_POINTER_RELEASE_SINCE_VERSION))
        wl_pointer_release(pointer->proxy);
    else
        wl_pointer_destroy(pointer->proxy);
    *pointer = (struct wayland_pointer){0};
}

void eglctx__wayland_set_pointer(struct wayland_seat *seat, bool present) {
    if (present && !seat->pointer.proxy)
        add_pointer(seat);
    else if (!present && seat->pointer.proxy)
        remove_pointer(seat);
    eglctx__wayland_update_lock(seat);
}
