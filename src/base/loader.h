/* Loading EGL and GL libraries. loader_posix.c and loader_win32.c each provide all of it. */
#ifndef EGLCTX_BASE_LOADER_H
#define EGLCTX_BASE_LOADER_H

#include "eglctx.h"

/* Loads an EGL library for good. NULL, with the reason as the error message, if it cannot be loaded
 * or would crash when called. */
void *eglctx__load_egl(const char *name);

/* Whether someone has loaded the system's EGL already. It is quick enough for every frame. */
bool eglctx__system_egl_is_loaded(void);

eglctx_proc eglctx__find_symbol(void *library, const char *name);

/* The library that exports the core GL functions for an EGL library, or NULL. */
void *eglctx__load_gl_library(const char *egl_name, eglctx_version version);

#endif
