#include "request.h"

#include <string.h>

#include "error.h"
#include "khronos.h"
#include "names.h"

#define INVALID(...) eglctx__fail(EGLCTX_ERROR_INVALID, __VA_ARGS__)

/* Highest first, then 0. */
static const unsigned char *defined_versions(eglctx_api api) {
    static const unsigned char gl[] = {46, 45, 44, 43, 42, 41, 40, 33, 32, 31,
                                       30, 21, 20, 15, 14, 13, 12, 11, 10, 0};
    static const unsigned char gles[] = {32, 31, 30, 20, 11, 10, 0};
    return api == EGLCTX_GLES ? gles : gl;
}

static eglctx_result check_versions(const eglctx_version *versions) {
    for (int i = 0; i < EGLCTX_MAX_VERSIONS; i++) {
        eglctx_version version = versions[i];
        bool highest = !version.major && !version.minor;
        if (!version.api && highest)
            break;
        if (version.api < EGLCTX_GL_CORE || version.api > EGLCTX_GLES)
            return INVALID("versions[%d].api: %d is no eglctx_api", i, (int)version.api);
        const unsigned char *known = defined_versions(version.api);
        while (*known && (*known / 10 != version.major || *known % 10 != version.minor))
            known++;
        if (!*known && !highest)
            return INVALID("versions[%d]: there is no %s %d.%d", i,
                           version.api == EGLCTX_GLES ? "GLES" : "GL", version.major,
                           version.minor);
    }
    return EGLCTX_OK;
}

static eglctx_result check_range(const char *field, int value, int least, int most) {
    if (value < least || value > most)
        return INVALID("%s: %d is not in the range %d to %d", field, value, least, most);
    return EGLCTX_OK;
}

static eglctx_result check_reserved(const char *field, const uint64_t *reserved, size_t count) {
    while (count--)
        if (reserved[count])
            return INVALID("%s is not zero: uninitialised, or built against a newer eglctx", field);
    return EGLCTX_OK;
}

/* One of `narrow` and `wide` is the list; both are NULL if there is none. */
static eglctx_result check_attribs(const char *field, const int32_t *narrow, const intptr_t *wide) {
    for (int at = 0; (narrow || wide) && (narrow ? narrow[at] : wide[at]) != EGL_NONE; at += 2)
        if (at == 2 * EGLCTX_MAX_EXTRA_PAIRS || !(narrow ? narrow[at] : wide[at]))
            return INVALID("%s must end with EGL_NONE, after at most %d pairs", field,
                           EGLCTX_MAX_EXTRA_PAIRS);
    return EGLCTX_OK;
}

eglctx_result eglctx__check_size(int width, int height, int least) {
    if (check_range("surface.width", width, least, EGLCTX_MAX_SIZE) ||
        check_range("surface.height", height, least, EGLCTX_MAX_SIZE))
        return EGLCTX_ERROR_INVALID;
    return EGLCTX_OK;
}

eglctx_result eglctx__check_surface_desc(const eglctx_surface_desc *desc) {
    if (check_reserved("surface.reserved", desc->reserved, EGLCTX_COUNT(desc->reserved)) ||
        check_range("surface.kind", (int)desc->kind, 0, EGLCTX_SURFACE_NATIVE) ||
        eglctx__check_size(desc->width, desc->height, 0) ||
        check_range("surface.refresh_hz", desc->refresh_hz, 0, 1000) ||
        check_attribs("surface.egl_attribs", desc->egl_attribs, NULL))
        return EGLCTX_ERROR_INVALID;
    if ((desc->kind == EGLCTX_SURFACE_NATIVE) != (desc->native_window != 0))
        return INVALID("surface.native_window and EGLCTX_SURFACE_NATIVE need each other");
    return EGLCTX_OK;
}

eglctx_result eglctx__check_native(const eglctx_surface_desc *surface, eglctx_platform platform,
                                   bool native_display) {
    bool headless = platform == EGLCTX_PLATFORM_SURFACELESS || platform == EGLCTX_PLATFORM_DEVICE;

    bool native = surface->kind == EGLCTX_SURFACE_NATIVE;
    if ((native || native_display) && (headless || !platform))
        return INVALID("platform must name the window system of %s",
                       native ? "surface.native_window" : "native_display");
    if (headless && surface->kind == EGLCTX_SURFACE_WINDOW)
        return INVALID("surface.kind: platform %s has no windows", eglctx_platform_name(platform));
    if (native_display && surface->kind == EGLCTX_SURFACE_WINDOW)
        return INVALID("surface.kind: a window of ours cannot use your native_display");
    if (native && !native_display &&
        (platform == EGLCTX_PLATFORM_WAYLAND || platform == EGLCTX_PLATFORM_GBM))
        return INVALID("native_display is needed with surface.native_window");
    if (native && (platform == EGLCTX_PLATFORM_WAYLAND || platform == EGLCTX_PLATFORM_GBM))
        return eglctx__check_size(surface->width, surface->height, 1);
    return EGLCTX_OK;
}

eglctx_result eglctx__check_desc(const eglctx_desc *desc) {
    if (check_reserved("reserved", desc->reserved, EGLCTX_COUNT(desc->reserved)) ||
        check_versions(desc->versions) ||
        check_range("platform", (int)desc->platform, 0, EGLCTX_PLATFORM_WIN32) ||
        check_range("format.color", (int)desc->format.color, 0, EGLCTX_COLOR_RGBA16F) ||
        check_range("format.depth_bits", desc->format.depth_bits, EGLCTX_NONE, 32) ||
        check_range("format.stencil_bits", desc->format.stencil_bits, EGLCTX_NONE, 16) ||
        check_range("format.samples", desc->format.samples, EGLCTX_NONE, 64) ||
        check_attribs("egl_display_attribs", NULL, desc->egl_display_attribs) ||
        check_attribs("egl_context_attribs", desc->egl_context_attribs, NULL) ||
        eglctx__check_surface_desc(&desc->surface))
        return EGLCTX_ERROR_INVALID;
    if (desc->require & ~EGLCTX_ALL_FLAGS)
        return INVALID("require has unknown bits: built against a newer eglctx");
    return EGLCTX_OK;
}

