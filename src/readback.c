/* Asks GL and EGL what a context really is. No query is made that could raise a GL error: a debug
 * context would log it for the program to find. */
#include <string.h>

#include "alloc.h"
#include "context.h"
#include "error.h"
#include "judge.h"
#include "text.h"

eglctx_proc eglctx__find_function(const eglctx_context *context, const char *name) {
    const struct eglctx__library *library = context->display->library;
    eglctx_proc function = NULL;
    /* Before EGL 1.5, eglGetProcAddress need not know the core functions. */
    if (!(context->display->caps & EGLCTX_CAP_ALL_PROCS) &&
        !eglctx__has_word(library->extensions, "EGL_KHR_client_get_all_proc_addresses") &&
        !(function = eglctx__os_symbol(library->handle, name))) {
        void *gl = eglctx__os_open_gl(library->name, context->ask.version);
        function = gl ? eglctx__os_symbol(gl, name) : NULL;
    }
    return function ? function : library->egl.eglGetProcAddress(name);
}

eglctx_proc eglctx_get_proc_address(const char *name) {
    if (!name)
        eglctx__fail_null("name");
    else if (!eglctx__current())
        eglctx__fail(EGLCTX_ERROR_INVALID, "no eglctx context is current on this thread");
    else
        return eglctx__find_function(eglctx__current(), name);
    return NULL;
}

GLint eglctx__gl_integer(const eglctx_context *context, GLenum name) {
    GLint values[4] = {0};
    context->gl.glGetIntegerv(name, values);
    return values[0];
}

bool eglctx__has_version(const eglctx_context *context, int gl, int gles) {
    int least = context->info.version.api == EGLCTX_GLES ? gles : gl;
    return least && eglctx__number(context->info.version) >= least;
}

bool eglctx__has_gl_extension(const eglctx_context *context, const char *name) {
    if (!eglctx__has_version(context, 30, 0))
        return eglctx__has_word((const char *)context->gl.glGetString(GL_EXTENSIONS), name);
    for (GLint i = eglctx__gl_integer(context, GL_NUM_EXTENSIONS); i-- > 0;) {
        const char *extension = (const char *)context->gl.glGetStringi(GL_EXTENSIONS, (GLuint)i);
        if (extension && strcmp(extension, name) == 0)
            return true;
    }
    return false;
}

bool eglctx_has_extension(const eglctx_context *context, const char *name) {
    if (!context || !name) {
        eglctx__fail_null(context ? "name" : "context");
        return false;
    }
    const struct eglctx__display *display = context->display;
    if (strncmp(name, "EGL_", 4) != 0)
        return !eglctx__require_current(context, NULL) && eglctx__has_gl_extension(context, name);
    return eglctx__has_word(display->library->extensions, name) ||
           eglctx__has_word(display->egl->eglQueryString(display->handle, EGL_EXTENSIONS), name);
}

static eglctx_result read_strings(eglctx_context *context) {
    const struct eglctx__display *display = context->display;
    const char *strings[] = {(const char *)context->gl.glGetString(GL_VERSION),
                             (const char *)context->gl.glGetString(GL_VENDOR),
                             (const char *)context->gl.glGetString(GL_RENDERER),
                             display->egl->eglQueryString(display->handle, EGL_VERSION),
                             display->egl->eglQueryString(display->handle, EGL_VENDOR)};
    const char **fields[] = {&context->info.gl_version, &context->info.gl_vendor,
                             &context->info.gl_renderer, &context->info.egl_version,
                             &context->info.egl_vendor};
    size_t size = 0;
    for (size_t i = 0; i < EGLCTX_COUNT(strings); i++) {
        strings[i] = strings[i] ? strings[i] : "";
        size += strlen(strings[i]) + 1;
    }
    char *copy = eglctx__alloc(size);
    if (!copy)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    eglctx__free(context->strings);
    context->strings = copy;
    for (size_t i = 0; i < EGLCTX_COUNT(strings); i++, copy += size) {
        size = strlen(strings[i]) + 1;
        *fields[i] = memcpy(copy, strings[i], size);
    }
    return EGLCTX_OK;
}

