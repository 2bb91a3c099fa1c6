/* What the library asks of the operating system. os_win32.c provides it on Windows. Elsewhere
 * os_posix.c does, with the help of the other files in this folder. */
#ifndef EGLCTX_BASE_OS_H
#define EGLCTX_BASE_OS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/build_config.h"
#include "base/compiler.h"
#include "eglctx.h"

/* ---- Processes, threads and time ---- */

#if EGLCTX_WIN32
typedef struct {
    void *srwlock;
} eglctx__mutex;
#else
#include <pthread.h>
typedef struct {
    _Atomic bool is_made; /* Linux has no need of this */
    pthread_mutex_t native;
} eglctx__mutex;
#endif

/* All zeros is an unlocked mutex. */
void eglctx__os_lock(eglctx__mutex *mutex);
bool eglctx__os_try_lock(eglctx__mutex *mutex);
void eglctx__os_unlock(eglctx__mutex *mutex);
void eglctx__os_finish_mutex(eglctx__mutex *mutex); /* before its memory is freed */

/* Counts the things that a forked child must not touch, and tells such a child that it is one. */
void eglctx__os_count_fork_hazards(int change);
bool eglctx__os_is_unsafe_child(void);
/* A quick test: if this is false, the system call above is not needed. It misses only the child of
 * a raw clone. */
bool eglctx__os_may_be_child(void);

/* Whether llvmpipe must have found only one processor, whichever thread it asked on. */
bool eglctx__os_has_one_processor(void);

/* Copies a variable as UTF-8, cut to fit. False if it is unset, or if the program is set-uid. */
bool eglctx__os_getenv(const char *name, char *value, size_t size);
/* A variable that the window system's own libraries read, even in a set-uid program; or NULL. */
const char *eglctx__os_desktop_variable(const char *name);

/* Fails with "`what`: " and the system's reason for its last failed call. */
eglctx_result eglctx__os_fail(eglctx_result result, const char *what);

int64_t eglctx__os_now_ms(void);
void eglctx__os_sleep_ms(int duration);

/* Returns the program's file name, or "" on a system whose windows need none. */
const char *eglctx__os_program_name(void);

/* ---- DRM devices ---- */

/* What /dev/dri and sysfs say about GPUs. Nothing here opens one, so nothing wakes up. */

#define EGLCTX_MAX_DRM_DEVICES 64

/* One GPU as the kernel knows it. A name that is not known is empty. */
struct eglctx__drm_device {
    char card[32];
    char render[32];
    char pci[20];
    char pci_id[12]; /* vendor and device, as "10de:2204" */
    char driver[32];
    bool has_outputs;
};

size_t
eglctx__list_drm_devices(struct eglctx__drm_device devices[EGLCTX_MAX_DRM_DEVICES]) EGLCTX_COLD;

/* Whether two paths lead to one node. */
bool eglctx__is_same_node(const char *a, const char *b);

/* Returns `result`, of an attempt to use the node. But if that failed and this user cannot open the
 * node, it fails with EGLCTX_ERROR_NO_PLATFORM and a remedy. `path` may be NULL. */
eglctx_result eglctx__explain_node(const char *path, eglctx_result result) EGLCTX_COLD;

/* ---- EGL and GL libraries ---- */

/* Loads an EGL library for good. NULL, with the reason as the error message, if it cannot be loaded
 * or would crash when called. */
void *eglctx__load_egl(const char *name) EGLCTX_COLD;

/* Whether someone has loaded the system's EGL already. It is quick enough for every frame. */
bool eglctx__system_egl_is_loaded(void);

eglctx_proc eglctx__find_symbol(void *library, const char *name);

/* The library that exports the core GL functions for an EGL library, or NULL. */
void *eglctx__load_gl_library(const char *egl_name, eglctx_version version);

/* ---- GLX and WGL ---- */

/* A host's context of GLX or WGL. eglctx makes no such context, but one gets in the way of EGL's.
 * All zeros means that none is current. */
struct eglctx__native_binding {
    void *display;
    void *context;
    uintptr_t draw, read;
};

/* It loads nothing: a program that has not loaded GLX or WGL has none. */
struct eglctx__native_binding eglctx__get_native_binding(void);

/* Makes it current again; with all zeros, releases the current one. False if that is refused. */
bool eglctx__set_native_binding(struct eglctx__native_binding binding);

/* Always false on Windows, where WGL does not keep EGL from binding. */
bool eglctx__glx_is_current(void);

/* ---- Broken installations ---- */

/* What a failed search did not get, from the least to the most. */
enum eglctx__lack {
    EGLCTX_LACKS_FEATURE, /* a driver works, and refused */
    EGLCTX_LACKS_GPU,     /* the GPU is out of reach, or only software works */
    EGLCTX_LACKS_DRIVER,  /* no driver starts */
    EGLCTX_LACKS_VENDOR   /* glvnd has no vendor's library at all */
};

/* Appends what is amiss with the system's EGL, as far as it bears on this lack. */
void eglctx__describe_installation(enum eglctx__lack lack, char *text, size_t size) EGLCTX_COLD;

/* ---- SIGPIPE, where there is X11 or Wayland ---- */

/* A write to a dead X server, or to a pipe whose reader has gone, raises SIGPIPE. These calls do
 * not nest. */

void eglctx__block_sigpipe(void);
/* With `discard`, one that was raised meanwhile is dropped. */
void eglctx__unblock_sigpipe(bool discard);

#endif
