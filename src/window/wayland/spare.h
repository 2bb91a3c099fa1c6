/* libdecor's GTK plug-in prints a warning each time that it starts, after the first. So one
 * connection that has it is not closed, but kept for the next context. */
#ifndef EGLCTX_WINDOW_WAYLAND_SPARE_H
#define EGLCTX_WINDOW_WAYLAND_SPARE_H

#include "window/wayland/objects.h"

/* Sets the connection's `native` and the desktop's `libdecor`, if a live connection to the socket
 * that the environment names was kept. */
void eglctx__wayland_take_spare(struct wayland_desktop *desktop);

/* Closes those two, or keeps them. */
void eglctx__wayland_disconnect(struct wayland_desktop *desktop);

/* The back end's `shut_down`. */
void eglctx__wayland_close_spare(void);

#endif
