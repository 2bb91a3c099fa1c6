/* The pointer's picture. A Wayland client draws even the plain arrow itself. */
#ifndef EGLCTX_WINDOW_WAYLAND_CURSOR_H
#define EGLCTX_WINDOW_WAYLAND_CURSOR_H

#include "window/wayland/objects.h"

/* For the window under the pointer, if there is one. */
void eglctx__wayland_draw_cursor(struct wayland_seat *seat);
/* The same, if that window's scale has changed. */
void eglctx__wayland_rescale_cursor(struct wayland_seat *seat);
void eglctx__wayland_free_cursor(struct wayland_pointer *pointer);

#endif
