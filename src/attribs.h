/* Pure: what a display can be asked for, and how each thing is spelled for it. */
#ifndef EGLCTX_ATTRIBS_H
#define EGLCTX_ATTRIBS_H

#include "khronos.h"
#include "request.h"

typedef uint32_t eglctx__caps;
enum { /* in the order of the extension names in attribs.c */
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
       EGLCTX_CAPS_VERSIONS = EGLCTX_CAP_CREATE_CONTEXT | EGLCTX_CAP_EGL_1_5
};

/* From the display's own strings: a 1.5 client library can front a 1.4 display. */
eglctx__caps eglctx__parse_caps(const char *version, const char *apis, const char *extensions);

/* Those of `flags` that this display cannot be asked for. The error message names the extension
 * that the first of them needs. */
eglctx_flags eglctx__unspellable_flags(eglctx__caps caps, eglctx_api api, eglctx_flags flags);

/* Whether the display can be asked for this API and profile; if not, the error message says why. */
bool eglctx__can_spell_version(eglctx__caps caps, eglctx_version version);

/* The EGL_RENDERABLE_TYPE bit that a config needs. */
EGLint eglctx__renderable_bit(eglctx__caps caps, eglctx_version version);

/* Always ends with EGL_NONE, once it has been cleared. */
struct eglctx__attribs {
    size_t count;
    EGLint list[2 * (12 + EGLCTX_MAX_EXTRA_PAIRS) + 1];
};

void eglctx__attribs_clear(struct eglctx__attribs *attribs);
void eglctx__attribs_add(struct eglctx__attribs *attribs, EGLint name, EGLint value);
void eglctx__attribs_extend(struct eglctx__attribs *attribs, const EGLint *more); /* takes NULL */

void eglctx__spell_context(struct eglctx__attribs *attribs, eglctx__caps caps,
                           eglctx_version version, eglctx_flags flags);
void eglctx__spell_surface(struct eglctx__attribs *attribs, eglctx_flags flags);

#endif
