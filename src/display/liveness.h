/* Noticing that other code has called eglTerminate. After that, the handles of a display's contexts
 * and surfaces are dead, and the driver may give the same values to new objects. */
#ifndef EGLCTX_DISPLAY_LIVENESS_H
#define EGLCTX_DISPLAY_LIVENESS_H

#include "base/compiler.h"
#include "base/khronos.h"

/* One of eglctx's EGL contexts on a display. As long as EGL still knows that context, the display
 * has not been terminated. */
struct eglctx__tracked_context {
    EGLContext context;
    struct eglctx__tracked_context *next, **previous;
};

/* Of one display. Starts as all zeros. */
struct eglctx__liveness {
    EGLCTX_ATOMIC unsigned generation; /* changes when a termination is noticed */
    bool is_alive;
    const struct eglctx__egl *egl;
    EGLDisplay display;
    uintptr_t config_checksum;
    struct eglctx__tracked_context *contexts;
};

/* For a display that has just been found initialised. */
void eglctx__liveness_start(struct eglctx__liveness *liveness, const struct eglctx__egl *egl,
                            EGLDisplay display);

/* Asks EGL. False before the start, and from a termination until the next start, even if other code
 * has initialised the display again. */
bool eglctx__liveness_check(struct eglctx__liveness *liveness);

void eglctx__track_context(struct eglctx__liveness *liveness,
                           struct eglctx__tracked_context *tracked, EGLContext context);
/* Comes before the context is destroyed. */
void eglctx__untrack_context(struct eglctx__tracked_context *tracked);

/* Whether EGL says that there is no such context, as opposed to failing for any other reason. */
bool eglctx__context_is_gone(const struct eglctx__egl *egl, EGLDisplay display, EGLContext context);

#endif
