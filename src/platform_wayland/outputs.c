#include "platform_wayland/outputs.h"

#include "platform_wayland/geometry.h"

static void rescale_windows(struct wayland_connection *connection) {
    for (struct eglctx__window *base = connection->base.windows; base; base = base->next) {
        if (base->kind == EGLCTX_SURFACE_WINDOW)
            eglctx__wayland_report((struct wayland_window *)base);
    }
}

static void on_output_geometry(void *data EGLCTX_UNUSED, struct wl_output *proxy EGLCTX_UNUSED,
                               int32_t x EGLCTX_UNUSED, int32_t y EGLCTX_UNUSED,
                               int32_t width EGLCTX_UNUSED, int32_t height EGLCTX_UNUSED,
                               int32_t subpixel EGLCTX_UNUSED, const char *make EGLCTX_UNUSED,
                               const char *model EGLCTX_UNUSED, int32_t transform EGLCTX_UNUSED) {}

static void on_output_mode(void *data EGLCTX_UNUSED, struct wl_output *proxy EGLCTX_UNUSED,
                           uint32_t flags EGLCTX_UNUSED, int32_t width EGLCTX_UNUSED,
                           int32_t height EGLCTX_UNUSED, int32_t refresh EGLCTX_UNUSED) {}

static void on_output_scale(void *data, struct wl_output *proxy EGLCTX_UNUSED, int32_t scale) {
    struct wayland_output *output = data;
    output->scale = scale >= 1 && scale <= 16 ? scale : 1;
}

static void on_output_done(void *data, struct wl_output *proxy EGLCTX_UNUSED) {
    const struct wayland_output *output = data;
    rescale_windows(output->connection);
}

void eglctx__wayland_add_output(struct wayland_connection *connection, uint32_t name,
                                uint32_t version) {
    static const struct wl_output_listener listener = {.geometry = on_output_geometry,
                                                       .mode = on_output_mode,
                                                       .done = on_output_done,
                                                       .scale = on_output_scale};
    for (size_t i = 0; i < WAYLAND_MAX_OUTPUTS; i++) {
        struct wayland_output *output = &connection->outputs[i];
        if (output->proxy)
            continue;
        *output = (struct wayland_output){.connection = connection, .name = name, .scale = 1};
        output->proxy = wl_registry_bind(connection->registry, name, &wl_output_interface,
                                         version < 2 ? version : 2);
        if (output->proxy)
            wl_output_add_listener(output->proxy, &listener, output);
        return;
    }
}

void eglctx__wayland_remove_output(struct wayland_connection *connection, uint32_t name) {
    for (size_t i = 0; i < WAYLAND_MAX_OUTPUTS; i++) {
        struct wayland_output *output = &connection->outputs[i];
        if (!output->proxy || output->name != name)
            continue;
        eglctx__wayland_forget(output->proxy);
        output->proxy = NULL;
        for (struct eglctx__window *base = connection->base.windows; base; base = base->next)
            ((struct wayland_window *)base)->is_on_output[i] = false;
        rescale_windows(connection);
    }
}
