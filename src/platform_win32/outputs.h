/* Monitors. */
#ifndef EGLCTX_PLATFORM_WIN32_OUTPUTS_H
#define EGLCTX_PLATFORM_WIN32_OUTPUTS_H

#include "platform_win32/objects.h"

/* The platform's `list_outputs`. */
eglctx_result eglctx__win32_list_outputs(struct eglctx__output_list *list);

/* The one that the window names, or else the one that it is on. */
HMONITOR eglctx__win32_fullscreen_monitor(const struct win32_window *window);

#endif
