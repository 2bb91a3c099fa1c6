/* Holds a new EGL context against what was asked for. */
#ifndef EGLCTX_CONTEXT_VERIFY_H
#define EGLCTX_CONTEXT_VERIFY_H

#include "context/surface.h"
#include "rules/outcome.h"

/* Binds the context, with `surface` or with none, reads it back, and judges its renderer and its
 * version. The flags can be judged only once those of its surfaces are known. */
struct eglctx__outcome eglctx__verify_context(eglctx_context *context,
                                              struct eglctx__surface *surface);

/* EGLCTX_ERROR_UNSUPPORTED, naming them, unless every required flag was granted. */
eglctx_result eglctx__verify_flags(eglctx_flags required, eglctx_flags granted);

#endif
