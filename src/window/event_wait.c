#include "window/event_wait.h"

#include "window/connection.h"
#include "window/event_queue.h"
#include "window/settle.h"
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
        eglctx__queue_watch(queue);
    eglctx__os_unlock(&connection->state_lock);
    return status;
}

/* When to pump again though nothing arrives: `now` if the platform left some, or 0 for never. */
static int64_t pump_connection(struct eglctx__connection *connection) {
    const struct eglctx__platform *platform = connection->platform;
    eglctx__connection_enter(connection);
    bool has_more = eglctx__pump(connection);
    int64_t again_at = has_more ? eglctx__os_now_ms() : connection->pump_again_at;
    if (platform->serve_thread && !has_more)
        again_at = platform->serve_thread(connection);
    eglctx__connection_leave(connection);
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

bool eglctx__wait_for_event(struct eglctx__connection *connection,
                            struct eglctx__event_queue *queue, eglctx_event *event,
                            int timeout_ms) {
    /* One more, because the clock drops the fraction of a millisecond. */
    int64_t deadline = timeout_ms > 0 ? eglctx__os_now_ms() + timeout_ms + 1 : 0;
    if (take_event(connection, queue, event, false) == QUEUE_GAVE_EVENT)
        return true;
    eglctx__queue_rearm_fd(queue);
    for (;;) {
        int until_pump = ms_until(pump_connection(connection));
        enum queue_status status = take_event(connection, queue, event, timeout_ms != 0);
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
