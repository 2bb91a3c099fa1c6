/* The model's answers to GL queries. It counts those that its version would not have. */
#include "model.h"

#include <GL/gl.h>
#include <GL/glext.h>
#include <stdio.h>
#include <string.h>

static const char *const extensions[] = {"GL_KHR_debug", "GL_KHR_robustness", "GL_KHR_no_error",
                                         "GL_KHR_context_flush_control", "GL_ARB_compatibility"};

static bool has(eglctx_flags flag) {
    return model.context->flags & flag;
}

static void require_version(int gl, int gles) {
    eglctx_version version = model.context->version;
    model.bad_gl_queries +=
        version.major * 10 + version.minor < (version.api == EGLCTX_GLES ? gles : gl);
}

static const char *get_string(GLenum name) {
    static char text[32];
    eglctx_version version = model.context->version;
    (void)snprintf(text, sizeof text, "%s%d.%d model",
                   version.api != EGLCTX_GLES ? ""
                   : version.major > 1        ? "OpenGL ES "
                                              : "OpenGL ES-CM ",
                   version.major, version.minor);
    model.bad_gl_queries += name == GL_EXTENSIONS && version.api == EGLCTX_GL_CORE;
    return name == GL_VERSION ? text
           : name == GL_EXTENSIONS
               ? "GL_KHR_debug GL_KHR_robustness GL_KHR_no_error GL_KHR_context_flush_control"
           : model.device->is_software ? "llvmpipe (simulated)"
                                       : "Simulated \"GPU\"";
}

static const char *get_string_at(GLenum name, GLuint index) {
    require_version(30, 30);
    return name == GL_EXTENSIONS ? extensions[index] : NULL;
}

static GLint integer_of(GLenum name) {
    bool core = model.context->version.api == EGLCTX_GL_CORE;
    switch (name) {
    case GL_CONTEXT_FLAGS:
        require_version(30, 32);
        return has(EGLCTX_FORWARD_COMPATIBLE) | has(EGLCTX_DEBUG) << 1 |
               has(EGLCTX_ROBUST_ACCESS) << 2 | has(EGLCTX_NO_ERROR) << 3;
    case GL_CONTEXT_PROFILE_MASK:
        require_version(32, 99);
        return core ? GL_CONTEXT_CORE_PROFILE_BIT : GL_CONTEXT_COMPATIBILITY_PROFILE_BIT;
    case GL_NUM_EXTENSIONS:
        require_version(30, 30);
        return core ? 4 : 5;
    case GL_CONTEXT_ROBUST_ACCESS:
        return has(EGLCTX_ROBUST_ACCESS);
    case GL_RESET_NOTIFICATION_STRATEGY:
        return has(EGLCTX_LOSE_ON_RESET) ? GL_LOSE_CONTEXT_ON_RESET : GL_NO_RESET_NOTIFICATION;
    case GL_CONTEXT_RELEASE_BEHAVIOR:
        return has(EGLCTX_NO_FLUSH_ON_RELEASE) ? GL_NONE : GL_CONTEXT_RELEASE_BEHAVIOR_FLUSH;
    case GL_MAX_VIEWPORT_DIMS:
        return 4096;
    case GL_SAMPLES:
        return model.surface->format->samples;
    default:
        if (name < GL_RED_BITS || name > GL_STENCIL_BITS)
            return 0;
        model.bad_gl_queries += core;
        return model_channel_bits(model.surface->format, (int)(name - GL_RED_BITS));
    }
}

static void get_integer(GLenum name, GLint *value) {
    *value = integer_of(name);
}

static void get_framebuffer_parameter(GLenum target, GLenum name, GLint *value) {
    require_version(45, 99);
    *value = target == GL_FRAMEBUFFER ? integer_of(name) : -1;
}

static void get_attachment(GLenum target, GLenum attachment, GLenum name, GLint *value) {
    (void)target, (void)attachment;
    require_version(30, 30);
    *value = name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE ? GL_FRAMEBUFFER_DEFAULT
             : name == GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING
                 ? GL_LINEAR /* as NVIDIA does, whatever the surface */
                 : model_channel_bits(model.surface->format,
                                      (int)(name - GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE));
}

static GLboolean is_enabled(GLenum name) {
    return name == GL_DEBUG_OUTPUT && has(EGLCTX_DEBUG);
}

static GLenum check_framebuffer(void) {
    require_version(30, 20);
    return GL_FRAMEBUFFER_COMPLETE;
}

/* Whatever is read is white. */
static void read_pixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                        void *pixels) {
    (void)x, (void)y, (void)width, (void)height, (void)format;
    if (type == GL_FLOAT)
        *(float *)pixels = 1;
    else
        *(GLubyte *)pixels = 255;
}

static int do_nothing(void) {
    return 0;
}

eglctx_proc model_find_gl(const char *name) {
    static const struct {
        const char *name;
        eglctx_proc function;
    } functions[] = {{"glGetString", (eglctx_proc)get_string},
                     {"glGetStringi", (eglctx_proc)get_string_at},
                     {"glGetIntegerv", (eglctx_proc)get_integer},
                     {"glGetFramebufferAttachmentParameteriv", (eglctx_proc)get_attachment},
                     {"glGetFramebufferParameteriv", (eglctx_proc)get_framebuffer_parameter},
                     {"glReadPixels", (eglctx_proc)read_pixels},
                     {"glIsEnabled", (eglctx_proc)is_enabled},
                     {"glCheckFramebufferStatus", (eglctx_proc)check_framebuffer}};
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
        if (strcmp(name, functions[i].name) == 0)
            return functions[i].function;
    return (eglctx_proc)do_nothing;
}
