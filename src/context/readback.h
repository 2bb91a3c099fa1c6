/* Asks GL and EGL what a bound context really is. No query is made that could raise a GL error: a
 * debug context would log it for the program to find. */
#ifndef EGLCTX_CONTEXT_READBACK_H
#define EGLCTX_CONTEXT_READBACK_H

#include "eglctx.h"

/* Fills in context->gl, max_size, and the version, flags and strings of `info`. */
eglctx_result eglctx__read_context(eglctx_context *context);

#endif
