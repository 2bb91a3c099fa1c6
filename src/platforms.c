#include "platform.h"

const struct eglctx__platform *eglctx__find_platform(eglctx_platform id) {
    static const struct eglctx__platform *const built_in[EGLCTX_PLATFORM_WIN32 + 1] = {
#if EGLCTX_WINDOWS
        [EGLCTX_PLATFORM_WIN32] = &eglctx__win32,
#else
        [EGLCTX_PLATFORM_SURFACELESS] = &eglctx__surfaceless,
        [EGLCTX_PLATFORM_DEVICE] = &eglctx__egl_device,
#endif
#if EGLCTX_WAYLAND
        [EGLCTX_PLATFORM_WAYLAND] = &eglctx__wayland,
#endif
#if EGLCTX_X11
        [EGLCTX_PLATFORM_X11] = &eglctx__x11,
#endif
#if EGLCTX_GBM
        [EGLCTX_PLATFORM_GBM] = &eglctx__gbm,
#endif
    };
    return built_in[id];
}

void eglctx__link_enter(struct eglctx__link *link) {
    if (link->platform->enter)
        link->platform->enter(link);
}

void eglctx__link_leave(struct eglctx__link *link) {
    if (link->platform->leave)
        link->platform->leave(link);
}

void eglctx__link_lock(struct eglctx__link *link) {
    eglctx__os_lock(&link->in_use);
}

void eglctx__link_unlock(struct eglctx__link *link) {
    eglctx__os_unlock(&link->in_use);
}
