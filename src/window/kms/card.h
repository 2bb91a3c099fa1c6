/* The cards that have windows, and being a card's DRM master. */
#ifndef EGLCTX_WINDOW_KMS_CARD_H
#define EGLCTX_WINDOW_KMS_CARD_H

#include "platform_gbm/gbm.h"
#include "platform_gbm/libgbm.h"
#include "window/kms/objects.h"

eglctx_result eglctx__card_acquire(const char *path, struct kms_card **out);
/* The card of the same GPU as a node, which may be a render node. */
eglctx_result eglctx__card_acquire_for_node(const struct gbm_node *node, struct kms_card **out);
void eglctx__card_release(struct kms_card *card); /* takes NULL */

/* The next four run under card->lock. */
/* Fails with EGLCTX_ERROR_BUSY if another process is master. It may change card->kms_fd. */
eglctx_result eglctx__take_master(struct kms_card *card);
bool eglctx__try_master(struct kms_card *card); /* the same, with no message */
/* Says why this thread cannot drop master, if it cannot. */
eglctx_result eglctx__check_can_drop_master(const struct kms_card *card);
/* No window may have a framebuffer. Returns whether we were master, and no longer are. */
bool eglctx__drop_master(struct kms_card *card);

#endif
