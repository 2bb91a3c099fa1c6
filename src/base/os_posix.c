#include <poll.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

#include "base/os.h"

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

/* A key, not a thread_local destructor: one of those keeps a plug-in from being unloaded. */
static pthread_key_t thread_end_key;
static atomic_bool has_thread_end_key;

static void run_thread_end_callback(void *value) {
    const struct eglctx__callback *callback = value;
    callback->run();
}

static void create_thread_end_key(void) {
    has_thread_end_key = pthread_key_create(&thread_end_key, run_thread_end_callback) == 0;
}

/* Threads may outlive a plug-in that we are part of. */
__attribute__((destructor)) static void delete_thread_end_key(void) {
    if (atomic_exchange(&has_thread_end_key, false))
        pthread_key_delete(thread_end_key);
}

void eglctx__os_prepare_thread_end(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_thread_end_key);
}

void eglctx__os_at_thread_end(const struct eglctx__callback *callback) {
    if (has_thread_end_key)
        (void)pthread_setspecific(thread_end_key, callback);
}

int64_t eglctx__os_now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void eglctx__os_sleep_ms(int duration) {
    (void)poll(NULL, 0, duration);
}
