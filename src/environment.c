#include "negotiate.h"
#include "text.h"

static eglctx_result parse_platform(const char *text, eglctx_platform *platform) {
    char valid[80] = "";
    const char *name;
    for (int id = 0; (name = eglctx_platform_name((eglctx_platform)id)); id++) {
        if (!*text || eglctx__is_name(text, name)) {
            *platform = (eglctx_platform)id;
            return EGLCTX_OK;
        }
        eglctx__append(valid, sizeof valid, "%s%s", id ? ", " : "", name);
    }
    return eglctx__fail(EGLCTX_ERROR_INVALID, "EGLCTX_PLATFORM: \"%s\" is none of: %s", text,
                        valid);
}

eglctx_result eglctx__apply_environment(eglctx_desc *desc, struct eglctx__environment *storage) {
    char platform[64];
    if (!desc->device &&
        eglctx__os_getenv("EGLCTX_DEVICE", storage->device, sizeof storage->device))
        desc->device = storage->device;
    if (!desc->egl_libraries[0] &&
        eglctx__os_getenv("EGLCTX_EGL_LIBRARY", storage->library, sizeof storage->library))
        desc->egl_libraries[0] = eglctx__trim(storage->library);
    if (!desc->platform && eglctx__os_getenv("EGLCTX_PLATFORM", platform, sizeof platform))
        return parse_platform(eglctx__trim(platform), &desc->platform);
    return EGLCTX_OK;
}
