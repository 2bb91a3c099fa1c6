/* All that eglctx keeps for one thread. It lies on the heap, because the C library would carve
 * thread-local storage out of the stack of every thread in the program. */
#ifndef EGLCTX_BASE_THREAD_H
#define EGLCTX_BASE_THREAD_H

#include "base/error.h"
#include "base/khronos.h"
#include "base/os.h"

#define EGLCTX_MOST_ATTEMPTS 64
#define EGLCTX_MAX_PUSHES 16
#define EGLCTX_MAX_LOADED 8 /* EGL libraries whose bindings can be saved */

/* What was current on a thread; see display/binding.h. It starts as all zeros. Several saves can
 * add to it, and the first for each library counts. */
struct eglctx__saved_binding {
    bool is_complete; /* whatever is not saved here was not current */
    struct eglctx__native_binding native;
    size_t count;
    struct eglctx__egl_binding {
        struct eglctx__library *library;
        EGLenum api;
        EGLDisplay display;
        EGLContext context;
        EGLSurface draw, read;
    } bindings[EGLCTX_MAX_LOADED];
};

/* What an eglctx_push_current has put aside. */
struct eglctx__pushed {
    eglctx_context *context; /* this thread's, with a claim of its own; or NULL */
    eglctx_surface *surface; /* the pop looks it up again, and leaves it out if it was destroyed */
    bool was_bound;          /* rather than replaced by other code's context */
    struct eglctx__saved_binding other_code;
};

struct eglctx__thread {
    /* For base/error.c. */
    int32_t egl_error;
    char message[EGLCTX_MESSAGE_SIZE];

    /* For negotiation/report.c. */
    struct eglctx__record {
        size_t count; /* also of those that were not kept */
        bool has_several_libraries;
        eglctx_attempt attempts[EGLCTX_MOST_ATTEMPTS];
        size_t strings_used;
        char strings[2048]; /* they repeat a lot, so each is stored once */
    } record;

    /* For context/current.c. */
    uint64_t id; /* 0 until it is needed; unlike the system's ids, it is never used again */
    eglctx_context *current;
    size_t push_depth;
    struct eglctx__pushed pushes[EGLCTX_MAX_PUSHES];

    /* For context/present.c. */
    uint64_t paced_frames; /* swaps of seen windows, and rests */
    const eglctx_surface *last_seen_window;
    int64_t last_seen_at;

    void (*at_end)(struct eglctx__thread *thread);
};

/* Returns this thread's state, and makes it at the first call. NULL if memory runs out. */
struct eglctx__thread *eglctx__thread(void);

/* The same, but it makes none. */
struct eglctx__thread *eglctx__find_thread(void);

/* Runs the callback when this thread ends, except on Windows. NULL cancels that. */
void eglctx__at_thread_end(struct eglctx__thread *thread,
                           void (*callback)(struct eglctx__thread *thread));

#endif
