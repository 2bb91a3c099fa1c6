#include "platform_wayland/window.h"

#include <wayland-egl-core.h>

#include "base/build_config.h"
#include "base/error.h"
#include "platform_wayland/configure.h"
#include "platform_wayland/geometry.h"
#include "platform_wayland/outputs.h"
#include "platform_wayland/pointer.h"
#include "platform_wayland/present.h"
#include "platform_wayland/registry.h"
#include "platform_wayland/role.h"
#include "platform_wayland/seat.h"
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
    if (*window->base.output && eglctx__wayland_describe_outputs(connection))
        return EGLCTX_ERROR_DISCONNECTED;
    window->surface = wl_compositor_create_surface(connection->compositor);
    if (!window->surface)
        return eglctx__fail_out_of_memory();
    window->base.native = (uintptr_t)window->surface;
    if (window->base.kind != EGLCTX_SURFACE_WINDOW)
        return EGLCTX_OK;

    eglctx__wayland_follow_scale(window);
    if (!hidden) /* the role tells us what size to make the first buffer */
        return eglctx__wayland_show(window);
    eglctx__wayland_take_wanted_size(window);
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
        eglctx__report_pixels(base, base->model.size.width, base->model.size.height);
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
    if (window->decor_frame || window->toplevel)
        eglctx__wayland_hide(window);
#if EGLCTX_INPUT
    eglctx__wayland_forget_window(window); /* only now: hiding may take events */
#endif
    eglctx__wayland_destroy(window->fractional_scale);
    eglctx__wayland_destroy(window->viewport);
    eglctx__wayland_destroy(window->surface);
    WL.display_flush(connection->display);
}

void eglctx__wayland_resize(struct eglctx__window *base, const struct eglctx__geometry *geometry) {
    struct wayland_window *window = (struct wayland_window *)base;
    window->drawn = *geometry;
    if (window->newest_configure.is_pending)
        window->drawn_configure = window->newest_configure;
    window->newest_configure.is_pending = false;
    libwayland_egl.resize(window->egl_window, geometry->pixel_width, geometry->pixel_height, 0, 0);
}

eglctx_result eglctx__wayland_request(struct eglctx__window *base,
                                      enum eglctx__window_request request) {
    struct wayland_window *window = (struct wayland_window *)base;
    eglctx_result result = EGLCTX_OK;
    switch (request) {
    case EGLCTX_REQUEST_SHOW:
        result = eglctx__wayland_show(window);
        break;
    case EGLCTX_REQUEST_HIDE:
        eglctx__wayland_hide(window);
        break;
    case EGLCTX_REQUEST_MAXIMIZED:
        result = eglctx__wayland_request_maximized(window);
        break;
    case EGLCTX_REQUEST_SIZE:
        eglctx__wayland_take_wanted_size(window);
        eglctx__wayland_request_of_role(window, request);
        break;
    case EGLCTX_REQUEST_CURSOR:
#if EGLCTX_INPUT
        result = eglctx__wayland_apply_cursor(window);
#endif
        break;
    default:
        eglctx__wayland_request_of_role(window, request);
        break;
    }
    WL.display_flush(wayland_connection_of(window)->display);
    return result;
}
