/* loader.h for POSIX systems without glvnd, such as macOS and Android, and what os.h says of a
 * broken installation there. */
#include <dlfcn.h>

#include "base/error.h"
#include "base/loader.h"
#include "base/os.h"
#include "base/text.h"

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

void eglctx__describe_installation(enum eglctx__lack lack, char *text, size_t size) {
    (void)lack;
    eglctx__append(text, size, "%s", "");
}
