#include "rules/flags.h"

eglctx_flags eglctx__inapplicable_flags(eglctx_api api) {
    eglctx_flags flags = 0;
    if (api != EGLCTX_GLES)
        flags |= EGLCTX_ROBUST_INIT;
    if (api != EGLCTX_GL_CORE)
        flags |= EGLCTX_FORWARD_COMPATIBLE;
    return flags;
}

eglctx_flags eglctx__conflicting_flags(eglctx_flags flags) {
    eglctx_flags conflicts = 0;
    if (flags & (EGLCTX_DEBUG | EGLCTX_ROBUST_ACCESS))
        conflicts |= EGLCTX_NO_ERROR;
    if (flags & EGLCTX_NO_ERROR)
        conflicts |= EGLCTX_DEBUG | EGLCTX_ROBUST_ACCESS;
    if (flags & EGLCTX_HIGH_PRIORITY)
        conflicts |= EGLCTX_LOW_PRIORITY;
    if (flags & EGLCTX_LOW_PRIORITY)
        conflicts |= EGLCTX_HIGH_PRIORITY;
    return conflicts;
}
