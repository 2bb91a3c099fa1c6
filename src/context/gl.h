/* Finding GL's functions, and asking what a context has. The context must be bound. */
#ifndef EGLCTX_CONTEXT_GL_H
#define EGLCTX_CONTEXT_GL_H

#include "base/khronos.h"

eglctx_proc eglctx__find_function(const eglctx_context *context, const char *name);

/* Fills context->gl. */
void eglctx__load_gl(eglctx_context *context);

/* The first value of a query, of up to four. */
GLint eglctx__gl_integer(const eglctx_context *context, GLenum name);

bool eglctx__is_gles(const eglctx_context *context);
/* Whether it is desktop GL, or GLES, of at least this version. */
bool eglctx__has_gl(const eglctx_context *context, int major, int minor);
bool eglctx__has_gles(const eglctx_context *context, int major, int minor);

bool eglctx__has_gl_extension(const eglctx_context *context, const char *name);

#endif
