/* A window's role straight from xdg-shell, with the compositor's decorations if it has any. */
#ifndef EGLCTX_WINDOW_WAYLAND_TOPLEVEL_H
#define EGLCTX_WINDOW_WAYLAND_TOPLEVEL_H

#include "window/common/model.h"
#include "window/wayland/objects.h"

/* False if memory runs out. Destroy it even then. */
bool eglctx__toplevel_create(struct wayland_window *window);
void eglctx__toplevel_destroy(struct wayland_window *window);

void eglctx__toplevel_send_title(struct wayland_window *window);
void eglctx__toplevel_request(struct wayland_window *window, enum eglctx__window_request request);

/* Sends what must go out in one commit with the frame that has been drawn. */
void eglctx__toplevel_before_frame(struct wayland_window *window);

#endif
