#ifndef EGLCTX_CONTEXT_SURFACE_READBACK_H
#define EGLCTX_CONTEXT_SURFACE_READBACK_H

#include "context/surface.h"

/* Asks GL what the bound surface really is, and corrects the format and flags in its `info`. */
eglctx_result eglctx__read_surface(struct eglctx__surface *surface);

/* Fails if a multisampled offscreen surface does not hold a picture. It is for a new context alone,
 * with the surface bound, and leaves that cleared to zeros. */
eglctx_result eglctx__check_samples(const struct eglctx__surface *surface);

#endif
