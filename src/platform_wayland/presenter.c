/* Sending frames at the compositor's pace, without waiting for ever on one that is not listening.
 */
#include <wayland-egl-core.h>

#include "base/error.h"
#include "base/import.h"
#include "base/os.h"
#include "platform/platform.h"
#include "platform_wayland/libwayland.h"
#include "platform_wayland/wayland.h"

/* A compositor sends no frame callbacks to a window that it does not show. */
#define FRAME_TIMEOUT_MS 45
#define LOOKS_HIDDEN_MS 200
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

/* Mesa's own vsync would wait for as long as the window is hidden. Without vsync we wait only if it
 * looks hidden, so that the program does not spin unseen. */
static void await_frame_callback(struct wayland_presenter *presenter) {
    struct eglctx__connection *connection = presenter->drawable->connection;
    if (!presenter->frame_callback)
        return;
    WL.display_dispatch_queue_pending(connection->native, presenter->frame_queue);
    int64_t now = eglctx__os_now_ms();
    bool looks_hidden = now - presenter->frame_asked_at >= LOOKS_HIDDEN_MS;
    if (presenter->drawable->swap_interval == 0 && !looks_hidden)
        return;
    /* Of the caller's window we know too little to hold a program with no vsync back for long. */
    bool is_in_a_hurry = presenter->drawable->swap_interval == 0 &&
                         presenter->drawable->kind == EGLCTX_SURFACE_NATIVE;
    int64_t deadline = now + (is_in_a_hurry ? EGLCTX_UNSEEN_REST_MS : FRAME_TIMEOUT_MS);
    while (presenter->frame_callback && now < deadline) {
        if (!eglctx__wayland_dispatch(connection, presenter->frame_queue, (int)(deadline - now)))
            return;
        now = eglctx__os_now_ms();
    }
}

/* mutter 43 drops the callback when a toolkit hides its window, so one that is overdue is asked for
 * again. Less and less often: a compositor keeps them all for a window that it does not show. */
static void ask_for_frame_callback(struct wayland_presenter *presenter, bool is_first) {
    static const struct wl_callback_listener listener = {on_frame};
    int64_t now = eglctx__os_now_ms();
    if (!presenter->frame_callback || is_first) {
        presenter->frame_asked_at = now;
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
    struct eglctx__connection *connection = presenter->drawable->connection;
    while (presenter->sync_callback) {
        int64_t left = presenter->synced_at + LOOKS_STOPPED_MS - eglctx__os_now_ms();
        if (!eglctx__wayland_dispatch(connection, presenter->frame_queue, left > 0 ? (int)left : 0))
            return false;
        if (left <= 0)
            break;
    }
    return !presenter->sync_callback;
}

bool eglctx__presenter_wait(struct wayland_presenter *presenter) {
    await_frame_callback(presenter);
    return compositor_has_caught_up(presenter);
}

eglctx_result eglctx__presenter_swap(struct wayland_presenter *presenter, bool is_first,
                                     eglctx__swap_function *swap, void *frame) {
    ask_for_frame_callback(presenter, is_first);
    ask_for_sync(presenter); /* it goes out with the frame, and so costs no wake-up of its own */
    return swap(frame);
}

void eglctx__presenter_rest(const struct wayland_presenter *presenter) {
    if (!presenter->frame_callback)
        eglctx__os_sleep_ms(FRAME_TIMEOUT_MS);
}
