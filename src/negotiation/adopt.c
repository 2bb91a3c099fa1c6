/* eglctx_adopt_current: a handle on a context that other code made. */

#include "context/current.h"
#include "context/registry.h"
#include "negotiation/negotiation.h"

static eglctx_result fail_nothing_current(const char *library) {
    if (eglctx__get_native_binding().context)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "the current context is of GLX or WGL, and EGL can share with neither; "
                            "have the host use EGL");
    return eglctx__fail(EGLCTX_ERROR_INVALID,
                        "no context of %s is current on this thread; if the host uses another EGL "
                        "library, name it in egl_libraries",
                        library);
}

static eglctx_result find_current_library(const eglctx_desc *desc, struct eglctx__library **out) {
    const char *loaded = NULL;
    for (size_t i = 0; i < eglctx__library_count(desc); i++) {
        struct eglctx__library *library = NULL;
        eglctx_result result = eglctx__load_library(desc, i, &library);
        if (result == EGLCTX_ERROR_OUT_OF_MEMORY)
            return result;
        if (result)
            continue;
        if (library->egl.eglGetCurrentContext()) {
            *out = library;
            return EGLCTX_OK;
        }
        loaded = library->name;
    }
    return loaded ? fail_nothing_current(loaded) : EGLCTX_ERROR_NO_DRIVER;
}

static eglctx_result query_adopted(const eglctx_context *context, EGLint name, EGLint *value) {
    const struct eglctx__display *display = context->display;
    if (display->egl->eglQueryContext(display->handle, context->info.egl_context, name, value))
        return EGLCTX_OK;
    if (eglctx__context_is_gone(display, context->info.egl_context))
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST,
                            "the current context has been destroyed by its owner");
    return eglctx__fail(EGLCTX_ERROR_SYSTEM, "eglQueryContext failed on the current context");
}

/* EGL gives a context's config only as an id, which is 0 for none. */
static eglctx_result read_adopted_config(eglctx_context *context) {
    struct eglctx__display *display = context->display;
    EGLint wanted = 0;
    eglctx_result result = query_adopted(context, EGL_CONFIG_ID, &wanted);
    if (result || wanted == 0)
        return result;
    result = eglctx__display_read_configs(display);
    if (result)
        return result;
    for (size_t i = 0; i < display->configs->count && !context->info.egl_config; i++) {
        const struct eglctx__config *config = &display->configs->configs[i];
        EGLint id = 0;
        if (!display->egl->eglGetConfigAttrib(display->handle, config->egl, EGL_CONFIG_ID, &id))
            return eglctx__library_fail(display->library, EGLCTX_ERROR_SYSTEM, "reading configs");
        if (id != wanted)
            continue;
        context->info.egl_config = config->egl;
        context->info.native_visual = config->visual;
    }
    return EGLCTX_OK;
}

static eglctx_result read_adopted_context(eglctx_context *context) {
    context->is_adopted = true;
    context->info.egl_context = context->display->egl->eglGetCurrentContext();
    EGLint api = 0;
    eglctx_result result = query_adopted(context, EGL_CONTEXT_CLIENT_TYPE, &api);
    if (result)
        return result;
    context->request.version.api = api == EGL_OPENGL_ES_API ? EGLCTX_GLES : EGLCTX_GL_COMPAT;
    result = eglctx__read_context(context);
    if (result)
        return result;
    /* A context that shares with this one must be asked for with its API and some of its flags. */
    context->request.version = context->info.version;
    context->request.flags = context->info.flags;
    return read_adopted_config(context);
}

static eglctx_result adopt_from_library(struct eglctx__library *library, eglctx_context **out) {
    struct eglctx__display *display = NULL;
    /* A host may share this copy of eglctx with its plug-in. Its display then still belongs to
     * eglctx. */
    const eglctx_context *ours = eglctx__current();
    bool is_ours = ours && ours->info.egl_context == library->egl.eglGetCurrentContext();
    eglctx_result result =
        eglctx__display_adopt(library, library->egl.eglGetCurrentDisplay(),
                              is_ours ? EGLCTX_ADOPT_OWN : EGLCTX_ADOPT_HOSTS, &display);
    if (result)
        return result;
    const struct eglctx__context_request no_request = {0};
    const eglctx_desc no_desc = {0};
    eglctx_context *context = eglctx__context_allocate(display, &no_request, &no_desc);
    eglctx__display_release(display);
    if (!context)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    result = read_adopted_context(context);
    if (result) {
        eglctx__context_free(context);
        return result;
    }
    eglctx__list_context(context);
    *out = context;
    return EGLCTX_OK;
}

eglctx_result eglctx_adopt_current(const eglctx_desc *desc, eglctx_context **out) {
    if (!out)
        return eglctx__fail_null("out");
    *out = NULL;
    eglctx_result result = eglctx__guard(NULL, EGLCTX_STARTS_DRIVER);
    if (result)
        return result;
    struct eglctx__request request;
    if (eglctx__prepare_libraries(desc, &request))
        return EGLCTX_ERROR_INVALID;
    struct eglctx__library *library = NULL;
    result = find_current_library(&request.desc, &library);
    if (!library)
        return eglctx__explain_libraries(result, &request.desc);
    return adopt_from_library(library, out);
}
