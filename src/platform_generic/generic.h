/* Whatever eglGetDisplay gives, with the caller's windows passed on as they are. */
#ifndef EGLCTX_PLATFORM_GENERIC_GENERIC_H
#define EGLCTX_PLATFORM_GENERIC_GENERIC_H

#include "window/platform.h"

extern const struct eglctx__platform eglctx__generic_platform;

#endif
