/* No screen saver over a fullscreen window. */
#ifndef EGLCTX_WINDOW_X11_SCREEN_SAVER_H
#define EGLCTX_WINDOW_X11_SCREEN_SAVER_H

#include "window/common/objects.h"
#include "window/x11/objects.h"

/* Suspends the server's own, and power saving, or lets them run again. */
void eglctx__x11_update_screen_saver(struct x11_desktop *desktop);

/* After each frame. A desktop's screen saver goes by the server's idle time instead. */
void eglctx__x11_reset_idle_time(struct eglctx__desktop *base);

#endif
