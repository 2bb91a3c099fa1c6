/* Noticing a GPU reset, and making a new EGL context behind the same handle after a reset or an
 * eglTerminate. */

#include "context/current.h"
#include "context/registry.h"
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
    struct eglctx__display *display = context->display;
    if (context->reset && eglctx__keeps_lost_device(context) &&
        context->generation == display->generation)
        display->is_lost = true;
    if (!context->reset && display->is_lost) /* zink tells only the context that met the loss */
        context->reset = EGLCTX_RESET_UNKNOWN;
    if (context->reset)
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST, "the GPU was reset; call eglctx_recreate");
    return EGLCTX_OK;
}

eglctx_result eglctx_check_reset(eglctx_context *context, eglctx_reset *cause) {
    if (cause)
        *cause = EGLCTX_RESET_NONE;
    if (eglctx__require_own(context))
        return EGLCTX_ERROR_INVALID;
    eglctx_result result = eglctx__guard(context, EGLCTX_CHECKS_EGL);
    if (result == EGLCTX_ERROR_CONTEXT_LOST && cause)
        *cause = EGLCTX_RESET_UNKNOWN;
    if (result)
        return result;
    result = eglctx__require_current(context, NULL);
    if (result)
        return result;
    result = eglctx__poll_reset(context);
    if (cause)
        *cause = context->reset;
    if (result)
        return result;
    if (!(context->info.flags & EGLCTX_LOSE_ON_RESET))
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "the context lacks lose-on-reset, so it cannot tell of a reset");
    return EGLCTX_OK;
}

/* ---- Recreating ---- */

static eglctx_result drop_egl_surface(struct eglctx__surface *surface) {
    eglctx__destroy_egl_surface(surface);
    return EGLCTX_OK;
}

/* eglTerminate takes the EGL surfaces too, but leaves their windows. */
static eglctx_result restart_display(eglctx_context *context) {
    (void)eglctx__visit_surfaces(context, drop_egl_surface);
    eglctx__surface_free(context->stand_in);
    context->stand_in = NULL;
    context->info.stand_in_surface = false;

    eglctx_result result = eglctx__display_restart(context->display);
    if (result)
        return result;
    context->generation = context->display->generation;
    if (context->info.egl_config)
        context->info.egl_config = context->config->egl;
    return EGLCTX_OK;
}

static bool window_is_lost(const struct eglctx__surface *surface) {
    return surface->drawable && eglctx__drawable_status(surface->drawable);
}

static eglctx_result renew_surface(struct eglctx__surface *surface) {
    surface->needs_zero = true;
    if (surface->info.egl_surface || window_is_lost(surface))
        return EGLCTX_OK;
    eglctx_result result = eglctx__renew_egl_surface(surface);
    if (result != EGLCTX_ERROR_DISCONNECTED)
        return result;
    eglctx__report_drawable_lost(surface->drawable);
    return EGLCTX_OK;
}

static eglctx_result make_new_egl_context(eglctx_context *context, const eglctx_context *share) {
    bool needs_hardware = context->request.required & EGLCTX_HARDWARE;
    context->request.renderer = needs_hardware ? EGLCTX_ONLY_HARDWARE : EGLCTX_ANY_RENDERER;
    eglctx_result result = eglctx__create_egl_context(context, context->info.egl_config,
                                                      share ? share->info.egl_context : NULL);
    if (result)
        return result;
    eglctx_flags surface_flags = context->info.flags & EGLCTX_SURFACE_FLAGS;
    result = eglctx__verify_context(context, context->bound).result;
    if (result == EGLCTX_ERROR_DISCONNECTED && context->bound) { /* only EGL knew of the loss */
        eglctx__report_drawable_lost(context->bound->drawable);
        eglctx__release_surface(context->bound);
        context->bound = NULL;
        result = eglctx__verify_context(context, NULL).result;
    }
    context->info.flags |= surface_flags; /* the surfaces are the same ones */
    if (result)
        return result;
    eglctx_flags missing = eglctx__without(context->request.required, context->info.flags);
    if (missing)
        return eglctx__fail_required_flags(missing);
    return eglctx__ready_new_context(context);
}

/* On success the new context is bound, and context->bound is held or NULL. */
static eglctx_result replace_egl_context(eglctx_context *context, const eglctx_context *share) {
    eglctx__destroy_egl_context(context);
    context->reset = EGLCTX_RESET_NONE;
    context->framebuffer = (struct eglctx__framebuffer_state){0};

    bool needs_restart = eglctx__was_terminated(context) || context->display->is_lost;
    eglctx_result result = needs_restart ? restart_display(context) : EGLCTX_OK;
    if (!result)
        result = eglctx__visit_surfaces(context, renew_surface);
    if (result)
        return result;

    context->bound = eglctx__hold_open_surface(context->last_bound);
    if (context->bound && window_is_lost(context->bound)) {
        eglctx__release_surface(context->bound);
        context->bound = NULL;
    }
    return make_new_egl_context(context, share);
}

