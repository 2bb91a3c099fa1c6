/* What a display can be asked for, and the attribute lists with which to ask it. */
#ifndef EGLCTX_RULES_CAPS_H
#define EGLCTX_RULES_CAPS_H

#include "base/khronos.h"

typedef uint32_t eglctx__caps;
enum {
    EGLCTX_CAP_CREATE_CONTEXT = 1 << 0,
    EGLCTX_CAP_ROBUSTNESS = 1 << 1,
    EGLCTX_CAP_ROBUST_INIT = 1 << 2,
    EGLCTX_CAP_NO_ERROR = 1 << 3,
    EGLCTX_CAP_PRIORITY = 1 << 4,
    EGLCTX_CAP_FLUSH_CONTROL = 1 << 5,
    EGLCTX_CAP_COLORSPACE = 1 << 6,
    EGLCTX_CAP_SURFACELESS = 1 << 7,
    EGLCTX_CAP_NO_CONFIG = 1 << 8,
    EGLCTX_CAP_FLOAT = 1 << 9,
    EGLCTX_CAP_PRESENT_OPAQUE = 1 << 10,
    EGLCTX_CAP_BUFFER_AGE = 1 << 11,
    EGLCTX_CAP_DAMAGE_KHR = 1 << 12,
    EGLCTX_CAP_DAMAGE_EXT = 1 << 13,
    EGLCTX_CAP_NATIVE_FENCE = 1 << 14,
    EGLCTX_CAP_ALL_PROCS = 1 << 15,
    EGLCTX_CAP_EGL_1_5 = 1 << 16,
    EGLCTX_CAP_GL = 1 << 17,
    EGLCTX_CAP_GLES = 1 << 18,
    EGLCTX_CAP_VIRTUALIZATION = 1 << 19,

    /* With either of these, a version and a profile can be asked for. */
    EGLCTX_CAPS_VERSIONS = EGLCTX_CAP_CREATE_CONTEXT | EGLCTX_CAP_EGL_1_5
};

/* From the display's own strings: a 1.5 client library can front a 1.4 display. */
eglctx__caps eglctx__parse_caps(const char *version, const char *apis, const char *extensions);

/* Those of `flags` that this display cannot be asked for. */
eglctx_flags eglctx__unavailable_flags(eglctx__caps caps, eglctx_api api, eglctx_flags flags);

/* The extension by which a flag is asked for; NULL if it needs none. */
const char *eglctx__flag_extension(eglctx_api api, eglctx_flags flag);

/* The EGL_RENDERABLE_TYPE bit that a config needs. */
EGLint eglctx__renderable_bit(eglctx__caps caps, eglctx_version version);

/* ---- Attribute lists ---- */

#define EGLCTX_MAX_OWN_PAIRS 13
#define EGLCTX_MAX_EXTRA_PAIRS 16 /* from the caller */

/* It starts as all zeros. After either of the next two calls, it ends with EGL_NONE. */
struct eglctx__attribs {
    size_t count;
    EGLint list[2 * (EGLCTX_MAX_OWN_PAIRS + EGLCTX_MAX_EXTRA_PAIRS) + 1];
};

void eglctx__attribs_add(struct eglctx__attribs *attribs, EGLint name, EGLint value);
void eglctx__attribs_extend(struct eglctx__attribs *attribs, const EGLint *more); /* takes NULL */

/* It starts the list anew. */
void eglctx__context_attribs(struct eglctx__attribs *attribs, eglctx__caps caps,
                             eglctx_version version, eglctx_flags flags);

#endif
