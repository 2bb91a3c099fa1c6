#include "window/event_wait.h"

#include "window/connection.h"
#include "window/event_queue.h"
#include "window/window_events.h"

enum queue_status {
    QUEUE_GAVE_EVENT,
    QUEUE_IS_EMPTY,
    QUEUE_IS_FINISHED /* empty, with no window or no server that could change that */
};

static enum queue_status take_event(struct eglctx__connection *connection,
                                    struct eglctx__event_queue *queue, eglctx_event *event,
                                    bool may_sleep) {
    enum queue_status status = QUEUE_IS_FINISHED;
    eglctx__os_lock(&connection->state_lock);
    for (struct eglctx__window *window = connection->windows; window; window = window->next) {
        if (window->queue != queue)
            continue;
        eglctx__send_pending_events(window);
        if (!connection->lost)
            status = QUEUE_IS_EMPTY;
    }
    if (eglctx__queue_pop(queue, event))
        status = QUEUE_GAVE_EVENT;
    else if (may_sleep)
        (void)eglctx__queue_watch(queue);
    eglctx__os_unlock(&connection->state_lock);
    return status;
}

/* True if the platform left some for later. */
static bool pump_connection(struct eglctx__connection *connection) {
    if (!connection->platform->pump)
        return false;
    eglctx__connection_enter(connection);
    bool has_more = connection->platform->pump(connection);
    eglctx__connection_leave(connection);
    return has_more;
}

/* -1 for ever, as `timeout_ms` has it. */
static int time_left_ms(int timeout_ms, int64_t deadline) {
    if (timeout_ms <= 0)
        return timeout_ms;
    int64_t left = deadline - eglctx__os_now_ms();
    if (left > INT32_MAX)
        return INT32_MAX;
    return left > 0 ? (int)left : 0;
}

bool eglctx__wait_for_event(struct eglctx__connection *connection,
                            struct eglctx__event_queue *queue, eglctx_event *event,
                            int timeout_ms) {
    /* One more, because the clock drops the fraction of a millisecond. */
    int64_t deadline = timeout_ms > 0 ? eglctx__os_now_ms() + timeout_ms + 1 : 0;
    if (take_event(connection, queue, event, false) == QUEUE_GAVE_EVENT)
        return true;
    for (;;) {
        bool has_more = pump_connection(connection);
        enum queue_status status = take_event(connection, queue, event, timeout_ms != 0);
        if (status == QUEUE_GAVE_EVENT)
            return true;
        if (has_more)
            continue;
        int left = time_left_ms(timeout_ms, deadline);
        if (status == QUEUE_IS_FINISHED || left == 0)
            return false;
        eglctx__queue_sleep(queue, left);
    }
}
