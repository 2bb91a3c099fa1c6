/* GL and GLES versions: which exist, which satisfy which, and which to ask a driver for. */
#ifndef EGLCTX_RULES_VERSION_H
#define EGLCTX_RULES_VERSION_H

#include "eglctx.h"

#define EGLCTX_GL_VERSION_COUNT 19 /* defined ones; GLES has fewer */

struct eglctx__version_list {
    size_t count;
    eglctx_version versions[EGLCTX_GL_VERSION_COUNT];
};

/* 4.6 as 46, for comparing. */
static inline int eglctx__version_number(eglctx_version version) {
    return version.major * 10 + version.minor;
}

bool eglctx__version_is_defined(eglctx_version version);

/* Both GLES, or both desktop GL in any profile. */
bool eglctx__is_same_api(eglctx_api a, eglctx_api b);

/* Whether `got` is at least `least`, in its profile. */
bool eglctx__version_satisfies(eglctx_version least, eglctx_version got);

/* Reads GL_VERSION. Desktop GL comes back as EGLCTX_GL_COMPAT: the string has no profile. */
bool eglctx__parse_gl_version(const char *text, eglctx_version *version);

/* The versions to ask the driver for, in order, to get "at least `entry`" or "the highest". */
struct eglctx__version_list eglctx__versions_to_try(eglctx_version entry, eglctx_flags required,
                                                    bool driver_takes_versions);

#endif
