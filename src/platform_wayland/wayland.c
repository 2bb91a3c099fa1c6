/* Connecting to a compositor, and the platform's table. */
#include "platform_wayland/wayland.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/build_config.h"
#include "base/error.h"
#include "base/text.h"
#include "platform_wayland/clipboard.h"
#include "platform_wayland/keyboard.h"
#include "platform_wayland/outputs.h"
#include "platform_wayland/present.h"
#include "platform_wayland/pump.h"
#include "platform_wayland/registry.h"
#include "platform_wayland/role.h"
#include "platform_wayland/seat.h"
#include "platform_wayland/spare.h"
#include "platform_wayland/window.h"
#include "window/connection.h"
#include "window/outputs.h"

static eglctx_result fail_to_connect(const char *name, int error) {
    const char *inherited = getenv("WAYLAND_SOCKET");
    if (inherited)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "WAYLAND_SOCKET=%s is no open socket",
                            inherited);
    const char *reason = strerror(error);
    if (error == ENOENT)
        reason = "there is no such socket";
    else if (error == ECONNREFUSED)
        reason = "the compositor that made the socket is gone";
    else if (error == EACCES)
        reason = "permission denied; run as the user of the desktop";
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "cannot connect to WAYLAND_DISPLAY=%s (%s)", name,
                        reason);
}

static eglctx_result connect_to_compositor(struct wayland_connection *connection) {
    const char *name = getenv("WAYLAND_DISPLAY");
    if (!name)
        name = "wayland-0";
    const char *folder = getenv("XDG_RUNTIME_DIR");
    bool needs_folder = *name != '/' && !getenv("WAYLAND_SOCKET");
    if (needs_folder && (!folder || *folder != '/')) /* libwayland would print this one */
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "XDG_RUNTIME_DIR is not set, so WAYLAND_DISPLAY=%s cannot be found",
                            name);
    if (!getenv("WAYLAND_SOCKET"))
        eglctx__append(connection->socket, sizeof connection->socket, "%s/%s",
                       needs_folder ? folder : "", name);
    if (!eglctx__wayland_take_spare(connection))
        connection->display = WL.display_connect(NULL);
    if (!connection->display)
        return fail_to_connect(name, errno);
    connection->base.native = connection->display;
    connection->base.fd = WL.display_get_fd(connection->display);
    return eglctx__wayland_request_globals(connection);
}

static eglctx_result wayland_open(struct eglctx__connection *base, const char *node EGLCTX_UNUSED) {
    struct wayland_connection *connection = (struct wayland_connection *)base;
    eglctx_result result = eglctx__wayland_load();
    if (result)
        return result;
    if (!base->borrowed)
        return connect_to_compositor(connection);
    connection->display = base->native;
    if (WL.display_get_error(connection->display))
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the connection to the compositor is gone");
    return EGLCTX_OK;
}

static void wayland_close(struct eglctx__connection *base) {
    struct wayland_connection *connection = (struct wayland_connection *)base;
    if (base->borrowed || !connection->display)
        return;
    connection->is_closing = true;
#if EGLCTX_INPUT
    eglctx__wayland_finish_clipboard(connection);
    eglctx__wayland_remove_seats(connection);
#endif
    eglctx__wayland_forget_globals(connection);
    eglctx__wayland_disconnect(connection);
}

static eglctx_result read_wayland_outputs(struct eglctx__connection *base,
                                          struct eglctx__output_list *list) {
    struct wayland_connection *connection = (struct wayland_connection *)base;
    eglctx_result result = eglctx__wayland_await_globals(connection);
    if (!result)
        result = eglctx__wayland_describe_outputs(connection);
    if (!result)
        eglctx__wayland_list_outputs(connection, list);
    return result;
}

static eglctx_result list_wayland_outputs(struct eglctx__output_list *list) {
    if (getenv("WAYLAND_SOCKET"))
        return eglctx__fail(
            EGLCTX_ERROR_UNSUPPORTED,
            "listing would use up WAYLAND_SOCKET, which can be connected to only once");
    return eglctx__read_outputs(&eglctx__wayland_platform, read_wayland_outputs, list);
}

/* A compositor may blend whatever has alpha: an opaque region is only a hint. */
static void wayland_describe_config(struct eglctx__connection *base EGLCTX_UNUSED,
                                    struct eglctx__config *config) {
    bool has_alpha =
        config->format.color != EGLCTX_COLOR_RGB8 && config->format.color != EGLCTX_COLOR_RGB565;
    config->opaque_layout = !has_alpha;
    config->blended_layout = has_alpha;
    config->blended_visual = has_alpha;
    config->visual = 0;
}

const struct eglctx__platform eglctx__wayland_platform = {
    .id = EGLCTX_PLATFORM_WAYLAND,
    .egl_platform = EGL_PLATFORM_WAYLAND_KHR,
    .extensions = {"EGL_KHR_platform_wayland", "EGL_EXT_platform_wayland"},
    .lacks_pbuffers = true,
    .paces_swaps = true,
    .minimizes_blindly = true,
    .connection_size = sizeof(struct wayland_connection),
    .window_size = sizeof(struct wayland_window),
    .open = wayland_open,
    .close = wayland_close,
    .shut_down = eglctx__wayland_close_spare,
    .list_outputs = list_wayland_outputs,
    .enter = eglctx__connection_lock,
    .leave = eglctx__connection_unlock,
    .describe_config = wayland_describe_config,
    .create_window = eglctx__wayland_create_window,
    .destroy_window = eglctx__wayland_destroy_window,
    .request = eglctx__wayland_request,
    .send_title = eglctx__wayland_send_title,
    .resize = eglctx__wayland_resize,
    .present = eglctx__wayland_present,
    .pump = eglctx__wayland_pump,
#if EGLCTX_INPUT
    .copy = eglctx__wayland_copy,
    .key_character = eglctx__wayland_key_character,
    .start_paste = eglctx__wayland_start_paste,
    .end_paste = eglctx__wayland_end_paste,
#endif
};
