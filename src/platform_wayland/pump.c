#include "platform_wayland/pump.h"

#include "base/build_config.h"
#include "platform_wayland/cursor.h"
#include "platform_wayland/data_device.h"
#include "platform_wayland/dispatch.h"
#include "platform_wayland/keyboard.h"
#include "platform_wayland/pipes.h"

bool eglctx__wayland_pump(struct eglctx__connection *base) {
    struct wayland_connection *connection = (struct wayland_connection *)base;
    if (base->borrowed)
        return false;
    /* Events that the driver has already read are dispatched first, and then the socket is read. */
    WL.display_dispatch_pending(connection->display);
    (void)eglctx__wayland_dispatch(connection, NULL, 0);
#if EGLCTX_INPUT
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        struct wayland_seat *seat = &connection->seats[i];
        if (!seat->proxy)
            continue;
        eglctx__wayland_repeat_key(seat);
        eglctx__wayland_rescale_cursor(seat);
        eglctx__wayland_feed_drop(seat);
    }
    eglctx__wayland_feed_receiver(connection, &connection->paste);
    eglctx__wayland_feed_readers(connection);
#endif
    return false;
}
