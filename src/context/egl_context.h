/* The EGLContext itself: making, binding and destroying it. These only call EGL; current.h keeps
 * track of which thread has which context. */
#ifndef EGLCTX_CONTEXT_EGL_CONTEXT_H
#define EGLCTX_CONTEXT_EGL_CONTEXT_H

#include "base/khronos.h"
#include "context/surface.h"

/* Asks the driver for context->request. `config` and `share` may be NULL. */
eglctx_result eglctx__create_egl_context(eglctx_context *context, EGLConfig config,
                                         const eglctx_context *share);
void eglctx__destroy_egl_context(eglctx_context *context);

bool eglctx__bind_api(const eglctx_context *context);

/* With no surface, a stand-in is made and bound if the driver needs one. */
eglctx_result eglctx__bind(eglctx_context *context, struct eglctx__surface *surface);
/* Binds it again as it last was, and leaves the error message alone. */
void eglctx__rebind(eglctx_context *context);
/* Does nothing if another context is bound. False if EGL refuses. */
bool eglctx__unbind(const eglctx_context *context);
void eglctx__unbind_at_thread_end(eglctx_context *context);
bool eglctx__is_bound(const eglctx_context *context);

eglctx_result eglctx__fail_glx_is_current(void);

#endif
