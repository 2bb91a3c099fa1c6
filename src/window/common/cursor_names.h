/* What cursor themes call each shape, for Wayland and X11. */
#ifndef EGLCTX_WINDOW_COMMON_CURSOR_NAMES_H
#define EGLCTX_WINDOW_COMMON_CURSOR_NAMES_H

#include "eglctx.h"

/* The CSS name, then older ones, then NULL. For any cursor that shows. */
const char *const *eglctx__cursor_names(eglctx_cursor cursor);

/* XCURSOR_SIZE, or 0. */
int eglctx__user_cursor_size(void);

#define EGLCTX_DEFAULT_CURSOR_SIZE 24
#define EGLCTX_LARGEST_CURSOR_SIZE 256

#endif
