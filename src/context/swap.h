/* What showing a frame and exporting one have in common. */
#ifndef EGLCTX_CONTEXT_SWAP_H
#define EGLCTX_CONTEXT_SWAP_H

#include "context/surface.h"

/* One frame on its way through a platform. */
struct eglctx__swap {
    struct eglctx__surface *surface;
    const int32_t *damage;
    int damage_count;
    bool was_swapped; /* a platform may drop the frame instead */
};

/* eglctx__use_surface, which also fails unless the surface is bound on this thread, and its window
 * is still there. */
eglctx_result eglctx__use_bound_surface(const eglctx_surface *handle, struct eglctx__surface **out);

/* The eglctx__swap_function. `frame` is a struct eglctx__swap. */
eglctx_result eglctx__swap_buffers(void *frame);

/* Takes the swap's result, and readies the next frame. */
eglctx_result eglctx__end_frame(struct eglctx__surface *surface, eglctx_result result);

#endif
