#include "context/teardown.h"

#include "base/alloc.h"
#include "context/egl_context.h"
#include "context/surface_registry.h"
#include "display/thread_state.h"
#include "window/event_queue.h"

void eglctx__context_clear(eglctx_context *context) {
    eglctx__destroy_egl_context(context);
    eglctx__surface_free(context->primary);
    eglctx__surface_free(context->stand_in);
    eglctx__orphan_surfaces(context);
    context->primary = NULL;
    context->stand_in = NULL;
    context->info.stand_in_surface = false;
}

void eglctx__context_free(eglctx_context *context) {
    if (!context)
        return;
    struct eglctx__thread_state state = {0};
    eglctx__shield_thread(&state, context->display->library, context->display->handle);
    eglctx__context_clear(context);
    (void)eglctx__restore_thread_state(&state);
    eglctx__queue_destroy(context->queue);
    eglctx__display_release(context->display);
    eglctx__free(context->strings);
    eglctx__free(context);
}
