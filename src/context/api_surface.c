/* Adding, finding and destroying a context's surfaces. */

#include "base/error.h"
#include "context/context.h"
#include "context/current.h"
#include "rules/flags.h"

static eglctx_result check_new_surface(const eglctx_context *context,
                                       const eglctx_surface_desc *desc) {
    const struct eglctx__connection *connection = context->display->connection;
    if (eglctx__check_surface_desc(desc))
        return EGLCTX_ERROR_INVALID;
    if (eglctx__check_windows_are_built(desc))
        return EGLCTX_ERROR_UNSUPPORTED;
    if (desc->kind == EGLCTX_SURFACE_NONE)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface.kind is EGLCTX_SURFACE_NONE");
    if (desc->kind != EGLCTX_SURFACE_OFFSCREEN && !context->info.platform)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "there are no windows on the display of an adopted context");
    if (desc->kind != EGLCTX_SURFACE_OFFSCREEN && !connection->platform->create_drawable)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "platform %s has no windows; name another when creating the context",
                            eglctx_platform_name(context->info.platform));
    if (desc->kind == EGLCTX_SURFACE_WINDOW && context->info.platform == EGLCTX_PLATFORM_GENERIC)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, EGLCTX_GENERIC_HAS_NO_WINDOWS);
    return eglctx__check_native(desc, context->info.platform, connection->borrowed);
}

/* As at creation, a flag that was only preferred does not cost the surface. */
static eglctx_result open_with_context_flags(eglctx_context *context,
                                             const eglctx_surface_desc *desc,
                                             struct eglctx__surface **out) {
    eglctx_flags granted = context->info.flags & context->request.flags;
    eglctx_flags flags = granted & (EGLCTX_SURFACE_FLAGS | EGLCTX_ROBUST_INIT);
    if (desc->kind == EGLCTX_SURFACE_OFFSCREEN)
        flags = eglctx__without(flags, EGLCTX_TRANSPARENT);
    eglctx_flags required = flags & context->request.required;
    eglctx_flags fewest = required | (flags & (EGLCTX_ZERO_SURFACE | EGLCTX_ROBUST_INIT));

    eglctx_result result = eglctx__surface_open_best(context, desc, flags, out);
    if (result == EGLCTX_ERROR_UNSUPPORTED && fewest != flags)
        result = eglctx__surface_open_best(context, desc, fewest, out);
    if (result)
        return result;
    eglctx_flags missing = eglctx__without(required, (*out)->info.flags);
    return missing ? eglctx__fail_required_flags(missing) : EGLCTX_OK;
}

static eglctx_result add_surface(eglctx_context *context, const eglctx_surface_desc *desc,
                                 struct eglctx__surface **out) {
    struct eglctx__saved_binding saved = {0};
    eglctx__save_binding(&saved, context->display->library, eglctx__disturbed_by(context->display));
    eglctx_result result = open_with_context_flags(context, desc, out);
    (void)eglctx__restore_binding(&saved);
    if (result)
        return result;
    eglctx__register_surface(*out);
    if (desc->kind == EGLCTX_SURFACE_WINDOW && !desc->hidden)
        return eglctx_surface_set_visible((*out)->handle, true);
    return EGLCTX_OK;
}

eglctx_result eglctx_surface_create(eglctx_context *context, const eglctx_surface_desc *desc,
                                    eglctx_surface **out) {
    if (out)
        *out = NULL;
    if (eglctx__require_own(context))
        return EGLCTX_ERROR_INVALID;
    if (!desc)
        return eglctx__fail_null("desc");
    if (!out)
        return eglctx__fail_null("out");
    eglctx_result result = check_new_surface(context, desc);
    if (result)
        return result;
    if (eglctx__check_inherited(context))
        return EGLCTX_ERROR_SYSTEM;
    if (eglctx__check_termination(context))
        return EGLCTX_ERROR_CONTEXT_LOST;

    struct eglctx__surface *surface = NULL;
    result = add_surface(context, desc, &surface);
    if (result) {
        eglctx__surface_free(surface);
        return result;
    }
    *out = surface->handle;
    return EGLCTX_OK;
}

/* Unbinding a surface that has been destroyed frees it. */
static void let_go_of_surface(eglctx_context *context) {
    if (eglctx__is_current(context) && eglctx_make_current(context, NULL) == EGLCTX_OK)
        return;
    (void)eglctx_release_current();
}

