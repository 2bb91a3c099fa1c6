/* A context's events, as the program takes them. */

#include "base/error.h"
#include "base/os.h"
#include "context/context.h"
#include "context/current.h"
#include "context/fork.h"
#include "context/ready.h"
#include "context/surface_registry.h"
#include "platform/platform.h"
#include "window/common/event_queue.h"
#include "window/event_wait.h"

static struct eglctx__event_queue *require_queue(const eglctx_context *context) {
    if (!context) {
        eglctx__fail_null("context");
        return NULL;
    }
    struct eglctx__connection *connection = context->display->connection;
    eglctx__os_lock(&connection->state_lock);
    struct eglctx__event_queue *queue = context->windows ? context->windows->queue : NULL;
    eglctx__os_unlock(&connection->state_lock);
    if (!queue)
        eglctx__fail(EGLCTX_ERROR_INVALID, "the context has no EGLCTX_SURFACE_WINDOW");
    return queue;
}

bool eglctx_poll_event(eglctx_context *context, eglctx_event *event, int timeout_ms) {
    if (!event) {
        eglctx__fail_null("event");
        return false;
    }
    if (context && eglctx__check_inherited(context))
        return false;
    struct eglctx__event_queue *queue = require_queue(context);
    if (!queue)
        return false;
    if (!eglctx__wait_for_event(context->display->connection->desktop, queue, event, timeout_ms))
        return false;
    /* Otherwise the current thread takes on the size at its next swap or bind. */
    if (event->type == EGLCTX_EVENT_RESIZE && eglctx__is_current(context))
        (void)eglctx__ready_next_frame(eglctx__find_surface(event->surface));
    return true;
}

eglctx_result eglctx_wake(eglctx_context *context) {
    struct eglctx__event_queue *queue = require_queue(context);
    if (!queue)
        return EGLCTX_ERROR_INVALID;
    struct eglctx__connection *connection = context->display->connection;
    eglctx__os_lock(&connection->state_lock);
    eglctx__queue_wake(queue);
    eglctx__os_unlock(&connection->state_lock);
    return EGLCTX_OK;
}

int eglctx_get_event_fd(eglctx_context *context) {
    struct eglctx__event_queue *queue = require_queue(context);
    if (!queue)
        return -1;
    struct eglctx__connection *connection = context->display->connection;
    eglctx__os_lock(&connection->state_lock);
    int fd = eglctx__queue_export_fd(queue);
    eglctx__os_unlock(&connection->state_lock);
    return fd;
}
