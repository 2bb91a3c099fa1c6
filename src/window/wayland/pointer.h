#ifndef EGLCTX_WINDOW_WAYLAND_POINTER_H
#define EGLCTX_WINDOW_WAYLAND_POINTER_H

#include "window/wayland/objects.h"

/* The seat has gained or lost its pointer. */
void eglctx__wayland_set_pointer(struct wayland_seat *seat, bool present);

/* Carries out EGLCTX_REQUEST_CURSOR. */
eglctx_result eglctx__wayland_apply_cursor(struct wayland_window *window);

#endif
