/* The compositor's outputs. */

#include "base/text.h"
#include "window/wayland/backend.h"

#define OUTPUT_VERSION 4

static void rescale_windows(struct wayland_desktop *desktop) {
    for (struct eglctx__window *base = desktop->base.windows; base; base = base->next)
        eglctx__wayland_report((struct wayland_window *)base);
}

static void on_output_geometry(void *data, struct wl_output *proxy EGLCTX_UNUSED,
                               int32_t x EGLCTX_UNUSED, int32_t y EGLCTX_UNUSED,
                               int32_t width EGLCTX_UNUSED, int32_t height EGLCTX_UNUSED,
                               int32_t subpixel EGLCTX_UNUSED, const char *make EGLCTX_UNUSED,
                               const char *model EGLCTX_UNUSED, int32_t transform) {
    struct wayland_output *output = data;
    output->is_turned = transform & WL_OUTPUT_TRANSFORM_90;
}

static void on_output_mode(void *data, struct wl_output *proxy EGLCTX_UNUSED, uint32_t flags,
                           int32_t width, int32_t height, int32_t refresh) {
    struct wayland_output *output = data;
    if (!(flags & WL_OUTPUT_MODE_CURRENT))
        return;
    output->mode = (struct eglctx__size){width, height};
    output->refresh_millihertz = refresh;
}

static void on_output_name(void *data, struct wl_output *proxy EGLCTX_UNUSED, const char *name) {
    struct wayland_output *output = data;
    eglctx__utf8_copy(output->label, sizeof output->label, name);
}

static void on_output_description(void *data EGLCTX_UNUSED, struct wl_output *proxy EGLCTX_UNUSED,
                                  const char *text EGLCTX_UNUSED) {}

static void on_output_scale(void *data, struct wl_output *proxy EGLCTX_UNUSED, int32_t scale) {
    struct wayland_output *output = data;
    output->scale = scale >= 1 && scale <= 16 ? scale : 1;
}

static void on_output_done(void *data, struct wl_output *proxy EGLCTX_UNUSED) {
    const struct wayland_output *output = data;
    rescale_windows(output->desktop);
}

void eglctx__wayland_add_output(struct wayland_desktop *desktop, uint32_t name, uint32_t version) {
    static const struct wl_output_listener listener = {.geometry = on_output_geometry,
                                                       .mode = on_output_mode,
                                                       .done = on_output_done,
                                                       .scale = on_output_scale,
                                                       .name = on_output_name,
                                                       .description = on_output_description};
    for (size_t i = 0; i < WAYLAND_MAX_OUTPUTS; i++) {
        struct wayland_output *output = &desktop->outputs[i];
        if (output->proxy)
            continue;
        *output = (struct wayland_output){.desktop = desktop, .name = name, .scale = 1};
        eglctx__append(output->label, sizeof output->label, "output-%u", name); /* until it says */
        output->proxy = wl_registry_bind(desktop->registry, name, &wl_output_interface,
                                         version < OUTPUT_VERSION ? version : OUTPUT_VERSION);
        if (output->proxy)
            wl_output_add_listener(output->proxy, &listener, output);
        return;
    }
}

void eglctx__wayland_forget_output(struct wayland_output *output) {
    wayland_destroy(output->logical);
    eglctx__wayland_forget(output->proxy);
    output->logical = NULL;
    output->proxy = NULL;
}

void eglctx__wayland_remove_output(struct wayland_desktop *desktop, uint32_t name) {
    for (size_t i = 0; i < WAYLAND_MAX_OUTPUTS; i++) {
        struct wayland_output *output = &desktop->outputs[i];
        if (!output->proxy || output->name != name)
            continue;
        eglctx__wayland_forget_output(output);
        for (struct eglctx__window *base = desktop->base.windows; base; base = base->next)
            ((struct wayland_window *)base)->is_on_output[i] = false;
        rescale_windows(desktop);
    }
}

/* ---- xdg-output, which has the fractional scale, and the name on older compositors ---- */

#if EGLCTX_HAS_XDG_OUTPUT
static void on_logical_position(void *data EGLCTX_UNUSED,
                                struct zxdg_output_v1 *proxy EGLCTX_UNUSED, int32_t x EGLCTX_UNUSED,
                                int32_t y EGLCTX_UNUSED) {}

static void on_logical_size(void *data, struct zxdg_output_v1 *proxy EGLCTX_UNUSED, int32_t width,
                            int32_t height) {
    struct wayland_output *output = data;
    output->logical_size = (struct eglctx__size){width, height};
}

static void on_logical_done(void *data, struct zxdg_output_v1 *proxy EGLCTX_UNUSED) {
    on_output_done(data, NULL);
}

static void on_logical_name(void *data, struct zxdg_output_v1 *proxy EGLCTX_UNUSED,
                            const char *name) {
    on_output_name(data, NULL, name);
}

static void on_logical_description(void *data EGLCTX_UNUSED,
                                   struct zxdg_output_v1 *proxy EGLCTX_UNUSED,
                                   const char *text EGLCTX_UNUSED) {}

void eglctx__wayland_watch_outputs(struct wayland_desktop *desktop) {
    static const struct zxdg_output_v1_listener listener = {on_logical_position, on_logical_size,
                                                            on_logical_done, on_logical_name,
                                                            on_logical_description};
    for (size_t i = 0; i < WAYLAND_MAX_OUTPUTS && desktop->output_manager; i++) {
        struct wayland_output *output = &desktop->outputs[i];
        if (!output->proxy || output->logical)
            continue;
        output->logical =
            zxdg_output_manager_v1_get_xdg_output(desktop->output_manager, output->proxy);
        if (output->logical)
            zxdg_output_v1_add_listener(output->logical, &listener, output);
    }
}
#endif

/* ---- Listing outputs, and finding one by its name ---- */

/* Without fractional scaling a window gets the whole scale, and mutter's logical size is in pixels.
 */
static float scale_of_output(const struct wayland_output *output, int pixel_width) {
    int logical_width = output->logical_size.width;
    if (!output->desktop->scale_manager || logical_width <= 0 || logical_width == pixel_width)
        return (float)output->scale;
    int scale_120 = (int)(120 * (float)pixel_width / (float)logical_width + 0.5F);
    return (float)scale_120 / 120;
}

void eglctx__wayland_list_outputs(const struct wayland_desktop *desktop,
                                  struct eglctx__output_list *list) {
    for (size_t i = 0; i < WAYLAND_MAX_OUTPUTS; i++) {
        const struct wayland_output *output = &desktop->outputs[i];
        if (!output->proxy)
            continue;
        eglctx_output listed = {
            .name = output->label,
            .pixel_width = output->is_turned ? output->mode.height : output->mode.width,
            .pixel_height = output->is_turned ? output->mode.width : output->mode.height,
            .refresh_hz = (float)output->refresh_millihertz / 1000};
        listed.scale = scale_of_output(output, listed.pixel_width);
        eglctx__add_output(list, listed);
    }
}

struct wl_output *eglctx__wayland_wanted_output(const struct wayland_window *window) {
    const struct wayland_output *outputs = wayland_desktop_of(window)->outputs;
    for (size_t i = 0; i < WAYLAND_MAX_OUTPUTS; i++) {
        if (outputs[i].proxy && eglctx__wants_output(&window->base, outputs[i].label))
            return outputs[i].proxy;
    }
    return NULL;
}
