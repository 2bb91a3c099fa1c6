/* Holds a new EGL context against what was asked for. */
#ifndef EGLCTX_CONTEXT_VERIFY_H
#define EGLCTX_CONTEXT_VERIFY_H

#include "context/surface.h"
#include "rules/attempt.h"

/* Binds the context, with `surface` or with none, reads it back, and judges its renderer and its
 * version. The flags can be judged only once those of its surfaces are known. */
struct eglctx__outcome eglctx__verify_context(eglctx_context *context,
                                              struct eglctx__surface *surface);

/* Fails with EGLCTX_ERROR_UNSUPPORTED, and names the required flags that were not granted. */
eglctx_result eglctx__fail_required_flags(eglctx_flags missing);

#endif
