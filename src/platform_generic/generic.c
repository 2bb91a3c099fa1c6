/* The platform of whatever eglGetDisplay gives. The caller's windows go to EGL as they are. */

#include "platform/platform.h"

/* Nothing is known of the window system, so no window counts as transparent. */
static void describe_generic_config(struct eglctx__connection *connection,
                                    struct eglctx__config *config) {
    (void)connection;
    config->opaque_layout = 1;
}

static eglctx_result create_generic_drawable(struct eglctx__drawable *drawable,
                                             const eglctx_surface_desc *desc,
                                             const struct eglctx__config *config) {
    (void)desc;
    (void)config;
    eglctx__report_pixels(drawable, drawable->size.width, drawable->size.height);
    return EGLCTX_OK;
}

const struct eglctx__platform eglctx__generic_platform = {
    .id = EGLCTX_PLATFORM_GENERIC,
    .process_wide = true,
    .sizes_come_from_egl = true,
    .connection_size = sizeof(struct eglctx__connection),
    .drawable_size = sizeof(struct eglctx__drawable),
    .describe_config = describe_generic_config,
    .create_drawable = create_generic_drawable,
};

/* For a display that other code has made, on a platform that eglctx does not know. */
const struct eglctx__platform eglctx__foreign_platform = {
    .id = EGLCTX_PLATFORM_AUTO,
    .sizes_come_from_egl = true,
    .connection_size = sizeof(struct eglctx__connection),
    .drawable_size = sizeof(struct eglctx__drawable),
    .describe_config = describe_generic_config,
    .create_drawable = create_generic_drawable,
};
