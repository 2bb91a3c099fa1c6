/* EGL displays and their lifetimes. eglTerminate kills every context on a display, whoever made it,
 * so a process-wide display stays until eglctx_shutdown, one on a connection goes with its last
 * user, and one that other code initialised is never terminated. */
#ifndef EGLCTX_DISPLAY_DISPLAY_H
#define EGLCTX_DISPLAY_DISPLAY_H

#include "base/khronos.h"
#include "display/library.h"
#include "display/objects.h"
#include "platform/platform.h"
#include "rules/device.h"
#include "rules/display_plan.h"

/* NO_PLATFORM if the candidate cannot be reached; NO_DRIVER if EGL does not start on it. */
eglctx_result eglctx__display_acquire(struct eglctx__library *library,
                                      const struct eglctx__display_candidate *candidate,
                                      const eglctx_desc *desc,
                                      const struct eglctx__window_maker *maker,
                                      struct eglctx__display **out);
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

#endif
