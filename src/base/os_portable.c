/* The part of os.h that os_linux.c provides on Linux, for every other POSIX system. */
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/os.h"
#include "base/text.h"

/* All zeros is not a valid mutex on macOS or NetBSD, so each is initialised when it is first
 * locked. */
void eglctx__os_lock(eglctx__mutex *mutex) {
    static pthread_mutex_t making = PTHREAD_MUTEX_INITIALIZER;
    if (!mutex->is_made) {
        pthread_mutex_lock(&making);
        if (!mutex->is_made)
            mutex->is_made = pthread_mutex_init(&mutex->native, NULL) == 0;
        pthread_mutex_unlock(&making);
    }
    pthread_mutex_lock(&mutex->native);
}

void eglctx__os_unlock(eglctx__mutex *mutex) {
    pthread_mutex_unlock(&mutex->native);
}

void eglctx__os_finish_mutex(eglctx__mutex *mutex) {
    if (mutex->is_made)
        pthread_mutex_destroy(&mutex->native);
}

int eglctx__os_count_processors(void) {
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

static bool is_set_uid(void) {
#if defined(__APPLE__) || defined(__FreeBSD__)
    return issetugid();
#else
    return getuid() != geteuid() || getgid() != getegid();
#endif
}

bool eglctx__os_getenv(const char *name, char *value, size_t size) {
    const char *found = is_set_uid() ? NULL : getenv(name);
    value[0] = '\0';
    if (!found)
        return false;
    eglctx__append(value, size, "%s", found);
    return true;
}

const char *eglctx__os_program_name(void) {
#ifdef __FreeBSD__
    return getprogname();
#else
    return "";
#endif
}

size_t eglctx__list_drm_devices(struct eglctx__drm_device devices[EGLCTX_MAX_DRM_DEVICES]) {
    (void)devices;
    return 0;
}
