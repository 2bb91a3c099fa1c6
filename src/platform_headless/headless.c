/* The two platforms that need no connection, because EGL does all of the work. */

#include "platform/platform.h"

const struct eglctx__platform eglctx__surfaceless_platform = {
    .id = EGLCTX_PLATFORM_SURFACELESS,
    .egl_platform = EGL_PLATFORM_SURFACELESS_MESA,
    .extensions = {"EGL_MESA_platform_surfaceless"},
    .process_wide = true,
    .connection_size = sizeof(struct eglctx__connection),
};

const struct eglctx__platform eglctx__device_platform = {
    .id = EGLCTX_PLATFORM_DEVICE,
    .egl_platform = EGL_PLATFORM_DEVICE_EXT,
    .extensions = {"EGL_EXT_platform_device"},
    .process_wide = true,
    .connection_size = sizeof(struct eglctx__connection),
};
