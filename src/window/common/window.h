/* The life of a window. */
#ifndef EGLCTX_WINDOW_COMMON_WINDOW_H
#define EGLCTX_WINDOW_COMMON_WINDOW_H

#include "window/common/objects.h"

/* For a back end's `destroy`. It drops the window's queued events too. */
void eglctx__remove_window(struct eglctx__window *window);

#endif
