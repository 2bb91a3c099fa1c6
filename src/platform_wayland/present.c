#include "platform_wayland/present.h"

#include "base/error.h"
#include "platform_wayland/configure.h"
#include "platform_wayland/dispatch.h"
#include "platform_wayland/toplevel.h"
#include "window/connection.h"
#include "window/settle.h"
#include "window/window_state.h"

/* A compositor sends no frame callbacks to a window that it does not show. */
#define FRAME_TIMEOUT_MS 45
#define LOOKS_HIDDEN_MS 200
#define LOOKS_STOPPED_MS 1000
#define LONG_HIDDEN_MS 5000

eglctx_result eglctx__wayland_init_pacing(struct wayland_window *window) {
    window->frame_queue = WL.display_create_queue(wayland_connection_of(window)->display);
    window->frame_source = WL.proxy_create_wrapper(window->surface);
    window->sync_source = WL.proxy_create_wrapper(wayland_connection_of(window)->display);
    if (!window->frame_queue || !window->frame_source || !window->sync_source)
        return eglctx__fail_out_of_memory();
    WL.proxy_set_queue((struct wl_proxy *)window->frame_source, window->frame_queue);
    WL.proxy_set_queue((struct wl_proxy *)window->sync_source, window->frame_queue);
    return EGLCTX_OK;
}

void eglctx__wayland_finish_pacing(struct wayland_window *window) {
    eglctx__wayland_forget(window->frame_callback);
    eglctx__wayland_forget(window->sync_callback);
    if (window->sync_source)
        WL.proxy_wrapper_destroy(window->sync_source);
    if (window->frame_source)
        WL.proxy_wrapper_destroy(window->frame_source);
    if (window->frame_queue)
        WL.event_queue_destroy(window->frame_queue);
}

static void send_opaque_region(const struct wayland_window *window) {
    struct wl_region *region =
        wl_compositor_create_region(wayland_connection_of(window)->compositor);
    if (!region)
        return;
    wl_region_add(region, 0, 0, window->drawn.width, window->drawn.height);
    wl_surface_set_opaque_region(window->surface, region);
    wl_region_destroy(region);
}

/* Sent with the frame that it describes. Any earlier commit would apply it to the old buffer, and a
 * scale that does not divide a buffer ends the connection. */
static void describe_frame(struct wayland_window *window) {
    const struct eglctx__geometry *drawn = &window->drawn;
    const struct eglctx__geometry *shown = &window->shown;
    if (drawn->width == shown->width && drawn->height == shown->height &&
        drawn->scale == shown->scale)
        return;
    if (window->viewport)
        wp_viewport_set_destination(window->viewport, drawn->width, drawn->height);
    else if (drawn->scale > 1 || shown->scale > 1)
        wl_surface_set_buffer_scale(window->surface, (int32_t)drawn->scale);
    if (!window->base.transparent)
        send_opaque_region(window);
}

static void on_frame(void *data, struct wl_callback *callback, uint32_t time EGLCTX_UNUSED) {
    struct wayland_window *window = data;
    wl_callback_destroy(callback);
    window->frame_callback = NULL;
}

/* Mesa's own vsync would wait for as long as the window is hidden. Without vsync we wait only if it
 * looks hidden, so that the program does not spin unseen. */
static void await_frame_callback(struct wayland_window *window) {
    struct wayland_connection *connection = wayland_connection_of(window);
    if (!window->frame_callback)
        return;
    WL.display_dispatch_queue_pending(connection->display, window->frame_queue);
    int64_t now = eglctx__os_now_ms();
    bool looks_hidden = now - window->frame_asked_at >= LOOKS_HIDDEN_MS;
    if (window->base.swap_interval == 0 && !looks_hidden)
        return;
    /* Of the caller's window we know too little to hold a program with no vsync back for long. */
    bool is_in_a_hurry =
        window->base.swap_interval == 0 && window->base.kind == EGLCTX_SURFACE_NATIVE;
    int64_t deadline = now + (is_in_a_hurry ? EGLCTX_UNSEEN_REST_MS : FRAME_TIMEOUT_MS);
    while (window->frame_callback && now < deadline) {
        if (!eglctx__wayland_dispatch(connection, window->frame_queue, (int)(deadline - now)))
            return;
        now = eglctx__os_now_ms();
    }
}

/* mutter 43 drops the callback when a toolkit hides its window, so one that is overdue is asked for
 * again. Less and less often: a compositor keeps them all for a window that it does not show. */
