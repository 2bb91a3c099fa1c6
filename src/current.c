/* Which thread has which context. */
#include "context.h"
#include "error.h"
#include "events.h"

eglctx__mutex eglctx__bindings_lock;
static EGLCTX_THREAD_LOCAL eglctx_context *current_context;

eglctx_context *eglctx__current(void) {
    return current_context;
}

static bool is_attached(const eglctx_context *context) {
    return context->info.egl_context &&
           context->display->egl->eglGetCurrentContext() == context->info.egl_context;
}

bool eglctx__is_current(const eglctx_context *context) {
    return context == current_context && is_attached(context);
}

eglctx_result eglctx__require_current(const eglctx_context *context,
                                      const eglctx_surface *surface) {
    if (!eglctx__is_current(context) || (surface && surface != context->bound))
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "the %s is not current on this thread; call eglctx_make_current",
                            surface ? "surface" : "context");
    return EGLCTX_OK;
}

bool eglctx__bind_api(const eglctx_context *context) {
    return context->display->egl->eglBindAPI(
        context->ask.version.api == EGLCTX_GLES ? EGL_OPENGL_ES_API : EGL_OPENGL_API);
}

static EGLint attach_egl_surface(const eglctx_context *context, eglctx_surface *surface) {
    const struct eglctx__display *display = context->display;
    EGLSurface handle = surface ? surface->info.egl_surface : NULL;
    eglctx__link_enter(display->link);
    bool bound =
        display->egl->eglMakeCurrent(display->handle, handle, handle, context->info.egl_context);
    EGLint error = bound ? 0 : display->egl->eglGetError();
    eglctx__link_leave(display->link);
    if (surface)
        surface->has_buffer = true;
    return error;
}

eglctx_result eglctx__attach(eglctx_context *context, eglctx_surface *surface) {
    EGLint error = EGL_BAD_MATCH;
    if (surface || (!context->stand_in && context->display->caps & EGLCTX_CAP_SURFACELESS))
        error = attach_egl_surface(context, surface);
    /* A GLES context may refuse to go without a surface although the display allows it. */
    if (!surface && error == EGL_BAD_MATCH) {
        eglctx_result result =
            context->stand_in ? EGLCTX_OK
                              : eglctx__surface_open_best(context, &eglctx__one_pixel,
                                                          context->ask.flags & EGLCTX_ROBUST_INIT,
                                                          &context->stand_in);
        if (result)
            return result;
        context->info.stand_in_surface = true;
        error = attach_egl_surface(context, context->stand_in);
    }
    if (error == EGL_BAD_ACCESS && eglctx__os_glx_is_current())
        return eglctx__fail_glx();
    return error ? eglctx__fail_egl(EGLCTX_ERROR_SYSTEM, "eglMakeCurrent", error) : EGLCTX_OK;
}

eglctx_result eglctx__fail_glx(void) {
    return eglctx__fail(EGLCTX_ERROR_BUSY, "a GLX context is current on this thread; release it "
                                           "with glXMakeCurrent, or use another thread");
}

bool eglctx__detach(const eglctx_context *context) {
    if (!is_attached(context))
        return true;
    eglctx__link_enter(context->display->link);
    bool released =
        context->display->egl->eglMakeCurrent(context->display->handle, NULL, NULL, NULL);
    eglctx__link_leave(context->display->link);
    return released;
}

void eglctx__suspend_current(struct eglctx__thread_state *state) {
    if (!current_context)
        return;
    eglctx__save_thread_state(state, current_context->display->library);
    (void)eglctx__detach(current_context);
}

eglctx_result eglctx__claim(eglctx_context *context) {
    eglctx__os_lock(&eglctx__bindings_lock);
    bool busy = context->claimed;
    context->claimed = true;
    eglctx__os_unlock(&eglctx__bindings_lock);
    if (busy)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "the context is current on another thread; call "
                                               "eglctx_release_current there first");
    return EGLCTX_OK;
}

