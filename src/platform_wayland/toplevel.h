/* A window's role straight from xdg-shell, with the compositor's decorations if it has any. */
#ifndef EGLCTX_WAYLAND_TOPLEVEL_H
#define EGLCTX_WAYLAND_TOPLEVEL_H

#include "platform_wayland/objects.h"

/* False if memory runs out. Destroy it even then. */
bool eglctx__toplevel_create(struct wayland_window *window);
void eglctx__toplevel_destroy(struct wayland_window *window);

void eglctx__toplevel_send_title(struct wayland_window *window);
void eglctx__toplevel_send_size(struct wayland_window *window);
void eglctx__toplevel_send_fullscreen(struct wayland_window *window);

#endif
