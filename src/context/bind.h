/* Making one of our contexts this thread's current one. */
#ifndef EGLCTX_CONTEXT_BIND_H
#define EGLCTX_CONTEXT_BIND_H

#include "context/surface.h"

/* Checks a program's arguments, and finds the surface. `handle` may be NULL, and so may *surface.
 */
eglctx_result eglctx__check_bindable(eglctx_context *context, const eglctx_surface *handle,
                                     struct eglctx__surface **surface);

/* For arguments that have passed that check. */
eglctx_result eglctx__make_current(eglctx_context *context, struct eglctx__surface *surface);

/* Gives the surface a size that is already known, if its context is current on this thread. The
 * size then holds from the next frame, also in a program that never polls. */
eglctx_result eglctx__take_on_size(struct eglctx__surface *surface);

#endif
