/* Monitors. */
#ifndef EGLCTX_WINDOW_WIN32_OUTPUTS_H
#define EGLCTX_WINDOW_WIN32_OUTPUTS_H

#include "window/common/outputs.h"
#include "window/win32/objects.h"

/* The back end's `list_outputs`. */
eglctx_result eglctx__win32_list_outputs(struct eglctx__output_list *list);

/* The one that the window names, or else the one that it is on. */
HMONITOR eglctx__win32_fullscreen_monitor(const struct win32_window *window);

#endif
