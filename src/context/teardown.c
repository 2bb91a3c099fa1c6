#include "context/teardown.h"

#include "base/alloc.h"
#include "base/os.h"
#include "context/context.h"
#include "context/egl_context.h"
#include "context/surface_registry.h"
#include "display/binding.h"
#include "display/display.h"
#include "display/objects.h"
#include "rules/quirks.h"

void eglctx__context_clear(eglctx_context *context) {
    eglctx__destroy_egl_context(context);
    eglctx__surface_free(context->primary);
    eglctx__surface_free(context->stand_in);
    eglctx__orphan_surfaces(context);
    context->primary = NULL;
    context->stand_in = NULL;
    context->info.stand_in_surface = false;
}

/* Destroying a window gives the driver more work, so the surfaces go before the wait. */
void eglctx__context_finish_work(eglctx_context *context) {
    if (!(context->display->quirks & EGLCTX_QUIRK_EXIT_RACES_WORK) || context->is_adopted)
        return;
    if (!context->info.egl_context || !context->gl.glFinish || eglctx__was_terminated(context))
        return;
    struct eglctx__saved_binding saved = {0};
    eglctx__save_binding(&saved, context->display->library, EGLCTX_SAVE_ALL);
    if (eglctx__bind_api(context) && eglctx__bind(context, NULL) == EGLCTX_OK) {
        eglctx__surface_free(context->primary);
        eglctx__orphan_surfaces(context);
        context->gl.glFinish();
        (void)eglctx__unbind(context);
    }
    (void)eglctx__restore_binding(&saved);
}

void eglctx__context_free(eglctx_context *context) {
    if (!context)
        return;
    struct eglctx__saved_binding saved = {0};
    eglctx__save_binding(&saved, context->display->library, eglctx__disturbed_by(context->display));
    eglctx__context_clear(context);
    (void)eglctx__restore_binding(&saved);
    if (context->windows)
        context->display->connection->maker->free_windows(context);
    eglctx__display_release(context->display);

    eglctx__free(context->strings);
    eglctx__os_finish_mutex(&context->claim_lock);
    eglctx__free(context);
}
