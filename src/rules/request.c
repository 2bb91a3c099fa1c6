#include "rules/request.h"

#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "rules/caps.h"
#include "rules/flags.h"
#include "rules/names.h"
#include "rules/version.h"

/* ---- Checking ---- */

static eglctx_result check_versions(const eglctx_version *versions) {
    for (int i = 0; i < EGLCTX_MAX_VERSIONS; i++) {
        eglctx_version version = versions[i];
        bool highest = version.major == 0 && version.minor == 0;
        if (!version.api && highest)
            break;
        if (version.api < EGLCTX_GL_CORE || version.api > EGLCTX_GLES)
            return eglctx__fail(EGLCTX_ERROR_INVALID, "versions[%d].api: %d is no eglctx_api", i,
                                (int)version.api);
        if (!highest && !eglctx__version_is_defined(version))
            return eglctx__fail(EGLCTX_ERROR_INVALID, "versions[%d]: there is no %s %d.%d", i,
                                version.api == EGLCTX_GLES ? "GLES" : "GL", version.major,
                                version.minor);
    }
    return EGLCTX_OK;
}

struct field_range {
    const char *name;
    int value;
    int least, most;
};

static eglctx_result check_ranges(const struct field_range *fields, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const struct field_range *field = &fields[i];
        if (field->value < field->least || field->value > field->most)
            return eglctx__fail(EGLCTX_ERROR_INVALID, "%s: %d is not in the range %d to %d",
                                field->name, field->value, field->least, field->most);
    }
    return EGLCTX_OK;
}

static eglctx_result check_reserved(const char *field, const void *reserved, size_t size) {
    const unsigned char *bytes = reserved;
    for (size_t i = 0; i < size; i++) {
        if (bytes[i])
            return eglctx__fail(EGLCTX_ERROR_INVALID,
                                "%s is not zero: the struct is uninitialised, or the program was "
                                "built against a newer eglctx",
                                field);
    }
    return EGLCTX_OK;
}

/* The list is `narrow` or `wide`, or neither. No attribute has the name 0, so a 0 means that the
 * caller ended the list with it by mistake. */
static eglctx_result check_attribs(const char *field, const int32_t *narrow, const intptr_t *wide) {
    for (int pair = 0; narrow || wide; pair++) {
        intptr_t name = narrow ? narrow[2 * pair] : wide[2 * pair];
        if (name == EGL_NONE)
            break;
        if (pair == EGLCTX_MAX_EXTRA_PAIRS || name == 0)
            return eglctx__fail(EGLCTX_ERROR_INVALID,
                                "%s must end with EGL_NONE, after at most %d pairs", field,
                                EGLCTX_MAX_EXTRA_PAIRS);
    }
    return EGLCTX_OK;
}

eglctx_result eglctx__check_size(int width, int height, int least) {
    const struct field_range fields[] = {
        {"surface.width", width, least, EGLCTX_MAX_SIZE},
        {"surface.height", height, least, EGLCTX_MAX_SIZE},
    };
    return check_ranges(fields, EGLCTX_COUNT(fields));
}

static eglctx_result check_modifiers(const eglctx_surface_desc *desc) {
    if (desc->modifier_count > EGLCTX_MAX_MODIFIERS)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface.modifier_count is above %d",
                            EGLCTX_MAX_MODIFIERS);
    if ((desc->modifiers != NULL) != (desc->modifier_count > 0))
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "surface.modifiers and surface.modifier_count need each other");
    if (desc->modifiers && desc->kind != EGLCTX_SURFACE_OFFSCREEN)
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "surface.modifiers are for an EGLCTX_SURFACE_OFFSCREEN");
    return EGLCTX_OK;
}

eglctx_result eglctx__check_surface_desc(const eglctx_surface_desc *desc) {
    const struct field_range fields[] = {
        {"surface.kind", (int)desc->kind, 0, EGLCTX_SURFACE_NATIVE},
        {"surface.width", desc->width, 0, EGLCTX_MAX_SIZE},
        {"surface.height", desc->height, 0, EGLCTX_MAX_SIZE},
        {"surface.min_width", desc->min_width, 0, EGLCTX_MAX_SIZE},
        {"surface.min_height", desc->min_height, 0, EGLCTX_MAX_SIZE},
        {"surface.refresh_hz", desc->refresh_hz, 0, 1000},
        {"surface.icon_width", desc->icon_width, desc->icon_pixels != NULL, 1024},
        {"surface.icon_height", desc->icon_height, desc->icon_pixels != NULL, 1024},
    };
    if (check_reserved("surface.reserved", desc->reserved, sizeof desc->reserved) ||
        check_reserved("surface.reserved_bytes", desc->reserved_bytes, sizeof desc->reserved_bytes))
        return EGLCTX_ERROR_INVALID;
    if (check_ranges(fields, EGLCTX_COUNT(fields)))
        return EGLCTX_ERROR_INVALID;
    if (!desc->icon_pixels && (desc->icon_width || desc->icon_height))
        return eglctx__fail_null("surface.icon_pixels");
    if (check_attribs("surface.egl_attribs", desc->egl_attribs, NULL))
        return EGLCTX_ERROR_INVALID;
    if (check_modifiers(desc))
        return EGLCTX_ERROR_INVALID;
    if ((desc->kind == EGLCTX_SURFACE_NATIVE) != (desc->native_window != 0))
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "surface.native_window and EGLCTX_SURFACE_NATIVE need each other");
    return EGLCTX_OK;
}

