/* What the server and the window manager say of a window of ours. */
#ifndef EGLCTX_WINDOW_X11_STATE_H
#define EGLCTX_WINDOW_X11_STATE_H

#include "window/x11/objects.h"

/* Reports the size and the states that were last noted. */
void eglctx__x11_report(struct x11_window *window);

/* These ask the server. */
void eglctx__x11_read_states(struct x11_window *window);
bool eglctx__x11_is_withdrawn(const struct x11_window *window);
void eglctx__x11_hold_first_fullscreen(struct x11_window *window);

#endif
