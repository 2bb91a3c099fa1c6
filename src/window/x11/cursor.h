/* The pointer's pictures. */
#ifndef EGLCTX_WINDOW_X11_CURSOR_H
#define EGLCTX_WINDOW_X11_CURSOR_H

#include "window/x11/libxcb.h"
#include "window/x11/objects.h"

/* Made when it is first needed. XCB_NONE, the desktop's own, for EGLCTX_CURSOR_SHOWN. */
xcb_cursor_t eglctx__x11_cursor(struct x11_desktop *desktop, eglctx_cursor cursor);

/* The theme or the scale may have changed. */
void eglctx__x11_forget_cursors(struct x11_desktop *desktop);

#endif
