/* The clipboard, and files that are dropped on a window. */
#ifndef EGLCTX_WINDOW_WIN32_CLIPBOARD_H
#define EGLCTX_WINDOW_WIN32_CLIPBOARD_H

#include "window/common/clip.h"
#include "window/common/objects.h"
#include "window/common/transfer.h"
#include "window/win32/objects.h"

/* The back end's functions of the same names. */
eglctx_result eglctx__win32_copy(struct eglctx__desktop *desktop, struct eglctx__clip *clip);
void eglctx__win32_start_paste(struct eglctx__desktop *desktop, struct eglctx__transfer *transfer);

/* For WM_DROPFILES. */
void eglctx__win32_handle_drop(struct win32_window *window, WPARAM wparam);

#endif
