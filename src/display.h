/* EGL displays and their lifetimes. eglTerminate kills every context on a display, whoever made it,
 * so a process-wide display stays until eglctx_shutdown, one on a connection goes with its last
 * user, and one that other code initialised is never terminated. */
#ifndef EGLCTX_DISPLAY_H
#define EGLCTX_DISPLAY_H

#include "attribs.h"
#include "sites.h"

struct eglctx__display {
    struct eglctx__display *next;
    int users;
    bool ours_to_terminate;
    struct eglctx__library *library;
    const struct eglctx__egl *egl;
    struct eglctx__link *link;
    const struct eglctx__device *device;
    const char *label; /* of the device */
    EGLDisplay handle;
    eglctx__caps caps;
    struct eglctx__config *configs; /* NULL until eglctx__display_read_configs */
    size_t config_count;
};

/* NO_PLATFORM if the site cannot be reached; NO_DRIVER if EGL does not start on it. */
eglctx_result eglctx__display_acquire(struct eglctx__library *library,
                                      const struct eglctx__site *site, const eglctx_desc *desc,
                                      struct eglctx__display **out);
void eglctx__display_retain(struct eglctx__display *display);
void eglctx__display_release(struct eglctx__display *display); /* takes NULL */
void eglctx__display_free_unused(void);

eglctx_result eglctx__display_read_configs(struct eglctx__display *display);
/* Forgets the configs of an unused display if other code has terminated it since they were read. */
void eglctx__display_check_configs(struct eglctx__display *display);

/* Whether the display is known to run on this device. */
bool eglctx__display_uses(const struct eglctx__display *display,
                          const struct eglctx__device *device);

/* Asks the library for the site's EGLDisplay, in whichever way it understands. */
eglctx_result eglctx__check_platform(const struct eglctx__library *library,
                                     const struct eglctx__site *site, const eglctx_desc *desc);
eglctx_result eglctx__get_display(const struct eglctx__library *library,
                                  const struct eglctx__site *site, const struct eglctx__link *link,
                                  const intptr_t *extra, EGLDisplay *out);

#endif
