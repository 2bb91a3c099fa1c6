/* The Wayland platform: the connection, and presenting to a wl_surface. */
#include "platform_wayland/wayland.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <wayland-egl-core.h>

#include "base/error.h"

/* ---- Presenting ---- */

#define FRAME_TIMEOUT_MS 45
#define LATE_FRAME_MS 16
#define LOOKS_STOPPED_MS 1000
#define LONG_HIDDEN_MS 5000

#define EGLCTX_WL_EGL(X)                                                                           \
    X(wl_egl_window_, create) X(wl_egl_window_, destroy) X(wl_egl_window_, resize)

static struct { EGLCTX_WL_EGL(EGLCTX_IMPORT_POINTER) } libwayland_egl;

eglctx_result eglctx__presenter_init(struct wayland_presenter *presenter,
                                     struct eglctx__drawable *drawable,
                                     struct wl_surface *surface) {
    static const char *const names[] = {EGLCTX_WL_EGL(EGLCTX_IMPORT_NAME) NULL};
    struct wl_display *display = drawable->connection->native;
    eglctx_result result = eglctx__import("libwayland-egl.so.1", names, &libwayland_egl);
    if (result)
        return result;
    presenter->drawable = drawable;
    presenter->egl_window = libwayland_egl.create(surface, 1, 1);
    presenter->frame_queue = WL.display_create_queue(display);
    presenter->frame_source = WL.proxy_create_wrapper(surface);
    presenter->sync_source = WL.proxy_create_wrapper(display);
    if (!presenter->egl_window || !presenter->frame_queue || !presenter->frame_source ||
        !presenter->sync_source)
        return eglctx__fail_out_of_memory();
    WL.proxy_set_queue((struct wl_proxy *)presenter->frame_source, presenter->frame_queue);
    WL.proxy_set_queue((struct wl_proxy *)presenter->sync_source, presenter->frame_queue);
    drawable->native = (uintptr_t)surface;
    drawable->egl_native = (uintptr_t)presenter->egl_window;
    return EGLCTX_OK;
}

void eglctx__presenter_finish(struct wayland_presenter *presenter) {
    eglctx__wayland_forget(presenter->frame_callback);
    eglctx__wayland_forget(presenter->sync_callback);
    if (presenter->sync_source)
        WL.proxy_wrapper_destroy(presenter->sync_source);
    if (presenter->frame_source)
        WL.proxy_wrapper_destroy(presenter->frame_source);
    if (presenter->frame_queue)
        WL.event_queue_destroy(presenter->frame_queue);
    if (presenter->egl_window)
        libwayland_egl.destroy(presenter->egl_window);
}

void eglctx__presenter_resize(struct wayland_presenter *presenter,
                              const struct eglctx__geometry *geometry) {
    libwayland_egl.resize(presenter->egl_window, geometry->pixel_width, geometry->pixel_height, 0,
                          0);
}

static void on_frame(void *data, struct wl_callback *callback, uint32_t time EGLCTX_UNUSED) {
    struct wayland_presenter *presenter = data;
    wl_callback_destroy(callback);
    presenter->frame_callback = NULL;
}

static bool await_presenter(const struct wayland_presenter *presenter, int64_t deadline) {
    return eglctx__wayland_dispatch_until(presenter->drawable->connection, presenter->frame_queue,
                                          deadline);
}

static bool frame_is_overdue(const struct wayland_presenter *presenter) {
    return presenter->frame_callback &&
           eglctx__os_now_ms() - presenter->frame_asked_at >= LOOKS_HIDDEN_MS;
}

/* Mesa's own vsync would wait for as long as the window is hidden. Here a callback is worth one
 * time-out. While it is late, frames go out at about the usual rate. Once it is overdue, it is
 * worth only the rest that the thread would take in any case. */
static void await_frame_callback(struct wayland_presenter *presenter) {
    const struct eglctx__drawable *drawable = presenter->drawable;
    if (!presenter->frame_callback)
        return;
    WL.display_dispatch_queue_pending(drawable->connection->native, presenter->frame_queue);
    bool is_overdue = frame_is_overdue(presenter);
    if (drawable->swap_interval == 0 && !is_overdue)
        return;
    int64_t deadline = presenter->frame_asked_at + FRAME_TIMEOUT_MS;
    int64_t next_frame = eglctx__os_now_ms() + LATE_FRAME_MS;
    if (!is_overdue && deadline < next_frame)
        deadline = next_frame;
    if (deadline < drawable->rest_until)
        deadline = drawable->rest_until;
    bool may_wait = true;
    while (may_wait && presenter->frame_callback)
        may_wait = await_presenter(presenter, deadline);
}

/* mutter 43 drops the callback when a toolkit hides its window, so an overdue one is asked for
 * again. The intervals grow, because a compositor keeps every callback of a hidden window. */
static void ask_for_frame_callback(struct wayland_presenter *presenter, bool is_first) {
    static const struct wl_callback_listener listener = {on_frame};
    int64_t now = eglctx__os_now_ms();
    presenter->callback_is_of_last_frame = !presenter->frame_callback || is_first;
    if (presenter->callback_is_of_last_frame) {
        presenter->frame_patience_ms = LOOKS_HIDDEN_MS;
    } else if (now - presenter->frame_asked_at >= presenter->frame_patience_ms) {
        presenter->frame_patience_ms += presenter->frame_patience_ms < LONG_HIDDEN_MS
                                            ? presenter->frame_patience_ms
                                            : LONG_HIDDEN_MS;
    } else {
        return;
    }
    eglctx__wayland_forget(presenter->frame_callback);
    presenter->frame_callback = wl_surface_frame(presenter->frame_source);
    if (presenter->frame_callback)
        wl_callback_add_listener(presenter->frame_callback, &listener, presenter);
}

