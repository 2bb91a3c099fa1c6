/* Asking GL and EGL what a bound context and its surface really are, and comparing that with the
 * request. No query is made that could raise a GL error, because a debug context would log it for
 * the program to find. */
#include <string.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "context/context.h"
#include "context/surface.h"
#include "rules/flags.h"
#include "rules/version.h"

/* ---- Reading a context ---- */

static eglctx_result read_strings(eglctx_context *context) {
    const struct eglctx__display *display = context->display;
    eglctx_info *info = &context->info;
    struct {
        const char **field;
        const char *text;
    } strings[] = {
        {&info->gl_version, (const char *)context->gl.glGetString(GL_VERSION)},
        {&info->gl_vendor, (const char *)context->gl.glGetString(GL_VENDOR)},
        {&info->gl_renderer, (const char *)context->gl.glGetString(GL_RENDERER)},
        {&info->egl_version, display->egl->eglQueryString(display->handle, EGL_VERSION)},
        {&info->egl_vendor, display->egl->eglQueryString(display->handle, EGL_VENDOR)},
    };
    size_t total = 0;
    for (size_t i = 0; i < EGLCTX_COUNT(strings); i++) {
        if (!strings[i].text)
            strings[i].text = "";
        total += strlen(strings[i].text) + 1;
    }
    char *copy = eglctx__alloc(total);
    if (!copy)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    eglctx__free(context->strings);
    context->strings = copy;
    for (size_t i = 0; i < EGLCTX_COUNT(strings); i++) {
        size_t size = strlen(strings[i].text) + 1;
        memcpy(copy, strings[i].text, size);
        *strings[i].field = copy;
        copy += size;
    }
    return EGLCTX_OK;
}

static bool has_context_flags_query(const eglctx_context *context) {
    return eglctx__has_gl(context, 3, 0) || eglctx__has_gles(context, 3, 2);
}

static eglctx_flags read_context_flag_bits(const eglctx_context *context) {
    if (!has_context_flags_query(context))
        return 0;
    GLint bits = eglctx__gl_integer(context, GL_CONTEXT_FLAGS);
    eglctx_flags flags = 0;
    if (bits & GL_CONTEXT_FLAG_DEBUG_BIT)
        flags |= EGLCTX_DEBUG;
    if (bits & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT)
        flags |= EGLCTX_FORWARD_COMPATIBLE;
    if (bits & GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT)
        flags |= EGLCTX_ROBUST_ACCESS;
    if (bits & GL_CONTEXT_FLAG_NO_ERROR_BIT)
        flags |= EGLCTX_NO_ERROR;
    return flags;
}

