/* A new EGL context behind the same handle, after a reset. */
#include "eglctx.h"

#include "base/error.h"
#include "context/current.h"
#include "context/egl_context.h"
#include "context/verify.h"
#include "rules/flags.h"

static void forget_egl_context(eglctx_context *context) {
    eglctx__destroy_egl_context(context);
    context->reset = EGLCTX_RESET_NONE;
    context->framebuffer.has_had_surface = false;
    for (eglctx_surface *surface = context->surfaces; surface; surface = surface->sibling)
        surface->needs_zero = true;
}

static eglctx_result make_new_egl_context(eglctx_context *context, const eglctx_context *share) {
    bool needs_hardware = context->request.required & EGLCTX_HARDWARE;
    context->request.renderer = needs_hardware ? EGLCTX_ONLY_HARDWARE : EGLCTX_ANY_RENDERER;
    eglctx_result result = eglctx__create_egl_context(context, share);
    if (result)
        return result;
    eglctx_flags surface_flags = context->info.flags & EGLCTX_SURFACE_FLAGS;
    result = eglctx__verify_context(context, context->bound).result;
    context->info.flags |= surface_flags; /* the surfaces are the same ones */
    if (result)
        return result;
    result = eglctx__verify_flags(context->request.required, context->info.flags);
    if (result)
        return result;
    return eglctx__start_current(context);
}

static bool can_share(const eglctx_context *context, const eglctx_context *share) {
    return share != context && share->display == context->display && share->info.egl_context;
}

eglctx_result eglctx_recreate(eglctx_context *context, eglctx_context *share) {
    if (!context)
        return eglctx__fail_null("context");
    if (share && !can_share(context, share))
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "share must be another live context on this display");
    struct eglctx__thread_state state = {0};
    bool was_current = context == eglctx__current();
    if (was_current) {
        (void)eglctx__unbind(context);
    } else {
        if (eglctx__claim(context))
            return EGLCTX_ERROR_BUSY;
        eglctx__suspend_current(&state);
    }
    eglctx__save_binding(&state, context->display->library);

    /* The old one goes first: ANGLE restores a lost device only when no context is left on it. */
    forget_egl_context(context);
    eglctx_result result = make_new_egl_context(context, share);
    if (!result) {
        eglctx__forget_thread_state(&state);
        return EGLCTX_OK;
    }
    eglctx__destroy_egl_context(context);
    eglctx__restore_thread_state(&state);
    if (was_current)
        eglctx__set_current(NULL, NULL);
    else
        eglctx__unclaim(context);
    return result;
}
