/* The end of a frame: showing it, or handing it out as a dma-buf. */

#include "base/thread.h"
#include "context/current.h"
#include "context/registry.h"

/* ---- What the two have in common ---- */

static eglctx_result check_presentable(const struct eglctx__surface *surface) {
    if (eglctx__is_stranded(surface->context)) /* before the drawable's lock */
        return eglctx__fail_stranded();
    if (surface->drawable && eglctx__drawable_status(surface->drawable))
        return EGLCTX_ERROR_DISCONNECTED;
    eglctx_result result = eglctx__guard(surface->context, EGLCTX_USES_EGL);
    return result ? result : eglctx__require_current(surface->context, surface);
}

/* Fails unless the surface is bound on this thread, and its window is still there. The binding
 * holds the surface, so the caller has nothing to release. */
static eglctx_result use_bound_surface(const eglctx_surface *handle, struct eglctx__surface **out) {
    *out = eglctx__find_bound_surface(handle);
    if (*out)
        return check_presentable(*out);

    struct eglctx__surface *surface = NULL;
    eglctx_result result = eglctx__hold_surface(handle, EGLCTX_USES_CONTEXT, &surface);
    if (result)
        return result;
    result = check_presentable(surface); /* which says what is wrong */
    eglctx__release_surface(surface);
    return result ? result : EGLCTX_ERROR_INVALID;
}

static bool call_swap_buffers(const struct eglctx__swap *swap) {
    const struct eglctx__display *display = swap->surface->context->display;
    const struct eglctx__egl *egl = display->egl;
    EGLSurface surface = swap->surface->info.egl_surface;
    bool has_khr = display->caps & EGLCTX_CAP_DAMAGE_KHR && egl->eglSwapBuffersWithDamageKHR;
    bool has_ext = display->caps & EGLCTX_CAP_DAMAGE_EXT && egl->eglSwapBuffersWithDamageEXT;
    if (swap->damage_count > 0 && has_khr)
        return egl->eglSwapBuffersWithDamageKHR(display->handle, surface, swap->damage,
                                                swap->damage_count);
    if (swap->damage_count > 0 && has_ext)
        return egl->eglSwapBuffersWithDamageEXT(display->handle, surface, swap->damage,
                                                swap->damage_count);
    return egl->eglSwapBuffers(display->handle, surface);
}

/* An X server gives an unseen window one vsync a second, so EGL must not wait for that. */
static void apply_swap_interval(struct eglctx__surface *surface) {
    const struct eglctx__display *display = surface->context->display;
    int interval = surface->info.swap_interval;
    if (eglctx__display_platform(display)->paces_swaps || eglctx__is_unseen(surface->drawable))
        interval = 0;
    if (interval != surface->egl_interval)
        display->egl->eglSwapInterval(display->handle, interval);
    surface->egl_interval = interval;
}

/* The eglctx__swap_function. `frame` is a struct eglctx__swap. */
static eglctx_result swap_buffers(void *frame) {
    struct eglctx__swap *swap = frame;
    struct eglctx__surface *surface = swap->surface;
    const struct eglctx__display *display = surface->context->display;
    if (surface->drawable)
        apply_swap_interval(surface);
    surface->has_buffer = false;
    swap->was_swapped = true;
    if (call_swap_buffers(swap))
        return EGLCTX_OK;
    EGLint error = display->egl->eglGetError();
    if (eglctx__means_window_is_gone(surface, error))
        return eglctx__fail_window_is_gone("eglSwapBuffers", error);
    eglctx_result result =
        error == EGL_BAD_ALLOC ? EGLCTX_ERROR_OUT_OF_MEMORY : EGLCTX_ERROR_SYSTEM;
    return eglctx__fail_egl(result, "eglSwapBuffers", error);
}

/* Takes the swap's result, and readies the next frame. A dead server, an eglTerminate or a reset
 * explains a failed swap better than the driver's error does. */
static eglctx_result end_frame(struct eglctx__surface *surface, eglctx_result result) {
    eglctx_context *context = surface->context;
    if (surface->drawable && eglctx__drawable_status(surface->drawable))
        return EGLCTX_ERROR_DISCONNECTED;
    if (result && eglctx__guard(context, EGLCTX_CHECKS_EGL))
        return EGLCTX_ERROR_CONTEXT_LOST;
    if (eglctx__poll_reset(context))
        return EGLCTX_ERROR_CONTEXT_LOST;
    if (result == EGLCTX_ERROR_CONTEXT_LOST)
        context->reset = EGLCTX_RESET_UNKNOWN;
    if (result)
        return result;
    surface->needs_zero = true;
    return eglctx__ready_next_frame(surface);
}

/* ---- Resting while no window is seen ---- */

#define REST_MS 33
#define SEEN_LATELY_MS 100 /* a thread counts as drawing a window that it swapped this recently */

