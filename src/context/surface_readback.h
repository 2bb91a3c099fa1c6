#ifndef EGLCTX_CONTEXT_SURFACE_READBACK_H
#define EGLCTX_CONTEXT_SURFACE_READBACK_H

#include "context/surface.h"

/* Asks GL what the bound surface really is, and corrects the format and flags in its `info`. */
eglctx_result eglctx__read_surface(struct eglctx__surface *surface);

#endif