/* "Core" is whatever lacks the deprecated functions. */
static bool is_core_profile(const eglctx_context *context, eglctx_flags flags) {
    if (flags & EGLCTX_FORWARD_COMPATIBLE)
        return true;
    if (eglctx__has_gl(context, 3, 2))
        return eglctx__gl_integer(context, GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_CORE_PROFILE_BIT;
    return eglctx__has_gl(context, 3, 1) &&
           !eglctx__has_gl_extension(context, "GL_ARB_compatibility");
}

/* The suffix of the robustness functions, or NULL if there are none. */
static const char *robustness_suffix(const eglctx_context *context) {
    bool gles = eglctx__is_gles(context);
    if (eglctx__has_gl(context, 4, 5) || eglctx__has_gles(context, 3, 2))
        return "";
    if (eglctx__has_gl_extension(context, "GL_KHR_robustness"))
        return gles ? "KHR" : "";
    if (eglctx__has_gl_extension(context, gles ? "GL_EXT_robustness" : "GL_ARB_robustness"))
        return gles ? "EXT" : "ARB";
    return NULL;
}

static bool has_robust_access(const eglctx_context *context, const char *suffix) {
    if (strcmp(suffix, "ARB") != 0)
        return eglctx__gl_integer(context, GL_CONTEXT_ROBUST_ACCESS);
    /* GL_ARB_robustness has no query but GL_CONTEXT_FLAGS, which came with GL 3.0. Before that,
     * having the extension and having accepted the attribute is all the evidence there is. */
    return !has_context_flags_query(context) && context->request.flags & EGLCTX_ROBUST_ACCESS;
}

static eglctx_flags read_robustness(eglctx_context *context) {
    const char *suffix = robustness_suffix(context);
    if (!suffix)
        return 0;
    eglctx_flags flags = 0;
    if (has_robust_access(context, suffix))
        flags |= EGLCTX_ROBUST_ACCESS;
    char name[32] = "glGetGraphicsResetStatus";
    eglctx__append(name, sizeof name, "%s", suffix);
    context->gl.glGetGraphicsResetStatus =
        (GLenum(EGLCTX_CALL *)(void))eglctx__find_function(context, name);
    bool is_gles_1 = eglctx__is_gles(context) && !eglctx__has_gles(context, 2, 0);
    bool can_ask = !(is_gles_1 && context->display->quirks & EGLCTX_QUIRK_NO_RESET_IN_GLES_1);
    if (can_ask && context->gl.glGetGraphicsResetStatus &&
        eglctx__gl_integer(context, GL_RESET_NOTIFICATION_STRATEGY) == GL_LOSE_CONTEXT_ON_RESET)
        flags |= EGLCTX_LOSE_ON_RESET;
    return flags;
}

/* Old contexts have no query for this flag, and some drivers' query hides it. The evidence is then
 * that the driver accepted the attribute, and has the GL extension. */
static bool infers_no_error(const eglctx_context *context) {
    bool has_query = has_context_flags_query(context) &&
                     !(context->display->quirks & EGLCTX_QUIRK_HIDES_NO_ERROR);
    return !has_query && context->request.flags & EGLCTX_NO_ERROR &&
           eglctx__has_gl_extension(context, "GL_KHR_no_error");
}

static bool skips_flush_on_release(const eglctx_context *context) {
    bool has_query = eglctx__has_gl(context, 4, 5) ||
                     eglctx__has_gl_extension(context, "GL_KHR_context_flush_control");
    return has_query && eglctx__gl_integer(context, GL_CONTEXT_RELEASE_BEHAVIOR) == GL_NONE;
}

/* A flag that was not asked for is off by EGL's rules, so no extension list is searched for it. */
static eglctx_flags read_other_gl_flags(eglctx_context *context) {
    bool may_have_any = context->is_adopted || context->attribs.count > 0;
    eglctx_flags possible = may_have_any ? EGLCTX_ALL_FLAGS : context->request.flags;
    eglctx_flags flags = 0;
    /* Before GL_CONTEXT_FLAGS, GL_DEBUG_OUTPUT starts enabled in a debug context, and in no other.
     */
    if (!has_context_flags_query(context) && possible & EGLCTX_DEBUG &&
        eglctx__has_gl_extension(context, "GL_KHR_debug") &&
        context->gl.glIsEnabled(GL_DEBUG_OUTPUT))
        flags |= EGLCTX_DEBUG;
    if (infers_no_error(context))
        flags |= EGLCTX_NO_ERROR;
    if (possible & (EGLCTX_ROBUST_ACCESS | EGLCTX_LOSE_ON_RESET))
        flags |= read_robustness(context);
    if (possible & EGLCTX_NO_FLUSH_ON_RELEASE && skips_flush_on_release(context))
        flags |= EGLCTX_NO_FLUSH_ON_RELEASE;
    return flags;
}

static EGLint query_egl_context(const eglctx_context *context, eglctx__caps needed, EGLint name) {
    const struct eglctx__display *display = context->display;
    EGLint value = 0;
    if (display->caps & needed)
        display->egl->eglQueryContext(display->handle, context->info.egl_context, name, &value);
    return value;
}

static eglctx_flags read_egl_flags(const eglctx_context *context) {
    eglctx_flags flags = 0;
    EGLint priority =
        query_egl_context(context, EGLCTX_CAP_PRIORITY, EGL_CONTEXT_PRIORITY_LEVEL_IMG);
    if (priority == EGL_CONTEXT_PRIORITY_HIGH_IMG)
        flags |= EGLCTX_HIGH_PRIORITY;
    if (priority == EGL_CONTEXT_PRIORITY_LOW_IMG)
        flags |= EGLCTX_LOW_PRIORITY;
    if (query_egl_context(context, EGLCTX_CAP_ROBUST_INIT,
                          EGL_ROBUST_RESOURCE_INITIALIZATION_ANGLE))
        flags |= EGLCTX_ROBUST_INIT;
    return flags;
}

/* Mesa calls every device without a DRM node "software", even the GPU behind WSL's D3D12 driver. So
 * the renderer's name decides, except for ANGLE's back ends that are always software. */
static bool runs_on_hardware(const eglctx_context *context) {
    const struct eglctx__device *device = context->display->device;
    if (device && device->angle && device->software)
        return false;
    return !eglctx__renderer_is_software(context->info.gl_renderer);
}

/* Such a GPU is labelled "software", but that word would not select it again. Its index will. */
static void correct_device_label(eglctx_context *context) {
    const struct eglctx__device *device = context->display->device;
    if (!device || !device->software || !(context->info.flags & EGLCTX_HARDWARE))
        return;
    context->device_index[0] = '\0';
    eglctx__append(context->device_index, sizeof context->device_index, "%d", device->index);
    context->info.device = context->device_index;
}

eglctx_result eglctx__read_context(eglctx_context *context) {
    eglctx_info *info = &context->info;
    eglctx__load_gl(context);
    if (!context->gl.glGetString || !context->gl.glGetIntegerv)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the GL functions cannot be found");
    eglctx_result result = read_strings(context);
    if (result)
        return result;
    if (!eglctx__parse_gl_version(info->gl_version, &info->version))
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "GL_VERSION is \"%s\"", info->gl_version);

    eglctx_flags flags = read_context_flag_bits(context);
    if (!eglctx__is_gles(context) && is_core_profile(context, flags))
        info->version.api = EGLCTX_GL_CORE;
    flags |= read_other_gl_flags(context);
    flags |= read_egl_flags(context);
    if (runs_on_hardware(context))
        flags |= EGLCTX_HARDWARE;
    info->flags = flags;
    correct_device_label(context);
    eglctx__note_driver_threads(context);
    context->max_size = eglctx__gl_integer(context, GL_MAX_VIEWPORT_DIMS);
    return EGLCTX_OK;
}

