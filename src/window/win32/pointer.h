#ifndef EGLCTX_WINDOW_WIN32_POINTER_H
#define EGLCTX_WINDOW_WIN32_POINTER_H

#include "window/common/objects.h"
#include "window/win32/objects.h"

/* True if the message needs no more handling. */
bool eglctx__win32_handle_pointer(struct win32_window *window, UINT message, WPARAM wparam,
                                  LPARAM lparam);

/* Carries out EGLCTX_REQUEST_CURSOR. */
void eglctx__win32_apply_cursor(struct win32_window *window);

/* The back end's `warp_pointer`. */
void eglctx__win32_warp_pointer(struct eglctx__window *base, int x, int y);

#endif
