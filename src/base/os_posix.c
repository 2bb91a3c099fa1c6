/* The part of os.h that is the same on every POSIX system. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/error.h"
#include "base/loader.h"
#include "base/os.h"
#include "base/system_names.h"
#include "base/text.h"

/* ---- Processes, threads and time ---- */

/* All zeros is not a valid mutex on macOS or NetBSD, so each is initialised at its first use. */
static pthread_mutex_t *native_mutex(eglctx__mutex *mutex) {
    static pthread_mutex_t making = PTHREAD_MUTEX_INITIALIZER;
    if (EGLCTX_LINUX || mutex->is_made)
        return &mutex->native;
    pthread_mutex_lock(&making);
    if (!mutex->is_made)
        mutex->is_made = pthread_mutex_init(&mutex->native, NULL) == 0;
    pthread_mutex_unlock(&making);
    return &mutex->native;
}

void eglctx__os_lock(eglctx__mutex *mutex) {
    pthread_mutex_lock(native_mutex(mutex));
}

bool eglctx__os_try_lock(eglctx__mutex *mutex) {
    return pthread_mutex_trylock(native_mutex(mutex)) == 0;
}

void eglctx__os_unlock(eglctx__mutex *mutex) {
    pthread_mutex_unlock(&mutex->native);
}

void eglctx__os_finish_mutex(eglctx__mutex *mutex) {
    if (EGLCTX_LINUX || mutex->is_made)
        pthread_mutex_destroy(&mutex->native);
}

/* Atomic rather than locked: a child may inherit a lock that no thread of its own holds. */
static atomic_int fork_hazards;
static atomic_int fork_hazards_pid;

static atomic_bool may_be_child;

static void note_fork(void) {
    may_be_child = true;
}

/* The C library forgets this handler when a plug-in that we are part of is unloaded. */
static void watch_for_forks(void) {
    if (pthread_atfork(NULL, NULL, note_fork) != 0)
        may_be_child = true;
}

bool eglctx__os_may_be_child(void) {
    return may_be_child;
}

void eglctx__os_count_fork_hazards(int change) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, watch_for_forks);
    if (change > 0)
        fork_hazards_pid = getpid();
    fork_hazards += change;
}

bool eglctx__os_is_unsafe_child(void) {
    return fork_hazards > 0 && fork_hazards_pid != getpid();
}

bool eglctx__os_getenv(const char *name, char *value, size_t size) {
#if EGLCTX_LINUX
    const char *found = secure_getenv(name);
#elif defined(__APPLE__) || defined(__FreeBSD__)
    const char *found = issetugid() ? NULL : getenv(name);
#else
    const char *found = getuid() != geteuid() || getgid() != getegid() ? NULL : getenv(name);
#endif
    value[0] = '\0';
    eglctx__append(value, size, "%s", found ? found : "");
    return found != NULL;
}

const char *eglctx__os_desktop_variable(const char *name) {
    return getenv(name);
}

eglctx_result eglctx__os_fail(eglctx_result result, const char *what) {
    return eglctx__fail(result, "%s: %s", what, strerror(errno));
}

int64_t eglctx__os_now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void eglctx__os_sleep_ms(int duration) {
    int64_t end = eglctx__os_now_ms() + duration;
    while (duration > 0 && poll(NULL, 0, duration) < 0) /* a signal has cut it short */
        duration = (int)(end - eglctx__os_now_ms());
}

/* ---- DRM nodes ---- */

bool eglctx__is_same_node(const char *a, const char *b) {
    struct stat left;
    struct stat right;
    if (stat(a, &left) != 0 || stat(b, &right) != 0)
        return false;
    if (S_ISCHR(left.st_mode) && S_ISCHR(right.st_mode))
        return left.st_rdev == right.st_rdev;
    return left.st_dev == right.st_dev && left.st_ino == right.st_ino;
}

static bool group_may_use(const char *path) {
    struct stat node;
    return stat(path, &node) == 0 && node.st_mode & S_IRGRP && node.st_mode & S_IWGRP;
}

eglctx_result eglctx__explain_node(const char *path, eglctx_result result) {
    if (!path || !result || result == EGLCTX_ERROR_OUT_OF_MEMORY)
        return result;
    /* Only open can tell. A sandbox or Mesa's DRM shim may let it through, and not access. */
    int node = open(path, O_RDWR | O_CLOEXEC);
    if (node >= 0) {
        close(node);
        return result;
    }
    int error = errno;
    if (error == EACCES && group_may_use(path))
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "%s: permission denied; join its group (usually \"%s\")", path,
                            strstr(path, "renderD") ? "render" : "video");
    bool may_be_in_container = error == ENOENT || error == EPERM;
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s: %s%s", path,
                        error == EACCES ? "permission denied" : strerror(error),
                        may_be_in_container ? "; in a container, pass the device in" : "");
}

/* ---- EGL and GL libraries ---- */

static void name_sibling(char sibling[PATH_MAX], const char *path, const char *name) {
    int folder_length = (int)(eglctx__file_name(path) - path);
    sibling[0] = '\0';
    eglctx__append(sibling, PATH_MAX, "%.*s%s", folder_length, path, name);
}

