#include <dlfcn.h>
#include <limits.h>
#include <string.h>

#include "base/dynamic.h"
#include "base/error.h"
#include "base/loader.h"
#include "base/system_names.h"
#include "base/text.h"

static void name_sibling(char sibling[PATH_MAX], const char *path, const char *name) {
    int folder_length = (int)(eglctx__file_name(path) - path);
    sibling[0] = '\0';
    eglctx__append(sibling, PATH_MAX, "%.*s%s", folder_length, path, name);
}

static bool has_angle_inside(void *library) {
    return dlsym(library, "EGL_GetProcAddress") != NULL;
}

/* ANGLE's libEGL only forwards to the libGLESv2 beside it, and crashes if that does not load. */
static eglctx_result load_other_half_of_angle(void *library) {
    Dl_info egl;
    void *mark = dlsym(library, "eglCreateDeviceANGLE");
    if (!mark || has_angle_inside(library) || !dladdr(mark, &egl))
        return EGLCTX_OK;
    bool has_suffix = strstr(eglctx__file_name(egl.dli_fname), "libEGL_angle") != NULL;
    char path[PATH_MAX];
    name_sibling(path, egl.dli_fname,
                 has_suffix ? "libGLESv2_angle" EGLCTX_LIBRARY_SUFFIX
                            : "libGLESv2" EGLCTX_LIBRARY_SUFFIX);
    void *gles = eglctx__open_library(path, "ship ANGLE's two libraries in one folder");
    if (!gles)
        return EGLCTX_ERROR_NO_DRIVER;
    if (!has_angle_inside(gles))
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER,
                            "%s is not ANGLE's; ship ANGLE's two libraries in one folder", path);
    return EGLCTX_OK;
}

void *eglctx__load_egl(const char *name) {
    const char *remedy = "install it (" EGLCTX_EGL_SOURCE ")";
    if (strcmp(name, EGLCTX_SYSTEM_LIBRARY) != 0)
        remedy = "correct the name, or name none to get the system's EGL (" EGLCTX_EGL_SOURCE ")";
    void *library = eglctx__open_library(name, remedy);
    if (!library || load_other_half_of_angle(library))
        return NULL;
    return library;
}

bool eglctx__system_egl_is_loaded(void) {
    static struct eglctx__watched_library system = {.name = EGLCTX_SYSTEM_LIBRARY};
    return eglctx__find_loaded(&system) != NULL;
}

eglctx_proc eglctx__find_symbol(void *library, const char *name) {
    void *address = dlsym(library, name);
    eglctx_proc function;
    memcpy(&function, &address, sizeof function);
    return function;
}

static const char *gl_library_name(eglctx_version version) {
    if (version.api != EGLCTX_GLES)
        return EGLCTX_GL_LIBRARY;
    return version.major == 1 ? EGLCTX_GLES_1_LIBRARY : EGLCTX_GLES_LIBRARY;
}

void *eglctx__load_gl_library(const char *egl_name, eglctx_version version) {
    const char *name = gl_library_name(version);
    if (strchr(egl_name, '/')) {
        char sibling[PATH_MAX];
        name_sibling(sibling, egl_name, name);
        void *library = eglctx__dlopen(sibling);
        if (library)
            return library;
    }
    return eglctx__dlopen(name);
}
