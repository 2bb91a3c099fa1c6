/* Ending a frame: showing it, handing it out, or finding that the GPU was reset. */
#include "context.h"
#include "error.h"
#include "events.h"

struct frame_damage {
    eglctx_surface *surface;
    const int32_t *rects;
    int count;
    bool swapped;
};

static eglctx_result require_bound(const eglctx_surface *surface) {
    eglctx_result result = eglctx__surface_check(surface);
    if (!result && surface->window)
        result = eglctx__window_status(surface->window);
    return result ? result : eglctx__require_current(surface->context, surface);
}

/* ANGLE's eglSwapBuffers succeeds on a lost context; only GL tells, and it may tell only once. */
static eglctx_result poll_reset(eglctx_context *context) {
    if (!context->reset && context->info.flags & EGLCTX_LOSE_ON_RESET) {
        GLenum status = context->gl.glGetGraphicsResetStatus();
        context->reset = !status                               ? EGLCTX_RESET_NONE
                         : status == GL_GUILTY_CONTEXT_RESET   ? EGLCTX_RESET_GUILTY
                         : status == GL_INNOCENT_CONTEXT_RESET ? EGLCTX_RESET_INNOCENT
                                                               : EGLCTX_RESET_UNKNOWN;
    }
    if (context->reset)
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST, "the GPU was reset; call eglctx_recreate");
    return EGLCTX_OK;
}

eglctx_result eglctx_check_reset(eglctx_context *context, eglctx_reset *cause) {
    eglctx_result result =
        context ? eglctx__require_current(context, NULL) : eglctx__fail_null("context");
    if (!result && !(result = poll_reset(context)) && !(context->info.flags & EGLCTX_LOSE_ON_RESET))
        result = eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the context lacks lose-on-reset");
    if (cause)
        *cause = result == EGLCTX_ERROR_CONTEXT_LOST ? context->reset : EGLCTX_RESET_NONE;
    return result;
}

static eglctx_result swap_egl_buffers(void *frame) {
    struct frame_damage *damage = frame;
    eglctx_surface *surface = damage->surface;
    const struct eglctx__display *display = surface->context->display;
    const struct eglctx__egl *egl = display->egl;
    EGLSurface handle = surface->info.egl_surface;
    if (surface->needs_interval)
        egl->eglSwapInterval(display->handle, display->link->platform->paces_swaps
                                                  ? 0
                                                  : surface->info.swap_interval);
    surface->needs_interval = surface->has_buffer = false;
    damage->swapped = true;
    EGLBoolean(EGLCTX_CALL * with_damage)(EGLDisplay, EGLSurface, const EGLint *, EGLint) =
        display->caps & EGLCTX_CAP_DAMAGE_KHR   ? egl->eglSwapBuffersWithDamageKHR
        : display->caps & EGLCTX_CAP_DAMAGE_EXT ? egl->eglSwapBuffersWithDamageEXT
                                                : NULL;
    if (damage->count && with_damage
            ? with_damage(display->handle, handle, damage->rects, damage->count)
            : egl->eglSwapBuffers(display->handle, handle))
        return EGLCTX_OK;
    EGLint error = egl->eglGetError();
    return eglctx__fail_egl(error == EGL_BAD_NATIVE_WINDOW ? EGLCTX_ERROR_DISCONNECTED
                            : error == EGL_BAD_ALLOC       ? EGLCTX_ERROR_OUT_OF_MEMORY
                                                           : EGLCTX_ERROR_SYSTEM,
                            "eglSwapBuffers", error);
}

/* A dead server or a reset explains a failed swap better than the driver's error does. */
static eglctx_result end_frame(eglctx_surface *surface, eglctx_result result) {
    eglctx_context *context = surface->context;
    if (surface->window && eglctx__window_status(surface->window))
        return EGLCTX_ERROR_DISCONNECTED;
    if (poll_reset(context))
        return EGLCTX_ERROR_CONTEXT_LOST;
    if (result == EGLCTX_ERROR_CONTEXT_LOST)
        context->reset = EGLCTX_RESET_UNKNOWN;
    if (result)
        return result;
    surface->needs_zero = true;
    return eglctx__surface_settle(surface);
}

/* A dropped frame is one that the driver's buffer ages and the compositor's damage know nothing of,
 * so both are set aside until every buffer has been drawn anew. */
static eglctx_result present_to_window(struct frame_damage *damage) {
    eglctx_surface *surface = damage->surface;
    if (surface->untrusted_frames)
        damage->count = 0;
    if (surface->fills_alpha)
        eglctx__fill_alpha(surface->context);
    eglctx_result result =
        surface->window->link->platform->present(surface->window, swap_egl_buffers, damage);
    if (!damage->swapped)
        surface->untrusted_frames = 4;
    else if (surface->untrusted_frames)
        surface->untrusted_frames--;
    return result;
}

