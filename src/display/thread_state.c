#include "display/thread_state.h"

#include "base/khronos.h"
#include "base/native_gl.h"
#include "display/library.h"

static struct eglctx__binding *find_binding(struct eglctx__thread_state *state,
                                            const struct eglctx__library *library) {
    for (size_t i = 0; i < state->count; i++) {
        if (state->saved[i].library->handle == library->handle)
            return &state->saved[i];
    }
    return NULL;
}

static void save_one_binding(struct eglctx__thread_state *state, struct eglctx__library *library) {
    if (find_binding(state, library) || state->count == EGLCTX_MAX_LOADED)
        return;
    const struct eglctx__egl *egl = &library->egl;
    struct eglctx__binding binding = {.library = library};
    binding.api = egl->eglQueryAPI();
    /* In a library that came after the rest was saved, this could only be what ANGLE left. */
    if (!state->is_whole || library->is_angle)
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

static void save_system_binding(struct eglctx__thread_state *state) {
    struct eglctx__library *system = eglctx__library_acquire_loaded_system();
    if (system)
        save_one_binding(state, system);
    eglctx__library_release(system);
}

void eglctx__save_binding(struct eglctx__thread_state *state, struct eglctx__library *library) {
    /* Under a current ANGLE context, the native one is ANGLE's own business. */
    if (library->is_angle && !library->egl.eglGetCurrentContext())
        save_system_binding(state);
    save_one_binding(state, library);
}

void *eglctx__native_context(void) {
    struct eglctx__library *system = eglctx__library_acquire_loaded_system();
    EGLContext context = system ? system->egl.eglGetCurrentContext() : NULL;
    eglctx__library_release(system);
    return context ? context : eglctx__get_native_binding().context;
}

void eglctx__save_native_binding(struct eglctx__thread_state *state) {
    save_system_binding(state);
    state->native = eglctx__get_native_binding();
}

static void release_loaded_libraries(const struct eglctx__loaded_libraries *loaded) {
    for (size_t i = 0; i < loaded->count; i++)
        eglctx__library_release(loaded->libraries[i]);
}

/* A bind replaces a context of its own library, so that one can stay. Not so with ANGLE, which
 * skips the native bind if it believes that it has made it already. */
static void release_contexts(const struct eglctx__loaded_libraries *loaded,
                             const struct eglctx__library *next) {
    for (size_t i = 0; i < loaded->count; i++) {
        const struct eglctx__library *library = loaded->libraries[i];
        const struct eglctx__egl *egl = &library->egl;
        bool can_stay = next && next->handle == library->handle && !library->is_angle;
        if (!can_stay && egl->eglGetCurrentContext())
            egl->eglMakeCurrent(egl->eglGetCurrentDisplay(), NULL, NULL, NULL);
    }
    (void)eglctx__set_native_binding((struct eglctx__native_binding){0});
}

void eglctx__take_thread(struct eglctx__thread_state *state, struct eglctx__library *next) {
    struct eglctx__loaded_libraries loaded = eglctx__library_acquire_loaded();
    for (size_t i = 0; i < loaded.count; i++)
        save_one_binding(state, loaded.libraries[i]);
    if (!state->is_whole)
        state->native = eglctx__get_native_binding();
    state->is_whole = true;
    release_contexts(&loaded, next);
    release_loaded_libraries(&loaded);
}

void eglctx__shield_thread(struct eglctx__thread_state *state, struct eglctx__library *library,
                           EGLDisplay display) {
    /* With a context of this display current, ANGLE puts things back by itself. */
    if (library->is_angle && library->egl.eglGetCurrentDisplay() != display)
        eglctx__take_thread(state, library);
}

void eglctx__vacate_thread(const struct eglctx__library *next) {
    struct eglctx__loaded_libraries loaded = eglctx__library_acquire_loaded();
    release_contexts(&loaded, next);
    release_loaded_libraries(&loaded);
}

static bool binding_is_current(const struct eglctx__binding *binding) {
    const struct eglctx__egl *egl = &binding->library->egl;
    return egl->eglGetCurrentContext() == binding->context &&
           egl->eglGetCurrentSurface(EGL_DRAW) == binding->draw &&
           egl->eglGetCurrentSurface(EGL_READ) == binding->read;
}

static bool restore_binding(const struct eglctx__binding *saved) {
    const struct eglctx__egl *egl = &saved->library->egl;
    if (egl->eglQueryAPI() != saved->api)
        egl->eglBindAPI(saved->api);
    if (!saved->context || binding_is_current(saved))
        return true;
    return egl->eglMakeCurrent(saved->display, saved->draw, saved->read, saved->context);
}

static bool restore_bindings(const struct eglctx__thread_state *state, bool of_angle) {
    bool is_restored = true;
    for (size_t i = 0; i < state->count; i++) {
        if (state->saved[i].library->is_angle == of_angle && !restore_binding(&state->saved[i]))
            is_restored = false;
    }
    return is_restored;
}

static const struct eglctx__library *first_to_bind(const struct eglctx__thread_state *state) {
    for (size_t i = 0; i < state->count; i++) {
        if (state->saved[i].context)
            return state->saved[i].library;
    }
    return NULL;
}

bool eglctx__restore_thread_state(struct eglctx__thread_state *state) {
    if (state->is_whole)
        eglctx__vacate_thread(first_to_bind(state));
    /* ANGLE goes first: it binds a native context of its own, which may be the one that was saved.
     */
    bool is_restored = restore_bindings(state, true);
    if (!restore_bindings(state, false))
        is_restored = false;
    if (state->native.context && !eglctx__set_native_binding(state->native))
        is_restored = false;
    eglctx__forget_thread_state(state);
    return is_restored;
}

void eglctx__forget_thread_state(struct eglctx__thread_state *state) {
    for (size_t i = 0; i < state->count; i++)
        eglctx__library_release(state->saved[i].library);
    state->count = 0;
    state->is_whole = false;
    state->native = (struct eglctx__native_binding){0};
}