static bool has_angle_inside(void *library) {
    return dlsym(library, "EGL_GetProcAddress") != NULL;
}

/* ANGLE's libEGL only forwards to the libGLESv2 beside it, and crashes if that does not load. */
static eglctx_result load_other_half_of_angle(void *library) {
    Dl_info egl;
    void *mark = dlsym(library, "eglCreateDeviceANGLE");
    if (!mark || has_angle_inside(library) || !dladdr(mark, &egl))
        return EGLCTX_OK;
    bool has_suffix = strstr(eglctx__file_name(egl.dli_fname), "libEGL_angle") != NULL;
    char path[PATH_MAX];
    name_sibling(path, egl.dli_fname,
                 has_suffix ? "libGLESv2_angle" EGLCTX_LIBRARY_SUFFIX
                            : "libGLESv2" EGLCTX_LIBRARY_SUFFIX);
    void *gles = eglctx__open_library(path, "ship ANGLE's two libraries in one folder");
    if (!gles)
        return EGLCTX_ERROR_NO_DRIVER;
    if (!has_angle_inside(gles))
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER,
                            "%s is not ANGLE's; ship ANGLE's two libraries in one folder", path);
    return EGLCTX_OK;
}

void *eglctx__load_egl(const char *name) {
    const char *remedy = "install it (" EGLCTX_EGL_SOURCE ")";
    if (strcmp(name, EGLCTX_SYSTEM_LIBRARY) != 0)
        remedy = "correct the name, or name none to get the system's EGL (" EGLCTX_EGL_SOURCE ")";
    void *library = eglctx__open_library(name, remedy);
    if (!library || load_other_half_of_angle(library))
        return NULL;
    return library;
}

bool eglctx__system_egl_is_loaded(void) {
    static struct eglctx__watched_library system = {.name = EGLCTX_SYSTEM_LIBRARY};
    return eglctx__find_loaded(&system) != NULL;
}

eglctx_proc eglctx__find_symbol(void *library, const char *name) {
    void *address = dlsym(library, name);
    eglctx_proc function;
    memcpy(&function, &address, sizeof function);
    return function;
}

static const char *gl_library_name(eglctx_version version) {
    if (version.api != EGLCTX_GLES)
        return EGLCTX_GL_LIBRARY;
    return version.major == 1 ? EGLCTX_GLES_1_LIBRARY : EGLCTX_GLES_LIBRARY;
}

void *eglctx__load_gl_library(const char *egl_name, eglctx_version version) {
    const char *name = gl_library_name(version);
    if (strchr(egl_name, '/')) {
        char sibling[PATH_MAX];
        name_sibling(sibling, egl_name, name);
        void *library = eglctx__dlopen(sibling);
        if (library)
            return library;
    }
    return eglctx__dlopen(name);
}

/* ---- GLX ---- */

typedef void *glx_get_pointer(void);
typedef unsigned long glx_get_drawable(void);
typedef int glx_make_current(void *display, unsigned long draw, unsigned long read, void *context);

/* A system without glvnd has GLX in libGL. */
static void *find_glx(void) {
    static struct eglctx__watched_library glx = {.name = "libGLX.so.0"};
    static struct eglctx__watched_library gl = {.name = "libGL.so.1"};
    void *library = eglctx__find_loaded(&glx);
    return library ? library : eglctx__find_loaded(&gl);
}

static void *get_glx_pointer(void *glx, const char *function) {
    glx_get_pointer *get = (glx_get_pointer *)eglctx__find_symbol(glx, function);
    return get ? get() : NULL;
}

static unsigned long get_glx_drawable(void *glx, const char *function) {
    glx_get_drawable *get = (glx_get_drawable *)eglctx__find_symbol(glx, function);
    return get ? get() : 0;
}

struct eglctx__native_binding eglctx__get_native_binding(void) {
    struct eglctx__native_binding binding = {0};
    void *glx = find_glx();
    if (glx)
        binding.context = get_glx_pointer(glx, "glXGetCurrentContext");
    if (!binding.context)
        return binding;
    binding.display = get_glx_pointer(glx, "glXGetCurrentDisplay");
    binding.draw = get_glx_drawable(glx, "glXGetCurrentDrawable");
    binding.read = get_glx_drawable(glx, "glXGetCurrentReadDrawable");
    return binding;
}

bool eglctx__set_native_binding(struct eglctx__native_binding binding) {
    struct eglctx__native_binding current = eglctx__get_native_binding();
    if (current.context == binding.context && current.draw == binding.draw &&
        current.read == binding.read)
        return true;
    glx_make_current *make_current =
        (glx_make_current *)eglctx__find_symbol(find_glx(), "glXMakeContextCurrent");
    void *display = binding.context ? binding.display : current.display;
    return make_current && make_current(display, binding.draw, binding.read, binding.context);
}

bool eglctx__glx_is_current(void) {
    return eglctx__get_native_binding().context != NULL;
}