eglctx_result eglctx_swap_with_damage(eglctx_surface *surface, const int32_t *rects, int count) {
    if (count < 0 || (count && !rects))
        return eglctx__fail(EGLCTX_ERROR_INVALID, "rects is NULL, or count is negative");
    for (size_t i = 0; i < (size_t)count; i++)
        if (rects[4 * i + 2] < 0 || rects[4 * i + 3] < 0)
            return eglctx__fail(EGLCTX_ERROR_INVALID, "rects has a negative width or height");
    eglctx_result result = require_bound(surface);
    if (result)
        return result;
    struct frame_damage damage = {surface, rects, count, false};
    if (surface->info.kind == EGLCTX_SURFACE_OFFSCREEN)
        surface->context->gl.glFlush();
    /* On a pbuffer this does nothing, except that ANGLE's robust init starts the next frame. */
    if (!surface->window)
        result = swap_egl_buffers(&damage);
    else if (surface->info.kind != EGLCTX_SURFACE_OFFSCREEN)
        result = present_to_window(&damage);
    return end_frame(surface, result);
}

eglctx_result eglctx_swap(eglctx_surface *surface) {
    return eglctx_swap_with_damage(surface, NULL, 0);
}

int eglctx_surface_get_buffer_age(eglctx_surface *surface) {
    if (require_bound(surface))
        return -1;
    const struct eglctx__display *display = surface->context->display;
    EGLint age = 0;
    if (!(display->caps & EGLCTX_CAP_BUFFER_AGE) || !surface->window || surface->fills_alpha ||
        surface->info.flags & (EGLCTX_ZERO_SURFACE | EGLCTX_ROBUST_INIT) ||
        surface->untrusted_frames)
        return 0;
    surface->has_buffer = true;
    eglctx__link_enter(display->link);
    display->egl->eglQuerySurface(display->handle, surface->info.egl_surface, EGL_BUFFER_AGE_EXT,
                                  &age);
    eglctx__link_leave(display->link);
    return age > 0 ? age : 0;
}

eglctx_result eglctx_surface_set_swap_interval(eglctx_surface *surface, int interval) {
    if (eglctx__surface_check(surface))
        return EGLCTX_ERROR_INVALID;
    int least, most;
    eglctx__interval_range(surface, &least, &most);
    if (interval < least || interval > most)
        return eglctx__fail(interval < 0 ? EGLCTX_ERROR_INVALID : EGLCTX_ERROR_UNSUPPORTED,
                            "interval: this surface takes %d to %d, not %d", least, most, interval);
    surface->info.swap_interval = interval;
    surface->needs_interval = surface->window != NULL;
    if (surface->window)
        surface->window->swap_interval = interval;
    return EGLCTX_OK;
}

void eglctx__interval_range(const eglctx_surface *surface, int *least, int *most) {
    const struct eglctx__platform *platform = surface->context->display->link->platform;
    bool offscreen = surface->info.kind == EGLCTX_SURFACE_OFFSCREEN;
    bool ours = surface->info.kind == EGLCTX_SURFACE_WINDOW;
    *least = platform->paces_swaps ? ours && platform->needs_vsync : surface->config->min_interval;
    *most = platform->paces_swaps ? 1 : surface->config->max_interval;
    if (offscreen)
        *least = *most = 0;
}

/* The fence goes in before the swap, whose flush is what makes its descriptor available. */
eglctx_result eglctx_frame_export(eglctx_surface *surface, const eglctx_frame **out) {
    if (!out)
        return eglctx__fail_null("out");
    *out = NULL;
    eglctx_result result = require_bound(surface);
    if (result)
        return result;
    const struct eglctx__display *display = surface->context->display;
    const struct eglctx__egl *egl = display->egl;
    if (!display->link->platform->export_frame || surface->info.kind != EGLCTX_SURFACE_OFFSCREEN)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "only an offscreen surface on platform gbm has frames to export");
    EGLSyncKHR fence =
        display->caps & EGLCTX_CAP_NATIVE_FENCE
            ? egl->eglCreateSyncKHR(display->handle, EGL_SYNC_NATIVE_FENCE_ANDROID, NULL)
            : NULL;
    struct frame_damage damage = {.surface = surface};
    eglctx_frame *frame = NULL;
    result =
        display->link->platform->export_frame(surface->window, swap_egl_buffers, &damage, &frame);
    if (frame) {
        surface->frames_held++;
        frame->fence_fd = fence ? egl->eglDupNativeFenceFDANDROID(display->handle, fence) : -1;
        if (frame->fence_fd < 0)
            surface->context->gl.glFinish();
    }
    if (fence)
        egl->eglDestroySyncKHR(display->handle, fence);
    if (!(result = end_frame(surface, result)))
        *out = frame;
    else if (frame)
        (void)eglctx_frame_release(surface, frame);
    return result;
}

eglctx_result eglctx_frame_release(eglctx_surface *surface, const eglctx_frame *frame) {
    if (eglctx__surface_check(surface))
        return EGLCTX_ERROR_INVALID;
    if (!frame || !surface->frames_held ||
        !surface->window->link->platform->release_frame(surface->window, frame))
        return eglctx__fail(EGLCTX_ERROR_INVALID, "frame is not held from this surface");
    surface->frames_held--;
    return EGLCTX_OK;
}
