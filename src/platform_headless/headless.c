/* The two platforms that need no connection: EGL does all of the work. */
#include "../platform.h"

const struct eglctx__platform eglctx__surfaceless = {
    .id = EGLCTX_PLATFORM_SURFACELESS,
    .egl_platform = EGL_PLATFORM_SURFACELESS_MESA,
    .extensions = "EGL_MESA_platform_surfaceless\0",
    .process_wide = true,
    .link_size = sizeof(struct eglctx__link),
};

const struct eglctx__platform eglctx__egl_device = {
    .id = EGLCTX_PLATFORM_DEVICE,
    .egl_platform = EGL_PLATFORM_DEVICE_EXT,
    .extensions = "EGL_EXT_platform_device\0",
    .device_use = EGLCTX_TAKES_EGL_DEVICE,
    .process_wide = true,
    .link_size = sizeof(struct eglctx__link),
};
