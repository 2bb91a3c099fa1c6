#include "platform_wayland/role.h"

#include "base/error.h"
#include "platform_wayland/decor.h"
#include "platform_wayland/dispatch.h"
#include "platform_wayland/toplevel.h"
#include "window/window_state.h"

static eglctx_result take_role(struct wayland_window *window) {
    struct wayland_connection *connection = wayland_connection_of(window);
    bool has_role = !connection->decoration_manager && eglctx__decor_create(window);
    if (!has_role && !eglctx__toplevel_create(window))
        return eglctx__fail_out_of_memory();
    return eglctx__wayland_wait_until(connection, &window->configured);
}

eglctx_result eglctx__wayland_show(struct wayland_window *window) {
    if (window->configured)
        return EGLCTX_OK;
    if (!wayland_connection_of(window)->wm_base)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "the compositor has no xdg_wm_base");
    eglctx_result result = take_role(window);
    if (result) {
        eglctx__wayland_drop_role(window);
        return result;
    }
    eglctx__report_redraw(&window->base);
    return EGLCTX_OK;
}

void eglctx__wayland_drop_role(struct wayland_window *window) {
    eglctx__decor_destroy(window);
    eglctx__toplevel_destroy(window);
    window->configured = false;
    window->mapped = false;
}

/* A surface cannot get a new role while it has a buffer. */
void eglctx__wayland_hide(struct wayland_window *window) {
    eglctx__wayland_drop_role(window);
    wl_surface_attach(window->surface, NULL, 0, 0);
    wl_surface_commit(window->surface);
    eglctx__report_focus(&window->base, false);
}

void eglctx__wayland_send_title(struct wayland_window *window) {
    if (window->decor_frame)
        eglctx__decor_send_title(window);
    else if (window->toplevel)
        eglctx__toplevel_send_title(window);
}

void eglctx__wayland_send_size(struct wayland_window *window) {
    if (window->decor_frame)
        eglctx__decor_send_size(window);
    else if (window->toplevel)
        eglctx__toplevel_send_size(window);
}

void eglctx__wayland_send_fullscreen(struct wayland_window *window) {
    if (window->decor_frame)
        eglctx__decor_send_fullscreen(window);
    else if (window->toplevel)
        eglctx__toplevel_send_fullscreen(window);
}
