/* The surfaces that a program holds. A handle outlives its context, closed, so that the two can be
 * destroyed in either order. */
#include "alloc.h"
#include "context.h"
#include "error.h"
#include "judge.h"

static eglctx_surface *all_surfaces; /* under eglctx__bindings_lock */

void eglctx__surface_adopt(eglctx_surface *surface) {
    eglctx__os_lock(&eglctx__bindings_lock);
    surface->sibling = surface->context->surfaces;
    surface->context->surfaces = surface;
    surface->next = all_surfaces;
    surface->previous = &all_surfaces;
    if (all_surfaces)
        all_surfaces->previous = &surface->next;
    all_surfaces = surface;
    eglctx__os_unlock(&eglctx__bindings_lock);
}

static void unlink_surface(eglctx_surface *surface) {
    if (!surface->previous)
        return;
    *surface->previous = surface->next;
    if (surface->next)
        surface->next->previous = surface->previous;
    eglctx_context *context = surface->context;
    if (!context)
        return;
    eglctx_surface **at = &context->surfaces;
    while (*at != surface)
        at = &(*at)->sibling;
    *at = surface->sibling;
    if (context->bound == surface)
        context->bound = NULL;
    if (context->primary == surface)
        context->primary = NULL;
}

void eglctx__surface_free(eglctx_surface *surface) {
    if (!surface)
        return;
    eglctx__os_lock(&eglctx__bindings_lock);
    unlink_surface(surface);
    eglctx__os_unlock(&eglctx__bindings_lock);
    if (surface->context) {
        struct eglctx__thread_state state;
        eglctx__shield_thread_state(&state, surface->context->display->library);
        eglctx__surface_close(surface);
        eglctx__restore_thread_state(&state);
    }
    eglctx__free(surface);
}

void eglctx__surface_free_orphans(void) {
    eglctx__os_lock(&eglctx__bindings_lock);
    for (eglctx_surface *surface = all_surfaces, *next; surface; surface = next) {
        next = surface->next;
        if (!surface->context) {
            unlink_surface(surface);
            eglctx__free(surface);
        }
    }
    eglctx__os_unlock(&eglctx__bindings_lock);
}

eglctx_result eglctx__surface_check(const eglctx_surface *surface) {
    if (!surface)
        return eglctx__fail_null("surface");
    if (!surface->context)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "the surface's context was destroyed");
    return EGLCTX_OK;
}

/* As at creation, a flag that was only preferred does not cost the surface. */
static eglctx_result open_with_context_flags(eglctx_context *context,
                                             const eglctx_surface_desc *desc,
                                             eglctx_surface **out) {
    eglctx_flags flags =
        context->info.flags & context->ask.flags & (EGLCTX_SURFACE_FLAGS | EGLCTX_ROBUST_INIT);
    if (desc->kind == EGLCTX_SURFACE_OFFSCREEN)
        flags &= ~(eglctx_flags)EGLCTX_TRANSPARENT;
    eglctx_flags kept = flags & (context->ask.required | EGLCTX_ZERO_SURFACE | EGLCTX_ROBUST_INIT);
    eglctx_result result = eglctx__surface_open_best(context, desc, flags, out);
    if (result == EGLCTX_ERROR_UNSUPPORTED && kept != flags)
        result = eglctx__surface_open_best(context, desc, kept, out);
    return result ? result : eglctx__judge_flags(flags & context->ask.required, (*out)->info.flags);
}

eglctx_result eglctx_surface_create(eglctx_context *context, const eglctx_surface_desc *desc,
                                    eglctx_surface **out) {
    if (out)
        *out = NULL;
    if (!context || !desc || !out)
        return eglctx__fail_null(!context ? "context" : !desc ? "desc" : "out");
    if (eglctx__check_surface_desc(desc))
        return EGLCTX_ERROR_INVALID;
    if (!desc->kind)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface.kind is EGLCTX_SURFACE_NONE");
    const struct eglctx__link *link = context->display->link;
    if (desc->kind != EGLCTX_SURFACE_OFFSCREEN && !link->platform->create_window)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "platform %s has no windows; name another when creating the context",
                            eglctx_platform_name(context->info.platform));
    if (eglctx__check_native(desc, context->info.platform, link->borrowed))
        return EGLCTX_ERROR_INVALID;

    struct eglctx__thread_state state;
    eglctx_surface *surface = NULL;
    eglctx__shield_thread_state(&state, context->display->library);
    eglctx_result result = open_with_context_flags(context, desc, &surface);
    eglctx__restore_thread_state(&state);
    if (!result && desc->kind == EGLCTX_SURFACE_WINDOW && !desc->hidden)
        result = eglctx_surface_set_visible(surface, true);
    if (result) {
        eglctx__surface_free(surface);
        return result;
    }
    eglctx__surface_adopt(surface);
    *out = surface;
    return EGLCTX_OK;
}

void eglctx_surface_destroy(eglctx_surface *surface) {
    if (!surface || eglctx__os_is_unsafe_child())
        return;
    eglctx__os_lock(&eglctx__bindings_lock);
    /* Looked up before it is touched: it may have gone with its context, or at eglctx_shutdown. */
    const eglctx_surface *known = all_surfaces;
    while (known && known != surface)
        known = known->next;
    eglctx_context *context = known ? surface->context : NULL;
    bool bound = context && context->claimed && context->bound == surface;
    if (bound)
        surface->doomed = true;
    eglctx__os_unlock(&eglctx__bindings_lock);
    if (known && !bound)
        eglctx__surface_free(surface);
    /* Letting go of a doomed surface frees it. */
    else if (bound && context == eglctx__current() &&
             (!eglctx__is_current(context) || eglctx_make_current(context, NULL)))
        (void)eglctx_release_current();
}

eglctx_surface *eglctx_get_surface(const eglctx_context *context) {
    if (!context) {
        eglctx__fail_null("context");
        return NULL;
    }
    eglctx__os_lock(&eglctx__bindings_lock);
    eglctx_surface *surface =
        context->primary && !context->primary->doomed ? context->primary : NULL;
    eglctx__os_unlock(&eglctx__bindings_lock);
    return surface;
}

const eglctx_surface_info *eglctx_surface_get_info(const eglctx_surface *surface) {
    if (!surface)
        eglctx__fail_null("surface");
    return surface ? &surface->info : NULL;
}
