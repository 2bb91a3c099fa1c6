/* Makes a surface ready for its next frame: the right size, zeroed if that is due, and with the
 * viewport that the header promises. Only on the thread that has the context bound. */

#include "context/context.h"
#include "context/surface.h"

static bool egl_surface_has_new_size(const struct eglctx__surface *surface) {
    struct eglctx__connection *connection = surface->context->display->connection;
    eglctx__connection_enter(connection);
    bool matches = eglctx__query_egl_surface(surface, EGL_WIDTH) == surface->info.pixel_width &&
                   eglctx__query_egl_surface(surface, EGL_HEIGHT) == surface->info.pixel_height;
    eglctx__connection_leave(connection);
    return matches;
}

static eglctx_result replace_egl_surface(struct eglctx__surface *surface) {
    eglctx_context *context = surface->context;
    bool is_bound = context->bound == surface;
    if (is_bound)
        (void)eglctx__unbind(context);
    eglctx__os_lock(&surface->drawable->egl_lock);
    eglctx__destroy_egl_surface(surface);
    eglctx_result result = eglctx__renew_egl_surface(surface);
    eglctx__os_unlock(&surface->drawable->egl_lock);
    if (!is_bound)
        return result;
    if (result) {
        (void)eglctx__bind(context, NULL);
        return result;
    }
    return eglctx__bind(context, surface);
}

/* The surface takes the window's own size, which during a drag may be newer than the one that
 * eglctx knows. */
static bool resize_in_place(const struct eglctx__surface *surface) {
    const struct eglctx__display *display = surface->context->display;
    if (!(display->quirks & EGLCTX_QUIRK_RESIZES_IN_PLACE) || surface->context->bound != surface ||
        !display->egl->eglWaitNative)
        return false;
    eglctx__connection_enter(display->connection);
    bool has_looked = display->egl->eglWaitNative(EGL_CORE_NATIVE_ENGINE);
    eglctx__connection_leave(display->connection);
    return has_looked && (egl_surface_has_new_size(surface) || surface->drawable->geometry_is_new);
}

/* Once Mesa has picked the next buffer, which a bind or a clear makes it do, it ignores a resize
 * until after the next swap. Only a new EGLSurface keeps that stale frame off the screen. */
static eglctx_result follow_resize(struct eglctx__surface *surface) {
    surface->needs_zero = true;
    if (eglctx__guard(surface->context, EGLCTX_CHECKS_EGL))
        return EGLCTX_ERROR_CONTEXT_LOST;
    surface->untrusted_frames = EGLCTX_MOST_BUFFERS; /* Mesa on DRI3 goes on counting their ages */
    surface->unbroken_frames = 0;
    bool size_is_true = !(surface->context->display->quirks & EGLCTX_QUIRK_STALE_SWAPCHAIN_SIZE);
    if (size_is_true && egl_surface_has_new_size(surface) && !surface->has_buffer)
        return EGLCTX_OK;
    if (resize_in_place(surface))
        return EGLCTX_OK;
    if (replace_egl_surface(surface)) {
        eglctx__report_drawable_lost(surface->drawable);
        return EGLCTX_ERROR_DISCONNECTED;
    }
    return EGLCTX_OK;
}

static void zero_if_due(struct eglctx__surface *surface) {
    eglctx_context *context = surface->context;
    if (!surface->needs_zero || context->bound != surface || !context->framebuffer.has_had_surface)
        return;
    /* Robust initialisation is not enough by itself: in X11 windows and on Vulkan, it leaves the
     * old picture after a swap or a resize. It starts depth at 1. */
    bool is_zeroed = surface->info.flags & EGLCTX_ZERO_SURFACE;
    bool is_robust = surface->info.flags & EGLCTX_ROBUST_INIT;
    if (!is_zeroed && !is_robust)
        return;
    eglctx__zero_framebuffer(context, is_zeroed ? 0 : 1);
    surface->needs_zero = false;
    surface->has_buffer = true;
}

eglctx_result eglctx__ready_next_frame(struct eglctx__surface *surface) {
    if (eglctx__surface_apply_geometry(surface)) {
        eglctx_result result = follow_resize(surface);
        if (result)
            return result;
    }
    zero_if_due(surface);
    return EGLCTX_OK;
}

struct eglctx__view eglctx__get_view(const eglctx_context *context) {
    struct eglctx__view view = {0};
    context->gl.glGetIntegerv(GL_VIEWPORT, view.viewport);
    context->gl.glGetIntegerv(GL_SCISSOR_BOX, view.scissor);
    return view;
}

static void cover_if_unset(GLint box[4], const struct eglctx__surface *surface) {
    if (!surface || box[0] || box[1] || box[2] || box[3])
        return;
    box[2] = surface->info.pixel_width;
    box[3] = surface->info.pixel_height;
}

eglctx_result eglctx__ready_first_frame(eglctx_context *context, struct eglctx__surface *surface,
                                        struct eglctx__view view) {
    eglctx_result result = surface ? eglctx__ready_next_frame(surface) : EGLCTX_OK;
    if (result)
        return result;
    cover_if_unset(view.viewport, surface);
    cover_if_unset(view.scissor, surface);
    context->gl.glViewport(view.viewport[0], view.viewport[1], view.viewport[2], view.viewport[3]);
    context->gl.glScissor(view.scissor[0], view.scissor[1], view.scissor[2], view.scissor[3]);
    if (!surface)
        return EGLCTX_OK;
    eglctx__select_color_buffer(context, surface);
    zero_if_due(surface); /* which had to wait for the draw buffer */
    return EGLCTX_OK;
}

eglctx_result eglctx__ready_new_context(eglctx_context *context) {
    eglctx_result result =
        eglctx__ready_first_frame(context, context->bound, (struct eglctx__view){0});
    if (result)
        return result;
    /* Bounded, because a lost context reports an error for ever. */
    for (int i = 0; i < 8; i++) {
        if (!context->gl.glGetError())
            break;
    }
    return EGLCTX_OK;
}

eglctx_result eglctx__resize_offscreen(struct eglctx__surface *surface, int width, int height) {
    eglctx_context *context = surface->context;
    /* The old pixels stay until the new ones are known to work. */
    struct eglctx__surface old = {.info = surface->info,
                                  .context = context,
                                  .drawable = surface->drawable,
                                  .needs_zero = surface->needs_zero,
                                  .generation = surface->generation};
    surface->drawable = NULL;
    surface->info.egl_surface = NULL;
    eglctx_surface_desc desc = {.kind = EGLCTX_SURFACE_OFFSCREEN,
                                .width = width,
                                .height = height,
                                .modifiers = surface->modifiers,
                                .modifier_count = surface->modifier_count};
    eglctx_result result = eglctx__surface_allocate_storage(surface, &desc, false);
    if (!result && context->bound == surface)
        result = eglctx__bind(context, surface);
    if (result) {
        eglctx__surface_release_storage(surface);
        surface->info = old.info;
        surface->drawable = old.drawable;
        surface->needs_zero = old.needs_zero;
        surface->generation = old.generation;
        return result;
    }
    eglctx__surface_release_storage(&old);
    return eglctx__ready_next_frame(surface);
}
