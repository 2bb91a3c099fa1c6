/* Noticing that the GPU was reset. */
#ifndef EGLCTX_CONTEXT_RESET_H
#define EGLCTX_CONTEXT_RESET_H

#include "eglctx.h"

/* EGLCTX_ERROR_CONTEXT_LOST from the reset until eglctx_recreate. The context must be bound. */
eglctx_result eglctx__poll_reset(eglctx_context *context);

#endif
