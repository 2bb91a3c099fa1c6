/* From window messages to a window's state. */
#ifndef EGLCTX_WINDOW_WIN32_MESSAGES_H
#define EGLCTX_WINDOW_WIN32_MESSAGES_H

#include "window/win32/objects.h"

LRESULT CALLBACK eglctx__win32_procedure(HWND handle, UINT message, WPARAM wparam, LPARAM lparam);

#endif
