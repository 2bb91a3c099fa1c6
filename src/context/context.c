#include "context/context.h"

#include "base/alloc.h"
#include "base/error.h"

eglctx__mutex eglctx__contexts_lock;

eglctx_context *eglctx__context_allocate(struct eglctx__display *display,
                                         const struct eglctx__context_request *request) {
    eglctx_context *context = eglctx__alloc(sizeof *context);
    if (!context)
        return NULL;
    eglctx__display_retain(display);
    context->display = display;
    context->request = *request;
    context->info.platform = eglctx__display_platform(display)->id;
    context->info.egl_library = display->library->name;
    context->info.device = display->label;
    context->info.egl_display = display->handle;
    context->info.native_display = display->connection->native;
    return context;
}

const eglctx_info *eglctx_get_info(const eglctx_context *context) {
    if (!context) {
        eglctx__fail_null("context");
        return NULL;
    }
    return &context->info;
}