/* ---- Reading a surface ---- */

static GLint attachment_value(const eglctx_context *context, GLenum attachment, GLenum name) {
    GLint type = GL_NONE;
    context->gl.glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment,
                                                      GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &type);
    if (type == GL_NONE)
        return 0;
    GLint value = 0;
    context->gl.glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment, name, &value);
    return value;
}

static GLenum color_attachment(const eglctx_context *context) {
    if (eglctx__is_gles(context))
        return GL_BACK;
    return eglctx__gl_integer(context, GL_DOUBLEBUFFER) ? GL_BACK_LEFT : GL_FRONT_LEFT;
}

/* Core profiles have only the first of the two queries, and old contexts only the second. */
static int read_bits(const eglctx_context *context, GLenum attachment, GLenum attachment_query,
                     GLenum plain_query) {
    if (eglctx__has_gl(context, 3, 0))
        return attachment_value(context, attachment, attachment_query);
    return eglctx__gl_integer(context, plain_query);
}

static int read_samples(const eglctx_context *context, int config_samples) {
    GLint samples = config_samples;
    /* Asked for these with glGetIntegerv, Mesa first builds shaders, which takes milliseconds. */
    if (eglctx__has_gl(context, 4, 5))
        context->gl.glGetFramebufferParameteriv(GL_FRAMEBUFFER, GL_SAMPLES, &samples);
    else if (eglctx__has_gl(context, 1, 3) || eglctx__is_gles(context))
        samples = eglctx__gl_integer(context, GL_SAMPLES);
    return samples > 1 ? samples : 0;
}

