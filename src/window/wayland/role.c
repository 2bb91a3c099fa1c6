/* What makes a wl_surface a window: xdg-shell, directly or by way of libdecor. */

#include "base/error.h"
#include "window/wayland/backend.h"
#include "window/wayland/libdecor.h"

/* ---- xdg-shell directly, with the compositor's decorations if it has any ---- */

static void note_state(struct eglctx__window_report *offer, uint32_t state) {
    if (state == XDG_TOPLEVEL_STATE_FULLSCREEN)
        offer->fullscreen = true;
    else if (state == XDG_TOPLEVEL_STATE_MAXIMIZED)
        offer->maximized = true;
    else if (state == XDG_TOPLEVEL_STATE_RESIZING)
        offer->dragged = true;
    else if (state >= XDG_TOPLEVEL_STATE_TILED_LEFT && state <= XDG_TOPLEVEL_STATE_TILED_BOTTOM)
        offer->tiled = true;
}

static void on_toplevel_configure(void *data, struct xdg_toplevel *toplevel EGLCTX_UNUSED,
                                  int32_t width, int32_t height, struct wl_array *array) {
    struct wayland_window *window = data;
    const uint32_t *states = array->data;
    window->offer = (struct wayland_configuration){.report.size = {width, height}};
    for (size_t i = 0; i < array->size / sizeof *states; i++) {
        note_state(&window->offer.report, states[i]);
        window->offer.state_bits |= 1U << (states[i] % 32);
    }
}

static void on_toplevel_close(void *data, struct xdg_toplevel *toplevel EGLCTX_UNUSED) {
    struct wayland_window *window = data;
    eglctx__report_close(&window->base);
}

static void acknowledge_drawn(struct wayland_window *window) {
    if (window->drawn_configure.is_pending)
        xdg_surface_ack_configure(window->xdg_surface, window->drawn_configure.serial);
    window->drawn_configure.is_pending = false;
}

/* The commit after an ack must answer it. So one that changes the window waits for its frame, and
 * the frames that a render thread has under way can still be shown. */
static void on_xdg_configure(void *data, struct xdg_surface *xdg_surface EGLCTX_UNUSED,
                             uint32_t serial) {
    struct wayland_window *window = data;
    eglctx__wayland_take_configure(window);
    window->newest_configure = (struct wayland_configure){.serial = serial, .is_pending = true};
    if (window->mapped && window->base.drawable.geometry_is_new)
        return;
    bool awaits_frame = window->drawn_configure.is_pending;
    window->drawn_configure = window->newest_configure;
    window->newest_configure.is_pending = false;
    if (!awaits_frame)
        acknowledge_drawn(window);
}

static void toplevel_send_title(struct wayland_window *window) {
    xdg_toplevel_set_title(window->toplevel, window->base.title);
}

/* True if they have changed. Some compositors refuse fullscreen to a window with a fixed size. */
static bool send_limits(struct wayland_window *window) {
    const struct eglctx__window_model *model = &window->base.model;
    bool is_fullscreen = model->fullscreen.wanted || (window->mapped && window->drawn.fullscreen);
    struct eglctx__size least = {0};
    struct eglctx__size most = {0};
    if (!is_fullscreen)
        least = model->resizable ? model->min_size : model->size;
    if (!model->resizable)
        most = least;
    if (eglctx__is_same_size(least, window->least_size) &&
        eglctx__is_same_size(most, window->most_size))
        return false;
    xdg_toplevel_set_min_size(window->toplevel, least.width, least.height);
    xdg_toplevel_set_max_size(window->toplevel, most.width, most.height);
    window->least_size = least;
    window->most_size = most;
    return true;
}

void eglctx__toplevel_before_frame(struct wayland_window *window) {
    acknowledge_drawn(window);
    (void)send_limits(window);
}

static void send_toplevel_fullscreen(struct wayland_window *window) {
    if (!window->base.model.fullscreen.wanted) {
        xdg_toplevel_unset_fullscreen(window->toplevel);
        return;
    }
    if (send_limits(window) && window->configured)
        wl_surface_commit(window->surface);
    xdg_toplevel_set_fullscreen(window->toplevel, eglctx__wayland_wanted_output(window));
}

static void toplevel_request(struct wayland_window *window, enum eglctx__window_request request) {
    const struct eglctx__window_model *model = &window->base.model;
    if (request == EGLCTX_REQUEST_FULLSCREEN)
        send_toplevel_fullscreen(window);
    else if (request == EGLCTX_REQUEST_MAXIMIZED && model->maximized.wanted)
        xdg_toplevel_set_maximized(window->toplevel);
    else if (request == EGLCTX_REQUEST_MAXIMIZED)
        xdg_toplevel_unset_maximized(window->toplevel);
    else if (request == EGLCTX_REQUEST_MINIMIZED && model->minimized.wanted)
        xdg_toplevel_set_minimized(window->toplevel);
}

#if EGLCTX_HAS_DECORATION
static void on_decoration_mode(void *data,
                               struct zxdg_toplevel_decoration_v1 *decoration EGLCTX_UNUSED,
                               uint32_t mode) {
    struct wayland_window *window = data;
    window->is_undecorated = mode == ZXDG_TOPLEVEL_DECORATION_V1_MODE_CLIENT_SIDE;
}

