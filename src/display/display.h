/* EGL displays and their lifetimes. eglTerminate kills every context on a display, whoever made it,
 * so a process-wide display stays until eglctx_shutdown, one on a connection goes with its last
 * user, and one that other code initialised is never terminated. */
#ifndef EGLCTX_DISPLAY_DISPLAY_H
#define EGLCTX_DISPLAY_DISPLAY_H

#include "display/configs.h"
#include "display/liveness.h"
#include "rules/display_plan.h"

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
    struct eglctx__config_table *configs; /* NULL until eglctx__display_read_configs */
};

/* NO_PLATFORM if the candidate cannot be reached; NO_DRIVER if EGL does not start on it. */
eglctx_result eglctx__display_acquire(struct eglctx__library *library,
                                      const struct eglctx__display_candidate *candidate,
                                      const eglctx_desc *desc, struct eglctx__display **out);
/* For the display of a context that other code has current. With `disowns` it is never terminated
 * from now on, unless it is on a connection of our own. */
eglctx_result eglctx__display_adopt(struct eglctx__library *library, EGLDisplay handle,
                                    bool disowns, struct eglctx__display **out);
/* Initialises it again, if other code has terminated it. */
eglctx_result eglctx__display_restart(struct eglctx__display *display);
void eglctx__display_retain(struct eglctx__display *display);
void eglctx__display_release(struct eglctx__display *display); /* takes NULL */
void eglctx__display_free_unused(void);

eglctx_result eglctx__display_read_configs(struct eglctx__display *display);

/* Whether the display is known to run on this device. */
bool eglctx__display_uses(const struct eglctx__display *display,
                          const struct eglctx__device *device);

static inline bool eglctx__is_angle_on_gl(const struct eglctx__display *display) {
    const struct eglctx__device *device = display->device;
    return device && device->angle && device->angle->type == EGL_PLATFORM_ANGLE_TYPE_OPENGL_ANGLE;
}

static inline const struct eglctx__platform *
eglctx__display_platform(const struct eglctx__display *display) {
    return display->connection->platform;
}

/* Whether other code could be using it without having asked us for its handle. */
static inline bool eglctx__display_is_reachable(const struct eglctx__display *display) {
    return eglctx__display_platform(display)->process_wide || display->connection->borrowed;
}

#endif
