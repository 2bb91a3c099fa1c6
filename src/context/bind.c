/* Making a context this thread's current one, for good or for a while. */

#include "context/current.h"
#include "context/registry.h"
#include "rules/version.h"

/* ---- Make current, and release ---- */

static eglctx_result guard_bind(const eglctx_context *context) {
    eglctx_result result = eglctx__require_own(context);
    return result ? result : eglctx__guard(context, EGLCTX_USES_EGL);
}

/* For a context that this thread has claimed. After a success *out is held, or NULL if `handle` is.
 * Even a surface that is bound already is looked up, so that a destroyed one is refused. */
static eglctx_result hold_bindable(const eglctx_context *context, const eglctx_surface *handle,
                                   struct eglctx__surface **out) {
    if (context->is_destroyed)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "the context was destroyed");
    struct eglctx__surface *surface = eglctx__hold_open_surface(handle);
    if (handle && !surface)
        return eglctx__fail_destroyed_surface();

    eglctx_result result = EGLCTX_OK;
    if (surface && surface->context != context)
        result = eglctx__fail(EGLCTX_ERROR_INVALID, "surface belongs to another context");
    else if (!context->info.egl_context)
        result = eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST,
                              "the context has no GL context since a failed eglctx_recreate; "
                              "call eglctx_recreate until it succeeds");
    else if (surface && surface->drawable)
        result = eglctx__drawable_status(surface->drawable);
    if (result)
        eglctx__release_surface(surface);
    else
        *out = surface;
    return result;
}

static void switch_library_and_api(const eglctx_context *previous, const eglctx_context *context) {
    bool same_library =
        previous && previous->display->library->handle == context->display->library->handle;
    /* One such display may run on EGL and another on GLX, and those do not replace each other. */
    bool is_replaced = same_library && (!eglctx__binds_native_context(context->display->library) ||
                                        previous->display == context->display);
    if (previous && !is_replaced)
        (void)eglctx__unbind(previous);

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
    if (context != previous)
        (void)eglctx__unbind(context);
    if (!previous || eglctx__was_terminated(previous))
        return;
    /* If other code had bound its context over the previous one, that context is still current. */
    if (eglctx__is_bound(previous) || !previous->display->egl->eglGetCurrentContext())
        eglctx__rebind(previous);
}

/* The context's API must be bound. It takes over the hold on the surface, and the claim on the
 * context unless that is `previous`, the current one. */
