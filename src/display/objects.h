/* What a display is made of. */
#ifndef EGLCTX_DISPLAY_OBJECTS_H
#define EGLCTX_DISPLAY_OBJECTS_H

#include "base/khronos.h"
#include "display/binding.h"
#include "display/configs.h"
#include "display/library.h"
#include "display/liveness.h"
#include "platform/platform.h"
#include "rules/caps.h"
#include "rules/device.h"
#include "rules/quirks.h"

struct eglctx__display {
    struct eglctx__display *next;
    int users;
    bool ours_to_terminate;
    unsigned our_generation; /* of `liveness`, when we initialised it */
    struct eglctx__liveness liveness;
    bool llvmpipe_has_threads, has_gl_thread; /* as the environment was when it started */
    struct eglctx__library *library;
    const struct eglctx__egl *egl; /* the library's */
    struct eglctx__connection *connection;
    const struct eglctx__device *device; /* NULL if the platform chose */
    const char *label;                   /* of the device */
    EGLDisplay handle;
    eglctx__caps caps;
    eglctx__quirks quirks;
    struct eglctx__config_table *configs; /* NULL until eglctx__display_read_configs */
};

static inline const struct eglctx__platform *
eglctx__display_platform(const struct eglctx__display *display) {
    return display->connection->platform;
}

/* Whether other code could be using it without having asked us for its handle. */
static inline bool eglctx__display_is_reachable(const struct eglctx__display *display) {
    return eglctx__display_platform(display)->process_wide || display->connection->borrowed;
}

/* What to save around a call that makes or destroys something on the display, and binds nothing.
 * With a context of this display current, even a driver that binds native contexts puts things back
 * by itself. */
static inline enum eglctx__binding_scope
eglctx__disturbed_by(const struct eglctx__display *display) {
    bool disturbs = eglctx__binds_native_context(display->library) &&
                    display->egl->eglGetCurrentDisplay() != display->handle;
    return disturbs ? EGLCTX_SAVE_ALL : EGLCTX_SAVE_NOTHING;
}

#endif
