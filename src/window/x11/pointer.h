#ifndef EGLCTX_WINDOW_X11_POINTER_H
#define EGLCTX_WINDOW_X11_POINTER_H

#include "window/common/objects.h"
#include "window/x11/libxcb.h"
#include "window/x11/objects.h"

/* A button, motion, or the pointer's coming or going. Their events agree as far as `state`. */
void eglctx__x11_handle_pointer(struct x11_window *window, int type,
                                const xcb_generic_event_t *event);

/* Carries out EGLCTX_REQUEST_CURSOR. */
void eglctx__x11_apply_cursor(struct x11_window *window);

/* The back end's `warp_pointer`. */
void eglctx__x11_warp_pointer(struct eglctx__window *base, int x, int y);

#endif
