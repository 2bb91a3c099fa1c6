/* A seat's pointer. */
#include <stdlib.h>
#include <wayland-cursor.h>

#include "base/error.h"
#include "window/wayland/backend.h"

/* ---- The cursor ---- */

/* Without the protocol cursor-shape, a Wayland client draws even the plain arrow itself. */

#define EGLCTX_WL_CURSOR(X)                                                                        \
    X(wl_cursor_, theme_load)                                                                      \
    X(wl_cursor_, theme_destroy) X(wl_cursor_, theme_get_cursor) X(wl_cursor_, image_get_buffer)
static struct { EGLCTX_WL_CURSOR(EGLCTX_IMPORT_POINTER) } libwayland_cursor;

static void drop_cursor_theme(struct wayland_pointer *pointer) {
    if (pointer->theme)
        libwayland_cursor.theme_destroy(pointer->theme);
    pointer->theme = NULL;
}

static void load_cursor_theme(struct wayland_seat *seat, int scale) {
    static const char *const names[] = {EGLCTX_WL_CURSOR(EGLCTX_IMPORT_NAME) NULL};
    struct wayland_pointer *pointer = &seat->pointer;
    if (pointer->theme && pointer->theme_scale == scale)
        return;
    drop_cursor_theme(pointer);
    if (!seat->desktop->shm || eglctx__import("libwayland-cursor.so.0", names, &libwayland_cursor))
        return;
    int size = eglctx__user_cursor_size();
    if (!size)
        size = EGLCTX_DEFAULT_CURSOR_SIZE;
    pointer->theme =
        libwayland_cursor.theme_load(getenv("XCURSOR_THEME"), size * scale, seat->desktop->shm);
    pointer->theme_scale = scale;
}

static struct wl_cursor *find_shape(struct wl_cursor_theme *theme, eglctx_cursor shape) {
    for (const char *const *name = eglctx__cursor_names(shape); *name; name++) {
        struct wl_cursor *cursor = libwayland_cursor.theme_get_cursor(theme, *name);
        if (cursor)
            return cursor;
    }
    return NULL;
}

/* The arrow stands in for a shape that the theme lacks. */
static struct wl_cursor_image *load_shape(struct wayland_seat *seat, eglctx_cursor shape,
                                          int scale) {
    load_cursor_theme(seat, scale);
    struct wl_cursor_theme *theme = seat->pointer.theme;
    if (!theme)
        return NULL;
    struct wl_cursor *cursor = find_shape(theme, shape);
    if (!cursor)
        cursor = find_shape(theme, EGLCTX_CURSOR_SHOWN);
    return cursor ? cursor->images[0] : NULL;
}

#if EGLCTX_HAS_CURSOR_SHAPE
/* Returns whether the compositor draws it. */
static bool ask_for_shape(struct wayland_seat *seat, eglctx_cursor shape) {
    static const uint32_t shapes[] = {
        [EGLCTX_CURSOR_SHOWN] = WP_CURSOR_SHAPE_DEVICE_V1_SHAPE_DEFAULT,
        [EGLCTX_CURSOR_TEXT] = WP_CURSOR_SHAPE_DEVICE_V1_SHAPE_TEXT,
        [EGLCTX_CURSOR_HAND] = WP_CURSOR_SHAPE_DEVICE_V1_SHAPE_POINTER,
        [EGLCTX_CURSOR_CROSSHAIR] = WP_CURSOR_SHAPE_DEVICE_V1_SHAPE_CROSSHAIR,
        [EGLCTX_CURSOR_MOVE] = WP_CURSOR_SHAPE_DEVICE_V1_SHAPE_ALL_SCROLL,
        [EGLCTX_CURSOR_NOT_ALLOWED] = WP_CURSOR_SHAPE_DEVICE_V1_SHAPE_NOT_ALLOWED,
        [EGLCTX_CURSOR_RESIZE_EW] = WP_CURSOR_SHAPE_DEVICE_V1_SHAPE_EW_RESIZE,
        [EGLCTX_CURSOR_RESIZE_NS] = WP_CURSOR_SHAPE_DEVICE_V1_SHAPE_NS_RESIZE,
        [EGLCTX_CURSOR_RESIZE_NWSE] = WP_CURSOR_SHAPE_DEVICE_V1_SHAPE_NWSE_RESIZE,
        [EGLCTX_CURSOR_RESIZE_NESW] = WP_CURSOR_SHAPE_DEVICE_V1_SHAPE_NESW_RESIZE};
    struct wayland_pointer *pointer = &seat->pointer;
    if (seat->desktop->shape_manager && !pointer->shape_device)
        pointer->shape_device =
            wp_cursor_shape_manager_v1_get_pointer(seat->desktop->shape_manager, pointer->proxy);
    if (!pointer->shape_device)
        return false;
    wp_cursor_shape_device_v1_set_shape(pointer->shape_device, pointer->enter_serial,
                                        shapes[shape]);
    return true;
}
#endif

