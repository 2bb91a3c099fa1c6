#include "context/teardown.h"

#include "base/alloc.h"
#include "base/os.h"
#include "context/context.h"
#include "context/egl_context.h"
#include "context/surface_registry.h"
#include "display/display.h"
#include "display/objects.h"
#include "display/thread_state.h"

void eglctx__context_clear(eglctx_context *context) {
    eglctx__destroy_egl_context(context);
    eglctx__surface_free(context->primary);
    eglctx__surface_free(context->stand_in);
    eglctx__orphan_surfaces(context);
    context->primary = NULL;
    context->stand_in = NULL;
    context->info.stand_in_surface = false;
}

/* Under Wine, a process that exits while Direct3D still has work often dies of a signal. Destroying
 * a window is such work, so the surfaces go first. */
void eglctx__context_finish_work(eglctx_context *context) {
    if (!eglctx__is_angle_on_d3d(context->display) || context->is_adopted)
        return;
    if (!context->info.egl_context || !context->gl.glFinish || eglctx__was_terminated(context))
        return;
    struct eglctx__thread_state state = {0};
    eglctx__take_thread(&state, context->display->library);
    if (eglctx__bind_api(context) && eglctx__bind(context, NULL) == EGLCTX_OK) {
        eglctx__surface_free(context->primary);
        eglctx__orphan_surfaces(context);
        context->gl.glFinish();
        (void)eglctx__unbind(context);
    }
    (void)eglctx__restore_thread_state(&state);
}

void eglctx__context_free(eglctx_context *context) {
    if (!context)
        return;
    struct eglctx__thread_state state = {0};
    eglctx__shield_thread(&state, context->display->library, context->display->handle);
    eglctx__context_clear(context);
    (void)eglctx__restore_thread_state(&state);
    if (context->windows)
        context->display->connection->maker->free_windows(context);
    eglctx__display_release(context->display);

    eglctx__free(context->strings);
    eglctx__os_finish_mutex(&context->claim_lock);
    eglctx__free(context);
}
