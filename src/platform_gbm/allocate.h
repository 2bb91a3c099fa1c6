/* Making a gbm_surface whose buffers are known to work, in a layout that their reader accepts. */
#ifndef EGLCTX_GBM_ALLOCATE_H
#define EGLCTX_GBM_ALLOCATE_H

#include "platform_gbm/objects.h"

/* Of the window's size. A window that has a card gets buffers that the card can show. */
eglctx_result eglctx__gbm_allocate(struct gbm_window *window, const eglctx_surface_desc *desc,
                                   uint32_t format);

#endif
