/* The X11 platform. All but opening the connection goes through XCB, which has no process-wide
 * error handler to fight the host for, and never calls exit. */
#ifndef EGLCTX_PLATFORM_X11_X11_H
#define EGLCTX_PLATFORM_X11_X11_H

#include <xcb/xcb.h>

#include "platform/platform.h"

struct x11_connection {
    struct eglctx__connection base;
    xcb_connection_t *xcb;
    const xcb_screen_t *screen;
};

/* The reply to the request whose cookie has this sequence, or NULL. Free it with free. */
void *eglctx__xcb_reply(xcb_connection_t *xcb, unsigned sequence);

/* EGLCTX_ERROR_DISCONNECTED if the connection has died. */
eglctx_result eglctx__xcb_status(xcb_connection_t *xcb);

/* Returns 0 if the visual has a palette, or does not exist. A config's layout is this depth. */
uint8_t eglctx__x11_depth_of(const struct eglctx__connection *connection, xcb_visualid_t visual);

/* The `present` of the caller's windows and of eglctx's own. */
eglctx_result eglctx__x11_present(struct eglctx__drawable *drawable, eglctx__swap_function *swap,
                                  void *frame);

/* ---- xlib.c ---- */

/* Xlib only opens the connection, because EGL drivers want a Display. Its macros take many plain
 * words, so no other file sees its headers, and a Display is a void * to them. */

eglctx_result eglctx__xlib_load(void);

/* The display that the environment names, with XCB owning its events; or NULL. */
void *eglctx__xlib_open(void);
void eglctx__xlib_close(void *display, bool is_dead);

xcb_connection_t *eglctx__xlib_connection(void *display);
int eglctx__xlib_default_screen(void *display);

#endif