eglctx_flags eglctx__inapplicable_flags(eglctx_api api) {
    return (api == EGLCTX_GLES ? 0U : EGLCTX_ROBUST_INIT) |
           (api == EGLCTX_GL_CORE ? 0U : EGLCTX_FORWARD_COMPATIBLE);
}

eglctx_flags eglctx__excluded_flags(eglctx_flags flags) {
    const eglctx_flags checked = EGLCTX_DEBUG | EGLCTX_ROBUST_ACCESS;
    return (flags & checked ? EGLCTX_NO_ERROR : 0U) | (flags & EGLCTX_NO_ERROR ? checked : 0U) |
           (flags & EGLCTX_HIGH_PRIORITY ? EGLCTX_LOW_PRIORITY : 0U) |
           (flags & EGLCTX_LOW_PRIORITY ? EGLCTX_HIGH_PRIORITY : 0U);
}

bool eglctx__entry_applies(eglctx_version entry, eglctx_flags required, const eglctx_info *parent) {
    eglctx__label flags, version;
    eglctx_flags misfits = required & eglctx__inapplicable_flags(entry.api);
    if (parent && (entry.api == EGLCTX_GLES) != (parent->version.api == EGLCTX_GLES))
        INVALID("cannot share with %s", eglctx__version_label(version, parent->version));
    else if (misfits)
        INVALID("%s does not apply to %s", eglctx__flags_label(flags, misfits),
                eglctx__version_label(version, entry));
    else
        return true;
    return false;
}

static int bits_or_default(int asked, int fallback) {
    return asked == EGLCTX_NONE ? 0 : asked ? asked : fallback;
}

eglctx_result eglctx__complete_desc(eglctx_desc *desc, const eglctx_info *parent,
                                    eglctx_flags parent_asked) {
    eglctx__label label;
    if (!desc->versions[0].api) {
        memset(desc->versions, 0, sizeof desc->versions);
        desc->versions[0].api = EGLCTX_GL_CORE;
        desc->versions[1].api = parent ? (eglctx_api)0 : EGLCTX_GLES;
        desc->versions[2].api = EGLCTX_GL_COMPAT;
        if (parent)
            desc->versions[0] = parent->version;
    }
    desc->format.depth_bits = bits_or_default(desc->format.depth_bits, 24);
    desc->format.stencil_bits = bits_or_default(desc->format.stencil_bits, 8);
    if (desc->format.samples < 2)
        desc->format.samples = 0;

    if (parent) {
        eglctx_flags lacking = desc->require & EGLCTX_SHARED_FLAGS & ~parent_asked;
        if (lacking)
            return INVALID("require: the context in `share` must have %s too",
                           eglctx__flags_label(label, lacking));
        desc->prefer &= ~EGLCTX_SHARED_FLAGS;
    }
    eglctx_flags fixed = desc->require | (parent_asked & EGLCTX_SHARED_FLAGS);
    if (fixed & eglctx__excluded_flags(fixed))
        return INVALID("require: these flags contradict each other: %s",
                       eglctx__flags_label(label, fixed & eglctx__excluded_flags(fixed)));
    desc->prefer &= EGLCTX_ALL_FLAGS & ~fixed & ~eglctx__excluded_flags(fixed);

    for (int i = 0; i < EGLCTX_MAX_VERSIONS && desc->versions[i].api; i++)
        if (eglctx__entry_applies(desc->versions[i], desc->require, parent))
            return EGLCTX_OK;
    return INVALID("versions: no entry fits `require` and `share`: %s", eglctx_error_message());
}

size_t eglctx__version_ladder(eglctx_version entry, eglctx_flags required,
                              bool driver_takes_versions, eglctx_version rungs[EGLCTX_MAX_RUNGS]) {
    size_t count = 0;
    if (!driver_takes_versions) { /* it gives its highest, whatever is asked */
        if (!entry.major && entry.api == EGLCTX_GLES)
            rungs[count++] = (eglctx_version){entry.api, 2, 0};
        rungs[count++] = entry.major ? entry : (eglctx_version){entry.api, 1, 0};
        return count;
    }
    if (!entry.major) {
        /* From the top, because NVIDIA gives exactly the version that was asked for. */
        int lowest = entry.api == EGLCTX_GL_CORE ? 32 : 10;
        for (const unsigned char *known = defined_versions(entry.api); *known >= lowest; known++)
            rungs[count++] = (eglctx_version){entry.api, *known / 10, *known % 10};
        return count;
    }
    int number = eglctx__number(entry);
    if (!(required & EGLCTX_FORWARD_COMPATIBLE) || number >= 30)
        rungs[count++] = entry;
    else
        rungs[count++] = (eglctx_version){entry.api, 3, 0};
    /* Below 3.2 no profile can be asked for. Mesa answers 3.1 with a core context, and some of its
     * drivers reach 3.0 and 3.1 only by way of a core profile. */
    if (entry.api == EGLCTX_GL_CORE ? number < 32 : entry.api == EGLCTX_GL_COMPAT && number == 31)
        rungs[count++] = (eglctx_version){entry.api, 3, 2};
    if (entry.api == EGLCTX_GL_COMPAT && number == 31) /* the answer to 3.0 may be 3.1 */
        rungs[count++] = (eglctx_version){entry.api, 3, 0};
    return count;
}
