/* Files that are dropped on a window, by the XDND protocol. */
#ifndef EGLCTX_PLATFORM_X11_DROP_H
#define EGLCTX_PLATFORM_X11_DROP_H

#include "platform_x11/objects.h"

/* Sees every event. */
void eglctx__x11_handle_drag(struct x11_connection *connection, const xcb_generic_event_t *event);

/* At the end of each pump: reports a list that has come, or gives up on one. */
void eglctx__x11_finish_drop(struct x11_connection *connection);

#endif
