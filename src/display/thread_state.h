/* What is current on this thread, ours or not, in each EGL library and in GLX or WGL, so that it
 * can be put back. */
#ifndef EGLCTX_DISPLAY_THREAD_STATE_H
#define EGLCTX_DISPLAY_THREAD_STATE_H

#include "base/khronos.h"
#include "base/native_gl.h"
#include "display/library.h"

/* Starts as all zeros. The first binding that is saved for a library is the one that is kept. */
struct eglctx__thread_state {
    bool is_whole; /* whatever is not saved here was not current */
    struct eglctx__native_binding native;
    size_t count;
    struct eglctx__binding {
        struct eglctx__library *library;
        EGLenum api;
        EGLDisplay display;
        EGLContext context;
        EGLSurface draw, read;
    } saved[EGLCTX_MAX_LOADED];
};

/* Adds a library's binding to `state`; for ANGLE, also that of the system's EGL, on which it runs.
 */
void eglctx__save_binding(struct eglctx__thread_state *state, struct eglctx__library *library);

/* Adds all that is current, and releases whatever would be in the way of a context of `next`. */
void eglctx__take_thread(struct eglctx__thread_state *state, struct eglctx__library *next);

/* For a call that binds nothing itself. ANGLE binds native contexts in order to make and destroy
 * its own, and where it cannot, its GL calls reach whichever context is current. */
void eglctx__shield_thread(struct eglctx__thread_state *state, struct eglctx__library *library,
                           EGLDisplay display);

/* Releases whatever would be in the way of a context of `next`, and saves nothing. */
void eglctx__vacate_thread(const struct eglctx__library *next);

/* The context of the system's EGL, GLX or WGL that is current, or NULL. */
void *eglctx__native_context(void);

/* Adds the binding of that context alone. */
void eglctx__save_native_binding(struct eglctx__thread_state *state);

/* Each of these ends `state`. False if something cannot be made current again. */
bool eglctx__restore_thread_state(struct eglctx__thread_state *state);
void eglctx__forget_thread_state(struct eglctx__thread_state *state);

#endif
