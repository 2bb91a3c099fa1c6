/* Seats, which come and go. Any of them may have a keyboard and a pointer. */
#ifndef EGLCTX_PLATFORM_WAYLAND_SEAT_H
#define EGLCTX_PLATFORM_WAYLAND_SEAT_H

#include "platform_wayland/objects.h"

/* `name` and `version` are those of a wl_seat global. */
void eglctx__wayland_add_seat(struct wayland_connection *connection, uint32_t name,
                              uint32_t version);
/* Does nothing if the global is no seat. */
void eglctx__wayland_remove_seat(struct wayland_connection *connection, uint32_t name);
void eglctx__wayland_remove_seats(struct wayland_connection *connection);

/* Before a window is destroyed. */
void eglctx__wayland_forget_window(struct wayland_window *window);

#endif
