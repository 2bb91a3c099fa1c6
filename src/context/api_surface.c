/* Adding a surface to a context, and changing its size and visibility. */

#include "context/current.h"
#include "context/registry.h"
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
    eglctx_platform platform = eglctx__window_system_of(context->display);
    if (desc->kind != EGLCTX_SURFACE_OFFSCREEN && !connection->platform->create_drawable)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "platform %s has no windows; name another when creating the context",
                            eglctx_platform_name(platform));
    if (desc->kind == EGLCTX_SURFACE_WINDOW && platform == EGLCTX_PLATFORM_GENERIC)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, EGLCTX_GENERIC_HAS_NO_WINDOWS);
    return eglctx__check_native(desc, platform, connection->borrowed);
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

    if (desc->kind == EGLCTX_SURFACE_WINDOW && !desc->hidden)
        return (*out)->drawable->connection->maker->set_visible(*out, true);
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
    result = eglctx__guard(context, EGLCTX_CHECKS_EGL);
    if (result)
        return result;

    struct eglctx__surface *surface = NULL;
    result = add_surface(context, desc, &surface);
    if (result) {
        eglctx__surface_free(surface);
        return result;
    }
    *out = surface->handle;
    eglctx__open_surface(surface);
    return EGLCTX_OK;
}

eglctx_surface *eglctx_get_surface(const eglctx_context *context) {
    if (!context) {
        eglctx__fail_null("context");
        return NULL;
    }
    return context->primary;
}

const eglctx_surface_info *eglctx_surface_get_info(const eglctx_surface *surface) {
    if (!surface) {
        eglctx__fail_null("surface");
        return NULL;
    }
    const struct eglctx__surface *bound = eglctx__find_bound_surface(surface);
    const eglctx_surface_info *info = bound ? &bound->info : eglctx__find_surface_info(surface);
    if (!info)
        eglctx__fail_destroyed_surface();
    return info;
}

static eglctx_result set_offscreen_size(struct eglctx__surface *surface, int width, int height) {
    if (surface->frames_held > 0)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "release the surface's frames before resizing it");
    if (eglctx__guard(surface->context, EGLCTX_CHECKS_EGL))
        return EGLCTX_ERROR_CONTEXT_LOST;
    eglctx_result result = eglctx__require_current(surface->context, NULL);
    if (result)
        return result;
    return eglctx__resize_offscreen(surface, width, height);
}

/* The thread that draws makes no eglctx call before its next frame, so the buffers must have the
 * size by then. A swap that is under way has the lock, and takes on the size when it ends. */
static void resize_for_other_thread(struct eglctx__drawable *drawable) {
    if (!drawable->ops->resize || !eglctx__os_try_lock(&drawable->egl_lock))
        return;
    eglctx__connection_lock(drawable->connection);
    drawable->ops->resize(drawable, &drawable->geometry); /* which only this thread writes */
    eglctx__connection_unlock(drawable->connection);
    eglctx__os_unlock(&drawable->egl_lock);
}

static eglctx_result set_surface_size(struct eglctx__surface *surface, int width, int height) {
    if (eglctx__check_size(width, height, 1))
        return EGLCTX_ERROR_INVALID;
    if (eglctx__check_max_size(surface->context, width, height))
        return EGLCTX_ERROR_UNSUPPORTED;
    if (surface->info.kind == EGLCTX_SURFACE_OFFSCREEN)
        return set_offscreen_size(surface, width, height);
    if (surface->info.kind == EGLCTX_SURFACE_WINDOW)
        return surface->drawable->connection->maker->set_size(surface,
                                                              (struct eglctx__size){width, height});
    if (surface->context->info.platform == EGLCTX_PLATFORM_GBM)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "a gbm_surface cannot change its size");
    eglctx__report_pixels(surface->drawable, width, height);
    if (!eglctx__is_current(surface->context))
        resize_for_other_thread(surface->drawable);
    return eglctx__take_on_size(surface);
}

eglctx_result eglctx_surface_set_size(eglctx_surface *surface, int width, int height) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = eglctx__hold_surface(surface, EGLCTX_USES_CONTEXT, &target);
    if (result)
        return result;
    result = set_surface_size(target, width, height);
    eglctx__release_surface(target);
    return result;
}

static eglctx_result set_surface_visible(struct eglctx__surface *surface, bool visible) {
    if (surface->info.kind == EGLCTX_SURFACE_OFFSCREEN)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface is not an EGLCTX_SURFACE_WINDOW");
    if (surface->info.kind == EGLCTX_SURFACE_WINDOW)
        return surface->drawable->connection->maker->set_visible(surface, visible);
    surface->drawable->hidden = !visible;
    if (!visible && surface->drawable->ops->await_last_frame)
        surface->drawable->ops->await_last_frame(surface->drawable);
    if (eglctx__is_current(surface->context))
        surface->info.unseen = !visible;
    return eglctx__drawable_status(surface->drawable);
}

eglctx_result eglctx_surface_set_visible(eglctx_surface *surface, bool visible) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = eglctx__hold_surface(surface, EGLCTX_USES_CONTEXT, &target);
    if (result)
        return result;
    result = set_surface_visible(target, visible);
    eglctx__release_surface(target);
    return result;
}
