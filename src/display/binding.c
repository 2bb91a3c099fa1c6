#include "display/binding.h"

static const struct eglctx__egl_binding *find_binding(const struct eglctx__saved_binding *saved,
                                                      const struct eglctx__library *library) {
    for (size_t i = 0; i < saved->count; i++) {
        if (saved->bindings[i].library->handle == library->handle)
            return &saved->bindings[i];
    }
    return NULL;
}

EGLenum eglctx__saved_api(const struct eglctx__saved_binding *saved,
                          const struct eglctx__library *library) {
    const struct eglctx__egl_binding *binding = find_binding(saved, library);
    return binding ? binding->api : EGL_NONE;
}

static void save_one_binding(struct eglctx__saved_binding *saved, struct eglctx__library *library) {
    if (find_binding(saved, library) || saved->count == EGLCTX_MAX_LOADED)
        return;
    const struct eglctx__egl *egl = &library->egl;
    struct eglctx__egl_binding binding = {.library = library};
    binding.api = egl->eglQueryAPI();
    /* If everything was saved before the system's EGL was loaded, then a context of it can only be
     * one that a library on top of it has left behind. */
    if (!saved->is_complete || eglctx__binds_native_context(library))
        binding.context = egl->eglGetCurrentContext();
    if (binding.context) {
        binding.display = egl->eglGetCurrentDisplay();
        binding.draw = egl->eglGetCurrentSurface(EGL_DRAW);
        binding.read = egl->eglGetCurrentSurface(EGL_READ);
    }
    saved->bindings[saved->count] = binding;
    saved->count++;
}

static void save_system_binding(struct eglctx__saved_binding *saved) {
    struct eglctx__library *system = eglctx__loaded_system_library();
    if (system)
        save_one_binding(saved, system);
}

void *eglctx__native_context(void) {
    struct eglctx__library *system = eglctx__loaded_system_library();
    EGLContext context = system ? system->egl.eglGetCurrentContext() : NULL;
    return context ? context : eglctx__get_native_binding().context;
}

/* A bind replaces a context of its own library, so that one can stay. But a library that binds
 * native contexts must be released, or it would skip its next native bind. Returns whether any
 * context was released. */
static bool release_egl_contexts(const struct eglctx__loaded_libraries *loaded,
                                 const struct eglctx__library *next) {
    bool has_released = false;
    for (size_t i = 0; i < loaded->count; i++) {
        const struct eglctx__library *library = loaded->libraries[i];
        const struct eglctx__egl *egl = &library->egl;
        bool can_stay =
            next && next->handle == library->handle && !eglctx__binds_native_context(library);
        if (can_stay || !egl->eglGetCurrentContext())
            continue;
        egl->eglMakeCurrent(egl->eglGetCurrentDisplay(), NULL, NULL, NULL);
        has_released = true;
    }
    return has_released;
}

static void save_and_release_all(struct eglctx__saved_binding *saved,
                                 struct eglctx__library *next) {
    struct eglctx__loaded_libraries loaded = eglctx__loaded_libraries();
    for (size_t i = 0; i < loaded.count; i++)
        save_one_binding(saved, loaded.libraries[i]);
    struct eglctx__native_binding native = eglctx__get_native_binding();
    if (!saved->is_complete)
        saved->native = native;
    saved->is_complete = true;
    bool has_released = release_egl_contexts(&loaded, next);
    if (native.context || has_released) /* a library may bind a native context as it releases */
        (void)eglctx__set_native_binding((struct eglctx__native_binding){0});
}

void eglctx__save_binding(struct eglctx__saved_binding *saved, struct eglctx__library *library,
                          enum eglctx__binding_scope scope) {
    switch (scope) {
    case EGLCTX_SAVE_NOTHING:
        break;
    case EGLCTX_SAVE_LIBRARY:
        /* While the library has a context current, the native one is its own, not the host's. */
        if (eglctx__binds_native_context(library) && !library->egl.eglGetCurrentContext())
            save_system_binding(saved);
        save_one_binding(saved, library);
        break;
    case EGLCTX_SAVE_NATIVE:
        save_system_binding(saved);
        saved->native = eglctx__get_native_binding();
        break;
    case EGLCTX_SAVE_ALL:
        save_and_release_all(saved, library);
        break;
    }
}

void eglctx__release_contexts(const struct eglctx__library *next) {
    struct eglctx__loaded_libraries loaded = eglctx__loaded_libraries();
    (void)release_egl_contexts(&loaded, next);
    (void)eglctx__set_native_binding((struct eglctx__native_binding){0});
}

static bool rebind_one(const struct eglctx__egl_binding *binding) {
    const struct eglctx__egl *egl = &binding->library->egl;
    if (egl->eglQueryAPI() != binding->api)
        egl->eglBindAPI(binding->api);
    if (!binding->context)
        return true;
    if (egl->eglGetCurrentContext() == binding->context &&
        egl->eglGetCurrentSurface(EGL_DRAW) == binding->draw &&
        egl->eglGetCurrentSurface(EGL_READ) == binding->read)
        return true;
    return egl->eglMakeCurrent(binding->display, binding->draw, binding->read, binding->context);
}

static bool rebind_libraries(const struct eglctx__saved_binding *saved, bool are_layered) {
    bool is_restored = true;
    for (size_t i = 0; i < saved->count; i++) {
        if (eglctx__binds_native_context(saved->bindings[i].library) == are_layered &&
            !rebind_one(&saved->bindings[i]))
            is_restored = false;
    }
    return is_restored;
}

static const struct eglctx__library *first_to_bind(const struct eglctx__saved_binding *saved) {
    for (size_t i = 0; i < saved->count; i++) {
        if (saved->bindings[i].context)
            return saved->bindings[i].library;
    }
    return NULL;
}

bool eglctx__rebind_saved(const struct eglctx__saved_binding *saved) {
    /* A library on top of the system's goes first, because its bind replaces the native context. */
    bool is_restored = rebind_libraries(saved, true);
    if (!rebind_libraries(saved, false))
        is_restored = false;
    if (saved->native.context && !eglctx__set_native_binding(saved->native))
        is_restored = false;
    return is_restored;
}

bool eglctx__restore_binding(const struct eglctx__saved_binding *saved) {
    if (saved->is_complete)
        eglctx__release_contexts(first_to_bind(saved));
    return eglctx__rebind_saved(saved);
}

bool eglctx__replace_by_saved(const struct eglctx__saved_binding *saved,
                              const struct eglctx__library *library) {
    const struct eglctx__egl_binding *binding = &saved->bindings[0];
    if (saved->count != 1 || saved->native.context || !binding->context)
        return false;
    if (binding->library->handle != library->handle || eglctx__binds_native_context(library))
        return false;
    const struct eglctx__egl *egl = &library->egl;
    return egl->eglQueryAPI() == binding->api &&
           egl->eglMakeCurrent(binding->display, binding->draw, binding->read, binding->context);
}
