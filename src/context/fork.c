#include "context/fork.h"

#include "base/compiler.h"
#include "base/error.h"
#include "base/os.h"
#include "base/text.h"
#include "context/context.h"
#include "display/objects.h"

static EGLCTX_ATOMIC bool some_context_survives_fork;

void eglctx__note_driver_threads(eglctx_context *context) {
    const struct eglctx__display *display = context->display;
    const char *renderer = context->info.gl_renderer;
    bool draws_in_caller =
        eglctx__skip_prefix(renderer, "softpipe") ||
        (eglctx__skip_prefix(renderer, "llvmpipe") && !display->llvmpipe_has_threads);
    context->survives_fork = draws_in_caller && !display->has_gl_thread;
    if (context->survives_fork)
        some_context_survives_fork = true;
}

eglctx_result eglctx__check_fork(void) {
    if (!eglctx__os_is_unsafe_child())
        return EGLCTX_OK;
    return eglctx__fail(EGLCTX_ERROR_SYSTEM,
                        "this process was forked while an EGL display was initialised, and the "
                        "driver would hang; destroy all contexts and call eglctx_shutdown before "
                        "fork, or exec after it");
}

eglctx_result eglctx__check_inherited(const eglctx_context *context) {
    if (!eglctx__os_may_be_child())
        return EGLCTX_OK;
    bool may_survive = context ? context->survives_fork : some_context_survives_fork;
    return may_survive ? EGLCTX_OK : eglctx__check_fork();
}
