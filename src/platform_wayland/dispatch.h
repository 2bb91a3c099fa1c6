/* Reading the socket, by libwayland's rules for sharing it with the driver and the host. */
#ifndef EGLCTX_WAYLAND_DISPATCH_H
#define EGLCTX_WAYLAND_DISPATCH_H

#include "platform_wayland/objects.h"

/* Waits up to the timeout for events of a queue, or with NULL of the default one. False if the
 * connection has died. */
bool eglctx__wayland_dispatch(struct wayland_connection *connection, struct wl_event_queue *queue,
                              int timeout_ms);

/* Dispatches until a listener sets *condition. DISCONNECTED if the compositor never answers. */
eglctx_result eglctx__wayland_wait_until(struct wayland_connection *connection,
                                         const bool *condition);

/* DISCONNECTED likewise, where libwayland's own would wait for ever. */
eglctx_result eglctx__wayland_round_trip(struct wayland_connection *connection);

#endif