static void on_sync(void *data, struct wl_callback *callback, uint32_t serial EGLCTX_UNUSED) {
    struct wayland_presenter *presenter = data;
    wl_callback_destroy(callback);
    presenter->sync_callback = NULL;
}

static void ask_for_sync(struct wayland_presenter *presenter) {
    static const struct wl_callback_listener listener = {on_sync};
    presenter->sync_callback = wl_display_sync(presenter->sync_source);
    if (presenter->sync_callback)
        wl_callback_add_listener(presenter->sync_callback, &listener, presenter);
    presenter->synced_at = eglctx__os_now_ms();
}

/* Before each swap, Mesa waits without a limit until the compositor has seen the last one. So we
 * wait for that first, and drop the frame if the compositor has stopped. */
static bool compositor_has_caught_up(struct wayland_presenter *presenter) {
    bool may_wait = true;
    while (may_wait && presenter->sync_callback)
        may_wait = await_presenter(presenter, presenter->synced_at + LOOKS_STOPPED_MS);
    return !presenter->sync_callback;
}

bool eglctx__presenter_wait(struct wayland_presenter *presenter) {
    eglctx__os_lock(&presenter->drawable->egl_lock);
    await_frame_callback(presenter);
    bool is_listening = compositor_has_caught_up(presenter);
    eglctx__os_unlock(&presenter->drawable->egl_lock);
    return is_listening;
}

eglctx_result eglctx__presenter_swap(struct wayland_presenter *presenter, bool is_first,
                                     eglctx__swap_function *swap, void *frame) {
    eglctx__os_lock(&presenter->drawable->egl_lock);
    ask_for_frame_callback(presenter, is_first);
    ask_for_sync(presenter); /* it goes out with the frame, and so costs no wake-up of its own */
    eglctx_result result = swap(frame);
    presenter->swapped_at = eglctx__os_now_ms();
    if (presenter->callback_is_of_last_frame) /* the request goes out at the end of a slow swap */
        presenter->frame_asked_at = presenter->swapped_at;
    eglctx__os_unlock(&presenter->drawable->egl_lock);
    return result;
}

void eglctx__presenter_await_commit(struct wayland_presenter *presenter) {
    int64_t deadline = eglctx__os_now_ms() + LOOKS_HIDDEN_MS;
    while (!eglctx__os_try_lock(&presenter->drawable->egl_lock)) {
        if (eglctx__os_now_ms() >= deadline)
            return;
        eglctx__os_sleep_ms(1);
    }
    bool may_wait = true;
    while (may_wait && (presenter->frame_callback || !presenter->callback_is_of_last_frame))
        may_wait = await_presenter(presenter, presenter->swapped_at + LOOKS_HIDDEN_MS);
    eglctx__os_unlock(&presenter->drawable->egl_lock);
}

/* ---- The connection, and the caller's windows ---- */

static eglctx_result fail_to_connect(const char *name, int error) {
    const char *inherited = getenv("WAYLAND_SOCKET");
    if (inherited)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "WAYLAND_SOCKET=%s is no open socket (%s)",
                            inherited, strerror(error));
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

eglctx_result eglctx__wayland_connect(struct eglctx__connection *connection) {
    eglctx_result result = eglctx__wayland_load();
    if (result)
        return result;
    return connection->native ? EGLCTX_OK : connect_to_compositor(connection);
}

/* The driver's first round trip would wait for ever on a compositor that is frozen. */
static eglctx_result wayland_open(struct eglctx__connection *connection,
                                  const char *node EGLCTX_UNUSED) {
    eglctx_result result = eglctx__wayland_connect(connection);
    if (result)
        return result;
    struct wl_event_queue *queue = WL.display_create_queue(connection->native);
    if (!queue)
        return eglctx__fail_out_of_memory();
    result = eglctx__wayland_round_trip(connection, queue);
    WL.event_queue_destroy(queue);
    return result;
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
    eglctx_result result = eglctx__wayland_round_trip(&connection->base, NULL);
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
    eglctx__connection_lock(&connection->base);
    eglctx_result result = find_compositor(connection);
    eglctx__connection_unlock(&connection->base);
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

static void await_wayland_frame(struct eglctx__drawable *base) {
    eglctx__presenter_await_commit(&((struct wayland_drawable *)base)->presenter);
}

static eglctx_result present_wayland_drawable(struct eglctx__drawable *base,
                                              eglctx__swap_function *swap, void *frame) {
    struct wayland_presenter *presenter = &((struct wayland_drawable *)base)->presenter;
    bool is_listening = eglctx__presenter_wait(presenter);
    eglctx_result result = EGLCTX_OK;
    if (is_listening && !eglctx__drawable_status(base))
        result = eglctx__presenter_swap(presenter, false, swap, frame);
    eglctx__os_lock(&presenter->drawable->egl_lock);
    (void)eglctx__wayland_dispatch(base->connection, presenter->frame_queue, 0);
    base->obscured = frame_is_overdue(presenter);
    eglctx__os_unlock(&presenter->drawable->egl_lock);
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
    .explain_loss = eglctx__wayland_explain_loss,
    .describe_config = wayland_describe_config,
    .create_drawable = create_wayland_drawable,
    .drawable_ops = {.present = present_wayland_drawable,
                     .await_last_frame = await_wayland_frame,
                     .resize = resize_wayland_drawable,
                     .destroy = destroy_wayland_drawable},
};