/* Finishes what other threads destroyed while this one was using it. */
void eglctx__unclaim(eglctx_context *context) {
    for (;;) {
        eglctx__os_lock(&eglctx__bindings_lock);
        eglctx_surface *doomed = context->bound && context->bound->doomed ? context->bound : NULL;
        bool context_doomed = context->doomed;
        context->claimed = doomed != NULL;
        eglctx__os_unlock(&eglctx__bindings_lock);
        if (!doomed) {
            eglctx__context_free(context_doomed ? context : NULL);
            return;
        }
        eglctx__surface_free(doomed);
    }
}

void eglctx__set_current(eglctx_context *context, eglctx_surface *surface) {
    eglctx_context *previous = current_context;
    current_context = context;
    if (context && context->bound != surface) { /* only the thread that claimed it writes this */
        eglctx__os_lock(&eglctx__bindings_lock);
        eglctx_surface *left = context->bound;
        bool doomed = left && left->doomed;
        context->bound = surface;
        eglctx__os_unlock(&eglctx__bindings_lock);
        eglctx__surface_free(doomed ? left : NULL);
    }
    if (previous && previous != context)
        eglctx__unclaim(previous);
}

/* At a context's first surface, Mesa overwrites the program's viewport and ANGLE leaves it 0x0. So
 * it is read beforehand, with no surface bound. */
static eglctx_result attach_with_boxes(eglctx_context *context, eglctx_surface *surface,
                                       GLint boxes[2][4]) {
    if (surface && !context->met_surface) {
        eglctx_result result = eglctx__attach(context, NULL);
        if (result)
            return result;
        context->gl.glGetIntegerv(GL_VIEWPORT, boxes[0]);
        context->gl.glGetIntegerv(GL_SCISSOR_BOX, boxes[1]);
    }
    return eglctx__attach(context, surface);
}

static eglctx_result check_bindable(const eglctx_context *context, const eglctx_surface *surface) {
    if (!context)
        return eglctx__fail_null("context");
    if (surface && surface->context != context)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface belongs to another context");
    if (!context->info.egl_context)
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST, "call eglctx_recreate until it succeeds");
    return surface && surface->window ? eglctx__window_status(surface->window) : EGLCTX_OK;
}

eglctx_result eglctx_make_current(eglctx_context *context, eglctx_surface *surface) {
    eglctx_context *previous = current_context;
    eglctx_result result = check_bindable(context, surface);
    if (result || (context != previous && (result = eglctx__claim(context))))
        return result;
    bool same_library =
        previous && previous->display->library->handle == context->display->library->handle;
    if (previous && !same_library)
        (void)eglctx__detach(previous);
    /* In glvnd, binding the API costs nearly as much as binding the context. */
    if (!same_library ||
        (previous->ask.version.api == EGLCTX_GLES) != (context->ask.version.api == EGLCTX_GLES))
        (void)eglctx__bind_api(context);
    GLint boxes[2][4] = {{0}};
    if ((result = attach_with_boxes(context, surface, boxes))) {
        if (context != previous) {
            (void)eglctx__detach(context);
            eglctx__unclaim(context);
        }
        if (previous && eglctx__bind_api(previous))
            (void)attach_egl_surface(previous,
                                     previous->bound ? previous->bound : previous->stand_in);
        return result;
    }
    eglctx__set_current(context, surface);
    if (!surface)
        return EGLCTX_OK;
    if (!context->met_surface)
        return eglctx__ready_framebuffer(context, surface, boxes);
    eglctx__aim_color_buffers(context, surface);
    return eglctx__surface_settle(surface);
}

eglctx_result eglctx_release_current(void) {
    eglctx_context *context = current_context;
    if (!context)
        return EGLCTX_OK;
    if (!eglctx__detach(context))
        return eglctx__library_fail(context->display->library, EGLCTX_ERROR_SYSTEM,
                                    "eglMakeCurrent");
    eglctx__set_current(NULL, NULL);
    return EGLCTX_OK;
}
