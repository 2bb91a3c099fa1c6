/* Files that are dropped on a window, by the XDND protocol. */
#ifndef EGLCTX_WINDOW_X11_DROP_H
#define EGLCTX_WINDOW_X11_DROP_H

#include "window/x11/libxcb.h"
#include "window/x11/objects.h"

/* Sees every event. */
void eglctx__x11_handle_drag(struct x11_desktop *desktop, const xcb_generic_event_t *event);

/* At the end of each pump: reports a list that has come, or gives up on one. */
void eglctx__x11_finish_drop(struct x11_desktop *desktop);

#endif
