/* What the core asks of the operating system. os_posix.c and os_win32.c each provide all of it. */
#ifndef EGLCTX_BASE_OS_H
#define EGLCTX_BASE_OS_H

#include "eglctx.h"

#ifdef _WIN32
#define EGLCTX_SYSTEM_LIBRARY "libEGL.dll"
#define EGLCTX_LIBRARY_REMEDY "ship ANGLE's libEGL.dll and libGLESv2.dll beside the program"
#define EGLCTX_DRIVER_REMEDY "ship d3dcompiler_47.dll too, and update the graphics driver"
typedef struct {
    void *srwlock;
} eglctx__mutex;
#else
#include <pthread.h>
#define EGLCTX_SYSTEM_LIBRARY "libEGL.so.1"
#define EGLCTX_LIBRARY_REMEDY "install it (Debian: libegl1), or correct the path"
#define EGLCTX_DRIVER_REMEDY "install it (Debian: libgl1-mesa-dri) and check LIBGL_DRIVERS_PATH"
typedef pthread_mutex_t eglctx__mutex;
#endif

/* Loads a library for good. NULL, with the reason as the error message, if it cannot. */
void *eglctx__os_open(const char *name);
eglctx_proc eglctx__os_symbol(void *library, const char *name);
/* The library that exports the core GL functions for an EGL library, or NULL. */
void *eglctx__os_open_gl(const char *egl_name, eglctx_version version);
/* Whether ANGLE could be drawing through the system's EGL, which someone has already loaded. */
bool eglctx__os_system_egl_loaded(void);
bool eglctx__os_glx_is_current(void);
/* Releases this thread's GLX context, if it is on this X display. */
void eglctx__os_release_glx(void *display);

/* All zeros is an unlocked mutex. */
void eglctx__os_lock(eglctx__mutex *mutex);
void eglctx__os_unlock(eglctx__mutex *mutex);

/* Counts the things that a forked child must not touch, and tells such a child that it is one. */
void eglctx__os_count_fork_hazards(int change);
bool eglctx__os_is_unsafe_child(void);

/* Copies a variable as UTF-8, cut to fit. False if it is unset, or if the program is set-uid. */
bool eglctx__os_getenv(const char *name, char *value, size_t size);
int64_t eglctx__os_now_ms(void);

#endif