/* For the window under the pointer, if there is one. */
static void wayland_draw_cursor(struct wayland_seat *seat) {
    struct wayland_pointer *pointer = &seat->pointer;
    if (!pointer->focus)
        return;
    pointer->cursor_scale = pointer->focus->scale;
    eglctx_cursor shape = pointer->focus->base.model.cursor_in_force;
    if (shape == EGLCTX_CURSOR_HIDDEN || shape == EGLCTX_CURSOR_LOCKED) {
        wl_pointer_set_cursor(pointer->proxy, pointer->enter_serial, NULL, 0, 0);
        return;
    }

#if EGLCTX_HAS_CURSOR_SHAPE
    if (ask_for_shape(seat, shape))
        return;
#endif
    uint32_t scale = (uint32_t)pointer->focus->scale;
    struct wl_cursor_image *image = load_shape(seat, shape, (int)scale);
    if (!image)
        return;
    if (!pointer->cursor)
        pointer->cursor = wl_compositor_create_surface(seat->desktop->compositor);
    if (!pointer->cursor)
        return;
    if (image->width % scale || image->height % scale) /* which would end the connection */
        scale = 1;
    wl_pointer_set_cursor(pointer->proxy, pointer->enter_serial, pointer->cursor,
                          (int32_t)(image->hotspot_x / scale), (int32_t)(image->hotspot_y / scale));
    if (wl_surface_get_version(pointer->cursor) >= WL_SURFACE_SET_BUFFER_SCALE_SINCE_VERSION)
        wl_surface_set_buffer_scale(pointer->cursor, (int32_t)scale);
    wl_surface_attach(pointer->cursor, libwayland_cursor.image_get_buffer(image), 0, 0);
    wl_surface_damage(pointer->cursor, 0, 0, INT32_MAX, INT32_MAX);
    wl_surface_commit(pointer->cursor);
}

void eglctx__wayland_rescale_cursor(struct wayland_seat *seat) {
    if (!seat->pointer.focus || seat->pointer.focus->scale == seat->pointer.cursor_scale)
        return;
    wayland_draw_cursor(seat);
    WL.display_flush(seat->desktop->display);
}

static void wayland_free_cursor(struct wayland_pointer *pointer) {
    wayland_destroy(pointer->shape_device);
    wayland_destroy(pointer->cursor);
    pointer->shape_device = NULL;
    pointer->cursor = NULL;
    drop_cursor_theme(pointer);
}

/* ---- Locking, and relative motion ---- */

static bool wayland_can_lock(const struct wayland_desktop *desktop) {
    return desktop->constraints && desktop->relative_manager;
}

void eglctx__wayland_unlock(struct wayland_seat *seat) {
    struct wayland_pointer *pointer = &seat->pointer;
    wayland_destroy(pointer->lock);
    wayland_destroy(pointer->relative);
    pointer->lock = NULL;
    pointer->relative = NULL;
    pointer->locked_in = NULL;
}

