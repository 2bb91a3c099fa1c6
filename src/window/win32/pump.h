/* Taking messages off the thread's queue. */
#ifndef EGLCTX_WINDOW_WIN32_PUMP_H
#define EGLCTX_WINDOW_WIN32_PUMP_H

#include "window/common/objects.h"

/* The back end's `pump`, for our own windows alone: it also runs inside eglctx_swap. */
bool eglctx__win32_pump(struct eglctx__desktop *desktop);

/* The back end's `serve_thread`. Where the thread shows no window but ours, it has no other loop to
 * count on. Its thread messages and its WM_QUIT stay in the queue all the same. */
int64_t eglctx__win32_serve_thread(struct eglctx__desktop *desktop);

#endif
