/* What each EGL library has current on this thread, ours or not, so that it can be put back. */
#ifndef EGLCTX_DISPLAY_THREAD_STATE_H
#define EGLCTX_DISPLAY_THREAD_STATE_H

#include "display/library.h"

/* Starts as all zeros. */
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

/* Adds a library's binding to `state`, with the one beneath it. */
void eglctx__save_binding(struct eglctx__thread_state *state, struct eglctx__library *library);

/* Adds only what a call that binds nothing could still disturb: ANGLE binds contexts of the
 * system's EGL in order to make and destroy its own. */
void eglctx__save_binding_beneath(struct eglctx__thread_state *state,
                                  const struct eglctx__library *library);

/* Each of these ends `state`. */
void eglctx__restore_thread_state(struct eglctx__thread_state *state);
void eglctx__forget_thread_state(struct eglctx__thread_state *state);

#endif
