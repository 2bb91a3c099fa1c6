/* Per-monitor DPI for our own windows. The awareness of the process is the host's to choose, so
 * only the calling thread's is raised, and only while it is inside eglctx or the driver. Before
 * Windows 10, version 1607, all is at 96 dpi. */
#ifndef EGLCTX_WINDOW_WIN32_DPI_H
#define EGLCTX_WINDOW_WIN32_DPI_H

#include "platform/platform.h"
#include "window/win32/objects.h"

/* From the first window of ours on: the caller's windows are left in the caller's coordinates. */
void eglctx__win32_use_dpi(void);

/* The connection's `enter` and `leave`. */
void eglctx__win32_enter_dpi(struct eglctx__connection *connection);
void eglctx__win32_leave_dpi(struct eglctx__connection *connection);

float eglctx__win32_scale(HWND handle);
float eglctx__win32_monitor_scale(HMONITOR monitor); /* that a window of ours would have there */
/* In pixels and with its frame, for this size in window units. */
SIZE eglctx__win32_outer_size(HWND handle, int width, int height);

#endif