eglctx_result eglctx__check_native(const eglctx_surface_desc *surface, eglctx_platform platform,
                                   bool has_native_display) {
    bool headless = platform == EGLCTX_PLATFORM_SURFACELESS || platform == EGLCTX_PLATFORM_DEVICE;
    bool native_window = surface->kind == EGLCTX_SURFACE_NATIVE;
    bool own_window = surface->kind == EGLCTX_SURFACE_WINDOW;
    if ((native_window || has_native_display) && (headless || !platform))
        return eglctx__fail(EGLCTX_ERROR_INVALID, "platform must name the window system of %s",
                            native_window ? "surface.native_window" : "native_display");
    if (own_window && headless)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface.kind: platform %s has no windows",
                            eglctx_platform_name(platform));
    if (own_window && platform == EGLCTX_PLATFORM_GENERIC)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface.kind: " EGLCTX_GENERIC_HAS_NO_WINDOWS);
    if (own_window && has_native_display)
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "surface.kind: eglctx's own windows cannot use your native_display");

    if (surface->modifiers && platform && platform != EGLCTX_PLATFORM_GBM)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface.modifiers need platform gbm, not %s",
                            eglctx_platform_name(platform));

    /* A wl_surface or a gbm_surface belongs to one connection, and cannot be asked its size. */
    bool is_pointer = platform == EGLCTX_PLATFORM_WAYLAND || platform == EGLCTX_PLATFORM_GBM;
    if (!native_window || !is_pointer)
        return EGLCTX_OK;
    if (!has_native_display)
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "native_display is needed with surface.native_window");
    return eglctx__check_size(surface->width, surface->height, 1);
}

static eglctx_result check_own_egl(const eglctx_desc *desc) {
    bool has_display = desc->egl_display != NULL;
    const struct {
        bool contradict;
        const char *fields;
    } pairs[] = {
        {desc->egl_get_proc_address && desc->egl_libraries[0],
         "egl_get_proc_address and egl_libraries"},
        {has_display && desc->platform && desc->platform != EGLCTX_PLATFORM_GENERIC,
         "egl_display and platform"},
        {has_display && desc->device && !eglctx__means_default(desc->device),
         "egl_display and device"},
        {has_display && desc->native_display, "egl_display and native_display"},
        {has_display && desc->egl_display_attribs, "egl_display and egl_display_attribs"},
        {has_display && desc->surface.modifiers, "egl_display and surface.modifiers"},
        {has_display && desc->surface.kind == EGLCTX_SURFACE_WINDOW,
         "egl_display and a surface.kind of EGLCTX_SURFACE_WINDOW"},
        {desc->egl_share_context && desc->share, "egl_share_context and share"},
    };
    for (size_t i = 0; i < EGLCTX_COUNT(pairs); i++) {
        if (pairs[i].contradict)
            return eglctx__fail(EGLCTX_ERROR_INVALID, "%s contradict each other", pairs[i].fields);
    }
    if (desc->egl_share_context && !has_display)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "egl_share_context needs its egl_display");
    return check_attribs("egl_config_attribs", desc->egl_config_attribs, NULL);
}

eglctx_result eglctx__check_desc(const eglctx_desc *desc) {
    const struct field_range fields[] = {
        {"platform", (int)desc->platform, 0, EGLCTX_PLATFORM_COUNT - 1},
        {"format.color", (int)desc->format.color, 0, EGLCTX_COLOR_RGBA16F},
        {"format.depth_bits", desc->format.depth_bits, EGLCTX_NONE, 32},
        {"format.stencil_bits", desc->format.stencil_bits, EGLCTX_NONE, 16},
        {"format.samples", desc->format.samples, EGLCTX_NONE, 64},
        {"keep_current", *(const unsigned char *)&desc->keep_current, 0, 1},
    };
    if (check_reserved("reserved", desc->reserved, sizeof desc->reserved))
        return EGLCTX_ERROR_INVALID;
    if (check_reserved("reserved_bytes", desc->reserved_bytes, sizeof desc->reserved_bytes))
        return EGLCTX_ERROR_INVALID;
    if (check_versions(desc->versions))
        return EGLCTX_ERROR_INVALID;
    if (check_ranges(fields, EGLCTX_COUNT(fields)))
        return EGLCTX_ERROR_INVALID;
    if (check_attribs("egl_display_attribs", NULL, desc->egl_display_attribs))
        return EGLCTX_ERROR_INVALID;
    if (check_attribs("egl_context_attribs", desc->egl_context_attribs, NULL))
        return EGLCTX_ERROR_INVALID;
    if (eglctx__check_surface_desc(&desc->surface) || check_own_egl(desc))
        return EGLCTX_ERROR_INVALID;
    if (desc->require & ~EGLCTX_ALL_FLAGS)
        return eglctx__fail(
            EGLCTX_ERROR_INVALID,
            "require has unknown bits: the program was built against a newer eglctx");
    return EGLCTX_OK;
}

