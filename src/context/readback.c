#include "context/readback.h"

#include <string.h>

#include "base/alloc.h"
#include "base/compiler.h"
#include "base/error.h"
#include "base/khronos.h"
#include "base/text.h"
#include "context/context.h"
#include "context/fork.h"
#include "context/gl.h"
#include "display/objects.h"
#include "rules/caps.h"
#include "rules/device.h"
#include "rules/flags.h"
#include "rules/quirks.h"
#include "rules/version.h"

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
    if (context->gl.glGetGraphicsResetStatus &&
        eglctx__gl_integer(context, GL_RESET_NOTIFICATION_STRATEGY) == GL_LOSE_CONTEXT_ON_RESET)
        flags |= EGLCTX_LOSE_ON_RESET;
    return flags;
}

/* For contexts from before GL_CONTEXT_FLAGS. */
static eglctx_flags infer_context_flag_bits(const eglctx_context *context, eglctx_flags possible) {
    eglctx_flags flags = 0;
    /* GL_DEBUG_OUTPUT starts enabled in a debug context, and in no other. */
    if (possible & EGLCTX_DEBUG && eglctx__has_gl_extension(context, "GL_KHR_debug") &&
        context->gl.glIsEnabled(GL_DEBUG_OUTPUT))
        flags |= EGLCTX_DEBUG;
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
    bool may_have_any = context->is_adopted || context->attribs[0] != EGL_NONE;
    eglctx_flags possible = may_have_any ? EGLCTX_ALL_FLAGS : context->request.flags;
    eglctx_flags flags = 0;
    if (!has_context_flags_query(context))
        flags |= infer_context_flag_bits(context, possible);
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

/* Mesa's "software" device is any that has no DRM node, which takes in the GPU behind WSL's D3D12
 * driver. So only the renderer tells, but for the back ends of ANGLE that are software by nature.
 */
static bool runs_on_hardware(const eglctx_context *context) {
    const struct eglctx__device *device = context->display->device;
    if (device && device->angle && device->software)
        return false;
    return !eglctx__renderer_is_software(context->info.gl_renderer);
}

/* "software" would not select such a GPU again. */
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
