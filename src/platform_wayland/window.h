/* A wl_surface and the wl_egl_window on it. These are the platform's functions of the same names.
 */
#ifndef EGLCTX_WAYLAND_WINDOW_H
#define EGLCTX_WAYLAND_WINDOW_H

#include "window/platform.h"

eglctx_result eglctx__wayland_create_window(struct eglctx__window *base,
                                            const eglctx_surface_desc *desc,
                                            const struct eglctx__config *config);
void eglctx__wayland_destroy_window(struct eglctx__window *base);
eglctx_result eglctx__wayland_request(struct eglctx__window *base,
                                      enum eglctx__window_request request);
void eglctx__wayland_resize(struct eglctx__window *base, const struct eglctx__geometry *geometry);

#endif
