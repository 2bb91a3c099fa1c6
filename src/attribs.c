#include "attribs.h"

#include "error.h"
#include "text.h"

static const char cap_extensions[] = "EGL_KHR_create_context\0"
                                     "EGL_EXT_create_context_robustness\0"
                                     "EGL_ANGLE_robust_resource_initialization\0"
                                     "EGL_KHR_create_context_no_error\0"
                                     "EGL_IMG_context_priority\0"
                                     "EGL_KHR_context_flush_control\0"
                                     "EGL_KHR_gl_colorspace\0"
                                     "EGL_KHR_surfaceless_context\0"
                                     "EGL_KHR_no_config_context\0"
                                     "EGL_EXT_pixel_format_float\0"
                                     "EGL_EXT_present_opaque\0"
                                     "EGL_EXT_buffer_age\0"
                                     "EGL_KHR_swap_buffers_with_damage\0"
                                     "EGL_EXT_swap_buffers_with_damage\0"
                                     "EGL_ANDROID_native_fence_sync\0"
                                     "EGL_KHR_get_all_proc_addresses\0";

eglctx__caps eglctx__parse_caps(const char *version, const char *apis, const char *extensions) {
    eglctx__caps caps = 0, cap = 1;
    for (const char *name = cap_extensions; *name; name = eglctx__next_name(name), cap <<= 1)
        if (eglctx__has_word(extensions, name))
            caps |= cap;
    const char *minor = version ? eglctx__after(version, "1.") : NULL;
    if (minor && eglctx__read_number(&minor, 10) >= 5)
        caps |= EGLCTX_CAP_EGL_1_5 | EGLCTX_CAP_ALL_PROCS;
    if (eglctx__has_word(apis, "OpenGL"))
        caps |= EGLCTX_CAP_GL;
    if (eglctx__has_word(apis, "OpenGL_ES"))
        caps |= EGLCTX_CAP_GLES;
    return caps;
}

/* Any one of the returned caps will do; 0 if the flag is no EGL attribute. */
static eglctx__caps caps_for_flag(eglctx_api api, eglctx_flags flag) {
    if (flag & (EGLCTX_ROBUST_ACCESS | EGLCTX_LOSE_ON_RESET) && api == EGLCTX_GLES)
        return EGLCTX_CAP_ROBUSTNESS | EGLCTX_CAP_EGL_1_5;
    if (flag &
        (EGLCTX_DEBUG | EGLCTX_FORWARD_COMPATIBLE | EGLCTX_ROBUST_ACCESS | EGLCTX_LOSE_ON_RESET))
        return EGLCTX_CAPS_VERSIONS;
    if (flag & (EGLCTX_HIGH_PRIORITY | EGLCTX_LOW_PRIORITY))
        return EGLCTX_CAP_PRIORITY;
    return flag == EGLCTX_ROBUST_INIT           ? EGLCTX_CAP_ROBUST_INIT
           : flag == EGLCTX_NO_ERROR            ? EGLCTX_CAP_NO_ERROR
           : flag == EGLCTX_NO_FLUSH_ON_RELEASE ? EGLCTX_CAP_FLUSH_CONTROL
           : flag == EGLCTX_SRGB                ? EGLCTX_CAP_COLORSPACE | EGLCTX_CAP_EGL_1_5
                                                : 0;
}

eglctx_flags eglctx__unspellable_flags(eglctx__caps caps, eglctx_api api, eglctx_flags flags) {
    eglctx_flags missing = 0;
    for (eglctx_flags flag = EGLCTX_EXACT_FORMAT; flag; flag >>= 1) {
        eglctx__caps needed = flags & flag ? caps_for_flag(api, flag) : 0;
        if (!needed || caps & needed)
            continue;
        const char *extension = cap_extensions;
        for (; !(needed & 1); needed >>= 1)
            extension = eglctx__next_name(extension);
        eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "%s needs %s, which this driver lacks; %s",
                     eglctx_flag_name(flag), extension,
                     flag == EGLCTX_ROBUST_INIT ? "add ANGLE to egl_libraries, or use zero-surface"
                                                : "prefer the flag instead of requiring it");
        missing |= flag;
    }
    return missing;
}

bool eglctx__can_spell_version(eglctx__caps caps, eglctx_version version) {
    bool gles = version.api == EGLCTX_GLES;
    if (!(caps & (gles ? EGLCTX_CAP_GLES : EGLCTX_CAP_GL)))
        eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "this driver has no %s",
                     gles ? "GLES" : "desktop GL");
    else if (version.api == EGLCTX_GL_CORE && !(caps & EGLCTX_CAPS_VERSIONS) &&
             (!version.major || eglctx__number(version) >= 32))
        eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "a core profile needs %s, which this driver lacks",
                     cap_extensions);
    else
        return true;
    return false;
}

EGLint eglctx__renderable_bit(eglctx__caps caps, eglctx_version version) {
    if (version.api != EGLCTX_GLES)
        return EGL_OPENGL_BIT;
    if (version.major >= 3 && caps & EGLCTX_CAPS_VERSIONS)
        return EGL_OPENGL_ES3_BIT;
    return version.major == 1 ? EGL_OPENGL_ES_BIT : EGL_OPENGL_ES2_BIT;
}

