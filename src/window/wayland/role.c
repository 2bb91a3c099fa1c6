#include "window/wayland/role.h"

#include "base/error.h"
#include "platform_wayland/libwayland.h"
#include "platform_wayland/wayland.h"
#include "window/common/model.h"
#include "window/common/objects.h"
#include "window/common/window_state.h"
#include "window/wayland/configure.h"
#include "window/wayland/decor.h"
#include "window/wayland/libdecor.h"
#include "window/wayland/objects.h"
#include "window/wayland/toplevel.h"

static void drop_role(struct wayland_window *window) {
    eglctx__decor_destroy(window);
    eglctx__toplevel_destroy(window);
    eglctx__wayland_forget_configure(window);
}

static eglctx_result take_role(struct wayland_window *window, bool needs_libdecor) {
    bool has_role = needs_libdecor && eglctx__decor_create(window);
    if (!has_role && !eglctx__toplevel_create(window))
        return eglctx__fail_out_of_memory();
    return eglctx__wayland_wait_until(window->base.drawable.connection, &window->configured);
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
    wl_surface_attach(window->surface, NULL, 0, 0);
    wl_surface_commit(window->surface);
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
        eglctx__toplevel_send_title(window);
    WL.display_flush(wayland_desktop_of(window)->display);
}

void eglctx__wayland_request_of_role(struct wayland_window *window,
                                     enum eglctx__window_request request) {
    if (window->decor_frame)
        eglctx__decor_request(window, request);
    else if (window->toplevel)
        eglctx__toplevel_request(window, request);
}