/* No vsync paces an unseen window, so something must keep its thread from spinning. That is needed
 * only if nothing has paced the thread since this window's last swap. It returns when such a rest
 * would end, or 0. */
static int64_t plan_rest(const struct eglctx__thread *thread,
                         const struct eglctx__surface *surface) {
    bool paces_itself =
        surface->info.kind == EGLCTX_SURFACE_NATIVE && surface->info.swap_interval == 0;
    if (paces_itself || surface->paced_frames != thread->paced_frames)
        return 0;
    int64_t now = eglctx__os_now_ms();
    if (thread->last_seen_window != surface->handle && now - thread->last_seen_at < SEEN_LATELY_MS)
        return 0;
    return now + REST_MS;
}

static void rest_if_unseen(struct eglctx__thread *thread, struct eglctx__surface *surface) {
    int64_t rest_until = surface->drawable->rest_until;
    int64_t now = eglctx__os_now_ms();
    if (!eglctx__is_unseen(surface->drawable)) {
        thread->last_seen_window = surface->handle;
        thread->last_seen_at = now;
        thread->paced_frames++;
    } else if (rest_until) {
        eglctx__os_sleep_ms(rest_until > now ? (int)(rest_until - now) : 0);
        thread->paced_frames++;
    }
    surface->paced_frames = thread->paced_frames;
}

/* ---- Swaps, buffer age and the swap interval ---- */

/* Mesa 25 takes EGL_EXT_present_opaque and ignores it, where it draws in software. */
static bool needs_alpha_filled(const struct eglctx__surface *surface) {
    bool driver_does_it =
        surface->asked_for_opaque && surface->context->info.flags & EGLCTX_HARDWARE;
    return surface->has_unwanted_alpha && !driver_does_it;
}

/* Neither the driver's buffer ages nor the compositor's damage count a dropped frame. So both are
 * ignored until every buffer has been drawn again. */
static eglctx_result present_to_window(struct eglctx__swap *swap) {
    struct eglctx__surface *surface = swap->surface;
    struct eglctx__drawable *drawable = surface->drawable;
    struct eglctx__thread *thread = eglctx__find_thread();
    if (surface->untrusted_frames > 0)
        swap->damage_count = 0;
    if (needs_alpha_filled(surface))
        eglctx__fill_alpha(surface->context);
    /* The GPU would otherwise have nothing to do while eglctx waits. */
    if (drawable->hidden || eglctx__display_platform(surface->context->display)->paces_swaps) {
        eglctx__connection_enter(drawable->connection);
        surface->context->gl.glFlush();
        eglctx__connection_leave(drawable->connection);
    }

    eglctx_result result = EGLCTX_OK;
    drawable->rest_until = plan_rest(thread, surface);
    bool may_present = drawable->kind == EGLCTX_SURFACE_WINDOW || !drawable->hidden;
    if (may_present && drawable->ops->present)
        result = drawable->ops->present(drawable, swap_buffers, swap);
    else if (may_present)
        result = swap_buffers(swap);
    rest_if_unseen(thread, surface);

    if (!swap->was_swapped)
        surface->untrusted_frames = EGLCTX_MOST_BUFFERS;
    else if (surface->untrusted_frames > 0)
        surface->untrusted_frames--;
    surface->unbroken_frames = swap->was_swapped ? surface->unbroken_frames + 1 : 0;
    return result;
}

static eglctx_result present_offscreen(struct eglctx__swap *swap) {
    swap->surface->context->gl.glFlush();
    if (swap->surface->drawable)
        return EGLCTX_OK;
    /* On a pbuffer this does nothing, except that ANGLE's robust init starts the next frame. */
    return swap_buffers(swap);
}

static eglctx_result check_damage(const int32_t *rects, int count) {
    if (count < 0 || (count > 0 && !rects))
        return eglctx__fail(EGLCTX_ERROR_INVALID, "rects is NULL, or count is negative");
    for (size_t i = 0; i < (size_t)count; i++) {
        int32_t width = rects[4 * i + 2];
        int32_t height = rects[4 * i + 3];
        if (width < 0 || height < 0)
            return eglctx__fail(EGLCTX_ERROR_INVALID, "rects has a negative width or height");
    }
    return EGLCTX_OK;
}

eglctx_result eglctx_swap_with_damage(eglctx_surface *surface, const int32_t *rects, int count) {
    eglctx_result result = check_damage(rects, count);
    if (result)
        return result;
    struct eglctx__surface *target = NULL;
    result = use_bound_surface(surface, &target);
    if (result)
        return result;
    struct eglctx__swap swap = {.surface = target, .damage = rects, .damage_count = count};
    if (target->info.kind == EGLCTX_SURFACE_OFFSCREEN)
        result = present_offscreen(&swap);
    else
        result = present_to_window(&swap);
    return end_frame(target, result);
}

eglctx_result eglctx_swap(eglctx_surface *surface) {
    return eglctx_swap_with_damage(surface, NULL, 0);
}

