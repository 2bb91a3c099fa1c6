/* The two platforms that need no connection: EGL does all of the work. */
#ifndef EGLCTX_HEADLESS_HEADLESS_H
#define EGLCTX_HEADLESS_HEADLESS_H

#include "window/platform.h"

extern const struct eglctx__platform eglctx__surfaceless_platform;
extern const struct eglctx__platform eglctx__device_platform;

#endif
