/* Windows. No lock is held around its calls, because they call the window procedure back. */
#ifndef EGLCTX_WIN32_WIN32_H
#define EGLCTX_WIN32_WIN32_H

#include "window/platform.h"

extern const struct eglctx__platform eglctx__win32_platform;

#endif
