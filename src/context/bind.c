#include "context/bind.h"

#include "base/error.h"
#include "context/context.h"
#include "context/current.h"
#include "context/egl_context.h"
#include "context/fork.h"
#include "context/framebuffer.h"
#include "context/ready.h"
#include "context/surface.h"
#include "context/surface_registry.h"
#include "display/library.h"
#include "platform/platform.h"
#include "rules/version.h"

eglctx_result eglctx__check_bindable(eglctx_context *context, const eglctx_surface *handle,
                                     struct eglctx__surface **surface) {
    *surface = NULL;
    if (eglctx__require_own(context))
        return EGLCTX_ERROR_INVALID;
    if (eglctx__check_inherited(context))
        return EGLCTX_ERROR_SYSTEM;
    *surface = eglctx__find_surface_of(context, handle);
    if (handle && !*surface) {
        eglctx_result result = eglctx__use_surface(handle, surface);
        if (result)
            return result;
        if ((*surface)->context != context)
            return eglctx__fail(EGLCTX_ERROR_INVALID, "surface belongs to another context");
    }
    if (eglctx__recall_termination(context))
        return EGLCTX_ERROR_CONTEXT_LOST;
    if (!context->info.egl_context)
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST, "call eglctx_recreate until it succeeds");
    if (*surface && (*surface)->drawable)
        return eglctx__drawable_status((*surface)->drawable);
    return EGLCTX_OK;
}

static void switch_library_and_api(const eglctx_context *previous, const eglctx_context *context) {
    bool same_library =
        previous && previous->display->library->handle == context->display->library->handle;
    /* One such display may run on EGL and another on GLX, and those do not replace each other. */
    bool is_replaced = same_library && (!eglctx__binds_native_context(context->display->library) ||
                                        previous->display == context->display);
    if (previous && !is_replaced)
        (void)eglctx__unbind(previous);
    /* In glvnd, binding the API costs nearly as much as binding the context. */
    if (!same_library ||
        !eglctx__is_same_api(previous->request.version.api, context->request.version.api))
        (void)eglctx__bind_api(context);
}

/* At a context's first surface, Mesa overwrites the program's viewport and ANGLE leaves it 0x0. So
 * it is read beforehand, with no surface bound. */
static eglctx_result bind_keeping_view(eglctx_context *context, struct eglctx__surface *surface,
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
    if (!previous || eglctx__was_terminated(previous))
        return;
    /* Other code's context, bound over the previous one, has stayed. */
    if (eglctx__is_bound(previous) || !previous->display->egl->eglGetCurrentContext())
        eglctx__rebind(previous);
}

eglctx_result eglctx__make_current(eglctx_context *context, struct eglctx__surface *surface) {
    eglctx_context *previous = eglctx__current();
    if (context != previous && eglctx__claim(context))
        return EGLCTX_ERROR_BUSY;
    switch_library_and_api(previous, context);
    struct eglctx__view view = {0};
    eglctx_result result = bind_keeping_view(context, surface, &view);
    if (result) {
        if (eglctx__check_termination(context))
            result = EGLCTX_ERROR_CONTEXT_LOST;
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

eglctx_result eglctx_make_current(eglctx_context *context, eglctx_surface *surface) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = eglctx__check_bindable(context, surface, &target);
    if (result)
        return result;
    return eglctx__make_current(context, target);
}

eglctx_result eglctx_release_current(void) {
    eglctx_context *context = eglctx__current();
    if (!context)
        return EGLCTX_OK;
    if (eglctx__check_inherited(context)) { /* a release flushes, which would hang */
        eglctx__abandon_current();
        return EGLCTX_OK;
    }
    if (!eglctx__unbind(context))
        return eglctx__library_fail(context->display->library, EGLCTX_ERROR_SYSTEM,
                                    "eglMakeCurrent");
    eglctx__set_current(NULL, NULL);
    return EGLCTX_OK;
}

eglctx_result eglctx__take_on_size(struct eglctx__surface *surface) {
    if (!eglctx__is_current(surface->context))
        return EGLCTX_OK;
    return eglctx__ready_next_frame(surface);
}
