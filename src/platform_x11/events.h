/* From the server's events to a window's state. */
#ifndef EGLCTX_PLATFORM_X11_EVENTS_H
#define EGLCTX_PLATFORM_X11_EVENTS_H

#include "platform_x11/objects.h"

/* The platform's `pump`. */
bool eglctx__x11_pump(struct eglctx__connection *base);

#endif
