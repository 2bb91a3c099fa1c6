/* Pure: what a driver's answers mean, and whether they meet a request. */
#ifndef EGLCTX_JUDGE_H
#define EGLCTX_JUDGE_H

#include "eglctx.h"

/* Reads GL_VERSION. Desktop GL comes back as EGLCTX_GL_COMPAT: the string has no profile. */
bool eglctx__parse_gl_version(const char *text, eglctx_version *version);

bool eglctx__renderer_is_software(const char *renderer);

/* EGLCTX_ERROR_UNSUPPORTED, with the reason, unless `got` is at least `least` in its profile. */
eglctx_result eglctx__judge_version(eglctx_version least, eglctx_version got);

/* Likewise, unless every required flag was granted. */
eglctx_result eglctx__judge_flags(eglctx_flags required, eglctx_flags granted);

#endif
