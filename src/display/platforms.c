#include "display/platforms.h"

#include "base/build_config.h"
#include "platform/platform.h"
#include "rules/names.h"

const struct eglctx__platform *eglctx__find_platform(eglctx_platform id) {
    static const struct eglctx__platform *const built_in[EGLCTX_PLATFORM_COUNT] = {
        [EGLCTX_PLATFORM_GENERIC] = &eglctx__generic_platform,
#if EGLCTX_WIN32
        [EGLCTX_PLATFORM_WIN32] = &eglctx__win32_platform,
#elif EGLCTX_GLVND
        [EGLCTX_PLATFORM_SURFACELESS] = &eglctx__surfaceless_platform,
        [EGLCTX_PLATFORM_DEVICE] = &eglctx__device_platform,
#endif
#if EGLCTX_WAYLAND
        [EGLCTX_PLATFORM_WAYLAND] = &eglctx__wayland_platform,
#endif
#if EGLCTX_X11
        [EGLCTX_PLATFORM_X11] = &eglctx__x11_platform,
#endif
#if EGLCTX_GBM
        [EGLCTX_PLATFORM_GBM] = &eglctx__gbm_platform,
#endif
    };
    return built_in[id];
}

eglctx_platform eglctx__only_platform(void) {
    if (EGLCTX_WIN32)
        return EGLCTX_PLATFORM_WIN32;
    return EGLCTX_GLVND ? EGLCTX_PLATFORM_AUTO : EGLCTX_PLATFORM_GENERIC;
}