/* A GLX context that a library on top of the system's has bound beneath its own does not count. */
static bool host_has_glx_context(const struct eglctx__library *library) {
    const eglctx_context *current = eglctx__current();
    if (!eglctx__glx_is_current())
        return false;
    if (current && current->native_context == eglctx__native_context())
        return false;
    return !(eglctx__binds_native_context(library) && library->egl.eglGetCurrentContext());
}

/* A context that still works must survive a refusal, so the driver is asked for a trial one first.
 */
static eglctx_result check_with_driver(const eglctx_context *context, const eglctx_context *share) {
    if (!context->info.egl_context || context->reset || eglctx__was_terminated(context) ||
        context->display->is_lost)
        return EGLCTX_OK;
    struct eglctx__display *display = context->display;
    struct eglctx__saved_binding saved = {0};
    eglctx__save_binding(&saved, display->library, eglctx__disturbed_by(display));
    eglctx__save_binding(&saved, display->library, EGLCTX_SAVE_LIBRARY); /* for its bound API */
    EGLContext trial = NULL;
    eglctx_result result =
        eglctx__ask_for_context(context, share ? share->info.egl_context : NULL, &trial);
    if (trial)
        display->egl->eglDestroyContext(display->handle, trial);
    (void)eglctx__restore_binding(&saved);
    return result == EGLCTX_ERROR_CONTEXT_LOST ? EGLCTX_OK : result;
}

/* All that can refuse, before anything is destroyed. */
static eglctx_result check_recreate(const eglctx_context *context, const eglctx_context *share,
                                    bool is_under_glx) {
    bool can_share = !share || (share != context && share->info.egl_context &&
                                share->info.egl_display == context->info.egl_display);
    if (!can_share)
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "share must be another live context on this display");
    if (share && eglctx__check_shareable(share))
        return EGLCTX_ERROR_CONTEXT_LOST;
    if (is_under_glx && !context->is_guest)
        return eglctx__fail_glx_is_current();
    return check_with_driver(context, share);
}

/* A thread cannot have both a GLX and an EGL context, so under GLX the host's stays current. */
static eglctx_result recreate_claimed(eglctx_context *context, const eglctx_context *share,
                                      bool is_under_glx) {
    if (context == eglctx__current()) {
        (void)eglctx__unbind(context);
        eglctx__set_current(NULL, NULL);
    }
    struct eglctx__saved_binding saved = {0};
    eglctx__suspend_current(&saved);
    /* Xlib ends the process if such a driver binds GLX over a host's EGL context. */
    bool saves_all = is_under_glx || context->display->quirks & EGLCTX_QUIRK_BINDS_GLX;
    eglctx__save_binding(&saved, context->display->library,
                         saves_all ? EGLCTX_SAVE_ALL : EGLCTX_SAVE_LIBRARY);

    eglctx_result result = replace_egl_context(context, share);
    if (result && !share && context->info.egl_context && context->display->is_lost) {
        eglctx__release_surface(context->bound); /* only the new context has shown the loss */
        context->bound = NULL;
        result = replace_egl_context(context, NULL);
    }
    if (result)
        eglctx__destroy_egl_context(context);
    eglctx__list_context(context);
    struct eglctx__surface *surface = context->bound;
    context->bound = NULL;
    if (!result && !is_under_glx && eglctx__claim(context) == EGLCTX_OK) {
        eglctx__set_current(context, surface);
        return EGLCTX_OK;
    }

    (void)eglctx__unbind(context);
    bool is_restored = eglctx__restore_binding(&saved);
    eglctx__release_surface(surface);
    if (!result && !is_restored)
        return eglctx__fail(EGLCTX_ERROR_SYSTEM,
                            "the GLX context that was current cannot be bound again");
    return result;
}

eglctx_result eglctx_recreate(eglctx_context *context, eglctx_context *share) {
    eglctx_result result = eglctx__require_own(context);
    if (!result)
        result = eglctx__guard(context, EGLCTX_USES_CONTEXT);
    if (!result)
        result = eglctx__claim(context);
    if (result)
        return result;

    if (eglctx__is_current(context)) /* the program may have seen a reset through GL alone */
        (void)eglctx__poll_reset(context);
    bool is_under_glx = host_has_glx_context(context->display->library);
    result = check_recreate(context, share, is_under_glx);
    if (!result)
        result = recreate_claimed(context, share, is_under_glx);
    eglctx__unclaim(context);
    return result;
}
