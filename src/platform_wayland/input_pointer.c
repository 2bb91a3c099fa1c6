#include "wayland.h"

#include <stdlib.h>
#include <wayland-cursor.h>

#include "../text.h"

#define EGLCTX_WL_CURSOR(X)                                                                        \
    X(wl_cursor_, theme_load)                                                                      \
    X(wl_cursor_, theme_destroy) X(wl_cursor_, theme_get_cursor) X(wl_cursor_, image_get_buffer)
static struct { EGLCTX_WL_CURSOR(EGLCTX_IMPORT_POINTER) } cursors;

static void drop_cursor_theme(struct wayland_pointer *pointer) {
    if (pointer->theme)
        cursors.theme_destroy(pointer->theme);
    pointer->theme = NULL;
}

/* A Wayland client draws even the plain arrow itself. */
static struct wl_cursor_image *load_arrow(struct wayland_link *link, int scale) {
    struct wayland_pointer *pointer = &link->pointer;
    if (pointer->cursor_scale != scale)
        drop_cursor_theme(pointer);
    if (!pointer->theme && link->shm &&
        !eglctx__import("libwayland-cursor.so.0", EGLCTX_WL_CURSOR(EGLCTX_IMPORT_NAME), &cursors)) {
        const char *setting = getenv("XCURSOR_SIZE");
        int size = setting ? eglctx__read_number(&setting, 10) : 0;
        pointer->theme = cursors.theme_load(
            getenv("XCURSOR_THEME"), (size > 0 && size <= 256 ? size : 24) * scale, link->shm);
        pointer->cursor_scale = scale;
    }
    struct wl_cursor *arrow = NULL;
    if (pointer->theme && !(arrow = cursors.theme_get_cursor(pointer->theme, "default")))
        arrow = cursors.theme_get_cursor(pointer->theme, "left_ptr");
    return arrow ? arrow->images[0] : NULL;
}

static void draw_cursor(struct wayland_link *link) {
    struct wayland_pointer *pointer = &link->pointer;
    if (!pointer->focus)
        return;
    if (pointer->focus->base.cursor != EGLCTX_CURSOR_SHOWN) {
        wl_pointer_set_cursor(pointer->proxy, pointer->enter_serial, NULL, 0, 0);
        return;
    }
    uint32_t scale = (uint32_t)pointer->focus->scale;
    struct wl_cursor_image *image = load_arrow(link, (int)scale);
    if (!image ||
        (!pointer->cursor && !(pointer->cursor = wl_compositor_create_surface(link->compositor))))
        return;
    if (image->width % scale || image->height % scale)
        scale = 1;
    wl_pointer_set_cursor(pointer->proxy, pointer->enter_serial, pointer->cursor,
                          (int32_t)(image->hotspot_x / scale), (int32_t)(image->hotspot_y / scale));
    if (wl_surface_get_version(pointer->cursor) >= WL_SURFACE_SET_BUFFER_SCALE_SINCE_VERSION)
        wl_surface_set_buffer_scale(pointer->cursor, (int32_t)scale);
    wl_surface_attach(pointer->cursor, cursors.image_get_buffer(image), 0, 0);
    wl_surface_damage(pointer->cursor, 0, 0, INT32_MAX, INT32_MAX);
    wl_surface_commit(pointer->cursor);
}

static float from_fixed(wl_fixed_t value) {
    return (float)value / 256;
}

/* The window under the pointer, told of the modifiers even if another has the keyboard. */
static struct eglctx__window *pointed_window(const struct wayland_link *link) {
    struct eglctx__window *window = (struct eglctx__window *)link->pointer.focus;
    eglctx__input_modifiers(window,
                            link->keys.focus ? eglctx__modifiers_from_mask(link->keys.mask) : 0);
    return window;
}

static void on_relative_motion(void *data, struct zwp_relative_pointer_v1 *proxy EGLCTX_UNUSED,
                               uint32_t time_high EGLCTX_UNUSED, uint32_t time_low EGLCTX_UNUSED,
                               wl_fixed_t dx, wl_fixed_t dy, wl_fixed_t raw_dx EGLCTX_UNUSED,
                               wl_fixed_t raw_dy EGLCTX_UNUSED) {
    const struct wayland_link *link = data;
    if (link->pointer.focus && link->pointer.focus->lock)
        eglctx__input_delta(pointed_window(link), EGLCTX_EVENT_MOTION, from_fixed(dx),
                            from_fixed(dy));
}

static void update_lock(struct wayland_window *window) {
    static const struct zwp_relative_pointer_v1_listener listener = {on_relative_motion};
    struct wayland_link *link = wayland_link_of(window);
    struct wayland_pointer *pointer = &link->pointer;
    if (window->base.cursor != EGLCTX_CURSOR_LOCKED || !pointer->proxy) {
        eglctx__wayland_destroy(window->lock);
        window->lock = NULL;
        return;
    }
    if (!pointer->relative &&
        (pointer->relative = zwp_relative_pointer_manager_v1_get_relative_pointer(
             link->relative_manager, pointer->proxy)))
        zwp_relative_pointer_v1_add_listener(pointer->relative, &listener, link);
    if (!window->lock)
        window->lock = zwp_pointer_constraints_v1_lock_pointer(
            link->constraints, window->surface, pointer->proxy, NULL,
            ZWP_POINTER_CONSTRAINTS_V1_LIFETIME_PERSISTENT);
}

