/* From the server's events to a window's state. */
#ifndef EGLCTX_WINDOW_X11_EVENTS_H
#define EGLCTX_WINDOW_X11_EVENTS_H

#include "window/common/objects.h"

/* The back end's `pump`. */
bool eglctx__x11_pump(struct eglctx__desktop *base);

#endif
