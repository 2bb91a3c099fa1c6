#include "negotiation/environment.h"

#include "base/error.h"
#include "base/os.h"
#include "base/text.h"
#include "rules/names.h"

static eglctx_result parse_platform(const char *text, eglctx_platform *platform) {
    if (*text == '\0')
        return EGLCTX_OK;
    char valid[80] = "";
    for (int id = 0; id < EGLCTX_PLATFORM_COUNT; id++) {
        const char *name = eglctx_platform_name((eglctx_platform)id);
        if (eglctx__is_name(text, name)) {
            *platform = (eglctx_platform)id;
            return EGLCTX_OK;
        }
        eglctx__append(valid, sizeof valid, "%s%s", id ? ", " : "", name);
    }
    return eglctx__fail(EGLCTX_ERROR_INVALID, "EGLCTX_PLATFORM: \"%s\" is none of: %s", text,
                        valid);
}

eglctx_result eglctx__apply_environment(eglctx_desc *desc, struct eglctx__environment *storage) {
    if (!desc->device &&
        eglctx__os_getenv("EGLCTX_DEVICE", storage->device, sizeof storage->device))
        desc->device = storage->device;
    if (!desc->egl_libraries[0] &&
        eglctx__os_getenv("EGLCTX_EGL_LIBRARY", storage->library, sizeof storage->library))
        desc->egl_libraries[0] = eglctx__trim(storage->library);
    char platform[64];
    if (!desc->platform && eglctx__os_getenv("EGLCTX_PLATFORM", platform, sizeof platform))
        return parse_platform(eglctx__trim(platform), &desc->platform);
    return EGLCTX_OK;
}
