#include "window/wayland/cursor.h"

#include <stdlib.h>
#include <wayland-cursor.h>

#include "base/import.h"
#include "platform_wayland/libwayland.h"
#include "window/common/cursor_names.h"
#include "window/wayland/objects.h"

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

void eglctx__wayland_draw_cursor(struct wayland_seat *seat) {
    struct wayland_pointer *pointer = &seat->pointer;
    if (!pointer->focus)
        return;
    pointer->cursor_scale = pointer->focus->scale;
    eglctx_cursor shape = pointer->focus->base.model.cursor_in_force;
    if (shape == EGLCTX_CURSOR_HIDDEN || shape == EGLCTX_CURSOR_LOCKED) {
        wl_pointer_set_cursor(pointer->proxy, pointer->enter_serial, NULL, 0, 0);
        return;
    }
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
    eglctx__wayland_draw_cursor(seat);
    WL.display_flush(seat->desktop->display);
}

void eglctx__wayland_free_cursor(struct wayland_pointer *pointer) {
    wayland_destroy(pointer->cursor);
    pointer->cursor = NULL;
    drop_cursor_theme(pointer);
}
