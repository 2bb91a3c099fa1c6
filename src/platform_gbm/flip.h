/* Putting a window's frames on its screen. */
#ifndef EGLCTX_GBM_FLIP_H
#define EGLCTX_GBM_FLIP_H

#include "platform_gbm/objects.h"

eglctx_result eglctx__kms_present(struct gbm_window *window, eglctx__swap_function *swap,
                                  void *frame);

#endif
