/* What we ask of the server and the window manager for a window of ours. Nothing here flushes. */
#ifndef EGLCTX_X11_REQUESTS_H
#define EGLCTX_X11_REQUESTS_H

#include "platform_x11/objects.h"

/* A length in window units, as pixels that the protocol has room for. */
int eglctx__x11_to_pixels(const struct x11_window *window, int units);

/* The class, and that it takes the focus and close requests. */
void eglctx__x11_send_identity(const struct x11_window *window);
void eglctx__x11_send_title(const struct x11_window *window);
void eglctx__x11_send_size_limits(const struct x11_window *window);
void eglctx__x11_send_size(const struct x11_window *window);
void eglctx__x11_send_fullscreen(struct x11_window *window, bool has_manager, bool is_mapped);
void eglctx__x11_send_withdrawal(const struct x11_window *window);

#endif
