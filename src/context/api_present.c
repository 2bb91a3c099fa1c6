/* Showing frames: swaps, buffer age and the swap interval. */

#include "base/error.h"
#include "base/khronos.h"
#include "base/os.h"
#include "context/clear.h"
#include "context/context.h"
#include "context/current.h"
#include "context/surface.h"
#include "context/swap.h"
#include "display/objects.h"
#include "platform/platform.h"
#include "rules/caps.h"

/* Mesa 25 takes EGL_EXT_present_opaque and ignores it, where it draws in software. */
static bool needs_alpha_filled(const struct eglctx__surface *surface) {
    bool driver_does_it =
        surface->asked_for_opaque && surface->context->info.flags & EGLCTX_HARDWARE;
    return surface->has_unwanted_alpha && !driver_does_it;
}

/* A dropped frame is one that the driver's buffer ages and the compositor's damage know nothing of,
 * so both are set aside until every buffer has been drawn anew. */
static eglctx_result present_to_window(struct eglctx__swap *swap) {
    struct eglctx__surface *surface = swap->surface;

    if (surface->untrusted_frames > 0)
        swap->damage_count = 0;
    if (needs_alpha_filled(surface))
        eglctx__fill_alpha(surface->context);
    eglctx_result result = EGLCTX_OK;
    if (surface->info.kind == EGLCTX_SURFACE_NATIVE && eglctx__is_hidden(surface->drawable))
        eglctx__os_sleep_ms(EGLCTX_UNSEEN_REST_MS);
    else
        result = surface->drawable->ops->present(surface->drawable, eglctx__swap_buffers, swap);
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
    return eglctx__swap_buffers(swap);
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
    result = eglctx__use_bound_surface(surface, &target);
    if (result)
        return result;
    struct eglctx__swap swap = {.surface = target, .damage = rects, .damage_count = count};
    if (target->info.kind == EGLCTX_SURFACE_OFFSCREEN)
        result = present_offscreen(&swap);
    else
        result = present_to_window(&swap);
    return eglctx__end_frame(target, result);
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
    if (eglctx__use_bound_surface(surface, &target))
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

eglctx_result eglctx_surface_set_swap_interval(eglctx_surface *surface, int interval) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = eglctx__use_surface(surface, &target);
    if (result)
        return result;
    struct eglctx__interval_range range = eglctx__swap_interval_range(target);
    if (interval < range.least || interval > range.most)
        return eglctx__fail(interval < 0 ? EGLCTX_ERROR_INVALID : EGLCTX_ERROR_UNSUPPORTED,
                            "interval: this surface takes %d to %d, not %d", range.least,
                            range.most, interval);
    target->info.swap_interval = interval;
    if (target->drawable) {
        target->needs_interval = true;
        target->drawable->swap_interval = interval;
    }
    return EGLCTX_OK;
}