static eglctx_format read_format(const eglctx_context *context, GLenum color,
                                 eglctx_format of_config) {
    struct eglctx__color_bits bits;
    bits.red = read_bits(context, color, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE, GL_RED_BITS);
    bits.green = read_bits(context, color, GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE, GL_GREEN_BITS);
    bits.blue = read_bits(context, color, GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE, GL_BLUE_BITS);
    bits.alpha = read_bits(context, color, GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE, GL_ALPHA_BITS);
    eglctx_format format;
    format.color = eglctx__color_of(bits, of_config.color == EGLCTX_COLOR_RGBA16F);
    if (!format.color)
        format.color = of_config.color;
    format.depth_bits =
        read_bits(context, GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE, GL_DEPTH_BITS);
    format.stencil_bits =
        read_bits(context, GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, GL_STENCIL_BITS);
    format.samples = read_samples(context, of_config.samples);
    return format;
}

/* GL is not asked about sRGB: Mesa says that every 8-bit buffer has it, and NVIDIA that none has.
 */
eglctx_result eglctx__read_surface(struct eglctx__surface *surface) {
    const eglctx_context *context = surface->context;
    eglctx_surface_info *info = &surface->info;
    bool has_status = eglctx__has_gl(context, 3, 0) || eglctx__has_gles(context, 2, 0);
    if (has_status &&
        context->gl.glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "the driver cannot back a %dx%d surface with memory", info->pixel_width,
                            info->pixel_height);
    GLenum color = color_attachment(context);
    info->format = read_format(context, color, info->format);
    if (!eglctx__format_is_exact(context->format, info->format))
        info->flags = eglctx__without(info->flags, EGLCTX_EXACT_FORMAT);
    return EGLCTX_OK;
}

/* ANGLE reports no error, and writes nothing, if the driver beneath it refuses the read. */
static bool first_pixel_reads_as_white(const eglctx_context *context, eglctx_color color) {
    float floats[4] = {0};
    GLubyte bytes[4] = {0};
    if (color == EGLCTX_COLOR_RGBA16F)
        context->gl.glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, floats);
    else
        context->gl.glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    return !context->gl.glGetError() && (floats[0] > 0.5F || bytes[0] > 127);
}

/* For a new context, with the surface bound. It leaves that cleared to zeros. */
static bool holds_picture(const struct eglctx__surface *surface) {
    const struct eglctx__gl *gl = &surface->context->gl;
    eglctx__point_at_color_buffer(surface->context);
    eglctx__start_robust_surface(surface->context);
    /* On X11 with DRI3, Mesa loses what is drawn before a new pbuffer is first read. */
    (void)first_pixel_reads_as_white(surface->context, surface->info.format.color);
    gl->glClearColor(1, 1, 1, 1);
    gl->glClear(GL_COLOR_BUFFER_BIT);
    bool is_white = first_pixel_reads_as_white(surface->context, surface->info.format.color);
    gl->glClearColor(0, 0, 0, 0);
    gl->glClear(GL_COLOR_BUFFER_BIT);
    return is_white;
}

/* On the surfaceless platform of Mesa 25 such a surface passes every query, and cannot be read. The
 * read waits for the GPU, so it is made once for each config; but on X11 each surface needs it. */
eglctx_result eglctx__check_samples(const struct eglctx__surface *surface) {
    const eglctx_context *context = surface->context;
    const eglctx_surface_info *info = &surface->info;
    if (info->format.samples == 0 || info->kind != EGLCTX_SURFACE_OFFSCREEN)
        return EGLCTX_OK;
    struct eglctx__config *configs = context->display->configs->configs;
    struct eglctx__config *config = &configs[surface->config - configs];
    bool is_srgb = info->flags & EGLCTX_SRGB;
    EGLCTX_ATOMIC bool *is_known = &config->holds_samples[eglctx__is_gles(context)][is_srgb];
    if (!*is_known && !holds_picture(surface))
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "an offscreen surface with %d samples cannot be read back here",
                            info->format.samples);
    *is_known = context->info.platform != EGLCTX_PLATFORM_X11;
    return EGLCTX_OK;
}

eglctx_result eglctx__check_on_probe(eglctx_context *context, struct eglctx__surface *bound,
                                     eglctx_result (*check)(const struct eglctx__surface *probe)) {
    struct eglctx__surface *probe = NULL;
    eglctx_result result = eglctx__surface_open_best(context, &eglctx__one_pixel, 0, &probe);
    if (result == EGLCTX_ERROR_UNSUPPORTED) /* which eglctx_surface_create will say by itself */
        return EGLCTX_OK;
    if (!result)
        result = eglctx__bind(context, probe);
    if (!result)
        result = check(probe);
    eglctx_result rebound = eglctx__bind(context, bound);
    eglctx__surface_free(probe);
    return result ? result : rebound;
}

