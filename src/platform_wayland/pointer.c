#include "platform_wayland/pointer.h"

#include "base/error.h"
#include "platform_wayland/cursor.h"
#include "window/input.h"

#define EVDEV_BUTTON_LEFT 0x110 /* the next four follow it in eglctx_button's order */
#define UNITS_PER_NOTCH 10      /* about what a touchpad scrolls for one notch of a wheel */

static float from_fixed(wl_fixed_t value) {
    return (float)value / 256;
}

/* The window under the pointer, told of the modifiers even if another has the keyboard. */
static struct eglctx__window *pointed_window(const struct wayland_connection *connection) {
    if (!connection->pointer.focus)
        return NULL;
    struct eglctx__window *window = &connection->pointer.focus->base;
    uint32_t mask = connection->keyboard.focus ? connection->keyboard.mask : 0;
    eglctx__input_modifiers(window, eglctx__modifiers_from_mask(mask));
    return window;
}

static void on_relative_motion(void *data, struct zwp_relative_pointer_v1 *proxy EGLCTX_UNUSED,
                               uint32_t time_high EGLCTX_UNUSED, uint32_t time_low EGLCTX_UNUSED,
                               wl_fixed_t dx, wl_fixed_t dy, wl_fixed_t raw_dx EGLCTX_UNUSED,
                               wl_fixed_t raw_dy EGLCTX_UNUSED) {
    const struct wayland_connection *connection = data;
    if (connection->pointer.focus && connection->pointer.focus->lock)
        eglctx__input_delta(pointed_window(connection), EGLCTX_EVENT_MOTION, from_fixed(dx),
                            from_fixed(dy));
}

static void follow_relative_motion(struct wayland_connection *connection) {
    static const struct zwp_relative_pointer_v1_listener listener = {on_relative_motion};
    struct wayland_pointer *pointer = &connection->pointer;
    if (pointer->relative)
        return;
    pointer->relative = zwp_relative_pointer_manager_v1_get_relative_pointer(
        connection->relative_manager, pointer->proxy);
    if (pointer->relative)
        zwp_relative_pointer_v1_add_listener(pointer->relative, &listener, connection);
}

static void update_lock(struct wayland_window *window) {
    struct wayland_connection *connection = wayland_connection_of(window);
    if (window->base.cursor != EGLCTX_CURSOR_LOCKED || !connection->pointer.proxy) {
        eglctx__wayland_destroy(window->lock);
        window->lock = NULL;
        return;
    }
    follow_relative_motion(connection);
    if (!window->lock)
        window->lock = zwp_pointer_constraints_v1_lock_pointer(
            connection->constraints, window->surface, connection->pointer.proxy, NULL,
            ZWP_POINTER_CONSTRAINTS_V1_LIFETIME_PERSISTENT);
}

eglctx_result eglctx__wayland_apply_cursor(struct wayland_window *window) {
    struct wayland_connection *connection = wayland_connection_of(window);
    bool can_lock = connection->constraints && connection->relative_manager;
    bool is_refused = window->base.cursor == EGLCTX_CURSOR_LOCKED && !can_lock;
    if (is_refused)
        window->base.cursor = EGLCTX_CURSOR_SHOWN;
    update_lock(window);
    eglctx__wayland_draw_cursor(connection);
    if (is_refused)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "the compositor lacks pointer-constraints or relative-pointer");
    return EGLCTX_OK;
}

static void on_pointer_enter(void *data, struct wl_pointer *proxy EGLCTX_UNUSED, uint32_t serial,
                             struct wl_surface *surface, wl_fixed_t x, wl_fixed_t y) {
    struct wayland_connection *connection = data;
    connection->pointer.focus = wayland_find_window(connection, surface);
    connection->pointer.enter_serial = serial;
    eglctx__wayland_draw_cursor(connection);
    eglctx__input_position(pointed_window(connection), from_fixed(x), from_fixed(y), false);
}

/* No button's release will come after this. */
static void lose_pointer_focus(struct wayland_connection *connection) {
    struct eglctx__window *window = pointed_window(connection);
    for (int button = EGLCTX_BUTTON_LEFT; button <= EGLCTX_BUTTON_FORWARD; button++)
        eglctx__input_button(window, (eglctx_button)button, false);
    connection->pointer.focus = NULL;
}

