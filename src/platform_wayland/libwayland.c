#include "platform_wayland/libwayland.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>

#include "base/error.h"
#include "platform_wayland/wayland.h"

struct eglctx__libwayland eglctx__libwayland;

const struct wl_interface *eglctx__wl_registry, *eglctx__wl_callback, *eglctx__wl_compositor,
    *eglctx__wl_surface, *eglctx__wl_region, *eglctx__wl_output, *eglctx__wl_seat,
    *eglctx__wl_keyboard, *eglctx__wl_pointer, *eglctx__wl_shm, *eglctx__wl_data_device_manager,
    *eglctx__wl_data_device, *eglctx__wl_data_source, *eglctx__wl_shm_pool, *eglctx__wl_buffer;

#define WL_INTERFACE(name)                                                                         \
    { {"wl_" #name "_interface", NULL}, &eglctx__wl_##name }

eglctx_result eglctx__wayland_load(void) {
    static const char library[] = "libwayland-client.so.0";
    static const char *const functions[] = {EGLCTX_WL(EGLCTX_IMPORT_NAME) NULL};
    static const struct {
        const char *names[2];
        const struct wl_interface **pointer;
    } interfaces[] = {
        WL_INTERFACE(registry),
        WL_INTERFACE(callback),
        WL_INTERFACE(compositor),
        WL_INTERFACE(surface),
        WL_INTERFACE(region),
        WL_INTERFACE(output),
        WL_INTERFACE(seat),
        WL_INTERFACE(keyboard),
        WL_INTERFACE(pointer),
        WL_INTERFACE(shm),
        WL_INTERFACE(data_device_manager),
        WL_INTERFACE(data_device),
        WL_INTERFACE(data_source),
        WL_INTERFACE(shm_pool),
        WL_INTERFACE(buffer),
    };

    for (size_t i = 0; i < EGLCTX_COUNT(interfaces); i++) {
        eglctx_result result = eglctx__import(library, interfaces[i].names, interfaces[i].pointer);
        if (result)
            return result;
    }
    return eglctx__import(library, functions, &WL);
}

void eglctx__wayland_forget(void *proxy) {
    if (proxy)
        WL.proxy_destroy(proxy);
}

/* ---- Reading events ---- */

/* A compositor gives up on a client whose socket is full, which takes a few kilobytes of input. It
 * hangs up only at the client's next request, and so a few reads after the backlog. */
static void note_backlog(struct eglctx__connection *base, int socket) {
    enum { BACKLOG_BYTES = 4096, READS_UNTIL_HANG_UP = 4 };
    struct wayland_connection *connection = (struct wayland_connection *)base;
    int unread = 0;
    if (ioctl(socket, FIONREAD, &unread) == 0 && unread >= BACKLOG_BYTES)
        connection->reads_near_backlog = READS_UNTIL_HANG_UP;
    else if (unread > 0 && connection->reads_near_backlog > 0)
        EGLCTX_ATOMIC_ADD(connection->reads_near_backlog, -1);
}

/* Does not read if the queue has events already. */
static void read_socket(struct eglctx__connection *connection, struct wl_event_queue *queue,
                        int timeout_ms) {
    struct wl_display *display = connection->native;
    int has_events =
        queue ? WL.display_prepare_read_queue(display, queue) : WL.display_prepare_read(display);
    if (has_events)
        return;
    struct pollfd socket = {.fd = WL.display_get_fd(display), .events = POLLIN};
    if (WL.display_flush(display) < 0 && errno == EAGAIN)
        socket.events |= POLLOUT;
    bool unlocks = !queue && timeout_ms > 0;
    if (unlocks)
        eglctx__connection_unlock(connection);
    if (poll(&socket, 1, timeout_ms) > 0 && socket.revents & ~POLLOUT) {
        note_backlog(connection, socket.fd);
        WL.display_read_events(display);
    } else {
        WL.display_cancel_read(display);
    }
    if (unlocks)
        eglctx__connection_lock(connection);
}

bool eglctx__wayland_dispatch(struct eglctx__connection *connection, struct wl_event_queue *queue,
                              int timeout_ms) {
    struct wl_display *display = connection->native;
    read_socket(connection, queue, timeout_ms);
    int dispatched = queue ? WL.display_dispatch_queue_pending(display, queue)
                           : WL.display_dispatch_pending(display);
    if (dispatched < 0) {
        eglctx__report_connection_lost(connection);
        return false;
    }
    if (dispatched > 0)
        WL.display_flush(display); /* what the listeners answered */
    return true;
}

bool eglctx__wayland_dispatch_until(struct eglctx__connection *connection,
                                    struct wl_event_queue *queue, int64_t deadline) {
    enum { LONGEST_SLEEP_MS = 100 }; /* another thread may dispatch the default queue meanwhile */
    int64_t left = deadline - eglctx__os_now_ms();
    if (left > 0)
        return eglctx__wayland_dispatch(connection, queue,
                                        left < LONGEST_SLEEP_MS ? (int)left : LONGEST_SLEEP_MS);
    struct pollfd socket = {.fd = WL.display_get_fd(connection->native), .events = POLLIN};
    return eglctx__wayland_dispatch(connection, queue, 0) && poll(&socket, 1, 0) > 0;
}

eglctx_result eglctx__wayland_explain_loss(const struct eglctx__connection *connection) {
    const struct wl_interface *interface = NULL;
    uint32_t id = 0;
    int error = WL.display_get_error(connection->native);
    uint32_t code = WL.display_get_protocol_error(connection->native, &interface, &id);
    if (error == EPROTO || interface)
        return eglctx__fail(
            EGLCTX_ERROR_DISCONNECTED,
            "the compositor ended the connection for a protocol error (code %u on %s@%u); "
            "run with WAYLAND_DEBUG=1 to see the request that it refused",
            code, interface ? interface->name : "a destroyed object", id);
    if (((const struct wayland_connection *)connection)->reads_near_backlog > 0)
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED,
                            "the compositor hung up, because the program left its events unread "
                            "for too long; poll for events during a long load or a slow frame");
    return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the connection to the compositor is gone (%s)",
                        strerror(error));
}

