#include "thread_state.h"

static void save_binding(struct eglctx__thread_state *state, struct eglctx__library *library) {
    for (size_t i = 0; i < state->count; i++)
        if (state->saved[i].library->handle == library->handle)
            return;
    const struct eglctx__egl *egl = &library->egl;
    struct eglctx__binding *saved = &state->saved[state->count++];
    *saved = (struct eglctx__binding){
        .library = library, .api = egl->eglQueryAPI(), .context = egl->eglGetCurrentContext()};
    if (saved->context) {
        saved->display = egl->eglGetCurrentDisplay();
        saved->draw = egl->eglGetCurrentSurface(EGL_DRAW);
        saved->read = egl->eglGetCurrentSurface(EGL_READ);
    }
    eglctx__library_retain(library);
}

static void save_system_binding(struct eglctx__thread_state *state) {
    struct eglctx__library *system = NULL;
    if (eglctx__os_system_egl_loaded() && !eglctx__library_acquire(EGLCTX_SYSTEM_EGL, &system))
        save_binding(state, system);
    eglctx__library_release(system);
}

void eglctx__save_thread_state(struct eglctx__thread_state *state,
                               struct eglctx__library *library) {
    /* Under a current ANGLE context, the system's context is ANGLE's own business. */
    if (library->is_angle && !library->egl.eglGetCurrentContext())
        save_system_binding(state);
    save_binding(state, library);
}

void eglctx__shield_thread_state(struct eglctx__thread_state *state,
                                 const struct eglctx__library *library) {
    state->count = 0;
    if (library->is_angle && !library->egl.eglGetCurrentContext())
        save_system_binding(state);
}

void eglctx__restore_thread_state(struct eglctx__thread_state *state) {
    for (size_t i = state->count; i--;) {
        const struct eglctx__binding *saved = &state->saved[i];
        const struct eglctx__egl *egl = &saved->library->egl;
        egl->eglBindAPI(saved->api);
        if (saved->context && egl->eglGetCurrentContext() != saved->context)
            egl->eglMakeCurrent(saved->display, saved->draw, saved->read, saved->context);
    }
    eglctx__forget_thread_state(state);
}

void eglctx__forget_thread_state(struct eglctx__thread_state *state) {
    while (state->count)
        eglctx__library_release(state->saved[--state->count].library);
}
