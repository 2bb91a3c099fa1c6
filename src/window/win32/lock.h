/* Holding the pointer in a window, and measuring the mouse's own movement meanwhile. */
#ifndef EGLCTX_WINDOW_WIN32_LOCK_H
#define EGLCTX_WINDOW_WIN32_LOCK_H

#include "window/win32/objects.h"

/* Takes the lock or lets it go, as the window's cursor says. One that cannot be had now is taken at
 * a later call. */
void eglctx__win32_update_lock(struct win32_window *window);
void eglctx__win32_unlock(struct win32_window *window);

/* After the window has moved, or changed its size. */
void eglctx__win32_confine(struct win32_window *window);

/* For WM_INPUT and WM_MOUSEMOVE. */
void eglctx__win32_handle_raw_input(struct win32_window *window, LPARAM lparam);
void eglctx__win32_handle_locked_move(struct win32_window *window);

#endif