static void ask_for_frame_callback(struct wayland_window *window) {
    static const struct wl_callback_listener listener = {on_frame};
    int64_t now = eglctx__os_now_ms();
    if (!window->frame_callback || !window->mapped) {
        window->frame_asked_at = now;
        window->frame_patience_ms = LOOKS_HIDDEN_MS;
    } else if (now - window->frame_asked_at >= window->frame_patience_ms) {
        window->frame_patience_ms +=
            window->frame_patience_ms < LONG_HIDDEN_MS ? window->frame_patience_ms : LONG_HIDDEN_MS;
    } else {
        return;
    }
    eglctx__wayland_forget(window->frame_callback);
    window->frame_callback = wl_surface_frame(window->frame_source);
    if (window->frame_callback)
        wl_callback_add_listener(window->frame_callback, &listener, window);
}

static void on_sync(void *data, struct wl_callback *callback, uint32_t serial EGLCTX_UNUSED) {
    struct wayland_window *window = data;
    wl_callback_destroy(callback);
    window->sync_callback = NULL;
}

static void ask_for_sync(struct wayland_window *window) {
    static const struct wl_callback_listener listener = {on_sync};
    window->sync_callback = wl_display_sync(window->sync_source);
    if (window->sync_callback)
        wl_callback_add_listener(window->sync_callback, &listener, window);
    window->synced_at = eglctx__os_now_ms();
}

/* Before each swap, Mesa waits without a limit until the compositor has seen the last one. So we
 * wait for that first, and drop the frame if the compositor has stopped. */
static bool compositor_has_caught_up(struct wayland_window *window) {
    struct wayland_connection *connection = wayland_connection_of(window);
    while (window->sync_callback) {
        int64_t left = window->synced_at + LOOKS_STOPPED_MS - eglctx__os_now_ms();
        if (!eglctx__wayland_dispatch(connection, window->frame_queue, left > 0 ? (int)left : 0))
            return false;
        if (left <= 0)
            break;
    }
    return !window->sync_callback;
}

/* Whether a frame that a newer geometry has overtaken still fits what the compositor was told. */
static bool can_show_old_frame(const struct wayland_window *window) {
    const struct eglctx__geometry *drawn = &window->drawn;
    if (window->base.kind != EGLCTX_SURFACE_WINDOW || !window->mapped)
        return false;
    if (!window->decor_frame)
        return true;
    bool was_floating = !drawn->fullscreen && !drawn->maximized && !drawn->tiled;
    return was_floating && eglctx__model_is_floating(&window->base.model);
}

static eglctx_result send_frame(struct wayland_window *window, eglctx__swap_function *swap,
                                void *frame) {
    bool is_ours = window->base.kind == EGLCTX_SURFACE_WINDOW;
    if (eglctx__has_new_geometry(&window->base) && !can_show_old_frame(window))
        return EGLCTX_OK;
    if (eglctx__window_status(&window->base))
        return EGLCTX_OK;
    if (is_ours)
        describe_frame(window);
    if (window->toplevel)
        eglctx__toplevel_before_frame(window);
    ask_for_frame_callback(window);
    window->shown = window->drawn;
    window->mapped = true;
    ask_for_sync(window); /* it goes out with the frame, and so costs no wake-up of its own */
    eglctx_result result = swap(frame);
    if (is_ours)
        eglctx__wayland_note_frame(window);
    return result;
}

eglctx_result eglctx__wayland_present(struct eglctx__window *base, eglctx__swap_function *swap,
                                      void *frame) {
    struct wayland_window *window = (struct wayland_window *)base;
    await_frame_callback(window);
    bool is_stopped = !compositor_has_caught_up(window);
    if (is_stopped)
        eglctx__report_redraw(base);

    eglctx__connection_enter(base->connection);
    bool is_hidden = base->kind == EGLCTX_SURFACE_WINDOW && !window->configured;
    bool is_dropped = is_hidden || is_stopped;
    bool must_rest = is_dropped && !window->frame_callback; /* else that wait was its rest */
    eglctx_result result = is_dropped ? EGLCTX_OK : send_frame(window, swap, frame);
    if (base->connection->borrowed)
        (void)eglctx__wayland_dispatch(wayland_connection_of(window), window->frame_queue, 0);
    else
        (void)eglctx__pump(base->connection);
    eglctx__connection_leave(base->connection);

    if (must_rest)
        eglctx__os_sleep_ms(FRAME_TIMEOUT_MS);
    return result;
}
