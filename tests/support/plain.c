#include "plain.h"

#include <dlfcn.h>

eglctx_proc plain_function(const char *name) {
    static PFNEGLGETPROCADDRESSPROC find;
    if (!find) {
        const char *file = getenv("EGLCTX_EGL_LIBRARY");
        void *library = dlopen(file ? file : "libEGL.so.1", RTLD_LAZY);
        find = library ? (PFNEGLGETPROCADDRESSPROC)dlsym(library, "eglGetProcAddress") : NULL;
    }
    return find ? find(name) : NULL;
}

EGLDeviceEXT plain_device(int index) {
    PFNEGLQUERYDEVICESEXTPROC query =
        (PFNEGLQUERYDEVICESEXTPROC)plain_function("eglQueryDevicesEXT");
    EGLDeviceEXT devices[64];
    EGLint count = 0;
    return query && query(COUNT(devices), devices, &count) && index < count ? devices[index] : NULL;
}

EGLDisplay plain_display(EGLenum platform, void *native, const EGLint *attribs) {
    PFNEGLGETPLATFORMDISPLAYEXTPROC get =
        (PFNEGLGETPLATFORMDISPLAYEXTPROC)plain_function("eglGetPlatformDisplayEXT");
    EGLDisplay display = get ? get(platform, native, attribs) : NULL;
    return display && PLAIN(eglInitialize)(display, NULL, NULL) ? display : NULL;
}