static void ask_for_decorations(struct wayland_window *window) {
    static const struct zxdg_toplevel_decoration_v1_listener listener = {on_decoration_mode};
    struct zxdg_decoration_manager_v1 *manager = wayland_desktop_of(window)->decoration_manager;
    if (!manager)
        return;
    window->decoration =
        zxdg_decoration_manager_v1_get_toplevel_decoration(manager, window->toplevel);
    if (!window->decoration)
        return;
    zxdg_toplevel_decoration_v1_add_listener(window->decoration, &listener, window);
    zxdg_toplevel_decoration_v1_set_mode(window->decoration,
                                         ZXDG_TOPLEVEL_DECORATION_V1_MODE_SERVER_SIDE);
}
#endif

/* False if memory runs out. Destroy it even then. */
static bool toplevel_create(struct wayland_window *window) {
    static const struct xdg_surface_listener surface_listener = {on_xdg_configure};
    static const struct xdg_toplevel_listener toplevel_listener = {
        .configure = on_toplevel_configure, .close = on_toplevel_close};
    const struct eglctx__window_model *model = &window->base.model;
    struct xdg_wm_base *wm_base = wayland_desktop_of(window)->wm_base;
    window->xdg_surface = xdg_wm_base_get_xdg_surface(wm_base, window->surface);
    if (!window->xdg_surface)
        return false;
    window->toplevel = xdg_surface_get_toplevel(window->xdg_surface);
    if (!window->toplevel)
        return false;
    xdg_surface_add_listener(window->xdg_surface, &surface_listener, window);
    xdg_toplevel_add_listener(window->toplevel, &toplevel_listener, window);

#if EGLCTX_HAS_DECORATION
    ask_for_decorations(window);
#endif
    eglctx__wayland_send_icon(window, window->toplevel);
    xdg_toplevel_set_app_id(window->toplevel, window->base.app_id);
    toplevel_send_title(window);
    (void)send_limits(window);
    if (model->fullscreen.wanted)
        send_toplevel_fullscreen(window);
    else if (model->maximized.wanted)
        xdg_toplevel_set_maximized(window->toplevel);
    wl_surface_commit(window->surface);
    return true;
}

static void toplevel_destroy(struct wayland_window *window) {
    wayland_destroy(window->decoration);
    wayland_destroy(window->toplevel);
    wayland_destroy(window->xdg_surface);
    window->decoration = NULL;
    window->toplevel = NULL;
    window->xdg_surface = NULL;
    window->least_size = (struct eglctx__size){0};
    window->most_size = (struct eglctx__size){0};
}

/* ---- Choosing between the two ---- */

static void drop_role(struct wayland_window *window) {
    eglctx__decor_destroy(window);
    toplevel_destroy(window);
    eglctx__wayland_forget_configure(window);
}

static void detach_buffer(struct wayland_window *window) {
    wl_surface_attach(window->surface, NULL, 0, 0);
    wl_surface_commit(window->surface);
}

static eglctx_result take_role(struct wayland_window *window, bool needs_libdecor) {
    if (window->has_been_mapped) /* the driver may have committed a frame since it was hidden */
        detach_buffer(window);
    bool has_role = needs_libdecor && eglctx__decor_create(window);
    if (!has_role && !toplevel_create(window))
        return eglctx__fail_out_of_memory();
    return eglctx__wayland_wait_until(window->base.drawable.connection, NULL, &window->configured);
}

/* A compositor that offers decorations may still refuse them to this window. */
static eglctx_result take_decorated_role(struct wayland_window *window) {
    struct wayland_desktop *desktop = wayland_desktop_of(window);
    if (!desktop->decoration_manager || window->is_undecorated)
        return take_role(window, true);
    eglctx_result result = take_role(window, false);
    if (result || !window->is_undecorated || !eglctx__libdecor_start(desktop))
        return result;
    drop_role(window);
    return take_role(window, true);
}

eglctx_result eglctx__wayland_show(struct wayland_window *window) {
    if (!wayland_desktop_of(window)->wm_base)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "the compositor has no xdg_wm_base");
    eglctx_result result = window->configured ? EGLCTX_OK : take_decorated_role(window);
    if (result) {
        drop_role(window);
        return result;
    }
    eglctx__wayland_take_wanted_size(window);
    eglctx__report_redraw(&window->base);
    return EGLCTX_OK;
}

/* A surface cannot get a new role while it has a buffer. That goes first: otherwise mutter 43 shows
 * no frame in a window that is shown again at once. */
void eglctx__wayland_hide(struct wayland_window *window) {
    detach_buffer(window);
    drop_role(window);
}

/* mutter 43 shrinks a window that is maximised between its first configure and its first frame. */
eglctx_result eglctx__wayland_request_maximized(struct wayland_window *window) {
    bool is_news = window->base.model.maximized.wanted && !window->report.maximized;
    if (is_news && window->decor_frame && !window->mapped) {
        drop_role(window);
        return eglctx__wayland_show(window);
    }
    eglctx__wayland_request_of_role(window, EGLCTX_REQUEST_MAXIMIZED);
    return EGLCTX_OK;
}

void eglctx__wayland_send_title(struct eglctx__window *base) {
    struct wayland_window *window = (struct wayland_window *)base;
    if (window->decor_frame)
        eglctx__decor_send_title(window);
    else if (window->toplevel)
        toplevel_send_title(window);
    WL.display_flush(wayland_desktop_of(window)->display);
}

void eglctx__wayland_request_of_role(struct wayland_window *window,
                                     enum eglctx__window_request request) {
    if (request != EGLCTX_REQUEST_SIZE)
        window->offers.awaits_reply = true;
    if (window->decor_frame)
        eglctx__decor_request(window, request);
    else if (window->toplevel)
        toplevel_request(window, request);
}
