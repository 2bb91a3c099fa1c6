/* EGL libraries: loaded once, never unloaded. */
#ifndef EGLCTX_DISPLAY_LIBRARY_H
#define EGLCTX_DISPLAY_LIBRARY_H

#include "base/khronos.h"
#include "display/devices.h"

struct eglctx__library {
    struct eglctx__library *next;
    int users;
    void *handle; /* two names can lead to one handle */
    struct eglctx__egl egl;
    const char *extensions; /* NULL before EGL_EXT_client_extensions */
    bool is_angle;
    struct eglctx__device_list *devices; /* NULL until eglctx__library_devices */
    char name[];
};

/* The file name that a request's library stands for. NULL, "system" and the words for the default
 * are the system's. */
const char *eglctx__library_file_name(const char *name);

eglctx_result eglctx__library_acquire(const char *name, struct eglctx__library **out);
/* The system's EGL, if someone in the process has loaded it already; else NULL. */
struct eglctx__library *eglctx__library_acquire_loaded_system(void);

#define EGLCTX_MAX_LOADED 8

struct eglctx__loaded_libraries {
    size_t count;
    struct eglctx__library *libraries[EGLCTX_MAX_LOADED];
};

/* Those that may have a context current: all that we have loaded, and the system's if anyone has.
 * ANGLE comes first, as it may run on the system's. Release each. */
struct eglctx__loaded_libraries eglctx__library_acquire_loaded(void);

void eglctx__library_retain(struct eglctx__library *library);
void eglctx__library_release(struct eglctx__library *library); /* takes NULL */
void eglctx__library_free_unused(void);

/* Whether a library that eglctx__library_acquire refused is a glvnd with no vendor behind it. */
bool eglctx__library_lacks_vendor(const char *name);

/* Lists them on the first call. NULL if memory runs out. */
const struct eglctx__device_list *eglctx__library_devices(struct eglctx__library *library);

/* eglctx__fail_egl, with the library's pending error. */
eglctx_result eglctx__library_fail(const struct eglctx__library *library, eglctx_result result,
                                   const char *call);

#endif
