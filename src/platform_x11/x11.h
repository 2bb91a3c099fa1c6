#ifndef EGLCTX_X11_X11_H
#define EGLCTX_X11_X11_H

#include "window/platform.h"

extern const struct eglctx__platform eglctx__x11_platform;

#endif
