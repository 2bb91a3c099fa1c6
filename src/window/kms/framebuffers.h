/* A window's GBM buffers, as KMS framebuffers. All of it runs under the card's lock. */
#ifndef EGLCTX_WINDOW_KMS_FRAMEBUFFERS_H
#define EGLCTX_WINDOW_KMS_FRAMEBUFFERS_H

#include "platform_gbm/libgbm.h"
#include "window/kms/objects.h"

/* Returns errno. A buffer keeps its framebuffer from one frame to the next. */
int eglctx__kms_get_framebuffer(struct kms_window *window, struct gbm_bo *buffer, uint32_t *id);

bool eglctx__kms_can_scan_out(const struct kms_window *window, struct gbm_bo *buffer);

/* `buffer`, which may be NULL, is on the screen. The others go back to be drawn in. */
void eglctx__kms_set_shown(struct kms_window *window, struct gbm_bo *buffer);

/* Removing one that is on the screen turns the screen off. */
void eglctx__kms_remove_framebuffers(struct kms_window *window);

#endif
