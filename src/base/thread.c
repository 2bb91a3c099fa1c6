#include "base/thread.h"

#include "base/build_config.h"

#if EGLCTX_WIN32

/* Windows takes thread-local storage from the heap by itself. Its hook for a thread's end would
 * outlive a DLL that eglctx is linked into. */
static EGLCTX_THREAD_LOCAL struct eglctx__thread this_thread;

struct eglctx__thread *eglctx__thread(void) {
    return &this_thread;
}

struct eglctx__thread *eglctx__find_thread(void) {
    return &this_thread;
}

void eglctx__at_thread_end(struct eglctx__thread *thread,
                           void (*callback)(struct eglctx__thread *thread)) {
    thread->at_end = callback;
}

#else

#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

/* A thread's state is the value of one of these two keys. An idle thread's is freed by libc's own
 * `free`, so that such a thread never calls into a plug-in that is being unloaded. */
static pthread_key_t idle_key, busy_key;
static _Atomic bool has_keys;
static _Atomic long states_made;

/* The state of a busy thread, which is quicker to reach here, and still there once the keys have
 * been deleted at exit. Without keys, an idle thread's state is here too. */
static EGLCTX_THREAD_LOCAL struct eglctx__thread *local_thread;

/* This goes by the key's value, because macOS has freed the thread's local storage by now. */
static void end_busy_thread(void *value) {
    struct eglctx__thread *thread = value;
    local_thread = thread;
    thread->at_end(thread);
    local_thread = NULL;
    (void)pthread_setspecific(idle_key, NULL);
    free(thread);
}

/* The keys are made before any driver is loaded, so that their destructors run before its own. */
static void create_keys(void) {
    if (pthread_key_create(&busy_key, end_busy_thread) != 0)
        return;
    if (pthread_key_create(&idle_key, free) == 0)
        has_keys = true;
    else
        pthread_key_delete(busy_key);
}

/* This runs when a plug-in that eglctx is part of is unloaded, and at exit, when other threads may
 * still be using their state. So theirs is not freed here: the idle key stays, and frees it when
 * they end. A process has few keys, though, and a plug-in that is reloaded very often leaks the
 * memory instead. */
__attribute__((destructor)) static void delete_keys(void) {
    if (!has_keys)
        return;
    has_keys = false;
    pthread_key_delete(busy_key);

    void *own_state = pthread_getspecific(idle_key);
    (void)pthread_setspecific(idle_key, NULL);
    bool others_may_have_state = states_made > (own_state ? 1 : 0);
    free(own_state);
    if (!others_may_have_state || (size_t)idle_key >= PTHREAD_KEYS_MAX / 4)
        pthread_key_delete(idle_key);
}

struct eglctx__thread *eglctx__find_thread(void) {
    if (local_thread || !has_keys)
        return local_thread;
    struct eglctx__thread *thread = pthread_getspecific(idle_key);
    return thread ? thread : pthread_getspecific(busy_key);
}

/* The state outlives eglctx_shutdown, so it cannot come from the program's allocator. */
struct eglctx__thread *eglctx__thread(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    struct eglctx__thread *thread = eglctx__find_thread();
    if (thread)
        return thread;

    pthread_once(&once, create_keys);
    thread = calloc(1, sizeof *thread);
    states_made++;
    if (!has_keys) {
        local_thread = thread;
    } else if (thread && pthread_setspecific(idle_key, thread) != 0) {
        free(thread);
        return NULL;
    }
    return thread;
}

void eglctx__at_thread_end(struct eglctx__thread *thread,
                           void (*callback)(struct eglctx__thread *thread)) {
    if (callback == thread->at_end || !has_keys)
        return;
    if (pthread_setspecific(callback ? busy_key : idle_key, thread) != 0)
        return;
    (void)pthread_setspecific(callback ? idle_key : busy_key, NULL);
    thread->at_end = callback;
    local_thread = callback ? thread : NULL;
}

#endif
