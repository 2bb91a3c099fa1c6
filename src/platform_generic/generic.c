#include "platform_generic/generic.h"

#include "window/window_state.h"

/* Nothing is known of the window system, so no window counts as transparent. */
static void describe_generic_config(struct eglctx__connection *connection,
                                    struct eglctx__config *config) {
    (void)connection;
    config->opaque_layout = 1;
}

static eglctx_result create_generic_window(struct eglctx__window *window,
                                           const eglctx_surface_desc *desc,
                                           const struct eglctx__config *config) {
    (void)desc;
    (void)config;
    eglctx__report_pixels(window, window->model.size.width, window->model.size.height);
    return EGLCTX_OK;
}

static void destroy_generic_window(struct eglctx__window *window) {
    (void)window; /* it is the caller's */
}

static eglctx_result present_generic_window(struct eglctx__window *window,
                                            eglctx__swap_function *swap, void *frame) {
    (void)window;
    return swap(frame);
}

const struct eglctx__platform eglctx__generic_platform = {
    .id = EGLCTX_PLATFORM_GENERIC,
    .process_wide = true,
    .sizes_come_from_egl = true,
    .connection_size = sizeof(struct eglctx__connection),
    .window_size = sizeof(struct eglctx__window),
    .describe_config = describe_generic_config,
    .create_window = create_generic_window,
    .destroy_window = destroy_generic_window,
    .present = present_generic_window,
};
