/* EGL attribute lists, in the form that a display understands. */
#ifndef EGLCTX_RULES_ATTRIBS_H
#define EGLCTX_RULES_ATTRIBS_H

#include "base/khronos.h"
#include "rules/caps.h"

#define EGLCTX_MAX_OWN_PAIRS 12
#define EGLCTX_MAX_EXTRA_PAIRS 16 /* from the caller */

/* Always ends with EGL_NONE, once it has been cleared. */
struct eglctx__attribs {
    size_t count;
    EGLint list[2 * (EGLCTX_MAX_OWN_PAIRS + EGLCTX_MAX_EXTRA_PAIRS) + 1];
};

void eglctx__attribs_clear(struct eglctx__attribs *attribs);
void eglctx__attribs_add(struct eglctx__attribs *attribs, EGLint name, EGLint value);
void eglctx__attribs_extend(struct eglctx__attribs *attribs, const EGLint *more); /* takes NULL */

/* Each of these starts the list anew. */
void eglctx__context_attribs(struct eglctx__attribs *attribs, eglctx__caps caps,
                             eglctx_version version, eglctx_flags flags);
void eglctx__surface_attribs(struct eglctx__attribs *attribs, eglctx_flags flags);

/* The caller's list, kept for when a context or a surface is made again. */
typedef EGLint eglctx__extra_attribs[2 * EGLCTX_MAX_EXTRA_PAIRS + 1];
void eglctx__copy_attribs(eglctx__extra_attribs copy, const EGLint *attribs); /* takes NULL */

#endif
