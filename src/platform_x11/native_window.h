/* The caller's window, for which we get no events. */
#ifndef EGLCTX_X11_NATIVE_WINDOW_H
#define EGLCTX_X11_NATIVE_WINDOW_H

#include "platform_x11/objects.h"

/* The platform's `inspect`. */
eglctx_result eglctx__x11_inspect(struct eglctx__connection *base, const eglctx_surface_desc *desc,
                                  struct eglctx__config_request *request);

/* Reads its size, and reports that. */
eglctx_result eglctx__x11_attach_native_window(struct x11_window *window);

/* After each swap: notices that it has been destroyed. */
void eglctx__x11_watch_native_window(struct x11_window *window);
void eglctx__x11_stop_watching(struct x11_window *window);

#endif
