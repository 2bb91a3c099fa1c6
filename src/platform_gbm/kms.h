/* Owning a screen, and flipping frames onto it. */
#ifndef EGLCTX_GBM_KMS_H
#define EGLCTX_GBM_KMS_H

#include "platform_gbm/objects.h"

eglctx_result eglctx__kms_take_screen(struct gbm_window *window);
void eglctx__kms_give_up_screen(struct gbm_window *window);
void eglctx__kms_drop_buffers(struct gbm_window *window);
bool eglctx__kms_can_scan_out(const struct gbm_window *window, struct gbm_bo *buffer);
eglctx_result eglctx__kms_present(struct gbm_window *window, eglctx__swap_function *swap,
                                  void *frame);

#endif
