/* A context's record, and the checks that calls on it start with. */
#include "context/context.h"

#include "base/alloc.h"
#include "base/text.h"
#include "base/thread.h"

eglctx_context *eglctx__context_allocate(struct eglctx__display *display,
                                         const struct eglctx__context_request *request,
                                         const eglctx_desc *desc) {
    eglctx_context *context = eglctx__alloc(sizeof *context);
    if (!context)
        return NULL;
    eglctx__display_retain(display);
    context->holders = 1; /* the program */
    context->display = display;
    context->generation = display->generation;
    context->request = *request;
    context->is_guest = desc->keep_current;
    context->format = desc->format;
    eglctx__attribs_extend(&context->attribs, desc->egl_context_attribs);
    context->info.platform = eglctx__display_platform(display)->id;
    context->info.egl_library = display->library->name;
    context->info.device = display->label;
    context->info.egl_display = display->handle;
    context->info.native_display = display->connection->native;
    return context;
}

bool eglctx__was_terminated(const eglctx_context *context) {
    return !eglctx__is_alive(context->display) ||
           context->generation != context->display->generation;
}

eglctx_result eglctx__check_shareable(const eglctx_context *context) {
    const struct eglctx__display *display = context->display;
    if (eglctx__guard(context, EGLCTX_CHECKS_EGL))
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST, "share: %s", eglctx_error_message());
    if (!context->info.egl_context || display->is_lost)
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST,
                            "share: that context is lost; recreate it first");
    if (context->is_adopted && eglctx__context_is_gone(display, context->info.egl_context))
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST,
                            "share: the adopted context has been destroyed by its owner");
    return EGLCTX_OK;
}

eglctx_result eglctx__require_own(const eglctx_context *context) {
    if (!context)
        return eglctx__fail_null("context");
    if (context->is_adopted)
        return eglctx__fail(
            EGLCTX_ERROR_INVALID,
            "an adopted context is only for its info and for `share`; make a context of "
            "your own that shares with it");
    return EGLCTX_OK;
}

const eglctx_info *eglctx_get_info(const eglctx_context *context) {
    if (!context) {
        eglctx__fail_null("context");
        return NULL;
    }
    return &context->info;
}

/* ---- The guard ---- */

static EGLCTX_ATOMIC bool some_context_survives_fork;

void eglctx__note_driver_threads(eglctx_context *context) {
    const struct eglctx__display *display = context->display;
    const char *renderer = context->info.gl_renderer;
    bool draws_in_caller =
        eglctx__skip_prefix(renderer, "softpipe") ||
        (eglctx__skip_prefix(renderer, "llvmpipe") && !display->llvmpipe_has_threads);
    context->survives_fork = draws_in_caller && !display->has_gl_thread;
    if (context->survives_fork)
        some_context_survives_fork = true;
}

bool eglctx__is_stranded(const eglctx_context *context) {
    if (!eglctx__os_may_be_child())
        return false;
    bool survives = context ? context->survives_fork : some_context_survives_fork;
    return !survives && eglctx__os_is_unsafe_child();
}

eglctx_result eglctx__fail_stranded(void) {
    eglctx__fail(
        EGLCTX_ERROR_SYSTEM,
        "this process was forked while an EGL display was initialised, and the driver would hang; "
        "destroy all contexts and call eglctx_shutdown before fork, or exec after it");
    return EGLCTX_ERROR_SYSTEM;
}

eglctx_result eglctx__guard(const eglctx_context *context, enum eglctx__use use) {
    if (use == EGLCTX_STARTS_DRIVER) {
        if (eglctx__os_is_unsafe_child())
            return eglctx__fail_stranded();
        return eglctx__thread() ? EGLCTX_OK : eglctx__fail_out_of_memory();
    }
    if (!context)
        return eglctx__fail_null("context");
    if (eglctx__is_stranded(context))
        return eglctx__fail_stranded();
    if (use == EGLCTX_USES_CONTEXT)
        return EGLCTX_OK;

    bool is_terminated = context->generation != context->display->generation;
    if (!is_terminated && use == EGLCTX_CHECKS_EGL)
        is_terminated = eglctx__was_terminated(context);
    if (!is_terminated)
        return EGLCTX_OK;
    return eglctx__fail(
        EGLCTX_ERROR_CONTEXT_LOST,
        "this context's display has had an eglTerminate, from other code or after a "
        "GPU reset; %s",
        context->is_adopted ? "adopt a new context" : "call eglctx_recreate");
}