EGLDisplay plain_headless_display(void) {
    enum {
        PLATFORM_ANGLE = 0x3202,
        ANGLE_BACK_END = 0x3203,
        ANGLE_OPENGL = 0x320D,
        ANGLE_VULKAN = 0x3450,
        ANGLE_DEVICE_TYPE = 0x3209,
        ANGLE_HARDWARE = 0x320A,
        ANGLE_SWIFTSHADER = 0x3487,
        ANGLE_NATIVE_PLATFORM = 0x348F
    };

    const EGLint angle[] = {ANGLE_BACK_END,
                            on("anglegl") ? ANGLE_OPENGL : ANGLE_VULKAN,
                            ANGLE_DEVICE_TYPE,
                            on("swiftshader") ? ANGLE_SWIFTSHADER : ANGLE_HARDWARE,
                            ANGLE_NATIVE_PLATFORM,
                            EGL_PLATFORM_SURFACELESS_MESA,
                            EGL_NONE};
    if (on("angle"))
        return plain_display(PLATFORM_ANGLE, NULL, angle);
    return plain_display(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
}

bool plain_has_extension(EGLDisplay display, const char *name) {
    const char *extensions = PLAIN(eglQueryString)(display, EGL_EXTENSIONS);
    return extensions && strstr(extensions, name);
}

EGLContext plain_context(EGLDisplay display, EGLConfig config, eglctx_version version,
                         eglctx_flags flags) {
    bool is_gles = version.api == EGLCTX_GLES;
    EGLint bits = 0;
    if (flags & EGLCTX_DEBUG)
        bits |= EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR;
    if (flags & EGLCTX_FORWARD_COMPATIBLE)
        bits |= EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR;
    if (flags & EGLCTX_ROBUST_ACCESS && !is_gles)
        bits |= EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
    const struct {
        bool is_wanted;
        EGLint name, value;
    } pairs[] = {
        {true, EGL_CONTEXT_MAJOR_VERSION, version.major},
        {true, EGL_CONTEXT_MINOR_VERSION, version.minor},
        {!is_gles && 10 * version.major + version.minor >= 32, EGL_CONTEXT_OPENGL_PROFILE_MASK,
         version.api == EGLCTX_GL_CORE ? EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT
                                       : EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT},
        {bits != 0, EGL_CONTEXT_FLAGS_KHR, bits},
        {is_gles && flags & EGLCTX_ROBUST_ACCESS, EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT, EGL_TRUE},
        {flags & EGLCTX_LOSE_ON_RESET,
         is_gles ? EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT
                 : EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_KHR,
         EGL_LOSE_CONTEXT_ON_RESET},
        {flags & EGLCTX_NO_ERROR, EGL_CONTEXT_OPENGL_NO_ERROR_KHR, EGL_TRUE},
        {flags & EGLCTX_HIGH_PRIORITY, EGL_CONTEXT_PRIORITY_LEVEL_IMG,
         EGL_CONTEXT_PRIORITY_HIGH_IMG},
        {flags & EGLCTX_LOW_PRIORITY, EGL_CONTEXT_PRIORITY_LEVEL_IMG, EGL_CONTEXT_PRIORITY_LOW_IMG},
        {flags & EGLCTX_NO_FLUSH_ON_RELEASE, EGL_CONTEXT_RELEASE_BEHAVIOR_KHR,
         EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR},
    };
    EGLint attribs[2 * COUNT(pairs) + 1];
    size_t count = 0;
    for (size_t i = 0; i < COUNT(pairs); i++) {
        if (!pairs[i].is_wanted)
            continue;
        attribs[count++] = pairs[i].name;
        attribs[count++] = pairs[i].value;
    }
    attribs[count] = EGL_NONE;
    if (!PLAIN(eglBindAPI)(is_gles ? EGL_OPENGL_ES_API : EGL_OPENGL_API))
        return NULL;
    return PLAIN(eglCreateContext)(display, config, NULL, attribs);
}

static GLint query_or(GLenum name, GLint otherwise) {
    GLint values[4] = {otherwise};
    PLAIN(glGetIntegerv)(name, values);
    return PLAIN(glGetError)() == GL_NO_ERROR ? values[0] : otherwise;
}

static bool has_display_lists(void) {
    GLuint list = PLAIN(glGenLists)(1);
    return PLAIN(glGetError)() == GL_NO_ERROR && list != 0;
}

static bool reports_errors(void) {
    PLAIN(glLineWidth)(-1);
    bool has_error = PLAIN(glGetError)() != GL_NO_ERROR;
    PLAIN(glLineWidth)(1);
    return has_error;
}

static eglctx_flags look_at_priority(void) {
    EGLint level = 0;
    PLAIN(eglQueryContext)
    (PLAIN(eglGetCurrentDisplay)(), PLAIN(eglGetCurrentContext)(), EGL_CONTEXT_PRIORITY_LEVEL_IMG,
     &level);
    if (level == EGL_CONTEXT_PRIORITY_HIGH_IMG)
        return EGLCTX_HIGH_PRIORITY;
    return level == EGL_CONTEXT_PRIORITY_LOW_IMG ? EGLCTX_LOW_PRIORITY : 0;
}

struct seen_context look_at_current_context(eglctx_flags assumed) {
    const char *text = (const char *)PLAIN(glGetString)(GL_VERSION);
    const char *number = text + strcspn(text, "0123456789");
    struct seen_context seen = {.api = EGLCTX_GLES,
                                .version = 10 * (number[0] - '0') + number[2] - '0',
                                .flags = look_at_priority()};
    if (number == text)
        seen.api = has_display_lists() ? EGLCTX_GL_COMPAT : EGLCTX_GL_CORE;

    GLint bits = query_or(GL_CONTEXT_FLAGS, 0);
    bool cannot_tell_robustness = seen.api != EGLCTX_GLES && seen.version < 30;
    if (bits & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT)
        seen.flags |= EGLCTX_FORWARD_COMPATIBLE;
    if (bits & GL_CONTEXT_FLAG_DEBUG_BIT || query_or(GL_DEBUG_OUTPUT, false))
        seen.flags |= EGLCTX_DEBUG;
    if (bits & GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT ||
        query_or(GL_CONTEXT_ROBUST_ACCESS,
                 cannot_tell_robustness && assumed & EGLCTX_ROBUST_ACCESS))
        seen.flags |= EGLCTX_ROBUST_ACCESS;
    if (query_or(GL_RESET_NOTIFICATION_STRATEGY, 0) == GL_LOSE_CONTEXT_ON_RESET)
        seen.flags |= EGLCTX_LOSE_ON_RESET;
    if (query_or(GL_CONTEXT_RELEASE_BEHAVIOR, GL_CONTEXT_RELEASE_BEHAVIOR_FLUSH) == GL_NONE)
        seen.flags |= EGLCTX_NO_FLUSH_ON_RELEASE;
    if (!reports_errors())
        seen.flags |= EGLCTX_NO_ERROR;
    return seen;
}

struct seen_context try_plain_context(EGLDisplay display, eglctx_version version,
                                      eglctx_flags flags) {
    struct seen_context seen = {0};
    EGLContext context = plain_context(display, NULL, version, flags);
    if (!context)
        return seen;
    if (PLAIN(eglMakeCurrent)(display, NULL, NULL, context))
        seen = look_at_current_context(flags);
    PLAIN(eglMakeCurrent)(display, NULL, NULL, NULL);
    PLAIN(eglDestroyContext)(display, context);
    return seen;
}
