#include "negotiation/environment.h"

#include <string.h>

#include "base/error.h"
#include "base/os.h"
#include "base/text.h"
#include "rules/names.h"

static eglctx_result parse_platform(const char *text, eglctx_platform *platform) {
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

/* False, with `value` empty, if the variable is unset or asks for the default. */
static bool read_setting(const char *name, char *value, size_t size) {
    (void)eglctx__os_getenv(name, value, size);
    const char *trimmed = eglctx__trim(value);
    memmove(value, trimmed, strlen(trimmed) + 1);
    if (eglctx__means_default(value))
        value[0] = '\0';
    return value[0] != '\0';
}

void eglctx__apply_library_variable(eglctx_desc *desc, struct eglctx__environment *storage) {
    if (!desc->egl_libraries[0] &&
        read_setting("EGLCTX_EGL_LIBRARY", storage->library, sizeof storage->library))
        desc->egl_libraries[0] = storage->library;
}

eglctx_result eglctx__apply_environment(eglctx_desc *desc, struct eglctx__environment *storage) {
    eglctx__apply_library_variable(desc, storage);
    if (!desc->device && read_setting("EGLCTX_DEVICE", storage->device, sizeof storage->device))
        desc->device = storage->device;
    if (!desc->platform &&
        read_setting("EGLCTX_PLATFORM", storage->platform, sizeof storage->platform))
        return parse_platform(storage->platform, &desc->platform);
    return EGLCTX_OK;
}
