#include "context/reset.h"

#include "base/error.h"
#include "base/khronos.h"
#include "context/context.h"
#include "context/current.h"
#include "context/fork.h"

static eglctx_reset reset_from_status(GLenum status) {
    switch (status) {
    case GL_NONE:
        return EGLCTX_RESET_NONE;
    case GL_GUILTY_CONTEXT_RESET:
        return EGLCTX_RESET_GUILTY;
    case GL_INNOCENT_CONTEXT_RESET:
        return EGLCTX_RESET_INNOCENT;
    default:
        return EGLCTX_RESET_UNKNOWN;
    }
}

/* ANGLE's eglSwapBuffers succeeds on a lost context; only GL tells, and it may tell only once. */
eglctx_result eglctx__poll_reset(eglctx_context *context) {
    if (!context->reset && context->info.flags & EGLCTX_LOSE_ON_RESET)
        context->reset = reset_from_status(context->gl.glGetGraphicsResetStatus());
    if (context->reset)
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST, "the GPU was reset; call eglctx_recreate");
    return EGLCTX_OK;
}

eglctx_result eglctx_check_reset(eglctx_context *context, eglctx_reset *cause) {
    if (cause)
        *cause = EGLCTX_RESET_NONE;
    if (eglctx__require_own(context))
        return EGLCTX_ERROR_INVALID;
    if (eglctx__check_inherited(context))
        return EGLCTX_ERROR_SYSTEM;
    if (eglctx__check_termination(context)) {
        if (cause)
            *cause = EGLCTX_RESET_UNKNOWN;
        return EGLCTX_ERROR_CONTEXT_LOST;
    }
    eglctx_result result = eglctx__require_current(context, NULL);
    if (result)
        return result;
    result = eglctx__poll_reset(context);
    if (cause)
        *cause = context->reset;
    if (result)
        return result;
    if (!(context->info.flags & EGLCTX_LOSE_ON_RESET))
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the context lacks lose-on-reset");
    return EGLCTX_OK;
}
