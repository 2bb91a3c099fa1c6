#include "context/swap.h"

#include "base/error.h"
#include "base/khronos.h"
#include "context/context.h"
#include "context/current.h"
#include "context/ready.h"
#include "context/reset.h"
#include "context/surface.h"
#include "display/objects.h"
#include "platform/platform.h"
#include "rules/caps.h"

eglctx_result eglctx__use_bound_surface(const eglctx_surface *handle,
                                        struct eglctx__surface **out) {
    eglctx_result result = eglctx__use_surface(handle, out);
    if (result)
        return result;
    const struct eglctx__surface *surface = *out;
    if (surface->drawable && eglctx__drawable_status(surface->drawable))
        return EGLCTX_ERROR_DISCONNECTED;
    if (eglctx__recall_termination(surface->context))
        return EGLCTX_ERROR_CONTEXT_LOST;
    return eglctx__require_current(surface->context, surface);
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

static eglctx_result result_of_swap_error(EGLint error) {
    if (error == EGL_BAD_NATIVE_WINDOW)
        return EGLCTX_ERROR_DISCONNECTED;
    if (error == EGL_BAD_ALLOC)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    return EGLCTX_ERROR_SYSTEM;
}

eglctx_result eglctx__swap_buffers(void *frame) {
    struct eglctx__swap *swap = frame;
    struct eglctx__surface *surface = swap->surface;
    const struct eglctx__display *display = surface->context->display;
    if (surface->needs_interval) {
        bool platform_waits = eglctx__display_platform(display)->paces_swaps;
        int interval = platform_waits ? 0 : surface->info.swap_interval;
        display->egl->eglSwapInterval(display->handle, interval);
        surface->needs_interval = false;
    }
    surface->has_buffer = false;
    swap->was_swapped = true;
    if (call_swap_buffers(swap))
        return EGLCTX_OK;
    EGLint error = display->egl->eglGetError();
    return eglctx__fail_egl(result_of_swap_error(error), "eglSwapBuffers", error);
}

/* A dead server, an eglTerminate or a reset explains a failed swap better than the driver's error
 * does. */
eglctx_result eglctx__end_frame(struct eglctx__surface *surface, eglctx_result result) {
    eglctx_context *context = surface->context;
    if (surface->drawable && eglctx__drawable_status(surface->drawable))
        return EGLCTX_ERROR_DISCONNECTED;
    if (result && eglctx__check_termination(context))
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
