/* Handing frames out as dma-bufs. */

#include "base/error.h"
#include "base/khronos.h"
#include "context/context.h"
#include "context/current.h"
#include "context/surface.h"
#include "context/swap.h"
#include "display/objects.h"
#include "platform/platform.h"
#include "rules/caps.h"

/* The fence goes in before the swap, whose flush is what makes its descriptor available. */
static eglctx_result export_with_fence(struct eglctx__surface *surface, eglctx_frame **out) {
    const struct eglctx__display *display = surface->context->display;
    const struct eglctx__egl *egl = display->egl;
    EGLSyncKHR fence = NULL;
    if (display->caps & EGLCTX_CAP_NATIVE_FENCE)
        fence = egl->eglCreateSyncKHR(display->handle, EGL_SYNC_NATIVE_FENCE_ANDROID, NULL);
    struct eglctx__swap swap = {.surface = surface};
    eglctx_result result = eglctx__display_platform(display)->export_frame(
        surface->drawable, eglctx__swap_buffers, &swap, out);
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
    eglctx_result result = eglctx__use_bound_surface(surface, &target);
    if (result)
        return result;
    const struct eglctx__platform *platform = eglctx__display_platform(target->context->display);
    if (!platform->export_frame || target->info.kind != EGLCTX_SURFACE_OFFSCREEN)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "only an offscreen surface on platform gbm has frames to export");
    eglctx_frame *frame = NULL;
    result = export_with_fence(target, &frame);
    result = eglctx__end_frame(target, result);
    if (result) {
        if (frame)
            (void)eglctx_frame_release(surface, frame);
        return result;
    }
    *out = frame;
    return EGLCTX_OK;
}

eglctx_result eglctx_frame_release(eglctx_surface *surface, const eglctx_frame *frame) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = eglctx__use_surface(surface, &target);
    if (result)
        return result;
    if (eglctx__was_terminated(target->context)) { /* which took every frame's buffer */
        eglctx__destroy_egl_surface(target);
        return eglctx__recall_termination(target->context);
    }
    const struct eglctx__platform *platform = eglctx__display_platform(target->context->display);
    bool was_held =
        frame && target->frames_held > 0 && platform->release_frame(target->drawable, frame);
    if (!was_held)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "frame is not held from this surface");
    target->frames_held--;
    return EGLCTX_OK;
}
