/* The seat, which says whether there is a keyboard and a pointer. */
#ifndef EGLCTX_WAYLAND_SEAT_H
#define EGLCTX_WAYLAND_SEAT_H

#include "platform_wayland/objects.h"

/* Before any window, whether or not a seat ever comes. */
void eglctx__wayland_init_input(struct wayland_connection *connection);
void eglctx__wayland_finish_input(struct wayland_connection *connection);

/* Starts listening to connection->seat. */
void eglctx__wayland_follow_seat(struct wayland_connection *connection);

#endif
