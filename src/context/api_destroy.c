/* The end of a context, and of all that is cached. */

#include "base/os.h"
#include "context/context.h"
#include "context/current.h"
#include "context/egl_context.h"
#include "context/teardown.h"

void eglctx_destroy(eglctx_context *context) {
    if (!context || eglctx__os_is_unsafe_child())
        return;
    if (context == eglctx__current()) {
        (void)eglctx__unbind(context);
        eglctx__set_current(NULL, NULL);
    }
    eglctx__forget_pushed_over(context);
    if (context->windows)
        context->display->connection->maker->retire_windows(context);
    eglctx__os_lock(&context->claim_lock);
    bool is_current_elsewhere = eglctx__is_claimed_elsewhere(context);
    context->destroy_pending = is_current_elsewhere;
    eglctx__os_unlock(&context->claim_lock);
    if (is_current_elsewhere)
        return;
    eglctx__context_finish_work(context);
    eglctx__context_free(context);
}
