/* The EGLContext itself: making, binding and destroying it. This only calls EGL; current.c keeps
 * track of which thread has which context. */

#include "base/alloc.h"
#include "base/error.h"
#include "context/context.h"
#include "context/surface.h"

EGLenum eglctx__egl_api(const eglctx_context *context) {
    return context->request.version.api == EGLCTX_GLES ? EGL_OPENGL_ES_API : EGL_OPENGL_API;
}

/* In glvnd, binding the API costs nearly as much as binding the context, and asking costs little.
 */
bool eglctx__bind_api(const eglctx_context *context) {
    const struct eglctx__egl *egl = context->display->egl;
    EGLenum api = eglctx__egl_api(context);
    return egl->eglQueryAPI() == api || egl->eglBindAPI(api);
}

/* Such a driver binds a context of GLX when it makes or binds one of its own. */
static void make_way_for_glx(const struct eglctx__display *display) {
    if (display->quirks & EGLCTX_QUIRK_BINDS_GLX &&
        display->egl->eglGetCurrentDisplay() != display->handle)
        eglctx__release_contexts(display->library);
}

/* Drivers refuse with BAD_MATCH, BAD_ATTRIBUTE, BAD_CONFIG and even BAD_ALLOC. */
eglctx_result eglctx__ask_for_context(const eglctx_context *context, EGLContext share,
                                      EGLContext *out) {
    const struct eglctx__display *display = context->display;
    struct eglctx__attribs attribs;
    eglctx__context_attribs(&attribs, display->caps, context->request.version,
                            context->request.flags);
    /* ANGLE on OpenGL runs all the contexts of a group on one native context, which only one thread
     * can bind. The record's address gives each context a group of its own. */
    if (display->caps & EGLCTX_CAP_VIRTUALIZATION)
        eglctx__attribs_add(&attribs, EGL_CONTEXT_VIRTUALIZATION_GROUP_ANGLE,
                            (EGLint)((uintptr_t)context / sizeof *context % INT32_MAX));
    eglctx__attribs_extend(&attribs, context->attribs.list);
    if (!eglctx__bind_api(context))
        return eglctx__library_fail(display->library, EGLCTX_ERROR_UNSUPPORTED, "eglBindAPI");
    make_way_for_glx(display);
    *out = display->egl->eglCreateContext(display->handle, context->info.egl_config, share,
                                          attribs.list);
    if (!*out)
        return eglctx__library_fail(display->library, EGLCTX_ERROR_UNSUPPORTED, "eglCreateContext");
    return EGLCTX_OK;
}

eglctx_result eglctx__create_egl_context(eglctx_context *context, EGLConfig config,
                                         EGLContext share) {
    context->info.egl_config = config;
    eglctx_result result = eglctx__ask_for_context(context, share, &context->info.egl_context);
    if (result)
        return result;
    context->witness.context = context->info.egl_context;
    eglctx__add_witness(context->display, &context->witness);
    return EGLCTX_OK;
}

void eglctx__destroy_egl_context(eglctx_context *context) {
    const struct eglctx__display *display = context->display;
    if (!context->info.egl_context || context->is_adopted)
        return;
    bool is_dead = eglctx__was_terminated(context);
    if (!is_dead && !eglctx__unbind(context))
        (void)eglctx__unbind(context); /* a context left bound would outlive its display */
    eglctx__remove_witness(context->display, &context->witness);
    struct eglctx__saved_binding saved = {0};
    eglctx__save_binding(&saved, display->library, eglctx__disturbed_by(display));
    eglctx__connection_enter(display->connection);
    if (!is_dead)
        display->egl->eglDestroyContext(display->handle, context->info.egl_context);
    eglctx__connection_leave(display->connection);
    (void)eglctx__restore_binding(&saved);
    context->info.egl_context = NULL;
    context->native_context = NULL;
}

/* Returns EGL's error, or 0. */
static EGLint call_make_current(eglctx_context *context, struct eglctx__surface *surface) {
    const struct eglctx__display *display = context->display;
    EGLSurface handle = surface ? surface->info.egl_surface : NULL;
    EGLint error = 0;
    make_way_for_glx(display);
    eglctx__connection_enter(display->connection);
    if (!display->egl->eglMakeCurrent(display->handle, handle, handle, context->info.egl_context))
        error = display->egl->eglGetError();
    eglctx__connection_leave(display->connection);
    if (!error && eglctx__binds_native_context(display->library) && !context->native_context)
        context->native_context = eglctx__native_context();
    if (surface)
        surface->has_buffer = true;
    else if (!error && display->quirks & EGLCTX_QUIRK_MIXES_UP_DRAW_BUFFERS)
        context->framebuffer.may_be_mixed_up = true;
    return error;
}

eglctx_result eglctx__fail_glx_is_current(void) {
    return eglctx__fail(EGLCTX_ERROR_BUSY, "a GLX context is current on this thread; release it "
                                           "with glXMakeCurrent, or use another thread");
}

