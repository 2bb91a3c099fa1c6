/* Which of a card's windows have their screens. One has it while it is visible, our console is the
 * active one, and we can be DRM master; it has the focus while its monitor is there too. */
#ifndef EGLCTX_GBM_SCREENS_H
#define EGLCTX_GBM_SCREENS_H

#include "platform_gbm/objects.h"

/* Gives a new window its card and its output. Detach it even if this fails. */
eglctx_result eglctx__kms_attach(struct gbm_window *window, const eglctx_surface_desc *desc);
void eglctx__kms_detach(struct gbm_window *window);

eglctx_result eglctx__kms_set_visible(struct gbm_window *window, bool visible);

/* Its EGL surface is about to go. */
void eglctx__kms_drop_buffers(struct gbm_window *window);

/* Under the card's lock. Acts on console switches and on monitors that come and go. */
void eglctx__kms_update(struct gbm_node *card);

#endif
