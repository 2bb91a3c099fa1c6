/* From a site to an EGLDisplay. */
#include <string.h>

#include "display.h"
#include "error.h"
#include "text.h"

static bool has_platform_base(const struct eglctx__library *library) {
    return eglctx__has_word(library->extensions, "EGL_EXT_platform_base") &&
           library->egl.eglGetPlatformDisplayEXT;
}

/* An old library knows one platform, and gives its display through eglGetDisplay. */
static bool is_legacy(const struct eglctx__library *library) {
    const char *platform = library->extensions ? strstr(library->extensions, "_platform_") : NULL;
    return !platform || (!has_platform_base(library) && !library->egl.eglGetPlatformDisplay);
}

eglctx_result eglctx__check_platform(const struct eglctx__library *library,
                                     const struct eglctx__site *site, const eglctx_desc *desc) {
    const struct eglctx__platform *platform = site->platform;
    bool picks = platform->device_use == EGLCTX_PICKS_ITS_DEVICE;
    bool offered =
        library->is_angle ? picks : is_legacy(library) && site->id != EGLCTX_PLATFORM_DEVICE;
    offered = offered || !platform->egl_platform;
    for (const char *name = platform->extensions; *name; name = eglctx__next_name(name))
        offered = offered || eglctx__has_word(library->extensions, name);
    if (!offered)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s lacks %s", library->name,
                            platform->extensions);
    if (!site->device && !desc->native_display && (!picks || library->is_angle))
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "no %s device; eglctx-info --list-devices shows them all",
                            desc->platform ? "suitable" : "hardware");
    return EGLCTX_OK;
}

static size_t add_pair(EGLAttrib *list, size_t count, EGLAttrib name, EGLAttrib value) {
    list[count] = name;
    list[count + 1] = value;
    return count + (value ? 2 : 0);
}

eglctx_result eglctx__get_display(const struct eglctx__library *library,
                                  const struct eglctx__site *site, const struct eglctx__link *link,
                                  const intptr_t *extra, EGLDisplay *out) {
    EGLAttrib wide[2 * (4 + EGLCTX_MAX_EXTRA_PAIRS)];
    EGLint narrow[EGLCTX_COUNT(wide)];
    EGLenum platform = site->platform->egl_platform;
    void *native = site->id == EGLCTX_PLATFORM_DEVICE ? site->device->egl : link->native;
    size_t count = 0;
    if (site->device && site->device->angle_type) {
        count = add_pair(wide, count, EGL_PLATFORM_ANGLE_TYPE_ANGLE, site->device->angle_type);
        count = add_pair(wide, count, EGL_PLATFORM_ANGLE_DEVICE_TYPE_ANGLE,
                         site->device->angle_device_type);
        count = add_pair(wide, count, EGL_PLATFORM_ANGLE_NATIVE_PLATFORM_TYPE_ANGLE,
                         (EGLAttrib)platform);
        platform = EGL_PLATFORM_ANGLE_ANGLE;
    }
    for (; extra && *extra != EGL_NONE; extra += 2) {
        wide[count++] = extra[0];
        wide[count++] = extra[1];
    }
    wide[count] = EGL_NONE;
    bool fits = true;
    for (size_t i = 0; i <= count; i++) {
        narrow[i] = (EGLint)wide[i];
        fits = fits && narrow[i] == wide[i];
    }
    /* Mesa tells an empty list from none. On the caller's connection that gives us a display of our
     * own, which we can terminate without harm to the caller's contexts. */
    bool listed = count || link->borrowed;

    bool legacy = is_legacy(library) || !platform;
    if (legacy && count)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "egl_display_attribs need EGL_EXT_platform_base");
    if (legacy)
        *out = library->egl.eglGetDisplay(native);
    else if (has_platform_base(library) && (fits || !library->egl.eglGetPlatformDisplay))
        *out = library->egl.eglGetPlatformDisplayEXT(platform, native, listed ? narrow : NULL);
    else
        *out = library->egl.eglGetPlatformDisplay(platform, native, listed ? wide : NULL);
    if (*out)
        return EGLCTX_OK;
    return eglctx__library_fail(library,
                                extra ? EGLCTX_ERROR_UNSUPPORTED : EGLCTX_ERROR_NO_PLATFORM,
                                "no display from eglGetPlatformDisplay");
}
