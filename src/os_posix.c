#include "os.h"

#include <dlfcn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <time.h>
#include <unistd.h>

#include "error.h"
#include "text.h"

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

void *eglctx__os_open_gl(const char *egl_name, eglctx_version version) {
    const char *name = version.api != EGLCTX_GLES ? "libGL.so.1"
                       : version.major == 1       ? "libGLESv1_CM.so.1"
                                                  : "libGLESv2.so.2";
    const char *slash = strrchr(egl_name, '/');
    void *library = NULL;
    if (slash) {
        char sibling[1024] = "";
        eglctx__append(sibling, sizeof sibling, "%.*s/%s", (int)(slash - egl_name), egl_name, name);
        library = dlopen(sibling, RTLD_LAZY | RTLD_LOCAL);
    }
    return library ? library : dlopen(name, RTLD_LAZY | RTLD_LOCAL);
}

bool eglctx__os_system_egl_loaded(void) {
    return dlopen(EGLCTX_SYSTEM_LIBRARY, RTLD_LAZY | RTLD_NOLOAD) != NULL;
}

static eglctx_proc find_loaded_glx(const char *name) {
    void *glx = dlopen("libGLX.so.0", RTLD_LAZY | RTLD_NOLOAD);
    return glx ? eglctx__os_symbol(glx, name) : NULL;
}

static void *current_glx_display(void) {
    void *(*get)(void) = (void *(*)(void))find_loaded_glx("glXGetCurrentDisplay");
    return get ? get() : NULL;
}

bool eglctx__os_glx_is_current(void) {
    return current_glx_display() != NULL;
}

void eglctx__os_release_glx(void *display) {
    int (*bind)(void *, unsigned long, void *) =
        (int (*)(void *, unsigned long, void *))find_loaded_glx("glXMakeCurrent");
    if (bind && display && current_glx_display() == display)
        bind(display, 0, NULL);
}

void eglctx__os_lock(eglctx__mutex *mutex) {
    pthread_mutex_lock(mutex);
}

void eglctx__os_unlock(eglctx__mutex *mutex) {
    pthread_mutex_unlock(mutex);
}

/* Atomic rather than locked: a child may inherit a lock that no thread of its own holds. */
static atomic_int fork_hazards, hazards_pid;

void eglctx__os_count_fork_hazards(int change) {
    if (change > 0)
        hazards_pid = getpid();
    fork_hazards += change;
}

bool eglctx__os_is_unsafe_child(void) {
    return fork_hazards > 0 && hazards_pid != getpid();
}

bool eglctx__os_getenv(const char *name, char *value, size_t size) {
    const char *found = secure_getenv(name);
    value[0] = '\0';
    if (found)
        eglctx__append(value, size, "%s", found);
    return found != NULL;
}

int64_t eglctx__os_now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

bool eglctx__os_waiter_init(struct eglctx__waiter *waiter, const int fds[2]) {
    waiter->fd = epoll_create1(EPOLL_CLOEXEC);
    waiter->signal_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    bool made = waiter->fd >= 0 && waiter->signal_fd >= 0;
    for (int i = 0; i < 3 && made; i++) {
        int fd = i < 2 ? fds[i] : waiter->signal_fd;
        struct epoll_event readable = {.events = EPOLLIN};
        made = fd < 0 || epoll_ctl(waiter->fd, EPOLL_CTL_ADD, fd, &readable) == 0;
    }
    return made;
}

void eglctx__os_waiter_finish(struct eglctx__waiter *waiter) {
    if (waiter->fd >= 0)
        close(waiter->fd);
    if (waiter->signal_fd >= 0)
        close(waiter->signal_fd);
}

void eglctx__os_waiter_signal(struct eglctx__waiter *waiter, bool on) {
    eventfd_t count;
    (void)(on ? eventfd_write(waiter->signal_fd, 1) : eventfd_read(waiter->signal_fd, &count));
}

void eglctx__os_waiter_wait(struct eglctx__waiter *waiter, int timeout_ms) {
    struct epoll_event ready;
    (void)epoll_wait(waiter->fd, &ready, 1, timeout_ms);
}
