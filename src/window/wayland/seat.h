/* Seats, which come and go. Any of them may have a keyboard and a pointer. */
#ifndef EGLCTX_WINDOW_WAYLAND_SEAT_H
#define EGLCTX_WINDOW_WAYLAND_SEAT_H

#include "window/wayland/objects.h"

/* `name` and `version` are those of a wl_seat global. */
void eglctx__wayland_add_seat(struct wayland_desktop *desktop, uint32_t name, uint32_t version);
/* Does nothing if the global is no seat. */
void eglctx__wayland_remove_seat(struct wayland_desktop *desktop, uint32_t name);
void eglctx__wayland_remove_seats(struct wayland_desktop *desktop);

/* Before a window is destroyed. */
void eglctx__wayland_forget_window(struct wayland_window *window);

#endif
