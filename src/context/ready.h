/* Makes a surface ready for its next frame: the right size, zeroed if that is due, and with the
 * viewport that the header promises. Only on the thread that has the context bound. */
#ifndef EGLCTX_CONTEXT_READY_H
#define EGLCTX_CONTEXT_READY_H

#include "context/surface.h"

struct eglctx__box {
    GLint x, y, width, height;
};

struct eglctx__view {
    struct eglctx__box viewport, scissor;
};

struct eglctx__view eglctx__get_view(const eglctx_context *context);

/* For a context that has had no surface yet; `surface` may be NULL. Sets the viewport and scissor
 * box as in `view`, or to the whole surface where that has all zeros. */
eglctx_result eglctx__ready_first_frame(eglctx_context *context, eglctx_surface *surface,
                                        struct eglctx__view view);

/* Takes on a new size, and zeroes the surface if that is due. */
eglctx_result eglctx__ready_next_frame(eglctx_surface *surface);

/* Replaces an offscreen surface's pixels. */
eglctx_result eglctx__resize_offscreen(eglctx_surface *surface, int width, int height);

#endif
