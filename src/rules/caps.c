#include "rules/caps.h"

#include "base/compiler.h"
#include "base/khronos.h"
#include "base/text.h"
#include "rules/flags.h"

static const struct {
    eglctx__caps cap;
    const char *name;
} cap_extensions[] = {
    {EGLCTX_CAP_CREATE_CONTEXT, "EGL_KHR_create_context"},
    {EGLCTX_CAP_ROBUSTNESS, "EGL_EXT_create_context_robustness"},
    {EGLCTX_CAP_ROBUST_INIT, "EGL_ANGLE_robust_resource_initialization"},
    {EGLCTX_CAP_NO_ERROR, "EGL_KHR_create_context_no_error"},
    {EGLCTX_CAP_PRIORITY, "EGL_IMG_context_priority"},
    {EGLCTX_CAP_FLUSH_CONTROL, "EGL_KHR_context_flush_control"},
    {EGLCTX_CAP_COLORSPACE, "EGL_KHR_gl_colorspace"},
    {EGLCTX_CAP_SURFACELESS, "EGL_KHR_surfaceless_context"},
    {EGLCTX_CAP_NO_CONFIG, "EGL_KHR_no_config_context"},
    {EGLCTX_CAP_FLOAT, "EGL_EXT_pixel_format_float"},
    {EGLCTX_CAP_PRESENT_OPAQUE, "EGL_EXT_present_opaque"},
    {EGLCTX_CAP_BUFFER_AGE, "EGL_EXT_buffer_age"},
    {EGLCTX_CAP_DAMAGE_KHR, "EGL_KHR_swap_buffers_with_damage"},
    {EGLCTX_CAP_DAMAGE_EXT, "EGL_EXT_swap_buffers_with_damage"},
    {EGLCTX_CAP_NATIVE_FENCE, "EGL_ANDROID_native_fence_sync"},
    {EGLCTX_CAP_ALL_PROCS, "EGL_KHR_get_all_proc_addresses"},
};

eglctx__caps eglctx__parse_caps(const char *version, const char *apis, const char *extensions) {
    eglctx__caps caps = 0;
    for (size_t i = 0; i < EGLCTX_COUNT(cap_extensions); i++) {
        if (eglctx__has_word(extensions, cap_extensions[i].name))
            caps |= cap_extensions[i].cap;
    }
    const char *minor = eglctx__skip_prefix(version, "1.");
    if (minor && eglctx__read_number(&minor, 10) >= 5)
        caps |= EGLCTX_CAP_EGL_1_5 | EGLCTX_CAP_ALL_PROCS;
    if (eglctx__has_word(apis, "OpenGL"))
        caps |= EGLCTX_CAP_GL;
    if (eglctx__has_word(apis, "OpenGL_ES"))
        caps |= EGLCTX_CAP_GLES;
    return caps;
}

bool eglctx__has_api(eglctx__caps caps, eglctx_api api) {
    return caps & (api == EGLCTX_GLES ? EGLCTX_CAP_GLES : EGLCTX_CAP_GL);
}

/* Any one of the returned caps will do; 0 if the flag is no EGL attribute. */
static eglctx__caps caps_for_flag(eglctx_api api, eglctx_flags flag) {
    switch (flag) {
    case EGLCTX_DEBUG:
    case EGLCTX_FORWARD_COMPATIBLE:
        return EGLCTX_CAPS_VERSIONS;
    case EGLCTX_ROBUST_ACCESS:
    case EGLCTX_LOSE_ON_RESET:
        if (api == EGLCTX_GLES)
            return EGLCTX_CAP_ROBUSTNESS | EGLCTX_CAP_EGL_1_5;
        return EGLCTX_CAPS_VERSIONS;
    case EGLCTX_ROBUST_INIT:
        return EGLCTX_CAP_ROBUST_INIT;
    case EGLCTX_NO_ERROR:
        return EGLCTX_CAP_NO_ERROR;
    case EGLCTX_HIGH_PRIORITY:
    case EGLCTX_LOW_PRIORITY:
        return EGLCTX_CAP_PRIORITY;
    case EGLCTX_NO_FLUSH_ON_RELEASE:
        return EGLCTX_CAP_FLUSH_CONTROL;
    case EGLCTX_SRGB:
        return EGLCTX_CAP_COLORSPACE | EGLCTX_CAP_EGL_1_5;
    default:
        return 0;
    }
}

eglctx_flags eglctx__unavailable_flags(eglctx__caps caps, eglctx_api api, eglctx_flags flags) {
    eglctx_flags unavailable = 0;
    for (eglctx_flags flag = 1; flag & EGLCTX_ALL_FLAGS; flag <<= 1) {
        eglctx__caps needed = caps_for_flag(api, flag);
        if (needed && !(caps & needed))
            unavailable |= flag;
    }
    return flags & unavailable;
}

const char *eglctx__flag_extension(eglctx_api api, eglctx_flags flag) {
    for (size_t i = 0; i < EGLCTX_COUNT(cap_extensions); i++) {
        if (caps_for_flag(api, flag) & cap_extensions[i].cap)
            return cap_extensions[i].name;
    }
    return NULL;
}

EGLint eglctx__renderable_bit(eglctx__caps caps, eglctx_version version) {
    if (version.api != EGLCTX_GLES)
        return EGL_OPENGL_BIT;
    if (version.major >= 3 && caps & EGLCTX_CAPS_VERSIONS)
        return EGL_OPENGL_ES3_BIT;
    return version.major == 1 ? EGL_OPENGL_ES_BIT : EGL_OPENGL_ES2_BIT;
}
