/* What makes a wl_surface a window: xdg-shell, directly or by way of libdecor. */
#ifndef EGLCTX_PLATFORM_WAYLAND_ROLE_H
#define EGLCTX_PLATFORM_WAYLAND_ROLE_H

#include "platform_wayland/objects.h"

/* Gives it a role, and waits to be told its size. Nothing shows until there is a buffer. */
eglctx_result eglctx__wayland_show(struct wayland_window *window);
void eglctx__wayland_hide(struct wayland_window *window);
eglctx_result eglctx__wayland_request_maximized(struct wayland_window *window);

/* These do nothing while it has no role. The first is the platform's `send_title`. */
void eglctx__wayland_send_title(struct eglctx__window *base);
void eglctx__wayland_request_of_role(struct wayland_window *window,
                                     enum eglctx__window_request request);

#endif
