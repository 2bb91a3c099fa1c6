/* What each EGL library has current on this thread, ours or not, so that it can be put back. */
#ifndef EGLCTX_THREAD_STATE_H
#define EGLCTX_THREAD_STATE_H

#include "library.h"

struct eglctx__thread_state {
    size_t count;
    struct eglctx__binding {
        struct eglctx__library *library;
        EGLenum api;
        EGLDisplay display;
        EGLContext context;
        EGLSurface draw, read;
    } saved[6]; /* the current context's library, the four of a request, and the system's */
};

/* Adds a library to `state`, which starts as all zeros. ANGLE may draw through the system's EGL, so
 * that comes with it. */
void eglctx__save_thread_state(struct eglctx__thread_state *state, struct eglctx__library *library);

/* Starts `state` with only what a call that binds nothing could still disturb: ANGLE binds contexts
 * of the system's EGL in order to make and destroy its own. */
void eglctx__shield_thread_state(struct eglctx__thread_state *state,
                                 const struct eglctx__library *library);

/* Each of these ends `state`. */
void eglctx__restore_thread_state(struct eglctx__thread_state *state);
void eglctx__forget_thread_state(struct eglctx__thread_state *state);

#endif
