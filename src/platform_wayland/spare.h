/* libdecor's GTK plug-in prints a warning each time that it starts, after the first. So one
 * connection that has it is not closed, but kept for the next context. */
#ifndef EGLCTX_PLATFORM_WAYLAND_SPARE_H
#define EGLCTX_PLATFORM_WAYLAND_SPARE_H

#include "platform_wayland/objects.h"

/* Sets connection->display and libdecor, if a live connection to this socket was kept. */
bool eglctx__wayland_take_spare(struct wayland_connection *connection);

/* Closes those two, or keeps them. */
void eglctx__wayland_disconnect(struct wayland_connection *connection);

/* The platform's `shut_down`. */
void eglctx__wayland_close_spare(void);

#endif
