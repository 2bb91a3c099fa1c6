/* Which thread has which context. A thread claims a context before it binds it, and whatever is
 * destroyed meanwhile goes when the thread lets go. */
#ifndef EGLCTX_CONTEXT_CURRENT_H
#define EGLCTX_CONTEXT_CURRENT_H

#include "context/surface.h"
#include "display/thread_state.h"

eglctx_context *eglctx__current(void);
/* False too if other code has since bound its own context. */
bool eglctx__is_current(const eglctx_context *context);
/* INVALID unless the context is current on this thread, with `surface` bound if that is given. */
eglctx_result eglctx__require_current(const eglctx_context *context, const eglctx_surface *surface);

/* Saves the current context's binding in `state`, and unbinds it: two libraries cannot both have a
 * context current. It stays claimed, until `state` is restored or another context is set. */
void eglctx__suspend_current(struct eglctx__thread_state *state);

eglctx_result eglctx__claim(eglctx_context *context);
void eglctx__unclaim(eglctx_context *context);

/* Records a bound, claimed context, or none, as this thread's, and lets go of the one before. */
void eglctx__set_current(eglctx_context *context, eglctx_surface *surface);

/* The same for a new EGL context, which it first makes ready, with context->bound. */
eglctx_result eglctx__start_current(eglctx_context *context);

#endif
