/* Opening DRM nodes, and being a card's master. */
#ifndef EGLCTX_GBM_NODE_H
#define EGLCTX_GBM_NODE_H

#include "platform_gbm/objects.h"

/* A card that is open already is shared. Opening one leaves its master as it was. */
eglctx_result eglctx__node_acquire(const char *path, struct gbm_node **out);
/* The card of the same GPU, which may be `node` itself. */
eglctx_result eglctx__node_acquire_card(const struct gbm_node *node, struct gbm_node **out);
void eglctx__node_release(struct gbm_node *node); /* takes NULL */

/* Loads the GBM driver on the first call. NULL if there is none. */
struct gbm_device *eglctx__node_device(struct gbm_node *node);

/* The rest run under card->lock. */

/* EGLCTX_ERROR_BUSY if another process is master. It may change card->kms_fd. */
eglctx_result eglctx__take_master(struct gbm_node *card);
bool eglctx__try_master(struct gbm_node *card); /* the same, with no message */

/* Says why this thread cannot drop master, if it cannot. */
eglctx_result eglctx__check_can_drop_master(const struct gbm_node *card);
/* No window may have a framebuffer. Returns whether we were master, and no longer are. */
bool eglctx__drop_master(struct gbm_node *card);

#endif