eglctx_result eglctx__fail_without_windows(const char *what) {
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                        "%s needs eglctx's own windows, and this build has EGLCTX_OWN_WINDOWS off; "
                        "turn it on, or pass a window of yours as an EGLCTX_SURFACE_NATIVE",
                        what);
}

eglctx_result eglctx__check_windows_are_built(const eglctx_surface_desc *desc) {
    if (!EGLCTX_OWN_WINDOWS && desc->kind == EGLCTX_SURFACE_WINDOW)
        return eglctx__fail_without_windows("EGLCTX_SURFACE_WINDOW");
    return EGLCTX_OK;
}

/* ---- Completing ---- */

size_t eglctx__entry_count(const struct eglctx__request *request) {
    size_t count = 0;
    while (count < EGLCTX_MAX_VERSIONS && request->desc.versions[count].api)
        count++;
    return count;
}

static bool entry_can_share(const struct eglctx__request *request, eglctx_version entry) {
    eglctx_api share_api = request->share_version.api;
    return !share_api || eglctx__is_same_api(entry.api, share_api);
}

bool eglctx__entry_applies(const struct eglctx__request *request, eglctx_version entry) {
    return entry_can_share(request, entry) &&
           !(request->desc.require & eglctx__inapplicable_flags(entry.api));
}

eglctx_result eglctx__fail_entry(const struct eglctx__request *request, eglctx_version entry,
                                 eglctx_result result) {
    eglctx__label version;
    if (!entry_can_share(request, entry))
        return eglctx__fail(result, "cannot share with %s",
                            eglctx__version_label(version, request->share_version));
    eglctx__label flags;
    eglctx__flags_label(flags, request->desc.require & eglctx__inapplicable_flags(entry.api));
    return eglctx__fail(result, "%s does not apply to %s", flags,
                        eglctx__version_label(version, entry));
}

static void complete_versions(struct eglctx__request *request) {
    eglctx_version *versions = request->desc.versions;
    if (versions[0].api)
        return;
    memset(versions, 0, sizeof request->desc.versions);
    if (request->share_version.major) {
        versions[0] = request->share_version;
        return;
    }
    versions[0].api = EGLCTX_GL_CORE;
    versions[1].api = EGLCTX_GLES;
    versions[2].api = EGLCTX_GL_COMPAT;
}

static int bits_or_default(int asked, int fallback) {
    if (asked == EGLCTX_NONE)
        return 0;
    return asked ? asked : fallback;
}

static eglctx_result complete_flags(struct eglctx__request *request) {
    eglctx_desc *desc = &request->desc;
    eglctx__label label;
    if (desc->share) {
        eglctx_flags lacking = desc->require & EGLCTX_SHARED_FLAGS & ~request->share_flags;
        if (lacking)
            return eglctx__fail(EGLCTX_ERROR_INVALID,
                                "require: the context in `share` must have %s too",
                                eglctx__flags_label(label, lacking));
        desc->prefer &= ~EGLCTX_SHARED_FLAGS;
    }
    eglctx_flags fixed = desc->require | request->share_flags;
    eglctx_flags conflicts = eglctx__conflicting_flags(fixed);
    if (fixed & conflicts)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "require: these flags contradict each other: %s",
                            eglctx__flags_label(label, fixed & conflicts));
    desc->prefer &= EGLCTX_ALL_FLAGS & ~fixed & ~conflicts;
    return EGLCTX_OK;
}

eglctx_result eglctx__complete_request(struct eglctx__request *request) {
    if (request->desc.surface.modifiers) /* no other platform has frames to export */
        request->desc.platform = EGLCTX_PLATFORM_GBM;
    complete_versions(request);
    eglctx_format *format = &request->desc.format;
    format->depth_bits = bits_or_default(format->depth_bits, 24);
    format->stencil_bits = bits_or_default(format->stencil_bits, 8);
    if (format->samples < 2)
        format->samples = 0;
    eglctx_result result = complete_flags(request);
    if (result)
        return result;

    size_t count = eglctx__entry_count(request);
    for (size_t i = 0; i < count; i++) {
        if (eglctx__entry_applies(request, request->desc.versions[i]))
            return EGLCTX_OK;
    }
    eglctx__fail_entry(request, request->desc.versions[count - 1], EGLCTX_ERROR_INVALID);
    return eglctx__fail(EGLCTX_ERROR_INVALID,
                        "versions: no entry fits `require` and the context to share with: %s",
                        eglctx_error_message());
}