/* Returns false if the surface can be freed at once. A context that this thread has only pushed
 * aside has no surface bound. */
static bool defer_if_in_use(eglctx_context *context, struct eglctx__surface *surface) {
    eglctx__os_lock(&context->claim_lock);
    bool is_held = context == eglctx__current() || eglctx__is_claimed_elsewhere(context);
    bool is_in_use = is_held && context->bound == surface;
    if (is_in_use)
        surface->destroy_pending = true;
    eglctx__os_unlock(&context->claim_lock);
    return is_in_use;
}

void eglctx_surface_destroy(eglctx_surface *surface) {
    if (!surface || eglctx__os_is_unsafe_child())
        return;
    if (eglctx__destroy_with_context(surface, eglctx__current()))
        return;
    struct eglctx__surface *target = eglctx__find_surface(surface);
    if (!target) /* it has gone with its context, or at eglctx_shutdown */
        return;
    if (target->info.kind == EGLCTX_SURFACE_WINDOW && target->drawable)
        target->drawable->connection->maker->retire_window(target->drawable);
    eglctx__os_lock(&eglctx__surfaces_lock);
    eglctx_context *context = target->context;
    bool is_in_use = context && defer_if_in_use(context, target);
    eglctx__os_unlock(&eglctx__surfaces_lock);

    if (!is_in_use)
        eglctx__surface_free(target);
    else if (context == eglctx__current())
        let_go_of_surface(context);
}

eglctx_surface *eglctx_get_surface(const eglctx_context *context) {
    if (!context) {
        eglctx__fail_null("context");
        return NULL;
    }
    eglctx__os_lock(&eglctx__surfaces_lock);
    const struct eglctx__surface *surface = context->primary;
    eglctx_surface *handle = surface && !surface->destroy_pending ? surface->handle : NULL;
    eglctx__os_unlock(&eglctx__surfaces_lock);
    return handle;
}

const eglctx_surface_info *eglctx_surface_get_info(const eglctx_surface *surface) {
    const struct eglctx__surface *target = eglctx__resolve_surface(surface);
    return target ? &target->info : NULL;
}

static eglctx_result set_offscreen_size(struct eglctx__surface *surface, int width, int height) {
    if (surface->frames_held > 0)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "release the surface's frames before resizing it");
    if (eglctx__check_termination(surface->context))
        return EGLCTX_ERROR_CONTEXT_LOST;
    eglctx_result result = eglctx__require_current(surface->context, NULL);
    if (result)
        return result;
    return eglctx__resize_offscreen(surface, width, height);
}

static eglctx_result set_native_size(struct eglctx__surface *surface, int width, int height) {
    if (surface->context->info.platform == EGLCTX_PLATFORM_GBM)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "a gbm_surface cannot change its size");
    eglctx__report_pixels(surface->drawable, width, height);
    return eglctx__take_on_size(surface);
}

eglctx_result eglctx_surface_set_size(eglctx_surface *surface, int width, int height) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = eglctx__use_surface(surface, &target);
    if (result)
        return result;
    if (eglctx__check_size(width, height, 1))
        return EGLCTX_ERROR_INVALID;
    if (eglctx__check_max_size(target->context, width, height))
        return EGLCTX_ERROR_UNSUPPORTED;
    if (target->info.kind == EGLCTX_SURFACE_OFFSCREEN)
        return set_offscreen_size(target, width, height);
    if (target->info.kind == EGLCTX_SURFACE_NATIVE)
        return set_native_size(target, width, height);
    return target->drawable->connection->maker->set_size(target,
                                                         (struct eglctx__size){width, height});
}

eglctx_result eglctx_surface_set_visible(eglctx_surface *surface, bool visible) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = eglctx__use_surface(surface, &target);
    if (result)
        return result;
    if (target->info.kind == EGLCTX_SURFACE_OFFSCREEN)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface is not an EGLCTX_SURFACE_WINDOW");
    if (target->info.kind == EGLCTX_SURFACE_WINDOW)
        return target->drawable->connection->maker->set_visible(target, visible);
    eglctx__set_hidden(target->drawable, !visible);
    return eglctx__drawable_status(target->drawable);
}
