/* Frames that the program holds as dma-bufs. */
#ifndef EGLCTX_GBM_FRAMES_H
#define EGLCTX_GBM_FRAMES_H

#include "platform_gbm/objects.h"

/* The platform's `export_frame` and `release_frame`. */
eglctx_result eglctx__gbm_export_frame(struct eglctx__window *base, eglctx__swap_function *swap,
                                       void *frame, eglctx_frame **out);
bool eglctx__gbm_release_frame(struct eglctx__window *base, const eglctx_frame *frame);

void eglctx__gbm_release_all_frames(struct gbm_window *window);

#endif