static void on_pointer_leave(void *connection, struct wl_pointer *proxy EGLCTX_UNUSED,
                             uint32_t serial EGLCTX_UNUSED,
                             struct wl_surface *surface EGLCTX_UNUSED) {
    lose_pointer_focus(connection);
}

static void on_pointer_motion(void *data, struct wl_pointer *proxy EGLCTX_UNUSED,
                              uint32_t time EGLCTX_UNUSED, wl_fixed_t x, wl_fixed_t y) {
    const struct wayland_connection *connection = data;
    if (connection->pointer.focus && !connection->pointer.focus->lock)
        eglctx__input_position(pointed_window(connection), from_fixed(x), from_fixed(y), true);
}

static void on_pointer_button(void *connection, struct wl_pointer *proxy EGLCTX_UNUSED,
                              uint32_t serial EGLCTX_UNUSED, uint32_t time EGLCTX_UNUSED,
                              uint32_t code, uint32_t state) {
    uint32_t button = code - EVDEV_BUTTON_LEFT + EGLCTX_BUTTON_LEFT;
    if (button >= EGLCTX_BUTTON_LEFT && button <= EGLCTX_BUTTON_FORWARD)
        eglctx__input_button(pointed_window(connection), (eglctx_button)button,
                             state == WL_POINTER_BUTTON_STATE_PRESSED);
}

static void on_axis_discrete(void *data, struct wl_pointer *proxy EGLCTX_UNUSED,
                             uint32_t axis EGLCTX_UNUSED, int32_t notches) {
    struct wayland_connection *connection = data;
    connection->pointer.notches = notches;
}

static void on_axis(void *data, struct wl_pointer *proxy EGLCTX_UNUSED, uint32_t time EGLCTX_UNUSED,
                    uint32_t axis, wl_fixed_t distance) {
    struct wayland_connection *connection = data;
    float notches = from_fixed(distance) / UNITS_PER_NOTCH;
    if (connection->pointer.notches)
        notches = (float)connection->pointer.notches;
    connection->pointer.notches = 0;
    if (axis == WL_POINTER_AXIS_VERTICAL_SCROLL)
        eglctx__input_delta(pointed_window(connection), EGLCTX_EVENT_WHEEL, 0, -notches);
    else
        eglctx__input_delta(pointed_window(connection), EGLCTX_EVENT_WHEEL, notches, 0);
}

static void on_pointer_frame(void *data EGLCTX_UNUSED, struct wl_pointer *proxy EGLCTX_UNUSED) {}

static void on_axis_source(void *data EGLCTX_UNUSED, struct wl_pointer *proxy EGLCTX_UNUSED,
                           uint32_t source EGLCTX_UNUSED) {}

static void on_axis_stop(void *data EGLCTX_UNUSED, struct wl_pointer *proxy EGLCTX_UNUSED,
                         uint32_t time EGLCTX_UNUSED, uint32_t axis EGLCTX_UNUSED) {}

static void add_pointer(struct wayland_connection *connection) {
    static const struct wl_pointer_listener listener = {.enter = on_pointer_enter,
                                                        .leave = on_pointer_leave,
                                                        .motion = on_pointer_motion,
                                                        .button = on_pointer_button,
                                                        .axis = on_axis,
                                                        .frame = on_pointer_frame,
                                                        .axis_source = on_axis_source,
                                                        .axis_stop = on_axis_stop,
                                                        .axis_discrete = on_axis_discrete};
    connection->pointer.proxy = wl_seat_get_pointer(connection->seat);
    if (connection->pointer.proxy)
        wl_pointer_add_listener(connection->pointer.proxy, &listener, connection);
}

static void remove_pointer(struct wayland_connection *connection) {
    struct wayland_pointer *pointer = &connection->pointer;
    lose_pointer_focus(connection);
    eglctx__wayland_destroy(pointer->relative);
    eglctx__wayland_free_cursor(pointer);
    if (wl_pointer_get_version(pointer->proxy) >= WL_POINTER_RELEASE_SINCE_VERSION)
        wl_pointer_release(pointer->proxy);
    else
        wl_pointer_destroy(pointer->proxy);
    *pointer = (struct wayland_pointer){0};
}

void eglctx__wayland_set_pointer(struct wayland_connection *connection, bool present) {
    if (present && !connection->pointer.proxy)
        add_pointer(connection);
    else if (!present && connection->pointer.proxy)
        remove_pointer(connection);
    for (struct eglctx__window *base = connection->base.windows; base; base = base->next)
        update_lock((struct wayland_window *)base);
}
