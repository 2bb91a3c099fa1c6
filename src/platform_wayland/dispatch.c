#include "platform_wayland/dispatch.h"

#include <errno.h>
#include <poll.h>

#include "base/error.h"
#include "window/window_state.h"

#define ANSWER_TIMEOUT_MS 10000
#define ANSWER_POLL_MS 100

/* Does not read if the queue has events already. */
static void read_socket(struct wl_display *display, struct wl_event_queue *queue, int timeout_ms) {
    int has_events =
        queue ? WL.display_prepare_read_queue(display, queue) : WL.display_prepare_read(display);
    if (has_events)
        return;
    struct pollfd socket = {.fd = WL.display_get_fd(display), .events = POLLIN};
    if (WL.display_flush(display) < 0 && errno == EAGAIN)
        socket.events |= POLLOUT;
    if (poll(&socket, 1, timeout_ms) > 0 && socket.revents & ~POLLOUT)
        WL.display_read_events(display);
    else
        WL.display_cancel_read(display);
}

bool eglctx__wayland_dispatch(struct wayland_connection *connection, struct wl_event_queue *queue,
                              int timeout_ms) {
    struct wl_display *display = connection->display;
    read_socket(display, queue, timeout_ms);
    int dispatched = queue ? WL.display_dispatch_queue_pending(display, queue)
                           : WL.display_dispatch_pending(display);
    if (dispatched < 0) {
        eglctx__report_connection_lost(&connection->base);
        return false;
    }
    if (dispatched > 0)
        WL.display_flush(display); /* what the listeners answered */
    return true;
}

eglctx_result eglctx__wayland_wait_until(struct wayland_connection *connection,
                                         const bool *condition) {
    int64_t deadline = eglctx__os_now_ms() + ANSWER_TIMEOUT_MS;
    while (!*condition) {
        bool is_alive = eglctx__wayland_dispatch(connection, NULL, ANSWER_POLL_MS);
        if (!is_alive || eglctx__os_now_ms() > deadline)
            return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the compositor does not answer");
    }
    return EGLCTX_OK;
}
