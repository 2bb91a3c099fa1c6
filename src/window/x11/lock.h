/* Holding the pointer in a window, and measuring the mouse's own movement meanwhile. */
#ifndef EGLCTX_WINDOW_X11_LOCK_H
#define EGLCTX_WINDOW_X11_LOCK_H

#include "window/x11/libxcb.h"
#include "window/x11/objects.h"

/* Takes the lock or lets it go, as the window's cursor says. One that cannot be had is tried again
 * by the next function. */
void eglctx__x11_update_lock(struct x11_window *window);
void eglctx__x11_unlock(struct x11_window *window);

/* The server ends a grab by itself if the window is unmapped, or moves off the screen. */
void eglctx__x11_renew_lock(struct x11_window *window);

/* At the end of each pump. */
void eglctx__x11_keep_lock(struct x11_desktop *desktop);

/* Sees every event before the others do. True if it was motion of the locked pointer. */
bool eglctx__x11_lock_handles(struct x11_desktop *desktop, const xcb_generic_event_t *event);

#endif
