#include "rules/caps.h"

#include "base/text.h"
#include "rules/flags.h"
#include "rules/version.h"

/* ---- What a display can be asked for ---- */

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
    {EGLCTX_CAP_VIRTUALIZATION, "EGL_ANGLE_context_virtualization"},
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

/* ---- Attribute lists ---- */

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
    attribs->list[attribs->count] = EGL_NONE;
    for (; more && *more != EGL_NONE; more += 2)
        eglctx__attribs_add(attribs, more[0], more[1]);
}

static void add_version_attribs(struct eglctx__attribs *attribs, eglctx__caps caps,
                                eglctx_version version) {
    if (!(caps & EGLCTX_CAPS_VERSIONS)) {
        /* Bare EGL 1.4 knows GLES 1 and 2 and nothing else. Verification judges what comes back. */
        if (version.api == EGLCTX_GLES)
            eglctx__attribs_add(attribs, EGL_CONTEXT_MAJOR_VERSION, version.major == 1 ? 1 : 2);
        return;
    }
    eglctx__attribs_add(attribs, EGL_CONTEXT_MAJOR_VERSION, version.major);
    eglctx__attribs_add(attribs, EGL_CONTEXT_MINOR_VERSION, version.minor);
    if (version.api == EGLCTX_GLES || eglctx__version_number(version) < 32)
        return;
    EGLint profile = version.api == EGLCTX_GL_CORE ? EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT
                                                   : EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT;
    eglctx__attribs_add(attribs, EGL_CONTEXT_OPENGL_PROFILE_MASK, profile);
}

static void add_flag_attribs(struct eglctx__attribs *attribs, eglctx__caps caps,
                             eglctx_flags flags) {
    static const struct {
        eglctx_flags flag;
        EGLint name, value;
        EGLint khr_bit; /* what EGL_KHR_create_context has instead, before EGL 1.5 */
    } table[] = {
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
    EGLint khr_bits = 0;
    for (size_t i = 0; i < EGLCTX_COUNT(table); i++) {
        if (!(flags & table[i].flag))
            continue;
        if (table[i].khr_bit && !(caps & EGLCTX_CAP_EGL_1_5)) {
            khr_bits |= table[i].khr_bit;
            eglctx__attribs_add(attribs, EGL_CONTEXT_FLAGS_KHR, khr_bits);
        } else {
            eglctx__attribs_add(attribs, table[i].name, table[i].value);
        }
    }
}

void eglctx__context_attribs(struct eglctx__attribs *attribs, eglctx__caps caps,
                             eglctx_version version, eglctx_flags flags) {
    *attribs = (struct eglctx__attribs){.list = {EGL_NONE}};
    add_version_attribs(attribs, caps, version); /* Mesa refuses no-error before the version */

    /* EGL_KHR_create_context forbids its robustness attributes for GLES. */
    if (version.api == EGLCTX_GLES && caps & EGLCTX_CAP_ROBUSTNESS) {
        if (flags & EGLCTX_ROBUST_ACCESS)
            eglctx__attribs_add(attribs, EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT, EGL_TRUE);
        if (flags & EGLCTX_LOSE_ON_RESET)
            eglctx__attribs_add(attribs, EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT,
                                EGL_LOSE_CONTEXT_ON_RESET);
        flags = eglctx__without(flags, EGLCTX_ROBUST_ACCESS | EGLCTX_LOSE_ON_RESET);
    }
    add_flag_attribs(attribs, caps, flags);
}
