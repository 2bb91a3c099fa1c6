#include "platform_x11/libxcb.h"

#include <stdlib.h>
#include <sys/uio.h>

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

uint8_t eglctx__xcb_opcode(xcb_connection_t *xcb, xcb_extension_t *extension) {
    const xcb_query_extension_reply_t *reply = XCB.get_extension_data(xcb, extension);
    return reply && reply->present ? reply->major_opcode : 0;
}

unsigned eglctx__xcb_send(xcb_connection_t *xcb, xcb_extension_t *extension, uint8_t opcode,
                          void *request, size_t size, bool has_reply) {
    const xcb_protocol_request_t protocol = {
        .count = 1, .ext = extension, .opcode = opcode, .isvoid = !has_reply};
    struct iovec parts[3] = {[2] = {request, size}}; /* XCB wants room for two before ours */
    return XCB.send_request(xcb, has_reply ? XCB_REQUEST_CHECKED : 0, &parts[2], &protocol);
}

eglctx_result eglctx__xcb_status(xcb_connection_t *xcb) {
    if (XCB.connection_has_error(xcb))
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the connection to the X server is gone");
    return EGLCTX_OK;
}