void eglctx__attribs_clear(struct eglctx__attribs *attribs) {
    attribs->count = 0;
    attribs->list[0] = EGL_NONE;
}

/* A name that is there already gets the new value: EGL does not say which of two would count. */
void eglctx__attribs_add(struct eglctx__attribs *attribs, EGLint name, EGLint value) {
    size_t at = 0;
    while (at < attribs->count && attribs->list[at] != name)
        at += 2;
    if (at == attribs->count)
        attribs->count += 2;
    attribs->list[at] = name;
    attribs->list[at + 1] = value;
    attribs->list[attribs->count] = EGL_NONE;
}

void eglctx__attribs_extend(struct eglctx__attribs *attribs, const EGLint *more) {
    for (; more && *more != EGL_NONE; more += 2)
        eglctx__attribs_add(attribs, more[0], more[1]);
}

static void spell_version(struct eglctx__attribs *attribs, eglctx__caps caps,
                          eglctx_version version) {
    if (!(caps & EGLCTX_CAPS_VERSIONS)) {
        /* Bare EGL 1.4 knows GLES 1 and 2 and nothing else. Verification judges what comes back. */
        if (version.api == EGLCTX_GLES)
            eglctx__attribs_add(attribs, EGL_CONTEXT_MAJOR_VERSION, version.major == 1 ? 1 : 2);
        return;
    }
    eglctx__attribs_add(attribs, EGL_CONTEXT_MAJOR_VERSION, version.major);
    eglctx__attribs_add(attribs, EGL_CONTEXT_MINOR_VERSION, version.minor);
    if (version.api != EGLCTX_GLES && eglctx__number(version) >= 32)
        eglctx__attribs_add(attribs, EGL_CONTEXT_OPENGL_PROFILE_MASK,
                            version.api == EGLCTX_GL_CORE
                                ? EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT
                                : EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT);
}

void eglctx__spell_context(struct eglctx__attribs *attribs, eglctx__caps caps,
                           eglctx_version version, eglctx_flags flags) {
    static const struct {
        uint16_t flag, name, value;
        uint16_t khr_bit; /* what EGL_KHR_create_context has instead, before EGL 1.5 */
    } spellings[] = {
        {EGLCTX_DEBUG, EGL_CONTEXT_OPENGL_DEBUG, EGL_TRUE, EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR},
        {EGLCTX_FORWARD_COMPATIBLE, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_TRUE,
         EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR},
        {EGLCTX_ROBUST_ACCESS, EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE,
         EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR},
        {EGLCTX_LOSE_ON_RESET, EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
         EGL_LOSE_CONTEXT_ON_RESET, 0},
        {EGLCTX_ROBUST_INIT, EGL_ROBUST_RESOURCE_INITIALIZATION_ANGLE, EGL_TRUE, 0},
        {EGLCTX_NO_ERROR, EGL_CONTEXT_OPENGL_NO_ERROR_KHR, EGL_TRUE, 0},
        {EGLCTX_HIGH_PRIORITY, EGL_CONTEXT_PRIORITY_LEVEL_IMG, EGL_CONTEXT_PRIORITY_HIGH_IMG, 0},
        {EGLCTX_LOW_PRIORITY, EGL_CONTEXT_PRIORITY_LEVEL_IMG, EGL_CONTEXT_PRIORITY_LOW_IMG, 0},
        {EGLCTX_NO_FLUSH_ON_RELEASE, EGL_CONTEXT_RELEASE_BEHAVIOR_KHR,
         EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR, 0},
    };
    eglctx__attribs_clear(attribs);
    spell_version(attribs, caps, version); /* first: Mesa refuses no-error before the version */

    /* EGL_KHR_create_context forbids its robustness attributes for GLES. */
    if (version.api == EGLCTX_GLES && caps & EGLCTX_CAP_ROBUSTNESS) {
        if (flags & EGLCTX_ROBUST_ACCESS)
            eglctx__attribs_add(attribs, EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT, EGL_TRUE);
        if (flags & EGLCTX_LOSE_ON_RESET)
            eglctx__attribs_add(attribs, EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT,
                                EGL_LOSE_CONTEXT_ON_RESET);
        flags &= ~(eglctx_flags)(EGLCTX_ROBUST_ACCESS | EGLCTX_LOSE_ON_RESET);
    }
    EGLint khr_bits = 0;
    for (size_t i = 0; i < EGLCTX_COUNT(spellings); i++) {
        if (!(flags & spellings[i].flag))
            continue;
        if (spellings[i].khr_bit && !(caps & EGLCTX_CAP_EGL_1_5)) {
            khr_bits |= spellings[i].khr_bit;
            eglctx__attribs_add(attribs, EGL_CONTEXT_FLAGS_KHR, khr_bits);
        } else {
            eglctx__attribs_add(attribs, spellings[i].name, spellings[i].value);
        }
    }
}

void eglctx__spell_surface(struct eglctx__attribs *attribs, eglctx_flags flags) {
    eglctx__attribs_clear(attribs);
    if (flags & EGLCTX_SRGB)
        eglctx__attribs_add(attribs, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB);
    if (flags & EGLCTX_ROBUST_INIT)
        eglctx__attribs_add(attribs, EGL_ROBUST_RESOURCE_INITIALIZATION_ANGLE, EGL_TRUE);
}
