/* A window's size, scale and output, from what the compositor says. */

#include "rules/request.h"
#include "window/wayland/backend.h"

/* ---- Scale ---- */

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

/* Wayland does not say how much of a window an output has. It returns NULL if none is known. */
static const struct wayland_output *output_of_window(const struct wayland_window *window) {
    const struct wayland_output *outputs = wayland_desktop_of(window)->outputs;
    if (window->is_on_output[window->newest_output])
        return &outputs[window->newest_output];
    const struct wayland_output *last = NULL;
    size_t count = 0;
    for (size_t i = 0; i < WAYLAND_MAX_OUTPUTS; i++) {
        if (window->is_on_output[i])
            return &outputs[i];
        if (outputs[i].proxy) {
            last = &outputs[i];
            count++;
        }
    }
    return count == 1 ? last : NULL;
}

/* A window that is on no output, as on another workspace, keeps its last one. */
static void note_wayland_output(struct wayland_window *window) {
    const struct wayland_output *output = output_of_window(window);
    if (output)
        eglctx__note_output(&window->base, output->label, (float)output->refresh_millihertz / 1000);
}

void eglctx__wayland_report(struct wayland_window *window) {
    struct eglctx__size size = window->report.size;
    if (size.width == 0 || (window->base.model.is_shown && !window->configured))
        return; /* it is still being made, or shown */
    window->scale = whole_scale(window);
    int scale_120 = window->scale_120 ? window->scale_120 : SCALE_UNIT * window->scale;
    if (window->base.is_unscaled)
        scale_120 = SCALE_UNIT;
    note_wayland_output(window);
    struct eglctx__size pixels = {(size.width * scale_120 + SCALE_UNIT / 2) / SCALE_UNIT,
                                  (size.height * scale_120 + SCALE_UNIT / 2) / SCALE_UNIT};
    eglctx__report_window(&window->base, &window->report, pixels, (float)scale_120 / SCALE_UNIT);
}