static bool keeps_old_frames(const struct eglctx__surface *surface) {
    bool is_cleared = surface->info.flags & (EGLCTX_ZERO_SURFACE | EGLCTX_ROBUST_INIT);
    return surface->drawable && !is_cleared && !needs_alpha_filled(surface) &&
           surface->untrusted_frames == 0;
}

int eglctx_surface_get_buffer_age(eglctx_surface *surface) {
    struct eglctx__surface *target = NULL;
    if (use_bound_surface(surface, &target))
        return -1;
    const struct eglctx__display *display = target->context->display;
    if (!(display->caps & EGLCTX_CAP_BUFFER_AGE) || !keeps_old_frames(target))
        return 0;
    target->has_buffer = true;
    eglctx__connection_enter(display->connection);
    EGLint age = eglctx__query_egl_surface(target, EGL_BUFFER_AGE_EXT);
    eglctx__connection_leave(display->connection);
    /* A buffer can lie idle for any number of frames, and so be from before a resize. */
    return age > 0 && age <= target->unbroken_frames ? age : 0;
}

static eglctx_result set_swap_interval(struct eglctx__surface *surface, int interval) {
    struct eglctx__interval_range range = eglctx__swap_interval_range(surface);
    if (interval < range.least || interval > range.most)
        return eglctx__fail(interval < 0 ? EGLCTX_ERROR_INVALID : EGLCTX_ERROR_UNSUPPORTED,
                            "interval: this surface takes %d to %d, not %d", range.least,
                            range.most, interval);
    surface->info.swap_interval = interval;
    if (surface->drawable)
        surface->drawable->swap_interval = interval;
    return EGLCTX_OK;
}

eglctx_result eglctx_surface_set_swap_interval(eglctx_surface *surface, int interval) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = eglctx__hold_surface(surface, EGLCTX_USES_EGL, &target);
    if (result)
        return result;
    result = set_swap_interval(target, interval);
    eglctx__release_surface(target);
    return result;
}

/* ---- Frames as dma-bufs ---- */

/* The fence goes in before the swap, whose flush is what makes its descriptor available. */
static eglctx_result export_with_fence(struct eglctx__surface *surface, eglctx_frame **out) {
    const struct eglctx__display *display = surface->context->display;
    const struct eglctx__egl *egl = display->egl;
    EGLSyncKHR fence = NULL;
    if (display->caps & EGLCTX_CAP_NATIVE_FENCE)
        fence = egl->eglCreateSyncKHR(display->handle, EGL_SYNC_NATIVE_FENCE_ANDROID, NULL);
    struct eglctx__swap swap = {.surface = surface};
    eglctx_result result = eglctx__display_platform(display)->export_frame(
        surface->drawable, swap_buffers, &swap, out);
    if (!result) {
        eglctx_frame *frame = *out;
        surface->frames_held++;
        frame->fence_fd = fence ? egl->eglDupNativeFenceFDANDROID(display->handle, fence) : -1;
        if (frame->fence_fd < 0)
            surface->context->gl.glFinish();
    }
    if (fence)
        egl->eglDestroySyncKHR(display->handle, fence);
    return result;
}

eglctx_result eglctx_frame_export(eglctx_surface *surface, const eglctx_frame **out) {
    if (!out)
        return eglctx__fail_null("out");
    *out = NULL;
    struct eglctx__surface *target = NULL;
    eglctx_result result = use_bound_surface(surface, &target);
    if (result)
        return result;
    const struct eglctx__platform *platform = eglctx__display_platform(target->context->display);
    if (!platform->export_frame || target->info.kind != EGLCTX_SURFACE_OFFSCREEN)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "only an offscreen surface on platform gbm has frames to export");
    eglctx_frame *frame = NULL;
    result = export_with_fence(target, &frame);
    result = end_frame(target, result);
    if (result) {
        if (frame)
            (void)eglctx_frame_release(surface, frame);
        return result;
    }
    *out = frame;
    return EGLCTX_OK;
}

static eglctx_result release_frame(struct eglctx__surface *surface, const eglctx_frame *frame) {
    if (eglctx__was_terminated(surface->context)) { /* which took every frame's buffer */
        eglctx__destroy_egl_surface(surface);
        return eglctx__guard(surface->context, EGLCTX_USES_EGL);
    }
    const struct eglctx__platform *platform = eglctx__display_platform(surface->context->display);
    bool was_held =
        frame && surface->frames_held > 0 && platform->release_frame(surface->drawable, frame);
    if (!was_held)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "frame is not held from this surface");
    surface->frames_held--;
    return EGLCTX_OK;
}

eglctx_result eglctx_frame_release(eglctx_surface *surface, const eglctx_frame *frame) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = eglctx__hold_surface(surface, EGLCTX_USES_CONTEXT, &target);
    if (result)
        return result;
    result = release_frame(target, frame);
    eglctx__release_surface(target);
    return result;
}
