/* What drivers get wrong, as bits. quirks.c says which driver has which, and how it shows. */
#ifndef EGLCTX_RULES_QUIRKS_H
#define EGLCTX_RULES_QUIRKS_H

#include "rules/device.h"

typedef unsigned eglctx__quirks;

enum {
    EGLCTX_QUIRK_BINDS_NATIVE_CONTEXT = 1 << 0,
    EGLCTX_QUIRK_HIDES_NO_ERROR = 1 << 1,
    EGLCTX_QUIRK_FALSE_SRGB = 1 << 2,
    EGLCTX_QUIRK_BINDS_GLX = 1 << 3,
    EGLCTX_QUIRK_NO_TRANSPARENCY = 1 << 4,
    EGLCTX_QUIRK_STALE_SWAPCHAIN_SIZE = 1 << 5,
    EGLCTX_QUIRK_RESIZES_IN_PLACE = 1 << 6,
    EGLCTX_QUIRK_EXIT_RACES_WORK = 1 << 7,
    EGLCTX_QUIRK_FALSE_SWAP_INTERVAL = 1 << 8,
    EGLCTX_QUIRK_COUNTS_INITIALIZE = 1 << 9,
    EGLCTX_QUIRK_NO_RESET_IN_GLES_1 = 1 << 10,
    EGLCTX_QUIRK_ROBUST_INIT_CRASHES = 1 << 11,
    EGLCTX_QUIRK_MIXES_UP_DRAW_BUFFERS = 1 << 12,
    EGLCTX_QUIRK_CALLS_LAST_BOUND_DISPLAY = 1 << 13
};

/* What is known of a driver. Fields that are not known yet are zero. */
struct eglctx__driver {
    /* Of the library. */
    bool is_angle;
    const char *client_extensions;

    /* Of one display. */
    eglctx_platform platform;
    EGLint back_end;    /* ANGLE's type for it, if eglctx chose one */
    const char *vendor; /* EGL_VENDOR */
};

eglctx__quirks eglctx__find_quirks(const struct eglctx__driver *driver);

#endif
