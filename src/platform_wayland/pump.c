#include "platform_wayland/pump.h"

#include "base/build_config.h"
#include "platform_wayland/cursor.h"
#include "platform_wayland/dispatch.h"
#include "platform_wayland/keyboard.h"

bool eglctx__wayland_pump(struct eglctx__connection *base) {
    struct wayland_connection *connection = (struct wayland_connection *)base;
    if (base->borrowed)
        return false;
    /* Events that the driver has already read are dispatched first, and then the socket is read. */
    WL.display_dispatch_pending(connection->display);
    (void)eglctx__wayland_dispatch(connection, NULL, 0);
#if EGLCTX_INPUT
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        eglctx__wayland_repeat_key(&connection->seats[i]);
        eglctx__wayland_rescale_cursor(&connection->seats[i]);
    }
#endif
    return false;
}
