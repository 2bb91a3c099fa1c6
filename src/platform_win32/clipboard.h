/* The clipboard, and files that are dropped on a window. */
#ifndef EGLCTX_PLATFORM_WIN32_CLIPBOARD_H
#define EGLCTX_PLATFORM_WIN32_CLIPBOARD_H

#include "platform_win32/objects.h"

/* The platform's functions of the same names. */
eglctx_result eglctx__win32_copy(struct eglctx__connection *connection, struct eglctx__clip *clip);
void eglctx__win32_start_paste(struct eglctx__connection *connection,
                               struct eglctx__transfer *transfer);

/* For WM_DROPFILES. */
void eglctx__win32_handle_drop(struct win32_window *window, WPARAM wparam);

#endif