/* "Core" is whatever lacks the deprecated functions. */
static bool is_core_profile(const eglctx_context *context, GLint context_flags) {
    if (context_flags & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT)
        return true;
    if (eglctx__has_version(context, 32, 0))
        return eglctx__gl_integer(context, GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_CORE_PROFILE_BIT;
    return eglctx__has_version(context, 31, 0) &&
           !eglctx__has_gl_extension(context, "GL_ARB_compatibility");
}

/* The suffix of the robustness functions, or NULL if there are none. */
static const char *robustness_suffix(const eglctx_context *context) {
    bool gles = context->info.version.api == EGLCTX_GLES;
    if (eglctx__has_version(context, 45, 32))
        return "";
    if (eglctx__has_gl_extension(context, "GL_KHR_robustness"))
        return gles ? "KHR" : "";
    if (eglctx__has_gl_extension(context, gles ? "GL_EXT_robustness" : "GL_ARB_robustness"))
        return gles ? "EXT" : "ARB";
    return NULL;
}

static eglctx_flags read_robustness(eglctx_context *context) {
    const char *suffix = robustness_suffix(context);
    if (!suffix)
        return 0;
    eglctx_flags flags = 0;
    /* GL_ARB_robustness has no query but GL_CONTEXT_FLAGS, which came with GL 3.0. Before that,
     * having the extension and having accepted the attribute is all the evidence there is. */
    if (*suffix != 'A'
            ? eglctx__gl_integer(context, GL_CONTEXT_ROBUST_ACCESS)
            : !eglctx__has_version(context, 30, 0) && context->ask.flags & EGLCTX_ROBUST_ACCESS)
        flags |= EGLCTX_ROBUST_ACCESS;
    char name[32] = "glGetGraphicsResetStatus";
    eglctx__append(name, sizeof name, "%s", suffix);
    context->gl.glGetGraphicsResetStatus =
        (GLenum(EGLCTX_CALL *)(void))eglctx__find_function(context, name);
    if (context->gl.glGetGraphicsResetStatus &&
        eglctx__gl_integer(context, GL_RESET_NOTIFICATION_STRATEGY) == GL_LOSE_CONTEXT_ON_RESET)
        flags |= EGLCTX_LOSE_ON_RESET;
    return flags;
}

/* A flag that was not asked for is off by EGL's rules, so no extension list is searched for it. */
static eglctx_flags read_gl_flags(eglctx_context *context, GLint bits) {
    eglctx_flags maybe = *context->ask.attribs == EGL_NONE ? context->ask.flags : EGLCTX_ALL_FLAGS;
    eglctx_flags flags =
        (bits & GL_CONTEXT_FLAG_DEBUG_BIT ? EGLCTX_DEBUG : 0U) |
        (bits & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT ? EGLCTX_FORWARD_COMPATIBLE : 0U) |
        (bits & GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT ? EGLCTX_ROBUST_ACCESS : 0U) |
        (bits & GL_CONTEXT_FLAG_NO_ERROR_BIT ? EGLCTX_NO_ERROR : 0U);
    if (!eglctx__has_version(context, 30, 32)) {
        /* GL_DEBUG_OUTPUT starts enabled in a debug context, and in no other. */
        if (maybe & EGLCTX_DEBUG && eglctx__has_gl_extension(context, "GL_KHR_debug") &&
            context->gl.glIsEnabled(GL_DEBUG_OUTPUT))
            flags |= EGLCTX_DEBUG;
        /* No query: the driver accepted the attribute and has the GL side of it. */
        if (context->ask.flags & EGLCTX_NO_ERROR &&
            eglctx__has_gl_extension(context, "GL_KHR_no_error"))
            flags |= EGLCTX_NO_ERROR;
    }
    if (maybe & (EGLCTX_ROBUST_ACCESS | EGLCTX_LOSE_ON_RESET))
        flags |= read_robustness(context);
    if (maybe & EGLCTX_NO_FLUSH_ON_RELEASE &&
        (eglctx__has_version(context, 45, 0) ||
         eglctx__has_gl_extension(context, "GL_KHR_context_flush_control")) &&
        eglctx__gl_integer(context, GL_CONTEXT_RELEASE_BEHAVIOR) == GL_NONE)
        flags |= EGLCTX_NO_FLUSH_ON_RELEASE;
    return flags;
}

static EGLint query_context(const eglctx_context *context, eglctx__caps needed, EGLint name) {
    const struct eglctx__display *display = context->display;
    EGLint value = 0;
    if (display->caps & needed)
        display->egl->eglQueryContext(display->handle, context->info.egl_context, name, &value);
    return value;
}

static eglctx_flags read_egl_flags(const eglctx_context *context) {
    const struct eglctx__device *device = context->display->device;
    EGLint priority = query_context(context, EGLCTX_CAP_PRIORITY, EGL_CONTEXT_PRIORITY_LEVEL_IMG);
    EGLint robust_init =
        query_context(context, EGLCTX_CAP_ROBUST_INIT, EGL_ROBUST_RESOURCE_INITIALIZATION_ANGLE);
    bool software =
        (device && device->software) || eglctx__renderer_is_software(context->info.gl_renderer);
    return (priority == EGL_CONTEXT_PRIORITY_HIGH_IMG ? EGLCTX_HIGH_PRIORITY : 0U) |
           (priority == EGL_CONTEXT_PRIORITY_LOW_IMG ? EGLCTX_LOW_PRIORITY : 0U) |
           (robust_init ? EGLCTX_ROBUST_INIT : 0U) | (software ? 0U : EGLCTX_HARDWARE);
}

eglctx_result eglctx__read_context(eglctx_context *context) {
    char *slot = (char *)&context->gl;
    for (const char *name = EGLCTX_GL(EGLCTX_NAME); *name; name = eglctx__next_name(name)) {
        eglctx_proc function = eglctx__find_function(context, name);
        memcpy(slot, &function, sizeof function);
        slot += sizeof function;
    }
    if (!context->gl.glGetString || !context->gl.glGetIntegerv)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the GL functions cannot be found");
    eglctx_info *info = &context->info;
    if (read_strings(context))
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    if (!eglctx__parse_gl_version(info->gl_version, &info->version))
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "GL_VERSION is \"%s\"", info->gl_version);
    GLint bits =
        eglctx__has_version(context, 30, 32) ? eglctx__gl_integer(context, GL_CONTEXT_FLAGS) : 0;
    if (info->version.api != EGLCTX_GLES && is_core_profile(context, bits))
        info->version.api = EGLCTX_GL_CORE;
    info->flags = read_gl_flags(context, bits) | read_egl_flags(context);
    context->max_size = eglctx__gl_integer(context, GL_MAX_VIEWPORT_DIMS);
    return EGLCTX_OK;
}

