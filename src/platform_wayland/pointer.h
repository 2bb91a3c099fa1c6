#ifndef EGLCTX_WAYLAND_POINTER_H
#define EGLCTX_WAYLAND_POINTER_H

#include "platform_wayland/objects.h"

/* The seat has gained or lost its pointer. */
void eglctx__wayland_set_pointer(struct wayland_connection *connection, bool present);

/* Shows, hides or locks it, as window->base.cursor says. */
eglctx_result eglctx__wayland_apply_cursor(struct wayland_window *window);

#endif
