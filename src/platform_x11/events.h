/* From the server's events to a window's state. */
#ifndef EGLCTX_X11_EVENTS_H
#define EGLCTX_X11_EVENTS_H

#include "platform_x11/objects.h"

/* The platform's `pump`. */
bool eglctx__x11_pump(struct eglctx__connection *base);

void eglctx__x11_report_size(struct x11_window *window);

#endif
