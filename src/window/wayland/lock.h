/* Locking a seat's pointer in a window, and its relative motion. */
#ifndef EGLCTX_WINDOW_WAYLAND_LOCK_H
#define EGLCTX_WINDOW_WAYLAND_LOCK_H

#include "window/wayland/objects.h"

/* Locks it or lets it go, as the windows' cursors say. The compositor takes up a lock as soon as
 * the pointer is over the window and no drag is under way. */
void eglctx__wayland_update_lock(struct wayland_seat *seat);
void eglctx__wayland_unlock(struct wayland_seat *seat);

bool eglctx__wayland_can_lock(const struct wayland_desktop *desktop);

#endif
