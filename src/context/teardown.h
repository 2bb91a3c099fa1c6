/* Undoing a context that no thread has as its current one. */
#ifndef EGLCTX_CONTEXT_TEARDOWN_H
#define EGLCTX_CONTEXT_TEARDOWN_H

#include "eglctx.h"

/* Destroys the EGL context and its surfaces, and leaves the context as it was allocated. */
void eglctx__context_clear(eglctx_context *context);

void eglctx__context_free(eglctx_context *context); /* takes NULL */

/* Before a context that has drawn is freed: waits for the driver, where that is needed. */
void eglctx__context_finish_work(eglctx_context *context);

#endif
