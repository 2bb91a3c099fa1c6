/* Connecting to a compositor, the drawables that are no windows of eglctx's own, and the platform's
 * table. */
#include "platform_wayland/wayland.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/khronos.h"
#include "platform/platform.h"
#include "platform_wayland/libwayland.h"
#include "rules/config.h"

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

static eglctx_result connect_to_compositor(struct eglctx__connection *connection) {
    const char *name = getenv("WAYLAND_DISPLAY");
    if (!name)
        name = "wayland-0";
    const char *folder = getenv("XDG_RUNTIME_DIR");
    bool needs_folder = *name != '/' && !getenv("WAYLAND_SOCKET");
    if (needs_folder && (!folder || *folder != '/')) /* libwayland would print this one */
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "XDG_RUNTIME_DIR is not set, so WAYLAND_DISPLAY=%s cannot be found",
                            name);
    connection->native = WL.display_connect(NULL);
    return connection->native ? EGLCTX_OK : fail_to_connect(name, errno);
}

static eglctx_result wayland_open(struct eglctx__connection *connection,
                                  const char *node EGLCTX_UNUSED) {
    eglctx_result result = eglctx__wayland_load();
    if (result)
        return result;
    if (!connection->native)
        return connect_to_compositor(connection);
    if (WL.display_get_error(connection->native))
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the connection to the compositor is gone");
    return EGLCTX_OK;
}

void eglctx__wayland_release_display(struct eglctx__connection *connection) {
    eglctx__wayland_forget(((struct wayland_connection *)connection)->compositor);
}

static void wayland_close(struct eglctx__connection *connection) {
    if (connection->borrowed || !connection->native)
        return;
    eglctx__wayland_release_display(connection);
    WL.display_disconnect(connection->native);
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

/* ---- The caller's wl_surface, and offscreen ones ---- */

struct wayland_drawable {
    struct eglctx__drawable base;
    struct wayland_presenter presenter;
    struct wl_surface *offscreen; /* NULL if the surface is the caller's */
};

static void bind_compositor(void *data, struct wl_registry *registry, uint32_t name,
                            const char *interface, uint32_t version) {
    enum { HIGHEST_VERSION = 4 };
    struct wayland_connection *connection = data;
    if (!connection->compositor && strcmp(interface, wl_compositor_interface.name) == 0)
        connection->compositor =
            wl_registry_bind(registry, name, &wl_compositor_interface,
                             version < HIGHEST_VERSION ? version : HIGHEST_VERSION);
}

static void ignore_removed_global(void *data EGLCTX_UNUSED,
                                  struct wl_registry *registry EGLCTX_UNUSED,
                                  uint32_t name EGLCTX_UNUSED) {}

static eglctx_result find_compositor(struct wayland_connection *connection) {
    static const struct wl_registry_listener listener = {bind_compositor, ignore_removed_global};
    if (connection->compositor)
        return EGLCTX_OK;
    struct wl_registry *registry = wl_display_get_registry(connection->base.native);
    if (!registry)
        return eglctx__fail_out_of_memory();
    wl_registry_add_listener(registry, &listener, connection);
    eglctx_result result = eglctx__wayland_round_trip(&connection->base);
    wl_registry_destroy(registry);
    if (!result && !connection->compositor)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "the compositor has no wl_compositor");
    return result;
}

/* A wl_surface that has no role is never shown. */
static eglctx_result create_offscreen_surface(struct wayland_drawable *drawable) {
    struct wayland_connection *connection = (struct wayland_connection *)drawable->base.connection;
    if (connection->base.borrowed)
        return eglctx__fail(
            EGLCTX_ERROR_UNSUPPORTED,
            "there are no offscreen surfaces on your wl_display; use a framebuffer object");
    eglctx_result result = find_compositor(connection);
    if (result)
        return result;
    drawable->offscreen = wl_compositor_create_surface(connection->compositor);
    return drawable->offscreen ? EGLCTX_OK : eglctx__fail_out_of_memory();
}

static eglctx_result create_wayland_drawable(struct eglctx__drawable *base,
                                             const eglctx_surface_desc *desc,
                                             const struct eglctx__config *config EGLCTX_UNUSED) {
    struct wayland_drawable *drawable = (struct wayland_drawable *)base;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): one field holds every system's handle */
    struct wl_surface *surface = (struct wl_surface *)desc->native_window;
    if (desc->kind == EGLCTX_SURFACE_OFFSCREEN) {
        eglctx_result result = create_offscreen_surface(drawable);
        if (result)
            return result;
        surface = drawable->offscreen;
    }
    eglctx__report_pixels(base, base->size.width, base->size.height);
    return eglctx__presenter_init(&drawable->presenter, base, surface);
}

static void destroy_wayland_drawable(struct eglctx__drawable *base) {
    struct wayland_drawable *drawable = (struct wayland_drawable *)base;
    eglctx__presenter_finish(&drawable->presenter);
    if (!drawable->offscreen)
        return;
    wl_surface_destroy(drawable->offscreen);
    WL.display_flush(base->connection->native);
}

static void resize_wayland_drawable(struct eglctx__drawable *base,
                                    const struct eglctx__geometry *geometry) {
    eglctx__presenter_resize(&((struct wayland_drawable *)base)->presenter, geometry);
}

/* A frame of an old size is dropped, because the caller has told the compositor the new one. */
static eglctx_result present_wayland_drawable(struct eglctx__drawable *base,
                                              eglctx__swap_function *swap, void *frame) {
    struct wayland_presenter *presenter = &((struct wayland_drawable *)base)->presenter;
    bool is_listening = eglctx__presenter_wait(presenter);
    eglctx_result result = EGLCTX_OK;
    eglctx__connection_enter(base->connection);
    if (is_listening && !eglctx__has_new_geometry(base) && !eglctx__drawable_status(base))
        result = eglctx__presenter_swap(presenter, false, swap, frame);
    (void)eglctx__wayland_dispatch(base->connection, presenter->frame_queue, 0);
    eglctx__connection_leave(base->connection);
    if (!is_listening)
        eglctx__presenter_rest(presenter);
    return result;
}

const struct eglctx__platform eglctx__wayland_platform = {
    .id = EGLCTX_PLATFORM_WAYLAND,
    .egl_platform = EGL_PLATFORM_WAYLAND_KHR,
    .extensions = {"EGL_KHR_platform_wayland", "EGL_EXT_platform_wayland"},
    .lacks_pbuffers = true,
    .paces_swaps = true,
    .connection_size = sizeof(struct wayland_connection),
    .drawable_size = sizeof(struct wayland_drawable),
    .open = wayland_open,
    .close = wayland_close,
    .enter = eglctx__connection_lock,
    .leave = eglctx__connection_unlock,
    .describe_config = wayland_describe_config,
    .create_drawable = create_wayland_drawable,
    .drawable_ops = {.present = present_wayland_drawable,
                     .resize = resize_wayland_drawable,
                     .destroy = destroy_wayland_drawable},
};
