/* These are the platform's functions of the same names. */
#ifndef EGLCTX_X11_WINDOW_H
#define EGLCTX_X11_WINDOW_H

#include "window/platform.h"

eglctx_result eglctx__x11_create_window(struct eglctx__window *base,
                                        const eglctx_surface_desc *desc,
                                        const struct eglctx__config *config);
void eglctx__x11_destroy_window(struct eglctx__window *base);
eglctx_result eglctx__x11_request(struct eglctx__window *base, enum eglctx__window_request request);

#endif
