#include "window/x11/libxcb.h"

#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>

#include "platform_x11/x11.h"

struct eglctx__libxcb eglctx__libxcb;

eglctx_result eglctx__xcb_load(void) {
    static const char *const names[] = {EGLCTX_XCB(EGLCTX_IMPORT_NAME) NULL};
    return eglctx__import("libxcb.so.1", names, &XCB);
}

bool eglctx__xcb_holds(const void *reply, const void *end) {
    enum { HEADER_SIZE = 32 };
    size_t size = HEADER_SIZE + 4 * (size_t)((const xcb_generic_reply_t *)reply)->length;
    return (size_t)((const char *)end - (const char *)reply) <= size;
}

xcb_get_property_reply_t *eglctx__xcb_read_words(xcb_connection_t *xcb, xcb_window_t window,
                                                 xcb_atom_t name, uint32_t most) {
    xcb_get_property_cookie_t cookie =
        XCB.get_property(xcb, 0, window, name, XCB_ATOM_ANY, 0, most);
    xcb_get_property_reply_t *reply = eglctx__xcb_reply(xcb, cookie.sequence);
    if (reply && reply->format == 32)
        return reply;
    free(reply);
    return NULL;
}

bool eglctx__xcb_has_word(const xcb_get_property_reply_t *reply, uint32_t word) {
    if (!reply)
        return false;
    const uint32_t *words = (const uint32_t *)(reply + 1);
    for (uint32_t i = 0; i < reply->value_len; i++) {
        if (words[i] == word)
            return true;
    }
    return false;
}

xcb_point_t eglctx__xcb_origin(xcb_connection_t *xcb, xcb_window_t window, xcb_window_t root) {
    xcb_translate_coordinates_cookie_t cookie = XCB.translate_coordinates(xcb, window, root, 0, 0);
    xcb_translate_coordinates_reply_t *reply = eglctx__xcb_reply(xcb, cookie.sequence);
    xcb_point_t origin = {0, 0};
    if (reply)
        origin = (xcb_point_t){reply->dst_x, reply->dst_y};
    free(reply);
    return origin;
}

void eglctx__xcb_send_event(xcb_connection_t *xcb, xcb_window_t window, uint32_t mask,
                            const void *event, size_t size) {
    char wire[32] = {0};
    memcpy(wire, event, size);
    XCB.send_event(xcb, 0, window, mask, wire);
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

xcb_window_t eglctx__xcb_owner(xcb_connection_t *xcb, xcb_atom_t selection) {
    xcb_get_selection_owner_cookie_t cookie = XCB.get_selection_owner(xcb, selection);
    xcb_get_selection_owner_reply_t *reply = eglctx__xcb_reply(xcb, cookie.sequence);
    xcb_window_t owner = reply ? reply->owner : XCB_NONE;
    free(reply);
    return owner;
}
