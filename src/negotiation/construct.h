/* Trying one candidate: from a display and a context request to a verified context. */
#ifndef EGLCTX_NEGOTIATION_CONSTRUCT_H
#define EGLCTX_NEGOTIATION_CONSTRUCT_H

#include "context/context.h"
#include "display/objects.h"
#include "rules/outcome.h"

/* Tries the closest configs in turn. `desc` gives the surface and `share`. On success the context
 * is bound, but not yet this thread's current one. */
struct eglctx__outcome eglctx__construct_context(struct eglctx__display *display,
                                                 const struct eglctx__context_request *request,
                                                 const eglctx_desc *desc, eglctx_context **out);

/* Sets a constructed context aside while a better one is looked for. It gives up its surface, as a
 * window or an output has room for only one. */
void eglctx__park_context(eglctx_context *context);

/* Gives it a surface again, binds it and verifies it. Free the context if this fails. */
struct eglctx__outcome eglctx__unpark_context(eglctx_context *context, const eglctx_desc *desc);

#endif
