/* Makes a surface ready for its next frame: the right size, zeroed if that is due, and with the
 * viewport that the header promises. Only on the thread that has the context bound. */
#ifndef EGLCTX_CONTEXT_READY_H
#define EGLCTX_CONTEXT_READY_H

#include "base/khronos.h"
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
eglctx_result eglctx__ready_first_frame(eglctx_context *context, struct eglctx__surface *surface,
                                        struct eglctx__view view);

/* The same for an EGL context that has just been verified, with context->bound. It also clears the
 * GL errors. */
eglctx_result eglctx__ready_new_context(eglctx_context *context);

/* Takes on a new size, and zeroes the surface if that is due. */
eglctx_result eglctx__ready_next_frame(struct eglctx__surface *surface);

/* Replaces an offscreen surface's pixels. */
eglctx_result eglctx__resize_offscreen(struct eglctx__surface *surface, int width, int height);

#endif