static eglctx_result bind_and_ready(eglctx_context *previous, eglctx_context *context,
                                    struct eglctx__surface *surface) {
    struct eglctx__view view = {0};
    eglctx_result result = bind_keeping_view(context, surface, &view);
    if (result) {
        if (eglctx__guard(context, EGLCTX_CHECKS_EGL))
            result = EGLCTX_ERROR_CONTEXT_LOST;
        undo_make_current(previous, context);
        eglctx__release_surface(surface);
        if (context != previous)
            eglctx__unclaim(context);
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
    eglctx_result result = guard_bind(context);
    if (result)
        return result;
    eglctx_context *previous = eglctx__current();
    bool needs_claim = context != previous;
    result = needs_claim ? eglctx__claim(context) : EGLCTX_OK;
    if (result)
        return result;

    struct eglctx__surface *target = NULL;
    result = hold_bindable(context, surface, &target);
    if (result) {
        if (needs_claim)
            eglctx__unclaim(context);
        return result;
    }
    switch_library_and_api(previous, context);
    return bind_and_ready(previous, context, target);
}

eglctx_result eglctx_release_current(void) {
    eglctx_context *context = eglctx__current();
    if (!context)
        return EGLCTX_OK;
    if (eglctx__is_stranded(context)) { /* a release flushes, which would hang */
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

/* ---- Push and pop, on a thread that belongs to other code ---- */

/* Whether a bind alone gets from one to the other, and changes nothing else on the thread. */
static bool can_switch_directly(const eglctx_context *from, const eglctx_context *to) {
    const struct eglctx__library *library = to->display->library;
    if (!from || from->display->library->handle != library->handle ||
        eglctx__binds_native_context(library))
        return false;
    return eglctx__is_same_api(from->request.version.api, to->request.version.api) &&
           eglctx__is_bound(from);
}

/* eglctx's own context is remembered by its pointer, because a resize may replace its EGL handles.
 * One that has been destroyed is not remembered at all. */
static struct eglctx__pushed put_binding_aside(const eglctx_context *next) {
    struct eglctx__pushed pushed = {.context = eglctx__current()};
    if (pushed.context && (pushed.context->is_destroyed || eglctx__claim(pushed.context)))
        pushed.context = NULL;
    bool is_direct = can_switch_directly(pushed.context, next);
    if (pushed.context) {
        pushed.surface = pushed.context->last_bound;
        pushed.was_bound = is_direct || eglctx__is_bound(pushed.context);
    }
    if (is_direct)
        return pushed;
    (void)eglctx_release_current();
    eglctx__save_binding(&pushed.other_code, next->display->library, EGLCTX_SAVE_ALL);
    return pushed;
}

/* If its surface has been destroyed or lost, the context is bound without one. If the context has
 * been destroyed too, nothing is bound. */
static eglctx_result bind_pushed_context(const struct eglctx__pushed *pushed) {
    eglctx_result result = eglctx_make_current(pushed->context, pushed->surface);
    if (result == EGLCTX_ERROR_DISCONNECTED)
        (void)eglctx_make_current(pushed->context, NULL);
    if (result == EGLCTX_ERROR_INVALID)
        result = eglctx_make_current(pushed->context, NULL);
    return result == EGLCTX_ERROR_INVALID ? eglctx_release_current() : result;
}

static bool switch_directly_back(const struct eglctx__pushed *pushed) {
    bool only_ours_was_put_aside = pushed->context && !pushed->other_code.is_complete;
    if (!only_ours_was_put_aside || !can_switch_directly(eglctx__current(), pushed->context))
        return false;
    return bind_pushed_context(pushed) == EGLCTX_OK;
}

/* The usual case in a plug-in: the host's context replaces eglctx's, with no release in between. */
static bool switch_directly_to_host(const struct eglctx__pushed *pushed) {
    const eglctx_context *context = eglctx__current();
    if (pushed->context || !context)
        return false;
    eglctx__connection_enter(context->display->connection); /* the bind flushes eglctx's context */
    bool is_replaced = eglctx__replace_by_saved(&pushed->other_code, context->display->library);
    eglctx__connection_leave(context->display->connection);
    if (is_replaced)
        eglctx__set_current(NULL, NULL);
    return is_replaced;
}

static eglctx_result put_binding_back(const struct eglctx__pushed *pushed) {
    if (switch_directly_back(pushed)) {
        eglctx__unclaim(pushed->context);
        return EGLCTX_OK;
    }
    if (switch_directly_to_host(pushed))
        return EGLCTX_OK;

    eglctx_result result = eglctx_release_current();
    bool is_restored;
    if (pushed->context && pushed->was_bound) {
        eglctx__release_contexts(pushed->context->display->library);
        result = bind_pushed_context(pushed);
        is_restored = eglctx__rebind_saved(&pushed->other_code);
    } else {
        /* Other code had bound its context over eglctx's, which still counted as current. */
        if (pushed->context && eglctx__current() != pushed->context &&
            eglctx__claim(pushed->context) == EGLCTX_OK)
            eglctx__set_current(pushed->context, eglctx__hold_open_surface(pushed->surface));
        is_restored = eglctx__restore_binding(&pushed->other_code);
    }
    if (pushed->context)
        eglctx__unclaim(pushed->context);
    if (!is_restored)
        return eglctx__fail(EGLCTX_ERROR_SYSTEM,
                            "the context that other code had current cannot be bound again: it or "
                            "its surface is gone, or another thread has it");
    return result;
}

/* It takes over the claim on the context, and the hold on the surface. */
static eglctx_result push_held(eglctx_context *context, struct eglctx__surface *surface) {
    struct eglctx__pushed pushed = put_binding_aside(context);
    eglctx_context *previous = eglctx__current();
    if (context == previous) /* which has a claim already */
        eglctx__unclaim(context);
    EGLenum bound_api = eglctx__saved_api(&pushed.other_code, context->display->library);
    if (bound_api != eglctx__egl_api(context))
        switch_library_and_api(previous, context);
    eglctx_result result = bind_and_ready(previous, context, surface);
    if (result)
        (void)put_binding_back(&pushed);
    else
        eglctx__push(&pushed);
    return result;
}

eglctx_result eglctx_push_current(eglctx_context *context, eglctx_surface *surface) {
    eglctx_result result = guard_bind(context);
    if (result)
        return result;
    if (eglctx__push_depth() == EGLCTX_MAX_PUSHES)
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "%d pushes are open on this thread, which is the most; is an "
                            "eglctx_pop_current missing?",
                            EGLCTX_MAX_PUSHES);
    result = eglctx__claim(context); /* before the thread is touched */
    if (result)
        return result;

    struct eglctx__surface *target = NULL;
    result = hold_bindable(context, surface, &target);
    if (!result)
        return push_held(context, target);
    eglctx__unclaim(context);
    return result;
}

eglctx_result eglctx_pop_current(void) {
    if (eglctx__push_depth() == 0)
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "there is no eglctx_push_current to pop on this thread");
    struct eglctx__pushed pushed = eglctx__pop();
    if (eglctx__is_stranded(eglctx__current())) {
        eglctx__abandon_current();
        return eglctx__fail_stranded();
    }
    return put_binding_back(&pushed);
}
