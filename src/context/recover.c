/* Noticing a GPU reset, and making a new EGL context behind the same handle after a reset or an
 * eglTerminate. */

#include "base/error.h"
#include "context/context.h"
#include "context/current.h"
#include "rules/flags.h"

static eglctx_reset reset_from_status(GLenum status) {
    switch (status) {
    case GL_NONE:
        return EGLCTX_RESET_NONE;
    case GL_GUILTY_CONTEXT_RESET:
        return EGLCTX_RESET_GUILTY;
    case GL_INNOCENT_CONTEXT_RESET:
        return EGLCTX_RESET_INNOCENT;
    default:
        return EGLCTX_RESET_UNKNOWN;
    }
}

/* ANGLE's eglSwapBuffers succeeds on a lost context; only GL tells, and it may tell only once. */
eglctx_result eglctx__poll_reset(eglctx_context *context) {
    if (!context->reset && context->info.flags & EGLCTX_LOSE_ON_RESET)
        context->reset = reset_from_status(context->gl.glGetGraphicsResetStatus());
    if (context->reset)
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST, "the GPU was reset; call eglctx_recreate");
    return EGLCTX_OK;
}

eglctx_result eglctx_check_reset(eglctx_context *context, eglctx_reset *cause) {
    if (cause)
        *cause = EGLCTX_RESET_NONE;
    if (eglctx__require_own(context))
        return EGLCTX_ERROR_INVALID;
    if (eglctx__check_inherited(context))
        return EGLCTX_ERROR_SYSTEM;
    if (eglctx__check_termination(context)) {
        if (cause)
            *cause = EGLCTX_RESET_UNKNOWN;
        return EGLCTX_ERROR_CONTEXT_LOST;
    }
    eglctx_result result = eglctx__require_current(context, NULL);
    if (result)
        return result;
    result = eglctx__poll_reset(context);
    if (cause)
        *cause = context->reset;
    if (result)
        return result;
    if (!(context->info.flags & EGLCTX_LOSE_ON_RESET))
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the context lacks lose-on-reset");
    return EGLCTX_OK;
}

static void forget_egl_context(eglctx_context *context) {
    eglctx__destroy_egl_context(context);
    context->reset = EGLCTX_RESET_NONE;
    context->framebuffer = (struct eglctx__framebuffer_state){0};
    for (struct eglctx__surface *surface = context->surfaces; surface; surface = surface->sibling)
        surface->needs_zero = true;
}

static eglctx_result restart_display(eglctx_context *context) {
    for (struct eglctx__surface *surface = context->surfaces; surface; surface = surface->sibling)
        eglctx__destroy_egl_surface(surface);
    eglctx__surface_free(context->stand_in);
    context->stand_in = NULL;
    context->info.stand_in_surface = false;
    eglctx_result result = eglctx__display_restart(context->display);
    if (result)
        return result;
    context->generation = context->display->liveness.generation;
    if (context->info.egl_config)
        context->info.egl_config = context->config->egl;
    return EGLCTX_OK;
}

/* eglTerminate takes the EGL surfaces too, but leaves their windows. */
static eglctx_result recover_from_termination(eglctx_context *context) {
    eglctx_result result = eglctx__was_terminated(context) ? restart_display(context) : EGLCTX_OK;
    for (struct eglctx__surface *surface = context->surfaces; surface && !result;
         surface = surface->sibling) {
        bool is_lost = surface->drawable && eglctx__drawable_status(surface->drawable);
        if (!surface->info.egl_surface && !is_lost)
            result = eglctx__create_egl_surface(surface);
    }
    return result;
}

static eglctx_result make_new_egl_context(eglctx_context *context, const eglctx_context *share) {
    bool needs_hardware = context->request.required & EGLCTX_HARDWARE;
    context->request.renderer = needs_hardware ? EGLCTX_ONLY_HARDWARE : EGLCTX_ANY_RENDERER;
    eglctx_result result = eglctx__create_egl_context(context, context->info.egl_config, share);
    if (result)
        return result;
    eglctx_flags surface_flags = context->info.flags & EGLCTX_SURFACE_FLAGS;
    result = eglctx__verify_context(context, context->bound).result;
    context->info.flags |= surface_flags; /* the surfaces are the same ones */
    if (result)
        return result;
    eglctx_flags missing = eglctx__without(context->request.required, context->info.flags);
    if (missing)
        return eglctx__fail_required_flags(missing);
    result = eglctx__ready_new_context(context);
    if (result)
        return result;
    eglctx__set_current(context, context->bound);
    return EGLCTX_OK;
}

static eglctx_result check_recreate(const eglctx_context *context, const eglctx_context *share) {
    if (eglctx__require_own(context))
        return EGLCTX_ERROR_INVALID;
    bool can_share = !share || (share != context && share->info.egl_context &&
                                share->info.egl_display == context->info.egl_display);
    if (!can_share)
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "share must be another live context on this display");
    if (eglctx__check_inherited(context))
        return EGLCTX_ERROR_SYSTEM;
    return share ? eglctx__check_shareable(share) : EGLCTX_OK;
}

eglctx_result eglctx_recreate(eglctx_context *context, eglctx_context *share) {
    eglctx_result result = check_recreate(context, share);
    if (result)
        return result;
    struct eglctx__saved_binding saved = {0};
    bool was_current = context == eglctx__current();
    if (was_current) {
        (void)eglctx__unbind(context);
    } else {
        if (eglctx__claim(context))
            return EGLCTX_ERROR_BUSY;
        eglctx__suspend_current(&saved);
    }
    eglctx__save_binding(&saved, context->display->library, EGLCTX_SAVE_LIBRARY);

    /* The old one goes first: ANGLE restores a lost device only when no context is left on it. */
    forget_egl_context(context);
    result = recover_from_termination(context);
    if (!result)
        result = make_new_egl_context(context, share);
    if (!result) {
        eglctx__discard_binding(&saved);
        return EGLCTX_OK;
    }
    eglctx__destroy_egl_context(context);
    (void)eglctx__restore_binding(&saved);
    if (was_current)
        eglctx__set_current(NULL, NULL);
    else
        eglctx__unclaim(context);
    return result;
}
