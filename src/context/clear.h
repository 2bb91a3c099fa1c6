/* Clears the bound surface, and leaves the program's GL state alone. */
#ifndef EGLCTX_CONTEXT_CLEAR_H
#define EGLCTX_CONTEXT_CLEAR_H

#include "eglctx.h"

/* Colour and stencil become 0. */
void eglctx__zero_framebuffer(eglctx_context *context, float depth);

/* Alpha becomes 1, and the rest stays. */
void eglctx__fill_alpha(eglctx_context *context);

#endif
