#include "rules/request.h"

#include <string.h>

#include "base/error.h"
#include "rules/flags.h"
#include "rules/names.h"
#include "rules/version.h"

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
    if (request->share_version.api) {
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

static void complete_format(eglctx_format *format) {
    format->depth_bits = bits_or_default(format->depth_bits, 24);
    format->stencil_bits = bits_or_default(format->stencil_bits, 8);
    if (format->samples < 2)
        format->samples = 0;
}

static eglctx_result complete_flags(struct eglctx__request *request) {
    eglctx_desc *desc = &request->desc;
    eglctx__label label;
    if (request->share_version.api) {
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
    complete_format(&request->desc.format);
    eglctx_result result = complete_flags(request);
    if (result)
        return result;

    size_t count = eglctx__entry_count(request);
    for (size_t i = 0; i < count; i++) {
        if (eglctx__entry_applies(request, request->desc.versions[i]))
            return EGLCTX_OK;
    }
    eglctx__fail_entry(request, request->desc.versions[count - 1], EGLCTX_ERROR_INVALID);
    return eglctx__fail(EGLCTX_ERROR_INVALID, "versions: no entry fits `require` and `share`: %s",
                        eglctx_error_message());
}
