/* For POSIX systems of whose loader we know no more than dlopen. */
#include <dlfcn.h>
#include <stddef.h>

#include "base/dynamic.h"
#include "base/error.h"

void *eglctx__dlopen(const char *name) {
    return dlopen(name, RTLD_LAZY | RTLD_LOCAL);
}

void *eglctx__open_library(const char *name, const char *if_missing) {
    void *library = eglctx__dlopen(name);
    if (!library)
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "cannot load %s (%.400s); %s", name, dlerror(),
                     if_missing);
    return library;
}

/* No ANGLE runs on another EGL here, and there is no glvnd for GLX to share with us. */
void *eglctx__find_loaded(struct eglctx__watched_library *library) {
    (void)library;
    return NULL;
}
