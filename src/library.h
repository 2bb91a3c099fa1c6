/* EGL libraries: loaded once, never unloaded. */
#ifndef EGLCTX_LIBRARY_H
#define EGLCTX_LIBRARY_H

#include "khronos.h"

struct eglctx__device;

struct eglctx__library {
    struct eglctx__library *next;
    int users;
    void *handle; /* two names can lead to one handle */
    struct eglctx__egl egl;
    const char *extensions; /* NULL before EGL_EXT_client_extensions */
    bool is_angle;
    struct eglctx__device *devices; /* NULL until eglctx__library_list_devices */
    size_t device_count;
    char name[];
};

/* `name` may be EGLCTX_SYSTEM_EGL. */
eglctx_result eglctx__library_acquire(const char *name, struct eglctx__library **out);
void eglctx__library_retain(struct eglctx__library *library);
void eglctx__library_release(struct eglctx__library *library); /* takes NULL */
void eglctx__library_free_unused(void);

const char *eglctx__library_real_name(const char *name);
eglctx_result eglctx__library_list_devices(struct eglctx__library *library);

/* eglctx__fail_egl, with the library's pending error. */
eglctx_result eglctx__library_fail(const struct eglctx__library *library, eglctx_result result,
                                   const char *call);

#endif
