/* A window's size and states: reading them, and asking for others. */
#ifndef EGLCTX_WINDOW_WIN32_STATE_H
#define EGLCTX_WINDOW_WIN32_STATE_H

#include "window/common/model.h"
#include "window/win32/objects.h"

void eglctx__win32_report(struct win32_window *window);

DWORD eglctx__win32_windowed_style(const struct win32_window *window);

/* Gives a window that is not shown the size and the fullscreen state that are wanted. */
void eglctx__win32_prepare(struct win32_window *window);

/* Any request but that for the cursor. */
void eglctx__win32_change(struct win32_window *window, enum eglctx__window_request request);

#endif
