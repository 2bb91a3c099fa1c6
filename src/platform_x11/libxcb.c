#include "platform_x11/libxcb.h"

#include <stdlib.h>

#include "base/error.h"

struct eglctx__libxcb eglctx__libxcb;

eglctx_result eglctx__xcb_load(void) {
    static const char *const names[] = {EGLCTX_XCB(EGLCTX_IMPORT_NAME) NULL};
    return eglctx__import("libxcb.so.1", names, &XCB);
}

void *eglctx__xcb_reply(xcb_connection_t *xcb, unsigned sequence) {
    xcb_generic_error_t *error = NULL; /* taken, so that it never reaches the host's handler */
    void *reply = XCB.wait_for_reply(xcb, sequence, &error);
    free(error);
    return reply;
}

eglctx_result eglctx__xcb_status(xcb_connection_t *xcb) {
    if (XCB.connection_has_error(xcb))
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the connection to the X server is gone");
    return EGLCTX_OK;
}
