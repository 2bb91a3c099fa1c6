#include "platform_wayland/toplevel.h"

#include "platform_wayland/geometry.h"
#include "window/window_state.h"

static void on_toplevel_configure(void *data, struct xdg_toplevel *toplevel EGLCTX_UNUSED,
                                  int32_t width, int32_t height, struct wl_array *array) {
    struct wayland_window *window = data;
    const uint32_t *states = array->data;
    window->offered_width = width;
    window->offered_height = height;
    window->floating = true;
    window->is_fullscreen = false;
    for (size_t i = 0; i < array->size / sizeof *states; i++) {
        if (states[i] == XDG_TOPLEVEL_STATE_FULLSCREEN)
            window->is_fullscreen = true;
        if (states[i] != XDG_TOPLEVEL_STATE_RESIZING && states[i] != XDG_TOPLEVEL_STATE_ACTIVATED)
            window->floating = false;
    }
}

static void on_toplevel_close(void *data, struct xdg_toplevel *toplevel EGLCTX_UNUSED) {
    struct wayland_window *window = data;
    eglctx__report_close(&window->base);
}

static void on_xdg_configure(void *data, struct xdg_surface *xdg_surface, uint32_t serial) {
    struct wayland_window *window = data;
    xdg_surface_ack_configure(xdg_surface, serial);
    window->configured = true;
    eglctx__wayland_apply_configure(window);
}

void eglctx__toplevel_send_title(struct wayland_window *window) {
    xdg_toplevel_set_title(window->toplevel, window->base.title);
}

/* Some compositors refuse fullscreen to a window with a fixed size. */
void eglctx__toplevel_send_size(struct wayland_window *window) {
    const struct eglctx__window *base = &window->base;
    if (base->resizable)
        return;
    int width = base->fullscreen ? 0 : base->width;
    int height = base->fullscreen ? 0 : base->height;
    xdg_toplevel_set_min_size(window->toplevel, width, height);
    xdg_toplevel_set_max_size(window->toplevel, width, height);
}

void eglctx__toplevel_send_fullscreen(struct wayland_window *window) {
    eglctx__toplevel_send_size(window);
    if (window->base.fullscreen)
        xdg_toplevel_set_fullscreen(window->toplevel, NULL);
    else
        xdg_toplevel_unset_fullscreen(window->toplevel);
}

static void ask_for_decorations(struct wayland_window *window) {
    struct zxdg_decoration_manager_v1 *manager = wayland_connection_of(window)->decoration_manager;
    if (!manager)
        return;
    window->decoration =
        zxdg_decoration_manager_v1_get_toplevel_decoration(manager, window->toplevel);
    if (window->decoration)
        zxdg_toplevel_decoration_v1_set_mode(window->decoration,
                                             ZXDG_TOPLEVEL_DECORATION_V1_MODE_SERVER_SIDE);
}

bool eglctx__toplevel_create(struct wayland_window *window) {
    static const struct xdg_surface_listener surface_listener = {on_xdg_configure};
    static const struct xdg_toplevel_listener toplevel_listener = {
        .configure = on_toplevel_configure, .close = on_toplevel_close};
    struct xdg_wm_base *wm_base = wayland_connection_of(window)->wm_base;
    window->xdg_surface = xdg_wm_base_get_xdg_surface(wm_base, window->surface);
    if (!window->xdg_surface)
        return false;
    window->toplevel = xdg_surface_get_toplevel(window->xdg_surface);
    if (!window->toplevel)
        return false;
    xdg_surface_add_listener(window->xdg_surface, &surface_listener, window);
    xdg_toplevel_add_listener(window->toplevel, &toplevel_listener, window);
    ask_for_decorations(window);
    if (*window->base.app_id)
        xdg_toplevel_set_app_id(window->toplevel, window->base.app_id);
    eglctx__toplevel_send_title(window);
    if (window->base.fullscreen)
        eglctx__toplevel_send_fullscreen(window);
    else
        eglctx__toplevel_send_size(window);
    wl_surface_commit(window->surface);
    return true;
}

void eglctx__toplevel_destroy(struct wayland_window *window) {
    eglctx__wayland_destroy(window->decoration);
    eglctx__wayland_destroy(window->toplevel);
    eglctx__wayland_destroy(window->xdg_surface);
    window->decoration = NULL;
    window->toplevel = NULL;
    window->xdg_surface = NULL;
}
