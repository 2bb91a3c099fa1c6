/* A plug-in with its own hidden copy of eglctx. */
#include <eglctx.h>

void *plugin_open(void) {
    eglctx_context *context;
    eglctx_desc hopeless = {.require = EGLCTX_HARDWARE};
    (void)eglctx_create(&hopeless, &context); /* so that the thread has a message and a record */
    eglctx_destroy(context);
    return eglctx_create(NULL, &context) == EGLCTX_OK ? context : NULL;
}

const char *plugin_library_name(void *context) {
    return eglctx_get_info(context)->egl_library;
}

bool plugin_bind(void *context) {
    return eglctx_make_current(context, NULL) == EGLCTX_OK;
}

void plugin_close(void *context, bool shut_down) {
    eglctx_destroy(context);
    if (shut_down)
        eglctx_shutdown();
}
