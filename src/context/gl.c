/* Finding GL's functions and extensions, for eglctx and for the program. */
#include <string.h>

#include "base/text.h"
#include "context/current.h"
#include "context/registry.h"
#include "rules/version.h"

static eglctx_proc find_exported_function(const eglctx_context *context, const char *name) {
    const struct eglctx__library *library = context->display->library;
    eglctx_proc function = eglctx__find_symbol(library->handle, name);
    if (function)
        return function;
    void *gl_library = eglctx__load_gl_library(library->name, context->request.version);
    return gl_library ? eglctx__find_symbol(gl_library, name) : NULL;
}

eglctx_proc eglctx__find_function(const eglctx_context *context, const char *name) {
    const struct eglctx__library *library = context->display->library;
    /* Before EGL 1.5, eglGetProcAddress need not know the core functions. */
    bool knows_all = library->linked || context->display->caps & EGLCTX_CAP_ALL_PROCS ||
                     eglctx__has_word(library->extensions, "EGL_KHR_client_get_all_proc_addresses");
    eglctx_proc function = knows_all ? NULL : find_exported_function(context, name);
    return function ? function : library->egl.eglGetProcAddress(name);
}

void eglctx__load_gl(eglctx_context *context) {
#define LOAD_GL_FUNCTION(type, name, parameters)                                                   \
    context->gl.name = (type(EGLCTX_CALL *) parameters)eglctx__find_function(context, #name);
    EGLCTX_GL(LOAD_GL_FUNCTION)
#undef LOAD_GL_FUNCTION
}

GLint eglctx__gl_integer(const eglctx_context *context, GLenum name) {
    GLint values[4] = {0};
    context->gl.glGetIntegerv(name, values);
    return values[0];
}

bool eglctx__is_gles(const eglctx_context *context) {
    return context->info.version.api == EGLCTX_GLES;
}

static bool is_at_least(const eglctx_context *context, int major, int minor) {
    eglctx_version least = {.major = major, .minor = minor};
    return eglctx__version_number(context->info.version) >= eglctx__version_number(least);
}

bool eglctx__has_gl(const eglctx_context *context, int major, int minor) {
    return !eglctx__is_gles(context) && is_at_least(context, major, minor);
}

bool eglctx__has_gles(const eglctx_context *context, int major, int minor) {
    return eglctx__is_gles(context) && is_at_least(context, major, minor);
}

bool eglctx__has_gl_extension(const eglctx_context *context, const char *name) {
    if (!eglctx__has_gl(context, 3, 0))
        return eglctx__has_word((const char *)context->gl.glGetString(GL_EXTENSIONS), name);
    GLint count = eglctx__gl_integer(context, GL_NUM_EXTENSIONS);
    for (GLint i = 0; i < count; i++) {
        const char *extension = (const char *)context->gl.glGetStringi(GL_EXTENSIONS, (GLuint)i);
        if (extension && strcmp(extension, name) == 0)
            return true;
    }
    return false;
}

/* ---- The public functions ---- */

eglctx_proc eglctx_get_proc_address(const char *name) {
    if (!name) {
        eglctx__fail_null("name");
        return NULL;
    }
    const eglctx_context *current = eglctx__current();
    if (eglctx__is_stranded(current)) {
        eglctx__fail_stranded();
        return NULL;
    }
    if (current && eglctx__is_bound(current))
        return eglctx__find_function(current, name);

    /* An engine may have bound the EGL handle itself, or the context may be an adopted one. */
    eglctx_context *bound = eglctx__hold_bound_context();
    if (bound) {
        eglctx_proc function = eglctx__find_function(bound, name);
        eglctx__release_context(bound);
        return function;
    }
    if (current)
        return eglctx__find_function(current, name);
    eglctx__fail(EGLCTX_ERROR_INVALID, "no eglctx context is current on this thread");
    return NULL;
}

bool eglctx_has_extension(const eglctx_context *context, const char *name) {
    if (!context || !name) {
        eglctx__fail_null(context ? "name" : "context");
        return false;
    }
    if (eglctx__guard(context, EGLCTX_USES_CONTEXT))
        return false;
    const struct eglctx__display *display = context->display;
    if (strncmp(name, "EGL_", 4) == 0)
        return eglctx__has_word(display->library->extensions, name) ||
               eglctx__has_word(display->egl->eglQueryString(display->handle, EGL_EXTENSIONS),
                                name);
    if (!eglctx__is_bound(context)) { /* by eglctx, or by an engine */
        (void)eglctx__require_current(context, NULL);
        return false;
    }
    return eglctx__has_gl_extension(context, name);
}
