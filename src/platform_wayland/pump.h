#ifndef EGLCTX_WAYLAND_PUMP_H
#define EGLCTX_WAYLAND_PUMP_H

#include "window/platform.h"

/* The platform's `pump`. */
bool eglctx__wayland_pump(struct eglctx__connection *base);

#endif