eglctx_result eglctx__wayland_apply_cursor(struct wayland_window *window) {
    struct wayland_link *link = wayland_link_of(window);
    eglctx_result result = EGLCTX_OK;
    if (window->base.cursor == EGLCTX_CURSOR_LOCKED &&
        !(link->constraints && link->relative_manager)) {
        window->base.cursor = EGLCTX_CURSOR_SHOWN;
        result = eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                              "the compositor lacks pointer-constraints or relative-pointer");
    }
    update_lock(window);
    draw_cursor(link);
    return result;
}

static void on_pointer_enter(void *data, struct wl_pointer *proxy EGLCTX_UNUSED, uint32_t serial,
                             struct wl_surface *surface, wl_fixed_t x, wl_fixed_t y) {
    struct wayland_link *link = data;
    link->pointer.focus = eglctx__wayland_find_window(link, surface);
    link->pointer.enter_serial = serial;
    draw_cursor(link);
    eglctx__input_position(pointed_window(link), from_fixed(x), from_fixed(y), false);
}

/* No button's release will come after this. */
static void on_pointer_leave(void *data, struct wl_pointer *proxy EGLCTX_UNUSED,
                             uint32_t serial EGLCTX_UNUSED,
                             struct wl_surface *surface EGLCTX_UNUSED) {
    struct wayland_link *link = data;
    for (int button = EGLCTX_BUTTON_LEFT; button <= EGLCTX_BUTTON_FORWARD; button++)
        eglctx__input_button(pointed_window(link), (eglctx_button)button, false);
    link->pointer.focus = NULL;
}

static void on_pointer_motion(void *data, struct wl_pointer *proxy EGLCTX_UNUSED,
                              uint32_t time EGLCTX_UNUSED, wl_fixed_t x, wl_fixed_t y) {
    const struct wayland_link *link = data;
    if (link->pointer.focus && !link->pointer.focus->lock)
        eglctx__input_position(pointed_window(link), from_fixed(x), from_fixed(y), true);
}

static void on_pointer_button(void *link, struct wl_pointer *proxy EGLCTX_UNUSED,
                              uint32_t serial EGLCTX_UNUSED, uint32_t time EGLCTX_UNUSED,
                              uint32_t code, uint32_t state) {
    uint32_t button = code - 0x110 + EGLCTX_BUTTON_LEFT; /* evdev's BTN_LEFT, and on in our order */
    if (button >= EGLCTX_BUTTON_LEFT && button <= EGLCTX_BUTTON_FORWARD)
        eglctx__input_button(pointed_window(link), (eglctx_button)button, state);
}

static void on_axis_discrete(void *link, struct wl_pointer *proxy EGLCTX_UNUSED,
                             uint32_t axis EGLCTX_UNUSED, int32_t notches) {
    ((struct wayland_link *)link)->pointer.notches = notches;
}

/* A wheel has just said how many notches; a touchpad scrolls about 10 units for one. */
static void on_axis(void *data, struct wl_pointer *proxy EGLCTX_UNUSED, uint32_t time EGLCTX_UNUSED,
                    uint32_t axis, wl_fixed_t distance) {
    struct wayland_link *link = data;
    float notches =
        link->pointer.notches ? (float)link->pointer.notches : from_fixed(distance) / 10;
    bool vertical = axis == WL_POINTER_AXIS_VERTICAL_SCROLL;
    link->pointer.notches = 0;
    eglctx__input_delta(pointed_window(link), EGLCTX_EVENT_WHEEL, vertical ? 0 : notches,
                        vertical ? -notches : 0);
}

static void on_pointer_frame(void *data EGLCTX_UNUSED, struct wl_pointer *proxy EGLCTX_UNUSED) {}

static void on_axis_source(void *data EGLCTX_UNUSED, struct wl_pointer *proxy EGLCTX_UNUSED,
                           uint32_t source EGLCTX_UNUSED) {}

static void on_axis_stop(void *data EGLCTX_UNUSED, struct wl_pointer *proxy EGLCTX_UNUSED,
                         uint32_t time EGLCTX_UNUSED, uint32_t axis EGLCTX_UNUSED) {}

void eglctx__wayland_set_pointer(struct wayland_link *link, bool present) {
    static const struct wl_pointer_listener listener = {.enter = on_pointer_enter,
                                                        .leave = on_pointer_leave,
                                                        .motion = on_pointer_motion,
                                                        .button = on_pointer_button,
                                                        .axis = on_axis,
                                                        .frame = on_pointer_frame,
                                                        .axis_source = on_axis_source,
                                                        .axis_stop = on_axis_stop,
                                                        .axis_discrete = on_axis_discrete};
    struct wayland_pointer *pointer = &link->pointer;
    if (present && !pointer->proxy && (pointer->proxy = wl_seat_get_pointer(link->seat))) {
        wl_pointer_add_listener(pointer->proxy, &listener, link);
    } else if (!present && pointer->proxy) {
        on_pointer_leave(link, NULL, 0, NULL);
        eglctx__wayland_destroy(pointer->relative);
        eglctx__wayland_destroy(pointer->cursor);
        drop_cursor_theme(pointer);
        if (wl_pointer_get_version(pointer->proxy) >= WL_POINTER_RELEASE_SINCE_VERSION)
            wl_pointer_release(pointer->proxy);
        else
            wl_pointer_destroy(pointer->proxy);
        *pointer = (struct wayland_pointer){0};
    }
    for (struct eglctx__window *window = link->base.windows; window; window = window->next)
        update_lock((struct wayland_window *)window);
}