static eglctx_result check_bind_error(EGLint error) {
    if (!error)
        return EGLCTX_OK;
    if (error == EGL_BAD_ACCESS && eglctx__glx_is_current())
        return eglctx__fail_glx_is_current();
    return eglctx__fail_egl(EGLCTX_ERROR_SYSTEM, "eglMakeCurrent", error);
}

static eglctx_result bind_stand_in(eglctx_context *context) {
    if (!context->stand_in) {
        eglctx_flags flags = context->request.flags & EGLCTX_ROBUST_INIT;
        eglctx_result result =
            eglctx__surface_open_best(context, &eglctx__one_pixel, flags, &context->stand_in);
        if (result)
            return result;
        context->info.stand_in_surface = true;
    }
    return check_bind_error(call_make_current(context, context->stand_in));
}

eglctx_result eglctx__bind(eglctx_context *context, struct eglctx__surface *surface) {
    if (!surface && (context->stand_in || !(context->display->caps & EGLCTX_CAP_SURFACELESS)))
        return bind_stand_in(context);
    EGLint error = call_make_current(context, surface);
    /* A GLES context may refuse to go without a surface although the display allows it. */
    if (!surface && error == EGL_BAD_MATCH)
        return bind_stand_in(context);
    if (eglctx__means_window_is_gone(surface, error))
        return eglctx__fail_window_is_gone("eglMakeCurrent", error);
    return check_bind_error(error);
}

void eglctx__rebind(eglctx_context *context) {
    if (eglctx__bind_api(context))
        (void)call_make_current(context, context->bound ? context->bound : context->stand_in);
}

bool eglctx__is_bound(const eglctx_context *context) {
    return context->info.egl_context &&
           context->display->egl->eglGetCurrentContext() == context->info.egl_context;
}

bool eglctx__unbind(const eglctx_context *context) {
    const struct eglctx__display *display = context->display;
    if (!eglctx__is_bound(context))
        return true;
    /* If other code has bound a native context since, the driver would release that one too. */
    struct eglctx__saved_binding other_code = {0};
    if (eglctx__binds_native_context(display->library) &&
        eglctx__native_context() != context->native_context)
        eglctx__save_binding(&other_code, display->library, EGLCTX_SAVE_NATIVE);
    eglctx__connection_enter(display->connection);
    bool released = display->egl->eglMakeCurrent(display->handle, NULL, NULL, NULL);
    eglctx__connection_leave(display->connection);
    (void)eglctx__restore_binding(&other_code);
    return released;
}

/* When the thread's callback runs, Mesa before 22.3 has freed its record of the thread, and a bind
 * would use that record again. */
static bool can_bind_at_thread_end(const eglctx_context *context) {
    const eglctx_info *info = &context->info;
    bool is_recent_mesa = eglctx__names_mesa_since(info->gl_version, 22, 3) ||
                          eglctx__names_mesa_since(info->gl_renderer, 22, 3);
    return is_recent_mesa && !context->display->egl->eglGetCurrentContext() &&
           !eglctx__native_context() && !eglctx__was_terminated(context);
}

/* glvnd may have forgotten the thread first, without telling Mesa, which then counts the context as
 * bound for ever. Binding it once more gives glvnd something to release. */
void eglctx__unbind_at_thread_end(eglctx_context *context) {
    (void)eglctx__unbind(context);
    if (!can_bind_at_thread_end(context))
        return;
    eglctx__rebind(context);
    (void)eglctx__unbind(context);
}

/* ---- Freeing a context that no thread has current ---- */

void eglctx__context_clear(eglctx_context *context) {
    eglctx__destroy_egl_context(context);
    eglctx__surface_free(context->bound);
    eglctx__surface_free(context->stand_in);
    context->bound = NULL;
    context->stand_in = NULL;
    context->info.stand_in_surface = false;
}

/* The context's surfaces have gone by now, which matters: destroying a window is such work too. */
void eglctx__context_finish_work(eglctx_context *context) {
    if (!(context->display->quirks & EGLCTX_QUIRK_EXIT_RACES_WORK) || context->is_adopted)
        return;
    if (!context->info.egl_context || !context->gl.glFinish || eglctx__was_terminated(context))
        return;
    struct eglctx__saved_binding saved = {0};
    eglctx__save_binding(&saved, context->display->library, EGLCTX_SAVE_ALL);
    if (eglctx__bind_api(context) && eglctx__bind(context, NULL) == EGLCTX_OK) {
        context->gl.glFinish();
        (void)eglctx__unbind(context);
    }
    (void)eglctx__restore_binding(&saved);
}

void eglctx__context_free(eglctx_context *context) {
    if (!context)
        return;
    eglctx__context_clear(context);
    if (context->windows)
        context->display->connection->maker->free_windows(context);
    eglctx__display_release(context->display);

    eglctx__free(context->strings);
    eglctx__os_finish_mutex(&context->lock);
    eglctx__free(context);
}
