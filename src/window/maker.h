/* What the window maker is put together from. */
#ifndef EGLCTX_WINDOW_MAKER_H
#define EGLCTX_WINDOW_MAKER_H

#include "context/surface.h"
#include "window/common/window.h"

/* NULL if this build has no windows on the platform. */
const struct eglctx__backend *eglctx__find_backend(eglctx_platform id);

/* The window maker's `set_visible` and `set_size`. */
eglctx_result eglctx__set_window_visible(struct eglctx__surface *surface, bool visible);
eglctx_result eglctx__set_window_size(struct eglctx__surface *surface, struct eglctx__size size);

#endif
