/* A wl_surface, its scale, and the frames that go to it. */
#include "wayland.h"

#include <poll.h>
#include <wayland-egl-core.h>

/* A compositor sends no frame callbacks to a window that it does not show. */
#define FRAME_TIMEOUT_MS 45
#define LOOKS_HIDDEN_MS 200

#define EGLCTX_WL_EGL(X)                                                                           \
    X(wl_egl_window_, create) X(wl_egl_window_, destroy) X(wl_egl_window_, resize)
static struct { EGLCTX_WL_EGL(EGLCTX_IMPORT_POINTER) } wl_egl;

/* The highest scale of the outputs that it is on. Before it is on any, the lowest of all, which is
 * right wherever they agree. */
static int whole_scale(const struct wayland_window *window) {
    const struct wayland_link *link = wayland_link_of(window);
    int highest = 0, lowest = 0;
    if (wl_surface_get_version(window->surface) < WL_SURFACE_SET_BUFFER_SCALE_SINCE_VERSION)
        return 1;
    for (unsigned i = 0; i < MAX_OUTPUTS; i++) {
        int scale = link->outputs[i].proxy ? link->outputs[i].scale : 0;
        if (window->outputs >> i & 1 && scale > highest)
            highest = scale;
        if (scale && (!lowest || scale < lowest))
            lowest = scale;
    }
    return highest ? highest : window->mapped ? window->scale : lowest ? lowest : 1;
}

void eglctx__wayland_report_size(struct wayland_window *window) {
    if (!window->width)
        return; /* it is still being made */
    window->scale = whole_scale(window);
    int in_120ths = window->scale_120 ? window->scale_120 : 120 * window->scale;
    eglctx__report_geometry(
        &window->base, (struct eglctx__geometry){window->width, window->height,
                                                 (window->width * in_120ths + 60) / 120,
                                                 (window->height * in_120ths + 60) / 120,
                                                 (float)in_120ths / 120, window->is_fullscreen});
}

static void set_on_output(struct wayland_window *window, const struct wl_output *output, bool on) {
    for (unsigned i = 0; i < MAX_OUTPUTS; i++)
        if (output && wayland_link_of(window)->outputs[i].proxy == output)
            window->outputs = on ? window->outputs | 1U << i : window->outputs & ~(1U << i);
    eglctx__wayland_report_size(window);
}

static void on_surface_enter(void *window, struct wl_surface *surface EGLCTX_UNUSED,
                             struct wl_output *output) {
    set_on_output(window, output, true);
}

static void on_surface_leave(void *window, struct wl_surface *surface EGLCTX_UNUSED,
                             struct wl_output *output) {
    set_on_output(window, output, false);
}

static void on_preferred_scale(void *data, struct wp_fractional_scale_v1 *proxy EGLCTX_UNUSED,
                               uint32_t scale) {
    struct wayland_window *window = data;
    window->scale_120 = scale >= 60 && scale <= 16 * 120 ? (int)scale : 0;
    eglctx__wayland_report_size(window);
}

static eglctx_result create_own_surface(struct wayland_window *window, bool hidden) {
    static const struct wl_surface_listener surface_listener = {.enter = on_surface_enter,
                                                                .leave = on_surface_leave};
    static const struct wp_fractional_scale_v1_listener scale_listener = {on_preferred_scale};
    struct wayland_link *link = wayland_link_of(window);
    if (link->base.borrowed)
        return eglctx__fail(
            EGLCTX_ERROR_UNSUPPORTED,
            "there are no offscreen surfaces on your wl_display; use a framebuffer object");
    eglctx_result result = eglctx__wayland_await_globals(link);
    if (result)
        return result;
    if (!(window->surface = wl_compositor_create_surface(link->compositor)))
        return eglctx__fail(EGLCTX_ERROR_OUT_OF_MEMORY, "out of memory");
    window->base.native = (uintptr_t)window->surface;
    if (window->base.kind != EGLCTX_SURFACE_WINDOW)
        return EGLCTX_OK;
    wl_surface_add_listener(window->surface, &surface_listener, window);
    if (link->viewporter && link->scale_manager &&
        (window->viewport = wp_viewporter_get_viewport(link->viewporter, window->surface)) &&
        (window->fractional_scale = wp_fractional_scale_manager_v1_get_fractional_scale(
             link->scale_manager, window->surface)))
        wp_fractional_scale_v1_add_listener(window->fractional_scale, &scale_listener, window);
    window->floating = true;
    if (hidden)
        eglctx__wayland_configured(window);
    /* A role shows nothing until there is a buffer, and tells us what size to make that. */
    return hidden ? EGLCTX_OK : eglctx__wayland_show(window);
}

eglctx_result eglctx__wayland_create_window(struct eglctx__window *base,
                                            const eglctx_surface_desc *desc,
                                            const struct eglctx__config *config EGLCTX_UNUSED) {
    struct wayland_window *window = (struct wayland_window *)base;
    eglctx_result result =
        eglctx__import("libwayland-egl.so.1", EGLCTX_WL_EGL(EGLCTX_IMPORT_NAME), &wl_egl);
    if (desc->kind == EGLCTX_SURFACE_NATIVE)
        window->surface =
            (struct wl_surface *)desc->native_window; /* NOLINT(performance-no-int-to-ptr) */
    else if (!result)
        result = create_own_surface(window, desc->hidden);
    if (result)
        return result;
    if (desc->kind != EGLCTX_SURFACE_WINDOW)
        eglctx__report_pixels(base, base->width, base->height, 1, false);
    if (!(window->egl_window = wl_egl.create(window->surface, 1, 1)) ||
        !(window->frame_queue = WL.display_create_queue(wayland_link_of(window)->display)) ||
        !(window->frame_source = WL.proxy_create_wrapper(window->surface)))
        return eglctx__fail(EGLCTX_ERROR_OUT_OF_MEMORY, "out of memory");
    WL.proxy_set_queue((struct wl_proxy *)window->frame_source, window->frame_queue);
    base->egl_native = (uintptr_t)window->egl_window;
    return EGLCTX_OK;
}

