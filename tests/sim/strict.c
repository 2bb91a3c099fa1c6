/* Which attributes the specifications allow, written from them and not from the library. */
#include "sim.h"

#include <string.h>

bool sim_has(struct sim_display display, const char *extension) {
    size_t length = strlen(extension);
    for (const char *at = display.extensions; at && (at = strstr(at, extension)); at++)
        if (at[length] == ' ' || !at[length])
            return true;
    return false;
}

const char *sim_check_attribute(struct sim_display display, EGLint name) {
    static const struct {
        EGLint name;
        const char *extension;
    } needs[] = {
        {EGL_CONTEXT_FLAGS_KHR, "EGL_KHR_create_context"},
        {EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT, "EGL_EXT_create_context_robustness"},
        {EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT, "EGL_EXT_create_context_robustness"},
        {EGL_CONTEXT_OPENGL_NO_ERROR_KHR, "EGL_KHR_create_context_no_error"},
        {EGL_CONTEXT_PRIORITY_LEVEL_IMG, "EGL_IMG_context_priority"},
        {EGL_CONTEXT_RELEASE_BEHAVIOR_KHR, "EGL_KHR_context_flush_control"},
        {ROBUST_INIT_ANGLE, "EGL_ANGLE_robust_resource_initialization"},
        {VIRTUALIZATION_GROUP_ANGLE, "EGL_ANGLE_context_virtualization"},
        {EGL_COLOR_COMPONENT_TYPE_EXT, "EGL_EXT_pixel_format_float"},
        {EGL_PRESENT_OPAQUE_EXT, "EGL_EXT_present_opaque"},
        {EGL_BUFFER_AGE_EXT, "EGL_EXT_buffer_age"},
        {EGL_GL_COLORSPACE, "EGL_KHR_gl_colorspace"},
    };
    for (size_t i = 0; i < sizeof needs / sizeof *needs; i++)
        if (needs[i].name == name && !sim_has(display, needs[i].extension) &&
            !(name == EGL_GL_COLORSPACE && display.egl_1_5))
            return needs[i].extension;
    return NULL;
}

struct parsed {
    int major, minor, flags;
    bool no_error;
};

static bool is_allowed(struct sim_display display, bool gles, EGLint name, EGLint value,
                       struct parsed *parsed) {
    bool khr = sim_has(display, "EGL_KHR_create_context"), versions = khr || display.egl_1_5;
    switch (name) {
    case EGL_CONTEXT_MAJOR_VERSION:
        parsed->major = value;
        return versions || (gles && value <= 2);
    case EGL_CONTEXT_MINOR_VERSION:
        parsed->minor = value;
        return versions;
    case EGL_CONTEXT_OPENGL_PROFILE_MASK:
        return versions && !gles && (value == 1 || value == 2);
    case EGL_CONTEXT_FLAGS_KHR:
        parsed->flags |= value;
        return !(value & ~(gles ? 1 : 7));
    case EGL_CONTEXT_OPENGL_DEBUG:
    case EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE:
    case EGL_CONTEXT_OPENGL_ROBUST_ACCESS:
        parsed->flags |= value << (name - EGL_CONTEXT_OPENGL_DEBUG);
        return display.egl_1_5 && !(gles && name == EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE);
    case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY:
        return display.egl_1_5 || (khr && !gles);
    case EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT:
        parsed->flags |= value << 2;
        return gles;
    case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT:
    case ROBUST_INIT_ANGLE:
    case VIRTUALIZATION_GROUP_ANGLE:
        return gles;
    case EGL_CONTEXT_OPENGL_NO_ERROR_KHR:
        parsed->no_error = value;
        return true;
    default:
        return name == EGL_CONTEXT_PRIORITY_LEVEL_IMG || name == EGL_CONTEXT_RELEASE_BEHAVIOR_KHR;
    }
}

const char *sim_check_context(struct sim_display display, EGLenum api, const EGLint *attribs) {
    static const int last_gl_minor[] = {-1, 5, 1, 3, 6}, last_gles_minor[] = {-1, 1, 0, 2, -1};
    bool gles = api == EGL_OPENGL_ES_API;
    struct parsed parsed = {.major = 1};
    for (const EGLint *at = attribs; *at != EGL_NONE; at += 2) {
        if (sim_check_attribute(display, *at))
            return sim_check_attribute(display, *at);
        if (!is_allowed(display, gles, at[0], at[1], &parsed))
            return "an attribute that this API or EGL version does not have";
        for (const EGLint *earlier = attribs; earlier < at; earlier += 2)
            if (*earlier == *at)
                return "an attribute given twice";
    }
    if (parsed.major < 1 || parsed.major > 4 || parsed.minor < 0 ||
        parsed.minor > (gles ? last_gles_minor : last_gl_minor)[parsed.major])
        return "an undefined version";
    if (parsed.flags & 2 && parsed.major < 3)
        return "forward-compatible below GL 3.0";
    return parsed.no_error && parsed.flags & 5 ? "no-error with debug or robust access" : NULL;
}
