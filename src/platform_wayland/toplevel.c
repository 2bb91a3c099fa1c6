/* What makes a wl_surface a window: xdg-shell, directly or by way of libdecor. */
#include "wayland.h"

#include "../request.h"

#define CONFIGURE_TIMEOUT_MS 10000

static int usable_size(int offered, int wanted) {
    return offered < 1 ? wanted : offered < EGLCTX_MAX_SIZE ? offered : EGLCTX_MAX_SIZE;
}

void eglctx__wayland_configured(struct wayland_window *window) {
    struct eglctx__window *base = &window->base;
    bool fixed = window->floating && !base->resizable;
    window->width = usable_size(fixed ? 0 : window->offered_width, base->width);
    window->height = usable_size(fixed ? 0 : window->offered_height, base->height);
    if (window->floating) { /* the size to come back to */
        base->width = window->width;
        base->height = window->height;
    }
    eglctx__wayland_report_size(window);
}

static void on_toplevel_configure(void *data, struct xdg_toplevel *toplevel EGLCTX_UNUSED,
                                  int32_t width, int32_t height, struct wl_array *states) {
    struct wayland_window *window = data;
    const uint32_t *state = states->data;
    window->offered_width = width;
    window->offered_height = height;
    window->floating = true;
    window->is_fullscreen = false;
    for (size_t i = 0; i < states->size / sizeof *state; i++) {
        window->is_fullscreen |= state[i] == XDG_TOPLEVEL_STATE_FULLSCREEN;
        window->floating &=
            state[i] == XDG_TOPLEVEL_STATE_RESIZING || state[i] == XDG_TOPLEVEL_STATE_ACTIVATED;
    }
}

static void on_toplevel_close(void *window, struct xdg_toplevel *toplevel EGLCTX_UNUSED) {
    eglctx__report(window, EGLCTX_EVENT_CLOSE);
}

static void on_xdg_configure(void *data, struct xdg_surface *xdg_surface, uint32_t serial) {
    struct wayland_window *window = data;
    xdg_surface_ack_configure(xdg_surface, serial);
    window->configured = true;
    eglctx__wayland_configured(window);
}

/* Some compositors refuse fullscreen to a window with a fixed size. */
static void send_toplevel_limits(const struct wayland_window *window) {
    const struct eglctx__window *base = &window->base;
    int width = base->fullscreen ? 0 : base->width, height = base->fullscreen ? 0 : base->height;
    if (base->resizable)
        return;
    xdg_toplevel_set_min_size(window->toplevel, width, height);
    xdg_toplevel_set_max_size(window->toplevel, width, height);
}

static void change_toplevel(struct wayland_window *window, enum eglctx__change what) {
    if (window->decor_frame) {
        eglctx__wayland_change_decor(window, what);
    } else if (what == EGLCTX_CHANGE_TITLE) {
        xdg_toplevel_set_title(window->toplevel, window->base.title);
    } else {
        send_toplevel_limits(window);
        if (what == EGLCTX_CHANGE_FULLSCREEN && window->base.fullscreen)
            xdg_toplevel_set_fullscreen(window->toplevel, NULL);
        else if (what == EGLCTX_CHANGE_FULLSCREEN)
            xdg_toplevel_unset_fullscreen(window->toplevel);
    }
}

static bool create_toplevel(struct wayland_window *window) {
    static const struct xdg_surface_listener surface_listener = {on_xdg_configure};
    static const struct xdg_toplevel_listener toplevel_listener = {
        .configure = on_toplevel_configure, .close = on_toplevel_close};
    const struct wayland_link *link = wayland_link_of(window);
    if (!(window->xdg_surface = xdg_wm_base_get_xdg_surface(link->wm_base, window->surface)) ||
        !(window->toplevel = xdg_surface_get_toplevel(window->xdg_surface)))
        return false;
    xdg_surface_add_listener(window->xdg_surface, &surface_listener, window);
    xdg_toplevel_add_listener(window->toplevel, &toplevel_listener, window);
    if (link->decoration_manager &&
        (window->decoration = zxdg_decoration_manager_v1_get_toplevel_decoration(
             link->decoration_manager, window->toplevel)))
        zxdg_toplevel_decoration_v1_set_mode(window->decoration,
                                             ZXDG_TOPLEVEL_DECORATION_V1_MODE_SERVER_SIDE);
    if (*window->base.app_id)
        xdg_toplevel_set_app_id(window->toplevel, window->base.app_id);
    change_toplevel(window, EGLCTX_CHANGE_TITLE);
    change_toplevel(window,
                    window->base.fullscreen ? EGLCTX_CHANGE_FULLSCREEN : EGLCTX_CHANGE_SIZE);
    wl_surface_commit(window->surface);
    return true;
}

eglctx_result eglctx__wayland_show(struct wayland_window *window) {
    struct wayland_link *link = wayland_link_of(window);
    if (window->configured)
        return EGLCTX_OK;
    if (!link->wm_base)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "the compositor has no xdg_wm_base");
    eglctx_result result = EGLCTX_OK;
    if ((link->decoration_manager || !eglctx__wayland_decorate(window)) && !create_toplevel(window))
        result = eglctx__fail(EGLCTX_ERROR_OUT_OF_MEMORY, "out of memory");
    int64_t deadline = eglctx__os_now_ms() + CONFIGURE_TIMEOUT_MS;
    while (!result && !window->configured)
        if (!eglctx__wayland_dispatch(link, NULL, 100) || eglctx__os_now_ms() > deadline)
            result = eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the compositor does not answer");
    if (result)
        eglctx__wayland_drop_role(window);
    else
        eglctx__report(&window->base, EGLCTX_EVENT_REDRAW);
    return result;
}

void eglctx__wayland_drop_role(struct wayland_window *window) {
    eglctx__wayland_undecorate(window);
    eglctx__wayland_destroy(window->decoration);
    eglctx__wayland_destroy(window->toplevel);
    eglctx__wayland_destroy(window->xdg_surface);
    window->decoration = NULL;
    window->toplevel = NULL;
    window->xdg_surface = NULL;
    window->configured = window->mapped = false;
}

/* A surface cannot get a new role while it has a buffer. */
static void hide_toplevel(struct wayland_window *window) {
    eglctx__wayland_drop_role(window);
    wl_surface_attach(window->surface, NULL, 0, 0);
    wl_surface_commit(window->surface);
    eglctx__report_focus(&window->base, false);
}

eglctx_result eglctx__wayland_change(struct eglctx__window *base, enum eglctx__change what) {
    struct wayland_window *window = (struct wayland_window *)base;
    eglctx_result result = EGLCTX_OK;
    if (what == EGLCTX_CHANGE_SIZE && window->floating) {
        window->offered_width = window->offered_height = 0;
        eglctx__wayland_configured(window);
    }
    if (what == EGLCTX_CHANGE_VISIBLE && base->visible)
        result = eglctx__wayland_show(window);
    else if (what == EGLCTX_CHANGE_VISIBLE)
        hide_toplevel(window);
#if EGLCTX_INPUT
    else if (what == EGLCTX_CHANGE_CURSOR)
        result = eglctx__wayland_apply_cursor(window);
#endif
    else if (window->configured)
        change_toplevel(window, what);
    WL.display_flush(wayland_link_of(window)->display);
    return result;
}
