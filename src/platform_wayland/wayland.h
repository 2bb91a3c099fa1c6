#ifndef EGLCTX_WAYLAND_WAYLAND_H
#define EGLCTX_WAYLAND_WAYLAND_H

#include "window/platform.h"

extern const struct eglctx__platform eglctx__wayland_platform;

#endif