static void set_on_output(struct wayland_window *window, const struct wl_output *output, bool on) {
    const struct wayland_output *outputs = wayland_desktop_of(window)->outputs;
    for (size_t i = 0; i < WAYLAND_MAX_OUTPUTS; i++) {
        if (!output || outputs[i].proxy != output)
            continue;
        window->is_on_output[i] = on;
        if (on)
            window->newest_output = i;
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

#if WAYLAND_HAS_FRACTIONS
static void on_preferred_scale(void *data, struct wp_fractional_scale_v1 *proxy EGLCTX_UNUSED,
                               uint32_t scale) {
    struct wayland_window *window = data;
    bool is_sane = scale >= SCALE_UNIT / 2 && scale <= 16 * SCALE_UNIT;
    window->scale_120 = is_sane ? (int)scale : 0;
    eglctx__wayland_report(window);
}

static void follow_fractional_scale(struct wayland_window *window) {
    static const struct wp_fractional_scale_v1_listener listener = {on_preferred_scale};
    const struct wayland_desktop *desktop = wayland_desktop_of(window);
    if (!desktop->viewporter || !desktop->scale_manager || window->base.is_unscaled)
        return;
    window->viewport = wp_viewporter_get_viewport(desktop->viewporter, window->surface);
    if (!window->viewport)
        return;
    window->fractional_scale = wp_fractional_scale_manager_v1_get_fractional_scale(
        desktop->scale_manager, window->surface);
    if (window->fractional_scale)
        wp_fractional_scale_v1_add_listener(window->fractional_scale, &listener, window);
}
#endif

void eglctx__wayland_follow_scale(struct wayland_window *window) {
    static const struct wl_surface_listener listener = {.enter = on_surface_enter,
                                                        .leave = on_surface_leave};
    wl_surface_add_listener(window->surface, &listener, window);
#if WAYLAND_HAS_FRACTIONS
    follow_fractional_scale(window);
#endif
}

/* ---- Configure events, and the answers to them ---- */

static int usable_length(int offered, int wanted) {
    if (offered < 1) /* which leaves it to us */
        return wanted;
    return offered < EGLCTX_MAX_SIZE ? offered : EGLCTX_MAX_SIZE;
}

static void forget_size_sync(struct wayland_window *window) {
    eglctx__wayland_forget(window->size_sync);
    window->size_sync = NULL;
}

static void choose_own_size(struct wayland_window *window) {
    window->report.size = window->base.model.size;
    window->offers.has_unsent_size = true;
    forget_size_sync(window);
}

/* A window that is shown again keeps its size, whatever the compositor remembers of it. */
static bool take_first_offer(struct wayland_window *window) {
    window->offers = (struct wayland_offers){
        .last = window->offer,
        .is_by_libdecor = window->decor_frame != NULL,
        .may_be_by_sway = !window->decor_frame && wayland_desktop_of(window)->is_wlroots};
    return wayland_is_floating(&window->offer.report) && !window->has_been_mapped;
}

/* If a window returns to fullscreen before it has had a windowed frame, sway 1.7 first offers it
 * the windowed size again. A frame of that size would become its size for fullscreen. */
static bool is_windowed_size_in_fullscreen(const struct wayland_window *window) {
    const struct eglctx__window_report *offer = &window->offer.report;
    const struct eglctx__window_report *last = &window->offers.last.report;
    if (window->decor_frame || !window->mapped || !window->shown.fullscreen)
        return false;
    return offer->fullscreen && wayland_is_floating(last) &&
           eglctx__is_same_size(offer->size, last->size);
}

void eglctx__wayland_take_configure(struct wayland_window *window) {
    struct eglctx__window_model *model = &window->base.model;
    const struct eglctx__window_report *offer = &window->offer.report;
    struct eglctx__size size = {usable_length(offer->size.width, model->size.width),
                                usable_length(offer->size.height, model->size.height)};
    if (is_windowed_size_in_fullscreen(window))
        size = (struct eglctx__size){window->shown.width, window->shown.height};
    bool is_news = window->configured
                       ? eglctx__wayland_judge_offer(&window->offers, &window->offer, model->size)
                       : take_first_offer(window);
    if (is_news)
        eglctx__model_take_offer(model, size);

    bool was_floating = wayland_is_floating(&window->report);
    window->configured = true;
    window->report = *offer;
    window->report.size = wayland_is_floating(offer) ? model->size : size;
    if (wayland_is_floating(offer) && !was_floating)
        choose_own_size(window);
    eglctx__wayland_report(window);
}

void eglctx__wayland_take_wanted_size(struct wayland_window *window) {
    if (wayland_is_floating(&window->report))
        choose_own_size(window);
    eglctx__wayland_report(window);
}

static void keep_screen_awake(struct wayland_window *window, bool is_wanted) {
    if (!is_wanted) {
        wayland_destroy(window->idle_inhibitor);
        window->idle_inhibitor = NULL;
        return;
    }
#if EGLCTX_HAS_IDLE_INHIBIT
    struct zwp_idle_inhibit_manager_v1 *manager = wayland_desktop_of(window)->idle_manager;
    if (manager && !window->idle_inhibitor)
        window->idle_inhibitor =
            zwp_idle_inhibit_manager_v1_create_inhibitor(manager, window->surface);
#endif
}

static void on_size_seen(void *data, struct wl_callback *callback EGLCTX_UNUSED,
                         uint32_t serial EGLCTX_UNUSED) {
    struct wayland_window *window = data;
    forget_size_sync(window);
    window->offers.has_unsent_size = false;
    window->offers.awaits_reply = false; /* sway 1.7 ignores requests about maximising */
}

/* Each configure after the answer to this sync knows of the frame before it. */
void eglctx__wayland_note_frame(struct wayland_window *window) {
    static const struct wl_callback_listener listener = {on_size_seen};
    struct eglctx__size shown = {window->shown.width, window->shown.height};
    window->has_been_mapped = true;
    window->states.held_until = 0; /* it was for this frame */
    keep_screen_awake(window, window->shown.fullscreen);
    eglctx__wayland_note_shown_size(&window->offers, shown);
    if (!window->offers.has_unsent_size || window->size_sync)
        return;
    if (!eglctx__is_same_size(shown, window->report.size))
        return;
    window->size_sync = wl_display_sync(wayland_desktop_of(window)->display);
    if (window->size_sync)
        wl_callback_add_listener(window->size_sync, &listener, window);
}

void eglctx__wayland_forget_configure(struct wayland_window *window) {
    forget_size_sync(window);
    keep_screen_awake(window, false);
    window->configured = false;
    window->mapped = false;
    eglctx__report_obscured(&window->base, false); /* only its next frame can tell */
    window->offer = (struct wayland_configuration){0};
    window->newest_configure.is_pending = false;
    window->drawn_configure.is_pending = false;
}