void eglctx__wayland_destroy_window(struct eglctx__window *base) {
    struct wayland_window *window = (struct wayland_window *)base;
    struct wayland_link *link = wayland_link_of(window);
    eglctx__wayland_forget(window->frame);
    if (window->frame_source)
        WL.proxy_wrapper_destroy(window->frame_source);
    if (window->frame_queue)
        WL.event_queue_destroy(window->frame_queue);
    if (window->egl_window)
        wl_egl.destroy(window->egl_window);
    if (base->kind == EGLCTX_SURFACE_NATIVE)
        return;
    if (link->keys.focus == window)
        link->keys.focus = NULL;
    if (link->pointer.focus == window)
        link->pointer.focus = NULL;
    eglctx__wayland_drop_role(window);
    eglctx__wayland_destroy(window->lock);
    eglctx__wayland_destroy(window->fractional_scale);
    eglctx__wayland_destroy(window->viewport);
    eglctx__wayland_destroy(window->surface);
    WL.display_flush(link->display);
}

void eglctx__wayland_resize(struct eglctx__window *base, const struct eglctx__geometry *geometry) {
    struct wayland_window *window = (struct wayland_window *)base;
    window->drawn = *geometry;
    wl_egl.resize(window->egl_window, geometry->pixel_width, geometry->pixel_height, 0, 0);
}

/* Sent with the frame that it describes. Any earlier commit would apply it to the old buffer, and a
 * scale that does not divide a buffer ends the connection. */
static void describe_frame(struct wayland_window *window) {
    const struct eglctx__geometry *drawn = &window->drawn, *shown = &window->shown;
    if (drawn->width == shown->width && drawn->height == shown->height &&
        drawn->scale == shown->scale)
        return;
    if (window->viewport)
        wp_viewport_set_destination(window->viewport, drawn->width, drawn->height);
    else if (drawn->scale > 1 || shown->scale > 1)
        wl_surface_set_buffer_scale(window->surface, (int32_t)drawn->scale);
    struct wl_region *region =
        window->base.transparent ? NULL
                                 : wl_compositor_create_region(wayland_link_of(window)->compositor);
    if (region) {
        wl_region_add(region, 0, 0, drawn->width, drawn->height);
        wl_surface_set_opaque_region(window->surface, region);
        wl_region_destroy(region);
    }
    window->shown = *drawn;
}

static void on_frame(void *window, struct wl_callback *callback, uint32_t time EGLCTX_UNUSED) {
    ((struct wayland_window *)window)->frame = NULL;
    wl_callback_destroy(callback);
}

/* Mesa's own vsync would wait for as long as the window is hidden. Without vsync we wait only if it
 * looks hidden, so that the program does not spin unseen. */
static void await_frame_callback(struct wayland_window *window) {
    struct wayland_link *link = wayland_link_of(window);
    if (!window->frame)
        return;
    WL.display_dispatch_queue_pending(link->display, window->frame_queue);
    int64_t now = eglctx__os_now_ms(), deadline = now + FRAME_TIMEOUT_MS;
    if (!window->base.swap_interval && now - window->frame_asked_at < LOOKS_HIDDEN_MS)
        return;
    while (window->frame && now < deadline &&
           eglctx__wayland_dispatch(link, window->frame_queue, (int)(deadline - now)))
        now = eglctx__os_now_ms();
}

static void ask_for_frame_callback(struct wayland_window *window) {
    static const struct wl_callback_listener listener = {on_frame};
    if (window->frame && window->mapped)
        return;
    eglctx__wayland_forget(window->frame); /* from before it was hidden, and may never come */
    if ((window->frame = wl_surface_frame(window->frame_source)))
        wl_callback_add_listener(window->frame, &listener, window);
    window->frame_asked_at = eglctx__os_now_ms();
}

eglctx_result eglctx__wayland_present(struct eglctx__window *base, eglctx__swap_function *swap,
                                      void *frame) {
    struct wayland_window *window = (struct wayland_window *)base;
    bool ours = base->kind == EGLCTX_SURFACE_WINDOW;
    eglctx_result result = EGLCTX_OK;
    await_frame_callback(window);
    eglctx__link_enter(base->link);
    bool hidden = ours && !window->configured, must_rest = hidden && !window->frame;
    /* A frame of the wrong size is dropped: the compositor has been promised the new one. */
    if (!hidden && !eglctx__take_geometry(base, NULL) && !eglctx__window_status(base)) {
        if (ours)
            describe_frame(window);
        ask_for_frame_callback(window);
        window->mapped = true;
        result = swap(frame);
    }
    if (base->link->borrowed)
        (void)eglctx__wayland_dispatch(wayland_link_of(window), window->frame_queue, 0);
    else
        (void)eglctx__wayland_pump(base->link);
    eglctx__link_leave(base->link);
    if (must_rest)
        poll(NULL, 0, FRAME_TIMEOUT_MS);
    return result;
}
