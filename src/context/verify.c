#include "context/verify.h"

#include "base/error.h"
#include "context/context.h"
#include "context/egl_context.h"
#include "context/readback.h"
#include "context/surface.h"
#include "rules/attempt.h"
#include "rules/names.h"
#include "rules/version.h"

static eglctx_result verify_renderer(const eglctx_context *context) {
    const eglctx_info *info = &context->info;
    bool is_hardware = info->flags & EGLCTX_HARDWARE;
    if (context->request.renderer == EGLCTX_ONLY_SOFTWARE && is_hardware)
        return eglctx__fail(
            EGLCTX_ERROR_UNSUPPORTED, "%s is not software%s", info->gl_renderer,
            info->platform == EGLCTX_PLATFORM_GBM
                ? "; for Mesa's software on GBM, set MESA_LOADER_DRIVER_OVERRIDE=kms_swrast"
                : "");
    if (context->request.renderer == EGLCTX_ONLY_HARDWARE && !is_hardware)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "%s is a software rasteriser, not hardware",
                            info->gl_renderer);
    return EGLCTX_OK;
}

static eglctx_result verify_version(const eglctx_context *context) {
    eglctx_version got = context->info.version;
    if (eglctx__version_number(got) < context->request.unpreferred_number)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "that lowers the version");
    if (eglctx__version_satisfies(context->request.least, got))
        return EGLCTX_OK;
    eglctx__label label;
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the driver gave %s instead",
                        eglctx__version_label(label, got));
}

struct eglctx__outcome eglctx__verify_context(eglctx_context *context,
                                              struct eglctx__surface *surface) {
    eglctx_result result = eglctx__bind(context, surface);
    if (result == EGLCTX_ERROR_BUSY)
        return eglctx__failed(EGLCTX_FAILURE_THREAD, result);
    if (result == EGLCTX_ERROR_SYSTEM) /* a first bind that fails is one more way to refuse */
        return eglctx__failed(EGLCTX_FAILURE_CONFIG, EGLCTX_ERROR_UNSUPPORTED);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_CONFIG, result);

    result = eglctx__read_context(context);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_CONTEXT, result);
    result = verify_renderer(context);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_RENDERER, result);
    result = verify_version(context);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_VERSION, result);
    return eglctx__succeeded();
}

eglctx_result eglctx__fail_required_flags(eglctx_flags missing) {
    eglctx__label label;
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                        "the driver did not grant %s; prefer that instead of requiring it",
                        eglctx__flags_label(label, missing));
}
