/* What makes a wl_surface a window: xdg-shell, directly or by way of libdecor. */
#ifndef EGLCTX_WINDOW_WAYLAND_ROLE_H
#define EGLCTX_WINDOW_WAYLAND_ROLE_H

#include "window/common/model.h"
#include "window/common/objects.h"
#include "window/wayland/objects.h"

/* Gives it a role, and waits to be told its size. Nothing shows until there is a buffer. */
eglctx_result eglctx__wayland_show(struct wayland_window *window);
void eglctx__wayland_hide(struct wayland_window *window);
eglctx_result eglctx__wayland_request_maximized(struct wayland_window *window);

/* These do nothing while it has no role. The first is the back end's `send_title`. */
void eglctx__wayland_send_title(struct eglctx__window *base);
void eglctx__wayland_request_of_role(struct wayland_window *window,
                                     enum eglctx__window_request request);

#endif
