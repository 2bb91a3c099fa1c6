#include "display/egl_display.h"

#include <string.h>

#include "base/compiler.h"
#include "base/error.h"
#include "base/khronos.h"
#include "base/text.h"
#include "display/library.h"
#include "platform/platform.h"
#include "rules/attribs.h"
#include "rules/device.h"
#include "rules/display_plan.h"

#define DISPLAY_ATTRIBS_SIZE (2 * (3 + EGLCTX_MAX_EXTRA_PAIRS) + 1)

/* The same list twice: EGL 1.5 takes pointer-sized values, and EGL_EXT_platform_base 32 bits. */
struct display_attribs {
    size_t count;
    bool needs_wide;
    EGLAttrib wide[DISPLAY_ATTRIBS_SIZE];
    EGLint narrow[DISPLAY_ATTRIBS_SIZE];
};

static bool has_platform_base(const struct eglctx__library *library) {
    return eglctx__has_word(library->extensions, "EGL_EXT_platform_base") &&
           library->egl.eglGetPlatformDisplayEXT;
}

/* An old library knows one platform, and gives its display through eglGetDisplay. */
static bool is_legacy_library(const struct eglctx__library *library) {
    if (!library->extensions || !strstr(library->extensions, "_platform_"))
        return true;
    return !has_platform_base(library) && !library->egl.eglGetPlatformDisplay;
}

static bool offers_platform(const struct eglctx__library *library,
                            const struct eglctx__platform *platform) {
    if (!platform->egl_platform)
        return true;
    for (size_t i = 0; i < EGLCTX_COUNT(platform->extensions); i++) {
        const char *extension = platform->extensions[i];
        if (extension && eglctx__has_word(library->extensions, extension))
            return true;
    }
    /* Through its own platform, which takes the native one as an attribute. */
    if (library->is_angle)
        return eglctx__platform_picks_device(platform->id);
    return is_legacy_library(library) && platform->id != EGLCTX_PLATFORM_DEVICE;
}

eglctx_result eglctx__check_platform(const struct eglctx__library *library,
                                     const struct eglctx__platform *platform) {
    if (offers_platform(library, platform))
        return EGLCTX_OK;
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s lacks %s", library->name,
                        platform->extensions[0]);
}

bool eglctx__offers_no_platform(const struct eglctx__library *library) {
    static const char *const known[] = {"_platform_surfaceless", "_platform_device",
                                        "_platform_gbm", "_platform_wayland", "_platform_x11"};
    if (library->is_angle)
        return false;
    for (size_t i = 0; i < EGLCTX_COUNT(known) && !is_legacy_library(library); i++) {
        if (strstr(library->extensions, known[i]))
            return false;
    }
    return true;
}

static void add_display_attrib(struct display_attribs *attribs, EGLAttrib name, EGLAttrib value) {
    const EGLAttrib words[] = {name, value, EGL_NONE};
    for (size_t i = 0; i < EGLCTX_COUNT(words); i++) {
        attribs->wide[attribs->count + i] = words[i];
        attribs->narrow[attribs->count + i] = (EGLint)words[i];
        attribs->needs_wide |= (EGLint)words[i] != words[i];
    }
    attribs->count += 2;
}

static void add_angle_attribs(struct display_attribs *attribs,
                              const struct eglctx__angle_back_end *back_end, EGLenum platform) {
    add_display_attrib(attribs, EGL_PLATFORM_ANGLE_TYPE_ANGLE, back_end->type);
    if (back_end->device_type)
        add_display_attrib(attribs, EGL_PLATFORM_ANGLE_DEVICE_TYPE_ANGLE, back_end->device_type);
    if (platform)
        add_display_attrib(attribs, EGL_PLATFORM_ANGLE_NATIVE_PLATFORM_TYPE_ANGLE,
                           (EGLAttrib)platform);
}

/* `attribs` may be NULL. */
static EGLDisplay get_platform_display(const struct eglctx__library *library, EGLenum platform,
                                       void *native, const struct display_attribs *attribs) {
    const struct eglctx__egl *egl = &library->egl;
    bool prefers_wide = attribs && attribs->needs_wide && egl->eglGetPlatformDisplay;
    if (has_platform_base(library) && !prefers_wide)
        return egl->eglGetPlatformDisplayEXT(platform, native, attribs ? attribs->narrow : NULL);
    return egl->eglGetPlatformDisplay(platform, native, attribs ? attribs->wide : NULL);
}

eglctx_result eglctx__get_egl_display(const struct eglctx__library *library,
                                      const struct eglctx__connection *connection,
                                      const struct eglctx__device *device, const intptr_t *extra,
                                      EGLDisplay *out) {
    EGLenum platform = connection->platform->egl_platform;
    void *native = connection->native;
    if (device && connection->platform->id == EGLCTX_PLATFORM_DEVICE)
        native = device->egl;

    struct display_attribs attribs = {.wide = {EGL_NONE}, .narrow = {EGL_NONE}};
    if (device && device->angle) {
        add_angle_attribs(&attribs, device->angle, platform);
        platform = EGL_PLATFORM_ANGLE_ANGLE;
    }
    for (const intptr_t *pair = extra; pair && *pair != EGL_NONE; pair += 2)
        add_display_attrib(&attribs, pair[0], pair[1]);

    if (is_legacy_library(library) || !platform) {
        if (attribs.count > 0)
            return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "egl_display_attribs need %s",
                                platform ? "EGL_EXT_platform_base"
                                         : "a platform other than generic");
        *out = library->egl.eglGetDisplay(native);
    } else {
        /* Mesa tells an empty list from none. On the caller's connection that gives us a display of
         * our own, which we can terminate without harm to the caller's contexts. */
        bool passes_list = attribs.count > 0 || connection->borrowed;
        *out = get_platform_display(library, platform, native, passes_list ? &attribs : NULL);
    }
    if (*out)
        return EGLCTX_OK;
    eglctx_result result = extra ? EGLCTX_ERROR_UNSUPPORTED : EGLCTX_ERROR_NO_PLATFORM;
    return eglctx__library_fail(library, result,
                                platform ? "no display from eglGetPlatformDisplay"
                                         : "no display from eglGetDisplay");
}
