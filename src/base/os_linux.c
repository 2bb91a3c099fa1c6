/* The part of os.h that Linux does better than POSIX says. os_portable.c has it for the rest. */
#include <errno.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/os.h"
#include "base/text.h"

void eglctx__os_lock(eglctx__mutex *mutex) {
    pthread_mutex_lock(mutex);
}

void eglctx__os_unlock(eglctx__mutex *mutex) {
    pthread_mutex_unlock(mutex);
}

void eglctx__os_finish_mutex(eglctx__mutex *mutex) {
    pthread_mutex_destroy(mutex);
}

int eglctx__os_count_processors(void) {
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

bool eglctx__os_getenv(const char *name, char *value, size_t size) {
    const char *found = secure_getenv(name);
    value[0] = '\0';
    if (!found)
        return false;
    eglctx__append(value, size, "%s", found);
    return true;
}

const char *eglctx__os_program_name(void) {
    return program_invocation_short_name;
}
