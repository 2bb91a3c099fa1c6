/* What the core asks of the operating system. os_win32.c provides all of it; so does os_posix.c,
 * with os_linux.c or os_portable.c. */
#ifndef EGLCTX_BASE_OS_H
#define EGLCTX_BASE_OS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/build_config.h"

#if EGLCTX_WIN32
typedef struct {
    void *srwlock;
} eglctx__mutex;
#elif EGLCTX_LINUX
#include <pthread.h>
typedef pthread_mutex_t eglctx__mutex;
#else
#include <pthread.h>
typedef struct {
    _Atomic bool is_made;
    pthread_mutex_t native;
} eglctx__mutex;
#endif

/* All zeros is an unlocked mutex. */
void eglctx__os_lock(eglctx__mutex *mutex);
void eglctx__os_unlock(eglctx__mutex *mutex);
void eglctx__os_finish_mutex(eglctx__mutex *mutex); /* before its memory is freed */

/* Counts the things that a forked child must not touch, and tells such a child that it is one. */
void eglctx__os_count_fork_hazards(int change);
bool eglctx__os_is_unsafe_child(void);
/* False spares that question, which is a system call. It misses only a child of a raw clone. */
bool eglctx__os_may_be_child(void);

/* How many this thread may run on. */
int eglctx__os_count_processors(void);

struct eglctx__callback {
    void (*run)(void);
};

/* Comes before a driver is loaded, so that our callback runs before the driver's own. */
void eglctx__os_prepare_thread_end(void);
/* Runs the callback when this thread ends, where the system allows it. NULL cancels that. */
void eglctx__os_at_thread_end(const struct eglctx__callback *callback);

/* Copies a variable as UTF-8, cut to fit. False if it is unset, or if the program is set-uid. */
bool eglctx__os_getenv(const char *name, char *value, size_t size);
int64_t eglctx__os_now_ms(void);
void eglctx__os_sleep_ms(int duration);

/* Without its folder; "" where windows need none. */
const char *eglctx__os_program_name(void);

#endif
