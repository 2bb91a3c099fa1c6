#include "platform_wayland/window.h"

#include <wayland-egl-core.h>

#include "base/build_config.h"
#include "base/error.h"
#include "platform_wayland/geometry.h"
#include "platform_wayland/pointer.h"
#include "platform_wayland/present.h"
#include "platform_wayland/registry.h"
#include "platform_wayland/role.h"
#include "window/window_state.h"

#define EGLCTX_WL_EGL(X)                                                                           \
    X(wl_egl_window_, create) X(wl_egl_window_, destroy) X(wl_egl_window_, resize)
static struct { EGLCTX_WL_EGL(EGLCTX_IMPORT_POINTER) } libwayland_egl;

static eglctx_result create_own_surface(struct wayland_window *window, bool hidden) {
    struct wayland_connection *connection = wayland_connection_of(window);
    if (connection->base.borrowed)
        return eglctx__fail(
            EGLCTX_ERROR_UNSUPPORTED,
            "there are no offscreen surfaces on your wl_display; use a framebuffer object");
    eglctx_result result = eglctx__wayland_await_globals(connection);
    if (result)
        return result;
    window->surface = wl_compositor_create_surface(connection->compositor);
    if (!window->surface)
        return eglctx__fail_out_of_memory();
    window->base.native = (uintptr_t)window->surface;
    if (window->base.kind != EGLCTX_SURFACE_WINDOW)
        return EGLCTX_OK;

    eglctx__wayland_follow_scale(window);
    window->floating = true;
    if (!hidden) /* the role tells us what size to make the first buffer */
        return eglctx__wayland_show(window);
    eglctx__wayland_apply_configure(window);
    return EGLCTX_OK;
}

eglctx_result eglctx__wayland_create_window(struct eglctx__window *base,
                                            const eglctx_surface_desc *desc,
                                            const struct eglctx__config *config EGLCTX_UNUSED) {
    static const char *const names[] = {EGLCTX_WL_EGL(EGLCTX_IMPORT_NAME) NULL};
    struct wayland_window *window = (struct wayland_window *)base;
    eglctx_result result = eglctx__import("libwayland-egl.so.1", names, &libwayland_egl);
    if (result)
        return result;
    if (desc->kind == EGLCTX_SURFACE_NATIVE) {
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): one field holds every system's handle */
        window->surface = (struct wl_surface *)desc->native_window;
    } else {
        result = create_own_surface(window, desc->hidden);
        if (result)
            return result;
    }
    if (desc->kind != EGLCTX_SURFACE_WINDOW)
        eglctx__report_pixels(base, base->width, base->height, 1, false);
    window->egl_window = libwayland_egl.create(window->surface, 1, 1);
    if (!window->egl_window)
        return eglctx__fail_out_of_memory();
    base->egl_native = (uintptr_t)window->egl_window;
    return eglctx__wayland_init_pacing(window);
}

void eglctx__wayland_destroy_window(struct eglctx__window *base) {
    struct wayland_window *window = (struct wayland_window *)base;
    struct wayland_connection *connection = wayland_connection_of(window);
    eglctx__wayland_finish_pacing(window);
    if (window->egl_window)
        libwayland_egl.destroy(window->egl_window);
    if (base->kind == EGLCTX_SURFACE_NATIVE)
        return;
    if (connection->keyboard.focus == window)
        connection->keyboard.focus = NULL;
    if (connection->pointer.focus == window)
        connection->pointer.focus = NULL;
    eglctx__wayland_drop_role(window);
    eglctx__wayland_destroy(window->lock);
    eglctx__wayland_destroy(window->fractional_scale);
    eglctx__wayland_destroy(window->viewport);
    eglctx__wayland_destroy(window->surface);
    WL.display_flush(connection->display);
}

void eglctx__wayland_resize(struct eglctx__window *base, const struct eglctx__geometry *geometry) {
    struct wayland_window *window = (struct wayland_window *)base;
    window->drawn = *geometry;
    libwayland_egl.resize(window->egl_window, geometry->pixel_width, geometry->pixel_height, 0, 0);
}

/* A floating window's size is its own to choose. */
static void change_wayland_size(struct wayland_window *window) {
    if (window->floating) {
        window->offered_width = 0;
        window->offered_height = 0;
        eglctx__wayland_apply_configure(window);
    }
    eglctx__wayland_send_size(window);
}

eglctx_result eglctx__wayland_change(struct eglctx__window *base, enum eglctx__change what) {
    struct wayland_window *window = (struct wayland_window *)base;
    eglctx_result result = EGLCTX_OK;
    switch (what) {
    case EGLCTX_CHANGE_TITLE:
        eglctx__wayland_send_title(window);
        break;
    case EGLCTX_CHANGE_SIZE:
        change_wayland_size(window);
        break;
    case EGLCTX_CHANGE_FULLSCREEN:
        eglctx__wayland_send_fullscreen(window);
        break;
    case EGLCTX_CHANGE_VISIBLE:
        if (base->visible)
            result = eglctx__wayland_show(window);
        else
            eglctx__wayland_hide(window);
        break;
    case EGLCTX_CHANGE_CURSOR:
#if EGLCTX_INPUT
        result = eglctx__wayland_apply_cursor(window);
#endif
        break;
    }
    WL.display_flush(wayland_connection_of(window)->display);
    return result;
}
