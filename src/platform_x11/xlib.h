/* Xlib only opens the connection, because EGL drivers want a Display. Its macros take many plain
 * words, so no other file sees its headers, and a Display is a void * to them. */
#ifndef EGLCTX_PLATFORM_X11_XLIB_H
#define EGLCTX_PLATFORM_X11_XLIB_H

#include <xcb/xcb.h>

#include "eglctx.h"

eglctx_result eglctx__xlib_load(void);

/* The display that the environment names, with XCB owning its events; or NULL. */
void *eglctx__xlib_open(void);
void eglctx__xlib_close(void *display, bool is_dead);

xcb_connection_t *eglctx__xlib_connection(void *display);
int eglctx__xlib_default_screen(void *display);

#endif
