#include "display/thread_state.h"

static void save_one_binding(struct eglctx__thread_state *state, struct eglctx__library *library) {
    for (size_t i = 0; i < state->count; i++) {
        if (state->saved[i].library->handle == library->handle)
            return;
    }
    const struct eglctx__egl *egl = &library->egl;
    struct eglctx__binding binding = {.library = library};
    binding.api = egl->eglQueryAPI();
    binding.context = egl->eglGetCurrentContext();
    if (binding.context) {
        binding.display = egl->eglGetCurrentDisplay();
        binding.draw = egl->eglGetCurrentSurface(EGL_DRAW);
        binding.read = egl->eglGetCurrentSurface(EGL_READ);
    }
    eglctx__library_retain(library);
    state->saved[state->count] = binding;
    state->count++;
}

void eglctx__save_binding_beneath(struct eglctx__thread_state *state,
                                  const struct eglctx__library *library) {
    /* Under a current ANGLE context, the system's context is ANGLE's own business. */
    if (!library->is_angle || library->egl.eglGetCurrentContext())
        return;
    struct eglctx__library *system = eglctx__library_acquire_loaded_system();
    if (system)
        save_one_binding(state, system);
    eglctx__library_release(system);
}

void eglctx__save_binding(struct eglctx__thread_state *state, struct eglctx__library *library) {
    eglctx__save_binding_beneath(state, library);
    save_one_binding(state, library);
}

void eglctx__restore_thread_state(struct eglctx__thread_state *state) {
    for (size_t i = state->count; i > 0; i--) {
        const struct eglctx__binding *saved = &state->saved[i - 1];
        const struct eglctx__egl *egl = &saved->library->egl;
        egl->eglBindAPI(saved->api);
        if (saved->context && egl->eglGetCurrentContext() != saved->context)
            egl->eglMakeCurrent(saved->display, saved->draw, saved->read, saved->context);
    }
    eglctx__forget_thread_state(state);
}

void eglctx__forget_thread_state(struct eglctx__thread_state *state) {
    for (size_t i = 0; i < state->count; i++)
        eglctx__library_release(state->saved[i].library);
    state->count = 0;
}
