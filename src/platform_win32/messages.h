/* From window messages to a window's state. */
#ifndef EGLCTX_WIN32_MESSAGES_H
#define EGLCTX_WIN32_MESSAGES_H

#include "platform_win32/objects.h"

LRESULT CALLBACK eglctx__win32_procedure(HWND handle, UINT message, WPARAM wparam, LPARAM lparam);
void eglctx__win32_report_size(struct win32_window *window);

/* The platform's `pump`. Only for our own windows: the thread's other messages are the host's. */
bool eglctx__win32_pump(struct eglctx__connection *connection);

#endif
