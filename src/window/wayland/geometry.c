#include "window/wayland/geometry.h"

#include "platform/platform.h"
#include "platform_wayland/libwayland.h"
#include "window/common/window_state.h"
#include "window/wayland/objects.h"

#define SCALE_UNIT 120 /* of wp_fractional_scale_v1 */

/* The highest scale of the outputs that it is on. Before it is on any, the lowest of all, which is
 * right wherever they agree. */
static int whole_scale(const struct wayland_window *window) {
    if (wl_surface_get_version(window->surface) < WL_SURFACE_SET_BUFFER_SCALE_SINCE_VERSION)
        return 1;
    const struct wayland_output *outputs = wayland_desktop_of(window)->outputs;
    int highest = 0;
    int lowest = 0;
    for (size_t i = 0; i < WAYLAND_MAX_OUTPUTS; i++) {
        if (!outputs[i].proxy)
            continue;
        if (window->is_on_output[i] && outputs[i].scale > highest)
            highest = outputs[i].scale;
        if (lowest == 0 || outputs[i].scale < lowest)
            lowest = outputs[i].scale;
    }
    if (highest > 0)
        return highest;
    if (window->mapped)
        return window->scale;
    return lowest > 0 ? lowest : 1;
}

void eglctx__wayland_report(struct wayland_window *window) {
    struct eglctx__size size = window->report.size;
    if (size.width == 0 || (window->base.model.is_shown && !window->configured))
        return; /* it is still being made, or shown */
    window->scale = whole_scale(window);
    int scale_120 = window->scale_120 ? window->scale_120 : SCALE_UNIT * window->scale;
    struct eglctx__size pixels = {(size.width * scale_120 + SCALE_UNIT / 2) / SCALE_UNIT,
                                  (size.height * scale_120 + SCALE_UNIT / 2) / SCALE_UNIT};
    eglctx__report_window(&window->base, &window->report, pixels, (float)scale_120 / SCALE_UNIT);
}

static void set_on_output(struct wayland_window *window, const struct wl_output *output, bool on) {
    const struct wayland_output *outputs = wayland_desktop_of(window)->outputs;
    for (size_t i = 0; i < WAYLAND_MAX_OUTPUTS; i++) {
        if (output && outputs[i].proxy == output)
            window->is_on_output[i] = on;
    }
    eglctx__wayland_report(window);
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
    bool is_sane = scale >= SCALE_UNIT / 2 && scale <= 16 * SCALE_UNIT;
    window->scale_120 = is_sane ? (int)scale : 0;
    eglctx__wayland_report(window);
}

void eglctx__wayland_follow_scale(struct wayland_window *window) {
    static const struct wl_surface_listener surface_listener = {.enter = on_surface_enter,
                                                                .leave = on_surface_leave};
    static const struct wp_fractional_scale_v1_listener scale_listener = {on_preferred_scale};
    const struct wayland_desktop *desktop = wayland_desktop_of(window);
    wl_surface_add_listener(window->surface, &surface_listener, window);
    if (!desktop->viewporter || !desktop->scale_manager)
        return;
    window->viewport = wp_viewporter_get_viewport(desktop->viewporter, window->surface);
    if (!window->viewport)
        return;
    window->fractional_scale = wp_fractional_scale_manager_v1_get_fractional_scale(
        desktop->scale_manager, window->surface);
    if (window->fractional_scale)
        wp_fractional_scale_v1_add_listener(window->fractional_scale, &scale_listener, window);
}
