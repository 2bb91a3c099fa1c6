#include "platform_x11/desktop.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

#define PLAIN_DPI 96

void eglctx__x11_request_atoms(struct x11_connection *connection) {
    static const char *const names[ATOM_COUNT] = {
        [ATOM_WM_PROTOCOLS] = "WM_PROTOCOLS",
        [ATOM_WM_DELETE_WINDOW] = "WM_DELETE_WINDOW",
        [ATOM_UTF8_STRING] = "UTF8_STRING",
        [ATOM_WM_STATE] = "WM_STATE",
        [ATOM_NET_ACTIVE_WINDOW] = "_NET_ACTIVE_WINDOW",
        [ATOM_NET_FRAME_EXTENTS] = "_NET_FRAME_EXTENTS",
        [ATOM_NET_WM_PID] = "_NET_WM_PID",
        [ATOM_NET_WM_PING] = "_NET_WM_PING",
        [ATOM_NET_WM_NAME] = "_NET_WM_NAME",
        [ATOM_NET_WM_STATE] = "_NET_WM_STATE",
        [ATOM_NET_WM_STATE_FULLSCREEN] = "_NET_WM_STATE_FULLSCREEN",
        [ATOM_NET_WM_STATE_MAXIMIZED_VERT] = "_NET_WM_STATE_MAXIMIZED_VERT",
        [ATOM_NET_WM_STATE_MAXIMIZED_HORZ] = "_NET_WM_STATE_MAXIMIZED_HORZ",
        [ATOM_NET_WM_STATE_HIDDEN] = "_NET_WM_STATE_HIDDEN",
    };
    for (int i = 0; i < ATOM_COUNT; i++)
        connection->atom_cookies[i] =
            XCB.intern_atom(connection->xcb, 0, (uint16_t)strlen(names[i]), names[i]);
}

/* 0 unless the line is a sensible "Xft.dpi:". It need not end with a NUL. */
static int parse_dpi_line(const char *line, size_t length) {
    static const char key[] = "Xft.dpi:";
    const size_t key_length = sizeof key - 1;
    if (length <= key_length || memcmp(line, key, key_length) != 0)
        return 0;
    char value[16] = "";
    eglctx__append(value, sizeof value, "%.*s", (int)(length - key_length), line + key_length);
    const char *digits = eglctx__trim(value);
    int dpi = eglctx__read_number(&digits, 10);
    return dpi >= PLAIN_DPI / 4 && dpi <= PLAIN_DPI * 10 ? dpi : 0;
}

static int find_dpi(const char *resources, size_t size) {
    int found = PLAIN_DPI;
    for (size_t start = 0; start < size;) {
        const char *line = resources + start;
        const char *end = memchr(line, '\n', size - start);
        size_t length = end ? (size_t)(end - line) : size - start;
        int dpi = parse_dpi_line(line, length);
        if (dpi)
            found = dpi;
        start += length + 1;
    }
    return found;
}

/* Xft.dpi is what desktops set, and toolkits read, for their scale. */
float eglctx__x11_read_scale(const struct x11_connection *connection) {
    xcb_get_property_cookie_t cookie =
        XCB.get_property(connection->xcb, 0, connection->screen->root, XCB_ATOM_RESOURCE_MANAGER,
                         XCB_ATOM_STRING, 0, 1 << 16);
    xcb_get_property_reply_t *reply = eglctx__xcb_reply(connection->xcb, cookie.sequence);
    if (!reply)
        return 1;
    int dpi = find_dpi((const char *)(reply + 1), reply->value_len);
    free(reply);
    return (float)dpi / PLAIN_DPI;
}

void eglctx__x11_learn_desktop(struct x11_connection *connection) {
    if (connection->scale > 0)
        return;
    const uint32_t events = XCB_EVENT_MASK_PROPERTY_CHANGE;
    XCB.change_window_attributes(connection->xcb, connection->screen->root, XCB_CW_EVENT_MASK,
                                 &events);
    connection->scale = eglctx__x11_read_scale(connection);
    for (int i = 0; i < ATOM_COUNT; i++) {
        xcb_intern_atom_reply_t *reply =
            eglctx__xcb_reply(connection->xcb, connection->atom_cookies[i].sequence);
        connection->atoms[i] = reply ? reply->atom : XCB_NONE;
        free(reply);
    }
}

bool eglctx__x11_has_window_manager(const struct x11_connection *connection) {
    xcb_get_window_attributes_cookie_t cookie =
        XCB.get_window_attributes(connection->xcb, connection->screen->root);
    xcb_get_window_attributes_reply_t *root = eglctx__xcb_reply(connection->xcb, cookie.sequence);
    bool is_redirected = root && root->all_event_masks & XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT;
    free(root);
    return is_redirected;
}
