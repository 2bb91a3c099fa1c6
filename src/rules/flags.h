/* Which flags belong together, and which do not. */
#ifndef EGLCTX_RULES_FLAGS_H
#define EGLCTX_RULES_FLAGS_H

#include "eglctx.h"

#define EGLCTX_ALL_FLAGS (((eglctx_flags)EGLCTX_EXACT_FORMAT << 1) - 1)

/* What a surface has, rather than its context. */
#define EGLCTX_SURFACE_FLAGS                                                                       \
    ((eglctx_flags)(EGLCTX_ZERO_SURFACE | EGLCTX_SRGB | EGLCTX_TRANSPARENT | EGLCTX_EXACT_FORMAT))

/* What must be the same in contexts that share. */
#define EGLCTX_SHARED_FLAGS                                                                        \
    ((eglctx_flags)(EGLCTX_LOSE_ON_RESET | EGLCTX_NO_ERROR | EGLCTX_ROBUST_INIT))

/* If a context reports one of these flags as not granted, it is surely not in force. Any other flag
 * may be in force although its query denies it. */
#define EGLCTX_HARMLESS_FLAGS                                                                      \
    ((eglctx_flags)(EGLCTX_HIGH_PRIORITY | EGLCTX_LOW_PRIORITY | EGLCTX_EXACT_FORMAT))

static inline eglctx_flags eglctx__without(eglctx_flags flags, eglctx_flags removed) {
    return flags & ~removed;
}

/* The flags that have no meaning for this API. */
eglctx_flags eglctx__inapplicable_flags(eglctx_api api);

/* The flags that cannot be had together with these. */
eglctx_flags eglctx__conflicting_flags(eglctx_flags flags);

#endif
