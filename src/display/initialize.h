/* eglInitialize and eglTerminate for one display, with all that goes with them. display.c decides
 * when, and holds its lock meanwhile. */
#ifndef EGLCTX_DISPLAY_INITIALIZE_H
#define EGLCTX_DISPLAY_INITIALIZE_H

#include "display/objects.h"

/* False if it has yet to be initialised, or other code has terminated it. That gives up our claim
 * to it: whoever initialises it next is the one to terminate it. */
bool eglctx__check_alive(struct eglctx__display *display);

/* For a display that is not alive. It becomes ours to terminate if `may_own`, and if other code has
 * not initialised it first. */
eglctx_result eglctx__initialize_display(struct eglctx__display *display, bool may_own);

void eglctx__terminate_display(struct eglctx__display *display);

#endif
