/* Asks a library for an EGLDisplay, in whichever way it understands. */
#ifndef EGLCTX_DISPLAY_EGL_DISPLAY_H
#define EGLCTX_DISPLAY_EGL_DISPLAY_H

#include "base/khronos.h"
#include "display/library.h"
#include "platform/platform.h"
#include "rules/device.h"

/* EGLCTX_ERROR_NO_PLATFORM if the library has no displays of this platform. */
eglctx_result eglctx__check_platform(const struct eglctx__library *library,
                                     const struct eglctx__platform *platform);

/* `device` and `extra`, the caller's attributes, may be NULL. */
eglctx_result eglctx__get_egl_display(const struct eglctx__library *library,
                                      const struct eglctx__connection *connection,
                                      const struct eglctx__device *device, const intptr_t *extra,
                                      EGLDisplay *out);

/* Whether it has no extension for any platform of ours, so that only eglGetDisplay is left. */
bool eglctx__offers_no_platform(const struct eglctx__library *library);

#endif
