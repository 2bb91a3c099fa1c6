#include "context/current.h"

#include "base/error.h"
#include "context/egl_context.h"
#include "context/framebuffer.h"
#include "context/ready.h"
#include "context/surface_registry.h"
#include "context/teardown.h"
#include "rules/version.h"
#include "window/window_state.h"

static EGLCTX_THREAD_LOCAL eglctx_context *current_context;

eglctx_context *eglctx__current(void) {
    return current_context;
}

bool eglctx__is_current(const eglctx_context *context) {
    return context == current_context && eglctx__is_bound(context);
}

eglctx_result eglctx__require_current(const eglctx_context *context,
                                      const eglctx_surface *surface) {
    if (!eglctx__is_current(context) || (surface && surface != context->bound))
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "the %s is not current on this thread; call eglctx_make_current",
                            surface ? "surface" : "context");
    return EGLCTX_OK;
}

void eglctx__suspend_current(struct eglctx__thread_state *state) {
    if (!current_context)
        return;
    eglctx__save_binding(state, current_context->display->library);
    (void)eglctx__unbind(current_context);
}

eglctx_result eglctx__claim(eglctx_context *context) {
    eglctx__os_lock(&eglctx__contexts_lock);
    bool was_claimed = context->is_claimed;
    context->is_claimed = true;
    eglctx__os_unlock(&eglctx__contexts_lock);
    if (was_claimed)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "the context is current on another thread; call "
                                               "eglctx_release_current there first");
    return EGLCTX_OK;
}

/* Finishes what other threads destroyed while this one was using it. */
void eglctx__unclaim(eglctx_context *context) {
    eglctx__os_lock(&eglctx__contexts_lock);
    eglctx_surface *surface = context->bound;
    if (surface && surface->destroy_pending) {
        eglctx__os_unlock(&eglctx__contexts_lock);
        eglctx__surface_free(surface);
        eglctx__os_lock(&eglctx__contexts_lock);
    }
    bool destroy_pending = context->destroy_pending;
    context->is_claimed = false;
    eglctx__os_unlock(&eglctx__contexts_lock);
    if (destroy_pending)
        eglctx__context_free(context);
}

static void set_bound_surface(eglctx_context *context, eglctx_surface *surface) {
    if (context->bound == surface) /* only the thread that has claimed it writes this */
        return;
    eglctx__os_lock(&eglctx__contexts_lock);
    eglctx_surface *previous = context->bound;
    bool destroy_pending = previous && previous->destroy_pending;
    context->bound = surface;
    eglctx__os_unlock(&eglctx__contexts_lock);
    if (destroy_pending)
        eglctx__surface_free(previous);
}

void eglctx__set_current(eglctx_context *context, eglctx_surface *surface) {
    eglctx_context *previous = current_context;
    current_context = context;
    if (context)
        set_bound_surface(context, surface);
    if (previous && previous != context)
        eglctx__unclaim(previous);
}

eglctx_result eglctx__start_current(eglctx_context *context) {
    eglctx_result result =
        eglctx__ready_first_frame(context, context->bound, (struct eglctx__view){0});
    if (result)
        return result;
    /* Bounded, because a lost context reports an error for ever. */
    for (int i = 0; i < 8; i++) {
        if (!context->gl.glGetError())
            break;
    }
    eglctx__set_current(context, context->bound);
    return EGLCTX_OK;
}

static eglctx_result check_bindable(const eglctx_context *context, const eglctx_surface *surface) {
    if (!context)
        return eglctx__fail_null("context");
    if (surface && surface->context != context)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface belongs to another context");
    if (!context->info.egl_context)
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST, "call eglctx_recreate until it succeeds");
    if (surface && surface->window)
        return eglctx__window_status(surface->window);
    return EGLCTX_OK;
}

static void switch_library_and_api(const eglctx_context *previous, const eglctx_context *context) {
    bool same_library =
        previous && previous->display->library->handle == context->display->library->handle;
    if (previous && !same_library)
        (void)eglctx__unbind(previous);
    /* In glvnd, binding the API costs nearly as much as binding the context. */
    if (!same_library ||
        !eglctx__is_same_api(previous->request.version.api, context->request.version.api))
        (void)eglctx__bind_api(context);
}

/* At a context's first surface, Mesa overwrites the program's viewport and ANGLE leaves it 0x0. So
 * it is read beforehand, with no surface bound. */
static eglctx_result bind_keeping_view(eglctx_context *context, eglctx_surface *surface,
                                       struct eglctx__view *view) {
    if (surface && !context->framebuffer.has_had_surface) {
        eglctx_result result = eglctx__bind(context, NULL);
        if (result)
            return result;
        *view = eglctx__get_view(context);
    }
    return eglctx__bind(context, surface);
}

static void undo_make_current(eglctx_context *previous, eglctx_context *context) {
    if (context != previous) {
        (void)eglctx__unbind(context);
        eglctx__unclaim(context);
    }
    if (previous)
        eglctx__rebind(previous);
}

eglctx_result eglctx_make_current(eglctx_context *context, eglctx_surface *surface) {
    eglctx_context *previous = current_context;
    eglctx_result result = check_bindable(context, surface);
    if (result)
        return result;
    if (context != previous) {
        result = eglctx__claim(context);
        if (result)
            return result;
    }
    switch_library_and_api(previous, context);
    struct eglctx__view view = {0};
    result = bind_keeping_view(context, surface, &view);
    if (result) {
        undo_make_current(previous, context);
        return result;
    }
    eglctx__set_current(context, surface);
    if (!surface)
        return EGLCTX_OK;
    if (!context->framebuffer.has_had_surface)
        return eglctx__ready_first_frame(context, surface, view);
    eglctx__select_color_buffer(context, surface);
    return eglctx__ready_next_frame(surface);
}

eglctx_result eglctx_release_current(void) {
    eglctx_context *context = current_context;
    if (!context)
        return EGLCTX_OK;
    if (!eglctx__unbind(context))
        return eglctx__library_fail(context->display->library, EGLCTX_ERROR_SYSTEM,
                                    "eglMakeCurrent");
    eglctx__set_current(NULL, NULL);
    return EGLCTX_OK;
}
