/* The end of the program's hold on a surface or a context. Whatever another thread still holds goes
 * when that thread lets go. */

#include "context/current.h"
#include "context/registry.h"

/* The caller holds the surface. */
static eglctx_result close_and_retire(struct eglctx__surface *surface) {
    if (surface->info.kind == EGLCTX_SURFACE_WINDOW)
        surface->drawable->connection->maker->retire_window(surface->drawable);
    if (surface->context->primary == surface->handle)
        surface->context->primary = NULL;
    eglctx__close_surface(surface);
    return EGLCTX_OK;
}

/* A forked child shares its parent's connection to a display server or a GPU. What the parent has
 * made there is not the child's to destroy. */
static bool belongs_to_parent(const eglctx_context *context,
                              const struct eglctx__surface *surface) {
    if (!eglctx__os_is_unsafe_child())
        return false;
    if (!context->survives_fork)
        return true;
    bool is_on_connection = !eglctx__display_platform(context->display)->process_wide;
    return is_on_connection && !(surface && surface->was_made_in_child);
}

void eglctx_surface_destroy(eglctx_surface *surface) {
    if (!surface || eglctx__is_stranded(NULL))
        return;
    struct eglctx__surface *target = eglctx__hold_open_surface(surface);
    if (target && belongs_to_parent(target->context, target)) {
        eglctx__release_surface(target);
        return;
    }
    if (target)
        (void)close_and_retire(target);
    eglctx__forget_handle(surface);

    if (eglctx__find_bound_surface(surface)) {
        eglctx_context *context = eglctx__current();
        if (!eglctx__is_current(context) || eglctx_make_current(context, NULL) != EGLCTX_OK)
            (void)eglctx_release_current();
    }
    eglctx__release_surface(target);
}

void eglctx_destroy(eglctx_context *context) {
    if (!context || belongs_to_parent(context, NULL))
        return;
    context->is_destroyed = true;
    eglctx__unlist_context(context);

    /* It is unbound before its windows go, also where an engine has bound the EGL handle itself. */
    bool is_current = context == eglctx__current();
    if (is_current ||
        (!context->is_adopted && eglctx__is_bound(context) && !eglctx__was_terminated(context)))
        (void)eglctx__unbind(context);
    if (is_current)
        eglctx__set_current(NULL, NULL);
    eglctx__forget_pushes_of(context);

    eglctx_surface *primary = context->primary;
    (void)eglctx__visit_surfaces(context, close_and_retire);
    eglctx__forget_handle(primary); /* the program need not destroy that one */
    eglctx__release_context(context);
}
