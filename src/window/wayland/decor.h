/* A window's role by way of libdecor, for compositors that draw no decorations. */
#ifndef EGLCTX_WINDOW_WAYLAND_DECOR_H
#define EGLCTX_WINDOW_WAYLAND_DECOR_H

#include "window/common/model.h"
#include "window/wayland/objects.h"

/* False if libdecor cannot be had. */
bool eglctx__decor_create(struct wayland_window *window);
/* A window that has been on the screen must have lost its buffer first. */
void eglctx__decor_destroy(struct wayland_window *window);

void eglctx__decor_send_title(struct wayland_window *window);
void eglctx__decor_request(struct wayland_window *window, enum eglctx__window_request request);

#endif