static GLint attachment_value(const eglctx_context *context, GLenum attachment, GLenum name) {
    GLint type = GL_NONE, value = 0;
    context->gl.glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment,
                                                      GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &type);
    if (type != GL_NONE)
        context->gl.glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment, name, &value);
    return value;
}

eglctx_result eglctx__read_surface(eglctx_surface *surface) {
    const eglctx_context *context = surface->context;
    eglctx_surface_info *info = &surface->info;
    bool has_attachments = eglctx__has_version(context, 30, 30);
    if (eglctx__has_version(context, 30, 20) &&
        context->gl.glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the driver cannot back a %dx%d surface",
                            info->pixel_width, info->pixel_height);
    GLenum color = context->info.version.api == EGLCTX_GLES       ? GL_BACK
                   : eglctx__gl_integer(context, GL_DOUBLEBUFFER) ? GL_BACK_LEFT
                                                                  : GL_FRONT_LEFT;
    int bits[6]; /* red, green, blue, alpha, depth, stencil: both sets of names run in that order */
    for (GLenum i = 0; i < 6; i++)
        bits[i] = has_attachments && context->info.version.api != EGLCTX_GLES
                      ? attachment_value(context, i < 4 ? color : GL_DEPTH + i - 4,
                                         GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE + i)
                      : eglctx__gl_integer(context, GL_RED_BITS + i);
    eglctx_color named = eglctx__color_of(bits, info->format.color == EGLCTX_COLOR_RGBA16F);
    /* Asked for these with glGetIntegerv, Mesa first builds shaders, which takes milliseconds. */
    GLint samples = info->format.samples;
    if (eglctx__has_version(context, 45, 0))
        context->gl.glGetFramebufferParameteriv(GL_FRAMEBUFFER, GL_SAMPLES, &samples);
    else if (eglctx__has_version(context, 13, 10))
        samples = eglctx__gl_integer(context, GL_SAMPLES);
    info->format = (eglctx_format){named ? named : info->format.color, bits[4], bits[5],
                                   samples > 1 ? samples : 0};
    if (!eglctx__format_is_exact(context->ask.format, info->format))
        info->flags &= ~(eglctx_flags)EGLCTX_EXACT_FORMAT;
    /* Desktop Mesa calls every 8-bit buffer sRGB, so GL can only deny what EGL claims. */
    if (info->flags & EGLCTX_SRGB && has_attachments &&
        attachment_value(context, color, GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) != GL_SRGB)
        info->flags &= ~(eglctx_flags)EGLCTX_SRGB;

    return EGLCTX_OK;
}
