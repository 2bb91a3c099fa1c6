/* What we ask of the server and the window manager for a window of ours. Nothing here flushes. */
#ifndef EGLCTX_WINDOW_X11_REQUESTS_H
#define EGLCTX_WINDOW_X11_REQUESTS_H

#include "platform/platform.h"
#include "window/x11/libxcb.h"
#include "window/x11/objects.h"

/* The wanted size, as pixels that the protocol has room for. */
struct eglctx__size eglctx__x11_wanted_pixels(const struct x11_window *window);

/* Whose it is, and that it takes the focus, close requests and pings. */
void eglctx__x11_send_identity(const struct x11_window *window);
void eglctx__x11_send_title(const struct x11_window *window);
void eglctx__x11_send_size_limits(const struct x11_window *window);
void eglctx__x11_send_size(const struct x11_window *window);
void eglctx__x11_send_position(const struct x11_window *window, xcb_point_t position);

/* Before it is mapped. */
void eglctx__x11_send_first_states(const struct x11_window *window);
/* These need a window manager. */
void eglctx__x11_send_fullscreen(const struct x11_window *window);
void eglctx__x11_send_maximized(const struct x11_window *window);
void eglctx__x11_send_minimize(const struct x11_window *window);
void eglctx__x11_send_restore(const struct x11_window *window);
void eglctx__x11_send_withdrawal(const struct x11_window *window);
/* This is fullscreen without one. */
void eglctx__x11_cover(const struct x11_window *window, xcb_rectangle_t area);

/* This one does flush. */
void eglctx__x11_answer_ping(const struct x11_desktop *desktop,
                             const xcb_client_message_event_t *ping);

#endif
