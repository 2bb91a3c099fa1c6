#include "base/os.h"

#include <dlfcn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/error.h"
#include "base/text.h"

void *eglctx__os_open(const char *name) {
    void *library = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "cannot load %s (%s)", name, dlerror());
    return library;
}

eglctx_proc eglctx__os_symbol(void *library, const char *name) {
    void *address = dlsym(library, name);
    eglctx_proc function;
    memcpy(&function, &address, sizeof function);
    return function;
}

static const char *gl_library_name(eglctx_version version) {
    if (version.api != EGLCTX_GLES)
        return "libGL.so.1";
    return version.major == 1 ? "libGLESv1_CM.so.1" : "libGLESv2.so.2";
}

void *eglctx__os_open_gl(const char *egl_name, eglctx_version version) {
    const char *name = gl_library_name(version);
    const char *slash = strrchr(egl_name, '/');
    if (slash) {
        char sibling[1024] = "";
        eglctx__append(sibling, sizeof sibling, "%.*s/%s", (int)(slash - egl_name), egl_name, name);
        void *library = dlopen(sibling, RTLD_LAZY | RTLD_LOCAL);
        if (library)
            return library;
    }
    return dlopen(name, RTLD_LAZY | RTLD_LOCAL);
}

bool eglctx__os_system_egl_loaded(void) {
    return dlopen(EGLCTX_SYSTEM_LIBRARY, RTLD_LAZY | RTLD_NOLOAD) != NULL;
}

static eglctx_proc find_loaded_glx(const char *name) {
    void *glx = dlopen("libGLX.so.0", RTLD_LAZY | RTLD_NOLOAD);
    return glx ? eglctx__os_symbol(glx, name) : NULL;
}

static void *current_glx_display(void) {
    typedef void *get_display_function(void);
    get_display_function *get_display =
        (get_display_function *)find_loaded_glx("glXGetCurrentDisplay");
    return get_display ? get_display() : NULL;
}

bool eglctx__os_glx_is_current(void) {
    return current_glx_display() != NULL;
}

void eglctx__os_release_glx(void *display) {
    typedef int make_current_function(void *display, unsigned long drawable, void *context);
    make_current_function *make_current =
        (make_current_function *)find_loaded_glx("glXMakeCurrent");
    if (make_current && display && current_glx_display() == display)
        make_current(display, 0, NULL);
}

void eglctx__os_lock(eglctx__mutex *mutex) {
    pthread_mutex_lock(mutex);
}

void eglctx__os_unlock(eglctx__mutex *mutex) {
    pthread_mutex_unlock(mutex);
}

/* Atomic rather than locked: a child may inherit a lock that no thread of its own holds. */
static atomic_int fork_hazards;
static atomic_int fork_hazards_pid;

void eglctx__os_count_fork_hazards(int change) {
    if (change > 0)
        fork_hazards_pid = getpid();
    fork_hazards += change;
}

bool eglctx__os_is_unsafe_child(void) {
    return fork_hazards > 0 && fork_hazards_pid != getpid();
}

bool eglctx__os_getenv(const char *name, char *value, size_t size) {
    const char *found = secure_getenv(name);
    value[0] = '\0';
    if (!found)
        return false;
    eglctx__append(value, size, "%s", found);
    return true;
}

int64_t eglctx__os_now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}
