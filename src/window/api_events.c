/* Events: waiting for the next one, and waking a thread that waits. */

#include "context/current.h"
#include "context/registry.h"
#include "window/common/event_queue.h"
#include "window/common/window.h"

#define LOCK_RETRY_MS 2

enum queue_status {
    QUEUE_GAVE_EVENT,
    QUEUE_IS_EMPTY,
    QUEUE_IS_FINISHED /* empty, with no window or no server that could change that */
};

static enum queue_status take_event(struct eglctx__desktop *desktop,
                                    struct eglctx__event_queue *queue, eglctx_event *event,
                                    bool may_sleep) {
    enum queue_status status = QUEUE_IS_FINISHED;
    eglctx__os_lock(&desktop->connection->state_lock);
    for (struct eglctx__window *window = desktop->windows; window; window = window->next) {
        if (window->queue != queue)
            continue;
        eglctx__send_pending_events(window);
        if (!desktop->connection->lost)
            status = QUEUE_IS_EMPTY;
    }
    if (eglctx__queue_pop(queue, event))
        status = QUEUE_GAVE_EVENT;
    else if (may_sleep)
        eglctx__queue_watch(queue);
    eglctx__os_unlock(&desktop->connection->state_lock);
    return status;
}

/* When to pump again though nothing arrives: `now` if the platform left some, or 0 for never. */
static int64_t pump_desktop(struct eglctx__desktop *desktop) {
    const struct eglctx__backend *backend = desktop->backend;
    if (!eglctx__connection_try_lock(
            desktop->connection)) /* a poll never waits for another thread */
        return eglctx__os_now_ms() + LOCK_RETRY_MS;
    bool has_more = eglctx__pump(desktop);
    int64_t again_at = has_more ? eglctx__os_now_ms() : desktop->pump_again_at;
    if (backend->serve_thread && !has_more)
        again_at = backend->serve_thread(desktop);
    eglctx__connection_unlock(desktop->connection);
    return again_at;
}

/* -1 for a time of 0, which means never. */
static int ms_until(int64_t time_ms) {
    if (!time_ms)
        return -1;
    int64_t left = time_ms - eglctx__os_now_ms();
    if (left > INT32_MAX)
        return INT32_MAX;
    return left > 0 ? (int)left : 0;
}

static int shorter_timeout(int a, int b) {
    if (a < 0 || b < 0)
        return a < 0 ? b : a;
    return a < b ? a : b;
}

/* Takes the queue's next event, pumping the connection and sleeping as eglctx_poll_event says. */
static bool wait_for_event(struct eglctx__desktop *desktop, struct eglctx__event_queue *queue,
                           eglctx_event *event, int timeout_ms) {
    /* One more, because the clock drops the fraction of a millisecond. */
    int64_t deadline = timeout_ms > 0 ? eglctx__os_now_ms() + timeout_ms + 1 : 0;
    if (take_event(desktop, queue, event, false) == QUEUE_GAVE_EVENT)
        return true;
    eglctx__queue_rearm_fd(queue);
    for (;;) {
        int until_pump = ms_until(pump_desktop(desktop));
        enum queue_status status = take_event(desktop, queue, event, timeout_ms != 0);
        if (status == QUEUE_GAVE_EVENT)
            return true;
        if (until_pump == 0)
            continue;
        int left = timeout_ms == 0 ? 0 : ms_until(deadline);
        if (status == QUEUE_IS_FINISHED || left == 0) {
            eglctx__queue_set_alarm(queue, until_pump);
            return false;
        }
        eglctx__queue_sleep(queue, shorter_timeout(left, until_pump));
    }
}

/* It takes no lock, for the sake of eglctx_wake. */
static eglctx_result find_queue(const eglctx_context *context, struct eglctx__event_queue **out) {
    eglctx_result result = eglctx__guard(context, EGLCTX_USES_CONTEXT);
    if (result)
        return result;
    const struct eglctx__context_windows *windows = context->windows;
    if (!windows)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "the context has no EGLCTX_SURFACE_WINDOW");
    *out = windows->queue;
    return EGLCTX_OK;
}

bool eglctx_poll_event(eglctx_context *context, eglctx_event *event, int timeout_ms) {
    if (!event) {
        eglctx__fail_null("event");
        return false;
    }
    struct eglctx__event_queue *queue = NULL;
    if (find_queue(context, &queue))
        return false;
    if (!wait_for_event(context->display->connection->desktop, queue, event, timeout_ms))
        return false;
    /* Otherwise the current thread takes on the size at its next swap or bind. */
    if (event->type == EGLCTX_EVENT_RESIZE && eglctx__is_current(context)) {
        struct eglctx__surface *surface = eglctx__hold_open_surface(event->surface);
        if (surface)
            (void)eglctx__ready_next_frame(surface);
        eglctx__release_surface(surface);
    }
    return true;
}

eglctx_result eglctx_wake(eglctx_context *context) {
    struct eglctx__event_queue *queue = NULL;
    eglctx_result result = find_queue(context, &queue);
    if (queue)
        eglctx__queue_wake(queue);
    return result;
}

int eglctx_get_event_fd(eglctx_context *context) {
    struct eglctx__event_queue *queue = NULL;
    if (find_queue(context, &queue))
        return -1;
    struct eglctx__connection *connection = context->display->connection;
    eglctx__os_lock(&connection->state_lock);
    int fd = eglctx__queue_export_fd(queue);
    eglctx__os_unlock(&connection->state_lock);
    return fd;
}
