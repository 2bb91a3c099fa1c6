/* All that the core asks of the operating system. */
#ifndef EGLCTX_OS_H
#define EGLCTX_OS_H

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

#ifdef _MSC_VER
#define EGLCTX_THREAD_LOCAL __declspec(thread)
#define EGLCTX_PRINTF(format_at, arguments_at)
#else
#define EGLCTX_THREAD_LOCAL _Thread_local
#define EGLCTX_PRINTF(format_at, arguments_at)                                                     \
    __attribute__((format(printf, format_at, arguments_at)))
#endif

#define EGLCTX_COUNT(array) (sizeof(array) / sizeof((array)[0]))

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

/* Sleeps until it is signalled or the window system has something. */
struct eglctx__waiter {
    int fd, signal_fd; /* -1 on Windows */
    void *event;       /* only on Windows */
};
/* Finish it even if this fails. */
bool eglctx__os_waiter_init(struct eglctx__waiter *waiter, const int fds[2]);
void eglctx__os_waiter_finish(struct eglctx__waiter *waiter);
void eglctx__os_waiter_signal(struct eglctx__waiter *waiter, bool on);
void eglctx__os_waiter_wait(struct eglctx__waiter *waiter, int timeout_ms);

/* One GPU as the kernel knows it. A name that is not known is empty. */
struct eglctx__drm_device {
    char card[32], render[32], pci[20], driver[32];
};
#define EGLCTX_MAX_DRM_DEVICES 64
size_t eglctx__os_list_drm(struct eglctx__drm_device devices[EGLCTX_MAX_DRM_DEVICES]);
bool eglctx__os_same_file(const char *a, const char *b);
/* EGLCTX_ERROR_NO_PLATFORM, with a remedy, if this user cannot open the node. */
eglctx_result eglctx__os_check_node(const char *path);

#endif
