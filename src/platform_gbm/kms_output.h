/* Choosing a connector, a mode and a CRTC. */
#ifndef EGLCTX_GBM_KMS_OUTPUT_H
#define EGLCTX_GBM_KMS_OUTPUT_H

#include "platform_gbm/objects.h"

/* EGLCTX_ERROR_NO_PLATFORM if the node has no outputs. */
eglctx_result eglctx__kms_check_card(int fd);

/* Sets the window's connector, crtc and mode, and its size to the mode's. */
eglctx_result eglctx__kms_choose_output(struct gbm_window *window, const eglctx_surface_desc *desc);

bool eglctx__kms_is_connected(const struct gbm_window *window);

#endif