/* It reads only once: on a lost device, zink hangs in destroying a context that has flushed twice.
 * A multisampled probe may hold no picture for a reason of its own. */
static eglctx_result check_device(const struct eglctx__surface *probe) {
    const struct eglctx__gl *gl = &probe->context->gl;
    eglctx__point_at_color_buffer(probe->context);
    gl->glClearColor(1, 1, 1, 1);
    gl->glClear(GL_COLOR_BUFFER_BIT);
    gl->glClearColor(0, 0, 0, 0);
    if (probe->info.format.samples > 0 ||
        first_pixel_reads_as_white(probe->context, probe->info.format.color))
        return EGLCTX_OK;
    probe->context->display->is_lost = true;
    return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST, "the display draws nothing since a GPU reset");
}

/* ---- Comparing ---- */

static eglctx_result verify_renderer(const eglctx_context *context) {
    const eglctx_info *info = &context->info;
    bool is_hardware = info->flags & EGLCTX_HARDWARE;
    /* Other code may have started ANGLE's display as the system's Vulkan driver. */
    const struct eglctx__device *device = context->display->device;
    if (device && device->angle == &eglctx__angle_back_ends[EGLCTX_ANGLE_SWIFTSHADER] &&
        !strstr(info->gl_renderer, "SwiftShader"))
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "this ANGLE already runs as %s",
                            info->gl_renderer);
    if (context->request.renderer == EGLCTX_ONLY_SOFTWARE && is_hardware)
        return eglctx__fail(
            EGLCTX_ERROR_UNSUPPORTED, "%s is not software%s", info->gl_renderer,
            info->platform == EGLCTX_PLATFORM_GBM
                ? "; for Mesa's software on GBM, set MESA_LOADER_DRIVER_OVERRIDE=kms_swrast"
                : "");
    if (context->request.renderer == EGLCTX_ONLY_HARDWARE && !is_hardware)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "%s is a software rasteriser, not hardware",
                            info->gl_renderer);
    return EGLCTX_OK;
}

struct eglctx__outcome eglctx__verify_context(eglctx_context *context,
                                              struct eglctx__surface *surface) {
    eglctx_result result = eglctx__bind(context, surface);
    if (result == EGLCTX_ERROR_BUSY)
        return eglctx__failed(EGLCTX_FAILURE_FATAL, result);
    if (result == EGLCTX_ERROR_SYSTEM) /* a first bind that fails is one more way to refuse */
        return eglctx__failed(EGLCTX_FAILURE_CONFIG, EGLCTX_ERROR_UNSUPPORTED);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_CONFIG, result);

    result = eglctx__read_context(context);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_CONTEXT, result);
    result = verify_renderer(context);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_RENDERER, result);

    eglctx_version got = context->info.version;
    if (eglctx__version_number(got) < context->request.unpreferred_number ||
        !eglctx__version_satisfies(context->request.least, got)) {
        eglctx__label label;
        result = eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the driver gave %s instead",
                              eglctx__version_label(label, got));
        return eglctx__failed(EGLCTX_FAILURE_CONTEXT, result);
    }

    /* If a context that is told of no reset has lost the device, only drawing shows it. */
    if (eglctx__keeps_lost_device(context) && context->display->may_be_lost_unnoticed)
        result = eglctx__check_on_probe(context, surface, check_device);
    if (!(context->info.flags & EGLCTX_LOSE_ON_RESET))
        context->display->may_be_lost_unnoticed = true;
    if (result == EGLCTX_ERROR_CONTEXT_LOST)
        return eglctx__failed(EGLCTX_FAILURE_FATAL, result);
    return result ? eglctx__failed(EGLCTX_FAILURE_CONFIG, result) : eglctx__succeeded();
}

eglctx_result eglctx__fail_required_flags(eglctx_flags missing) {
    eglctx__label label;
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                        "the driver did not grant %s; prefer that instead of requiring it",
                        eglctx__flags_label(label, missing));
}
