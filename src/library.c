#include "library.h"

#include <string.h>

#include "alloc.h"
#include "device.h"
#include "error.h"
#include "text.h"

static eglctx__mutex libraries_lock;
static struct eglctx__library *libraries;

/* Fills a run of function pointers, and returns the first name that is missing. */
static const char *find_egl_functions(struct eglctx__library *library, const char *names,
                                      size_t offset) {
    const char *missing = NULL;
    for (; *names; names = eglctx__next_name(names), offset += sizeof(eglctx_proc)) {
        eglctx_proc function = eglctx__os_symbol(library->handle, names);
        if (!function && library->egl.eglGetProcAddress)
            function = library->egl.eglGetProcAddress(names);
        memcpy((char *)&library->egl + offset, &function, sizeof function);
        if (!function && !missing)
            missing = names;
    }
    return missing;
}

static eglctx_result load_library(struct eglctx__library *library) {
    library->handle = eglctx__os_open(library->name);
    if (!library->handle)
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "%s; " EGLCTX_LIBRARY_REMEDY,
                            eglctx_error_message());
    const char *missing = find_egl_functions(library, EGLCTX_EGL_CORE(EGLCTX_NAME), 0);
    if (missing)
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER,
                            "%s is not an EGL library (it has no %s); name a real one",
                            library->name, missing);
    library->extensions = library->egl.eglQueryString(NULL, EGL_EXTENSIONS);
    if (!library->extensions)
        (void)library->egl.eglGetError();
    else if (!*library->extensions) /* glvnd, with no vendor behind it */
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER,
                            "%s has no vendor driver; install one (Debian: libegl-mesa0), and "
                            "check /usr/share/glvnd/egl_vendor.d and __EGL_VENDOR_LIBRARY_*",
                            library->name);
    library->is_angle = eglctx__has_word(library->extensions, "EGL_ANGLE_platform_angle");
    (void)find_egl_functions(library, EGLCTX_EGL_OPTIONAL(EGLCTX_NAME),
                             offsetof(struct eglctx__egl, eglGetPlatformDisplay));
    return EGLCTX_OK;
}

const char *eglctx__library_real_name(const char *name) {
    return name && *name ? name : EGLCTX_SYSTEM_LIBRARY;
}

static eglctx_result add_library(const char *name, struct eglctx__library **out) {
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
    *out = libraries = library;
    return EGLCTX_OK;
}

eglctx_result eglctx__library_acquire(const char *name, struct eglctx__library **out) {
    name = eglctx__library_real_name(name);
    eglctx__os_lock(&libraries_lock);
    struct eglctx__library *library = libraries;
    while (library && strcmp(library->name, name) != 0)
        library = library->next;
    eglctx_result result = library ? EGLCTX_OK : add_library(name, &library);
    if (library)
        library->users++;
    eglctx__os_unlock(&libraries_lock);
    *out = library;
    return result;
}

static void count_library_user(struct eglctx__library *library, int change) {
    eglctx__os_lock(&libraries_lock);
    library->users += change;
    eglctx__os_unlock(&libraries_lock);
}

void eglctx__library_retain(struct eglctx__library *library) {
    count_library_user(library, 1);
}

void eglctx__library_release(struct eglctx__library *library) {
    if (library)
        count_library_user(library, -1);
}

void eglctx__library_free_unused(void) {
    eglctx__os_lock(&libraries_lock);
    for (struct eglctx__library **at = &libraries, *library; (library = *at);) {
        if (library->users) {
            at = &library->next;
            continue;
        }
        *at = library->next;
        eglctx__free(library->devices);
        eglctx__free(library);
    }
    eglctx__os_unlock(&libraries_lock);
}

eglctx_result eglctx__library_list_devices(struct eglctx__library *library) {
    eglctx__os_lock(&libraries_lock);
    eglctx_result result = library->devices ? EGLCTX_OK : eglctx__enumerate_devices(library);
    eglctx__os_unlock(&libraries_lock);
    return result;
}

eglctx_result eglctx__library_fail(const struct eglctx__library *library, eglctx_result result,
                                   const char *call) {
    return eglctx__fail_egl(result, call, library->egl.eglGetError());
}
