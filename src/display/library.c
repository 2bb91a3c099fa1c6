#include "display/library.h"

#include <string.h>

#include "base/alloc.h"
#include "base/compiler.h"
#include "base/error.h"
#include "base/khronos.h"
#include "base/loader.h"
#include "base/os.h"
#include "base/system_names.h"
#include "base/text.h"
#include "display/devices.h"
#include "rules/quirks.h"

static eglctx__mutex libraries_lock;
static struct eglctx__library *libraries;

struct egl_function {
    const char *name;
    size_t offset; /* in struct eglctx__egl */
};

#define EGL_FUNCTION(type, name, parameters) {#name, offsetof(struct eglctx__egl, name)},
static const struct egl_function core_egl_functions[] = {EGLCTX_EGL_CORE(EGL_FUNCTION)};
static const struct egl_function optional_egl_functions[] = {EGLCTX_EGL_OPTIONAL(EGL_FUNCTION)};

static bool load_egl_function(struct eglctx__library *library, struct egl_function function) {
    eglctx_proc address = eglctx__find_symbol(library->handle, function.name);
    if (!address && library->egl.eglGetProcAddress)
        address = library->egl.eglGetProcAddress(function.name);
    memcpy((char *)&library->egl + function.offset, &address, sizeof address);
    return address != NULL;
}

static eglctx_result load_library(struct eglctx__library *library) {
    library->handle = eglctx__load_egl(library->name);
    if (!library->handle)
        return EGLCTX_ERROR_NO_DRIVER;
    for (size_t i = 0; i < EGLCTX_COUNT(core_egl_functions); i++) {
        if (!load_egl_function(library, core_egl_functions[i]))
            return eglctx__fail(EGLCTX_ERROR_NO_DRIVER,
                                "%s is not an EGL library (it has no %s); name a real one",
                                library->name, core_egl_functions[i].name);
    }
    library->extensions = library->egl.eglQueryString(NULL, EGL_EXTENSIONS);
    if (!library->extensions)
        (void)library->egl.eglGetError();
    else if (*library->extensions == '\0') /* glvnd, with no vendor behind it */
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "%s has no vendor driver", library->name);
    /* Android's loader names ANGLE's platform too, but no back end of it. */
    library->is_angle = eglctx__has_word(library->extensions, "EGL_ANGLE_platform_angle") &&
                        strstr(library->extensions, "EGL_ANGLE_platform_angle_");
    const struct eglctx__driver driver = {.is_angle = library->is_angle,
                                          .client_extensions = library->extensions};
    library->quirks = eglctx__find_quirks(&driver);
    for (size_t i = 0; i < EGLCTX_COUNT(optional_egl_functions); i++)
        (void)load_egl_function(library, optional_egl_functions[i]);
    return EGLCTX_OK;
}

bool eglctx__library_lacks_vendor(const char *name) {
    typedef const char *EGLCTX_CALL query_function(EGLDisplay display, EGLint name);
    void *handle = eglctx__load_egl(name);
    query_function *query =
        handle ? (query_function *)eglctx__find_symbol(handle, "eglQueryString") : NULL;
    const char *extensions = query ? query(NULL, EGL_EXTENSIONS) : NULL;
    return extensions && *extensions == '\0';
}

const char *eglctx__library_file_name(const char *name) {
    if (!name || eglctx__means_default(name) || eglctx__is_name(name, "system"))
        return EGLCTX_SYSTEM_LIBRARY;
    return name;
}

static eglctx_result find_or_load_library(const char *name, struct eglctx__library **out) {
    for (struct eglctx__library *known = libraries; known; known = known->next) {
        if (strcmp(known->name, name) == 0) {
            *out = known;
            return EGLCTX_OK;
        }
    }
    size_t size = strlen(name) + 1;
    struct eglctx__library *library = eglctx__alloc(sizeof *library + size);
    if (!library)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    memcpy(library->name, name, size);
    eglctx_result result = load_library(library);
    if (result) {
        eglctx__free(library);
        return result;
    }
    library->next = libraries;
    libraries = library;
    *out = library;
    return EGLCTX_OK;
}

eglctx_result eglctx__library_acquire(const char *name, struct eglctx__library **out) {
    eglctx__os_lock(&libraries_lock);
    eglctx_result result = find_or_load_library(eglctx__library_file_name(name), out);
    if (!result)
        (*out)->users++;
    eglctx__os_unlock(&libraries_lock);
    return result;
}

/* It is asked while other failures are cleaned up, so it leaves the error message alone. */
struct eglctx__library *eglctx__library_acquire_loaded_system(void) {
    if (!eglctx__system_egl_is_loaded())
        return NULL;
    char message[EGLCTX_MESSAGE_SIZE];
    size_t size = strlen(eglctx_error_message()) + 1;
    memcpy(message, eglctx_error_message(), size);
    struct eglctx__library *system = NULL;
    if (eglctx__library_acquire(EGLCTX_SYSTEM_EGL, &system))
        memcpy(eglctx__message(), message, size);
    return system;
}

static void add_loaded_libraries(struct eglctx__loaded_libraries *loaded, bool are_layered) {
    for (struct eglctx__library *library = libraries; library; library = library->next) {
        if (eglctx__binds_native_context(library) != are_layered ||
            loaded->count == EGLCTX_MAX_LOADED)
            continue;
        library->users++;
        loaded->libraries[loaded->count] = library;
        loaded->count++;
    }
}

struct eglctx__loaded_libraries eglctx__library_acquire_loaded(void) {
    struct eglctx__loaded_libraries loaded = {0};
    struct eglctx__library *system = eglctx__library_acquire_loaded_system();
    eglctx__os_lock(&libraries_lock);
    add_loaded_libraries(&loaded, true);
    add_loaded_libraries(&loaded, false);
    eglctx__os_unlock(&libraries_lock);
    eglctx__library_release(system);
    return loaded;
}

static void count_library_users(struct eglctx__library *library, int change) {
    eglctx__os_lock(&libraries_lock);
    library->users += change;
    eglctx__os_unlock(&libraries_lock);
}

void eglctx__library_retain(struct eglctx__library *library) {
    count_library_users(library, 1);
}

void eglctx__library_release(struct eglctx__library *library) {
    if (library)
        count_library_users(library, -1);
}

void eglctx__library_free_unused(void) {
    eglctx__os_lock(&libraries_lock);
    struct eglctx__library **at = &libraries;
    while (*at) {
        struct eglctx__library *library = *at;
        if (library->users > 0) {
            at = &library->next;
            continue;
        }
        *at = library->next;
        eglctx__free(library->devices);
        eglctx__free(library);
    }
    eglctx__os_unlock(&libraries_lock);
}

const struct eglctx__device_list *eglctx__library_devices(struct eglctx__library *library) {
    eglctx__os_lock(&libraries_lock);
    if (!library->devices && library->is_angle)
        library->devices = eglctx__list_angle_devices(library->extensions);
    else if (!library->devices)
        library->devices = eglctx__list_egl_devices(&library->egl, library->extensions);
    const struct eglctx__device_list *devices = library->devices;
    eglctx__os_unlock(&libraries_lock);
    return devices;
}

eglctx_result eglctx__library_fail(const struct eglctx__library *library, eglctx_result result,
                                   const char *call) {
    return eglctx__fail_egl(result, call, library->egl.eglGetError());
}