eglctx_result eglctx__wayland_wait_until(struct eglctx__connection *connection,
                                         struct wl_event_queue *queue, const bool *condition) {
    enum { ANSWER_TIMEOUT_MS = 10000 };
    int64_t deadline = eglctx__os_now_ms() + ANSWER_TIMEOUT_MS;
    bool may_wait = true;
    while (may_wait && !*condition)
        may_wait = eglctx__wayland_dispatch_until(connection, queue, deadline);
    if (WL.display_get_error(connection->native))
        return eglctx__wayland_explain_loss(connection);
    if (!*condition)
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the Wayland compositor does not answer");
    return EGLCTX_OK;
}

static void on_round_trip(void *is_done, struct wl_callback *callback EGLCTX_UNUSED,
                          uint32_t serial EGLCTX_UNUSED) {
    *(bool *)is_done = true;
}

eglctx_result eglctx__wayland_round_trip(struct eglctx__connection *connection,
                                         struct wl_event_queue *queue) {
    static const struct wl_callback_listener listener = {on_round_trip};
    struct wl_display *display = WL.proxy_create_wrapper(connection->native);
    if (!display)
        return eglctx__fail_out_of_memory();
    WL.proxy_set_queue((struct wl_proxy *)display, queue);
    struct wl_callback *callback = wl_display_sync(display);
    WL.proxy_wrapper_destroy(display);
    if (!callback)
        return eglctx__fail_out_of_memory();
    bool is_done = false;
    wl_callback_add_listener(callback, &listener, &is_done);
    eglctx_result result = eglctx__wayland_wait_until(connection, queue, &is_done);
    wl_callback_destroy(callback);
    return result;
}