#if WAYLAND_HAS_LOCK
static void on_relative_motion(void *data, struct zwp_relative_pointer_v1 *proxy EGLCTX_UNUSED,
                               uint32_t time_high EGLCTX_UNUSED, uint32_t time_low EGLCTX_UNUSED,
                               wl_fixed_t dx EGLCTX_UNUSED, wl_fixed_t dy EGLCTX_UNUSED,
                               wl_fixed_t raw_dx, wl_fixed_t raw_dy) {
    const struct wayland_seat *seat = data;
    struct wayland_window *window = seat->pointer.focus;
    if (window && window == seat->pointer.locked_in)
        eglctx__input_locked_motion(&window->base, wayland_from_fixed(raw_dx),
                                    wayland_from_fixed(raw_dy));
}

static bool wants_lock(const struct wayland_window *window) {
    return window && window->base.model.cursor_in_force == EGLCTX_CURSOR_LOCKED;
}

/* The mouse need not be on the seat that has the keyboard. */
static struct wayland_window *window_to_lock_in(const struct wayland_seat *seat) {
    if (!seat->pointer.proxy || !wayland_can_lock(seat->desktop))
        return NULL;
    if (wants_lock(seat->keyboard.focus))
        return seat->keyboard.focus;
    for (struct eglctx__window *base = seat->desktop->base.windows; base; base = base->next) {
        if (wants_lock((struct wayland_window *)base))
            return (struct wayland_window *)base;
    }
    return NULL;
}

static void lock_in(struct wayland_seat *seat, struct wayland_window *window) {
    static const struct zwp_relative_pointer_v1_listener listener = {on_relative_motion};
    const struct wayland_desktop *desktop = seat->desktop;
    struct wayland_pointer *pointer = &seat->pointer;
    pointer->locked_in = window;
    pointer->relative = zwp_relative_pointer_manager_v1_get_relative_pointer(
        desktop->relative_manager, pointer->proxy);
    if (pointer->relative)
        zwp_relative_pointer_v1_add_listener(pointer->relative, &listener, seat);
    pointer->lock = zwp_pointer_constraints_v1_lock_pointer(
        desktop->constraints, window->surface, pointer->proxy, NULL,
        ZWP_POINTER_CONSTRAINTS_V1_LIFETIME_PERSISTENT);
}

/* Locks it or lets it go, as the windows' cursors say. The compositor takes up a lock as soon as
 * the pointer is over the window and no drag is under way. */
static void wayland_update_lock(struct wayland_seat *seat) {
    struct wayland_window *window = window_to_lock_in(seat);
    if (window == seat->pointer.locked_in)
        return;
    eglctx__wayland_unlock(seat);
    if (window)
        lock_in(seat, window);
}
#else
static void wayland_update_lock(struct wayland_seat *seat EGLCTX_UNUSED) {}
#endif

/* ---- Events ---- */

#define EVDEV_BUTTON_LEFT 0x110 /* the next four follow it in eglctx_button's order */
#define UNITS_PER_NOTCH 10      /* about what a touchpad scrolls for one notch of a wheel */

/* Returns the window under the pointer, and tells it the modifiers even if another has the
 * keyboard. */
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
    if (window->base.model.cursor == EGLCTX_CURSOR_LOCKED && !wayland_can_lock(desktop))
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "%s lacks pointer-constraints or relative-pointer",
                            WAYLAND_HAS_LOCK ? "the compositor" : "this build of eglctx");
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        struct wayland_seat *seat = &desktop->seats[i];
        wayland_update_lock(seat);
        if (seat->pointer.focus == window)
            wayland_draw_cursor(seat);
    }
    return EGLCTX_OK;
}

static void on_pointer_enter(void *data, struct wl_pointer *proxy EGLCTX_UNUSED, uint32_t serial,
                             struct wl_surface *surface, wl_fixed_t x, wl_fixed_t y) {
    struct wayland_seat *seat = data;
    seat->pointer.focus = wayland_find_window(seat->desktop, surface);
    seat->pointer.on_frame = surface ? WL.proxy_get_user_data((struct wl_proxy *)surface) : NULL;
    seat->pointer.enter_serial = serial;
    wayland_draw_cursor(seat);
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
    wayland_free_cursor(pointer);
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
    wayland_update_lock(seat);
}
