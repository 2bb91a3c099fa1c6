#include "negotiation/variables.h"

#include "base/compiler.h"
#include "base/os.h"
#include "base/text.h"
#include "negotiation/environment.h"

enum {
    CHOOSES_DRIVER = EGLCTX_BEARS_ON_DRIVER | EGLCTX_BEARS_ON_HARDWARE | EGLCTX_BEARS_ON_FEATURES,
    CHOOSES_DISPLAY = EGLCTX_BEARS_ON_PLATFORM | CHOOSES_DRIVER,
    CHOOSES_VENDOR = EGLCTX_BEARS_ON_VENDOR | CHOOSES_DISPLAY,
    CHOOSES_LIBRARY = EGLCTX_BEARS_ON_LIBRARY | CHOOSES_VENDOR
};

static const struct {
    const char *name;
    unsigned bearings;
} driver_variables[] = {
    {"__EGL_VENDOR_LIBRARY_FILENAMES", CHOOSES_VENDOR},
    {"__EGL_VENDOR_LIBRARY_DIRS", CHOOSES_VENDOR},
    {"GBM_BACKEND", EGLCTX_BEARS_ON_PLATFORM | EGLCTX_BEARS_ON_DRIVER},
    {"GBM_BACKENDS_PATH", EGLCTX_BEARS_ON_PLATFORM | EGLCTX_BEARS_ON_DRIVER},
    {"GBM_ALWAYS_SOFTWARE", CHOOSES_DRIVER},
    {"LIBGL_DRIVERS_PATH", EGLCTX_BEARS_ON_DRIVER | EGLCTX_BEARS_ON_HARDWARE},
    {"LIBGL_DRI3_DISABLE", EGLCTX_BEARS_ON_DRIVER | EGLCTX_BEARS_ON_HARDWARE},
    {"LIBGL_ALWAYS_SOFTWARE", CHOOSES_DRIVER},
    {"GALLIUM_DRIVER", CHOOSES_DRIVER},
    {"MESA_LOADER_DRIVER_OVERRIDE", CHOOSES_DRIVER},
    {"DRI_PRIME", CHOOSES_DRIVER},
    {"MESA_GL_VERSION_OVERRIDE", EGLCTX_BEARS_ON_FEATURES},
    {"MESA_GLES_VERSION_OVERRIDE", EGLCTX_BEARS_ON_FEATURES},
    {"MESA_GLSL_VERSION_OVERRIDE", EGLCTX_BEARS_ON_FEATURES},
    {"MESA_EXTENSION_OVERRIDE", EGLCTX_BEARS_ON_FEATURES},
    {"MESA_NO_ERROR", EGLCTX_BEARS_ON_FEATURES},
};

struct variable_list {
    char *text;
    size_t size;
    bool has_any;
};

static void add_variable(struct variable_list *list, const char *name, const char *value) {
    eglctx__append(list->text, list->size, "%s %s=%.200s",
                   list->has_any ? "," : "; the environment sets", name, value);
    list->has_any = true;
}

static void add_own_variables(struct variable_list *list, unsigned bearings,
                              const struct eglctx__environment *environment) {
    if (*environment->library && bearings & CHOOSES_LIBRARY)
        add_variable(list, "EGLCTX_EGL_LIBRARY", environment->library);
    if (*environment->platform && bearings & CHOOSES_DISPLAY)
        add_variable(list, "EGLCTX_PLATFORM", environment->platform);
    if (*environment->device && bearings & CHOOSES_DISPLAY)
        add_variable(list, "EGLCTX_DEVICE", environment->device);
}

void eglctx__describe_variables(unsigned bearings, const struct eglctx__environment *environment,
                                char *text, size_t size) {
    struct variable_list list = {.size = size};
    list.text = text;
    if (environment)
        add_own_variables(&list, bearings, environment);
    for (size_t i = 0; i < EGLCTX_COUNT(driver_variables); i++) {
        char value[256];
        if (driver_variables[i].bearings & bearings &&
            eglctx__os_getenv(driver_variables[i].name, value, sizeof value))
            add_variable(&list, driver_variables[i].name, value);
    }
}
