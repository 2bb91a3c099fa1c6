/* What a forked child may do. A driver's threads are not forked with it, so its first draw would
 * wait for them for ever. Each check fails with EGLCTX_ERROR_SYSTEM. */
#ifndef EGLCTX_CONTEXT_FORK_H
#define EGLCTX_CONTEXT_FORK_H

#include "eglctx.h"

/* Notes whether the context's driver has threads, once its renderer is known. */
void eglctx__note_driver_threads(eglctx_context *context);

/* For a call that may start a driver. */
eglctx_result eglctx__check_fork(void);

/* For a call on a context that the parent made. With NULL it fails only if it would for every
 * context, and so can come before a lock that a thread of the parent may have held. */
eglctx_result eglctx__check_inherited(const eglctx_context *context);

#endif
