#include "judge.h"

#include "error.h"
#include "names.h"
#include "request.h"
#include "text.h"

bool eglctx__parse_gl_version(const char *text, eglctx_version *version) {
    const char *es = eglctx__after(text, "opengl es");
    if (es) /* GLES 1 puts "-CM" or "-CL" before the number */
        for (text = es; *text && (*text < '0' || *text > '9');)
            text++;
    int major = eglctx__read_number(&text, 10);
    if (major < 1 || major > 99 || *text++ != '.')
        return false;
    int minor = eglctx__read_number(&text, 10);
    if (minor < 0 || minor > 9)
        return false;
    *version = (eglctx_version){es ? EGLCTX_GLES : EGLCTX_GL_COMPAT, major, minor};
    return true;
}

/* GL has no query for this, and an EGL device with a DRM node can still be llvmpipe. Layers such as
 * ANGLE, zink and virgl repeat the name of what is under them. */
bool eglctx__renderer_is_software(const char *renderer) {
    static const char names[] = "llvmpipe\0softpipe\0lavapipe\0swiftshader\0software rasterizer\0"
                                "microsoft basic render\0";
    for (; *renderer; renderer++)
        for (const char *name = names; *name; name = eglctx__next_name(name))
            if (eglctx__after(renderer, name))
                return true;
    return false;
}

eglctx_result eglctx__judge_version(eglctx_version least, eglctx_version got) {
    bool any_profile = least.api == EGLCTX_GL_CORE && eglctx__number(least) < 32;
    bool api_fits = any_profile ? got.api != EGLCTX_GLES : got.api == least.api;
    if (least.api == EGLCTX_GLES && (least.major == 1) != (got.major == 1))
        api_fits = false;
    if (api_fits && eglctx__number(got) >= eglctx__number(least))
        return EGLCTX_OK;
    eglctx__label label;
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the driver gave %s instead",
                        eglctx__version_label(label, got));
}

eglctx_result eglctx__judge_flags(eglctx_flags required, eglctx_flags granted) {
    eglctx__label label;
    if (!(required & ~granted))
        return EGLCTX_OK;
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                        "the driver did not grant %s; prefer that instead of requiring it",
                        eglctx__flags_label(label, required & ~granted));
}
