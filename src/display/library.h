/* EGL libraries and their devices. A library is never unloaded, and its record stays too. */
#ifndef EGLCTX_DISPLAY_LIBRARY_H
#define EGLCTX_DISPLAY_LIBRARY_H

#include "base/thread.h"
#include "rules/quirks.h"

struct eglctx__device_list {
    struct eglctx__device_list *older;
    size_t count;
    struct eglctx__device devices[];
};

typedef eglctx_proc EGLCTX_CALL eglctx__finder(const char *name);

struct eglctx__library {
    struct eglctx__library *next;
    void *handle; /* two names can lead to one handle; for a linked EGL it is only a mark */
    eglctx__finder *linked; /* the program's egl_get_proc_address, or NULL */
    struct eglctx__egl egl;
    const char *extensions; /* NULL before EGL_EXT_client_extensions */
    bool is_angle; /* its devices are back ends, which it takes as attributes of a display */
    eglctx__quirks quirks;                             /* those that all its displays have */
    struct eglctx__device_list *EGLCTX_ATOMIC devices; /* NULL until eglctx__library_devices */
    EGLCTX_ATOMIC bool knows_devices; /* they have been listed since the last eglctx_shutdown */
    char name[];
};

/* Whether it runs on top of the system's EGL, GLX or WGL, and binds their contexts. */
static inline bool eglctx__binds_native_context(const struct eglctx__library *library) {
    return library->quirks & EGLCTX_QUIRK_BINDS_NATIVE_CONTEXT;
}

/* These two are for one of a request's libraries. NULL, "system" and the words for the default
 * stand for the system's file name. */
const char *eglctx__library_name(const eglctx_desc *desc, size_t index);
eglctx_result eglctx__load_library(const eglctx_desc *desc, size_t index,
                                   struct eglctx__library **out) EGLCTX_COLD;

/* The system's EGL, if someone in the process has loaded it already and it works; else NULL. */
struct eglctx__library *eglctx__loaded_system_library(void);

struct eglctx__loaded_libraries {
    size_t count;
    struct eglctx__library *libraries[EGLCTX_MAX_LOADED];
};

/* The libraries that may have a context current: all that eglctx has loaded, and the system's if
 * anyone has. Those that run on top of the system's come first. */
struct eglctx__loaded_libraries eglctx__loaded_libraries(void);

/* Lists them on the first call, and again after eglctx__outdate_devices. NULL if memory runs out.
 */
const struct eglctx__device_list *
eglctx__library_devices(struct eglctx__library *library) EGLCTX_COLD;
void eglctx__outdate_devices(void);

enum { EGLCTX_ASK_NAMES = 1 << 0, EGLCTX_ASK_UUID = 1 << 1, EGLCTX_ASK_CUDA_ORDINAL = 1 << 2 };

/* Returns a copy of the device, with the answers to these questions. To answer, Mesa 26 opens the
 * GPU and starts its driver, and NVIDIA's driver may start CUDA. */
struct eglctx__device eglctx__ask_device(const struct eglctx__library *library,
                                         const struct eglctx__device *listed, unsigned questions);

/* It asks the device only what the selector names. */
bool eglctx__is_selected(const struct eglctx__library *library, const struct eglctx__device *device,
                         const struct eglctx__selector *selector);

/* eglctx__fail_egl, with the library's pending error. */
eglctx_result eglctx__library_fail(const struct eglctx__library *library, eglctx_result result,
                                   const char *call);

#endif
