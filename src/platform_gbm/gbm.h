/* GBM: buffers straight from a DRM device, handed out or scanned out. */
#ifndef EGLCTX_GBM_GBM_H
#define EGLCTX_GBM_GBM_H

#include "window/platform.h"

extern const struct eglctx__platform eglctx__gbm_platform;

#endif
