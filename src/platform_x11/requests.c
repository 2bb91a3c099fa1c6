#include "platform_x11/requests.h"

#include <string.h>

#include "window/window_state.h"

static void set_property(const struct x11_window *window, xcb_atom_t name, xcb_atom_t type,
                         uint8_t bits, size_t count, const void *data) {
    XCB.change_property(x11_connection_of(window)->xcb, XCB_PROP_MODE_REPLACE, window->id, name,
                        type, bits, (uint32_t)count, data);
}

static void send_to_window_manager(const struct x11_connection *connection, const void *event,
                                   size_t size) {
    char wire[32] = {0};
    memcpy(wire, event, size);
    XCB.send_event(connection->xcb, 0, connection->screen->root,
                   XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT | XCB_EVENT_MASK_SUBSTRUCTURE_NOTIFY, wire);
}

int eglctx__x11_to_pixels(const struct x11_window *window, int units) {
    int pixels = eglctx__round_size((float)units * x11_connection_of(window)->scale);
    return pixels < INT16_MAX ? pixels : INT16_MAX;
}

static void send_class(const struct x11_window *window) {
    char names[2 * sizeof window->base.app_id]; /* the instance, then the class */
    size_t size = strlen(window->base.app_id) + 1;
    memcpy(names, window->base.app_id, size);
    memcpy(names + size, window->base.app_id, size);
    set_property(window, XCB_ATOM_WM_CLASS, XCB_ATOM_STRING, 8, 2 * size, names);
}

void eglctx__x11_send_identity(const struct x11_window *window) {
    enum { HINTS_FLAGS, HINTS_INPUT, HINTS_COUNT = 9 }; /* the ICCCM's WM_HINTS */
    enum { HAS_INPUT_HINT = 1 };
    const xcb_atom_t *atoms = x11_connection_of(window)->atoms;
    const uint32_t hints[HINTS_COUNT] = {[HINTS_FLAGS] = HAS_INPUT_HINT, [HINTS_INPUT] = true};
    if (*window->base.app_id)
        send_class(window);
    set_property(window, XCB_ATOM_WM_HINTS, XCB_ATOM_WM_HINTS, 32, HINTS_COUNT, hints);
    set_property(window, atoms[ATOM_WM_PROTOCOLS], XCB_ATOM_ATOM, 32, 1,
                 &atoms[ATOM_WM_DELETE_WINDOW]);
}

void eglctx__x11_send_title(const struct x11_window *window) {
    const xcb_atom_t *atoms = x11_connection_of(window)->atoms;
    const char *title = window->base.title;
    set_property(window, atoms[ATOM_NET_WM_NAME], atoms[ATOM_UTF8_STRING], 8, strlen(title), title);
    set_property(window, XCB_ATOM_WM_NAME, atoms[ATOM_UTF8_STRING], 8, strlen(title), title);
}

/* Window managers refuse fullscreen to a window with a fixed size. */
void eglctx__x11_send_size_limits(const struct x11_window *window) {
    /* The ICCCM's WM_SIZE_HINTS. */
    enum { LIMITS_FLAGS, MIN_WIDTH = 5, MIN_HEIGHT, MAX_WIDTH, MAX_HEIGHT, LIMITS_COUNT = 18 };
    enum { HAS_MIN_SIZE = 16, HAS_MAX_SIZE = 32 };
    bool is_fixed = !window->base.resizable && !window->base.fullscreen;
    uint32_t width = (uint32_t)eglctx__x11_to_pixels(window, window->base.width);
    uint32_t height = (uint32_t)eglctx__x11_to_pixels(window, window->base.height);
    const uint32_t limits[LIMITS_COUNT] = {
        [LIMITS_FLAGS] = is_fixed ? HAS_MIN_SIZE | HAS_MAX_SIZE : 0,
        [MIN_WIDTH] = width,
        [MIN_HEIGHT] = height,
        [MAX_WIDTH] = width,
        [MAX_HEIGHT] = height,
    };
    set_property(window, XCB_ATOM_WM_NORMAL_HINTS, XCB_ATOM_WM_SIZE_HINTS, 32, LIMITS_COUNT,
                 limits);
}

void eglctx__x11_send_size(const struct x11_window *window) {
    eglctx__x11_send_size_limits(window);
    if (window->is_fullscreen)
        return;
    const uint32_t size[] = {(uint32_t)eglctx__x11_to_pixels(window, window->base.width),
                             (uint32_t)eglctx__x11_to_pixels(window, window->base.height)};
    XCB.configure_window(x11_connection_of(window)->xcb, window->id,
                         XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, size);
}

static void cover_screen(const struct x11_window *window) {
    const struct x11_connection *connection = x11_connection_of(window);
    const uint16_t fields = XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_Y | XCB_CONFIG_WINDOW_WIDTH |
                            XCB_CONFIG_WINDOW_HEIGHT | XCB_CONFIG_WINDOW_STACK_MODE;
    const uint32_t values[] = {0, 0, connection->screen->width_in_pixels,
                               connection->screen->height_in_pixels, XCB_STACK_MODE_ABOVE};
    XCB.configure_window(connection->xcb, window->id, fields, values);
}

static void ask_manager_for_fullscreen(const struct x11_window *window) {
    enum { STATE_REMOVE, STATE_ADD };
    enum { FROM_APPLICATION = 1 };
    const struct x11_connection *connection = x11_connection_of(window);
    xcb_client_message_event_t message = {
        .response_type = XCB_CLIENT_MESSAGE,
        .format = 32,
        .window = window->id,
        .type = connection->atoms[ATOM_NET_WM_STATE],
        .data.data32 = {window->base.fullscreen ? STATE_ADD : STATE_REMOVE,
                        connection->atoms[ATOM_NET_WM_STATE_FULLSCREEN], 0, FROM_APPLICATION},
    };
    send_to_window_manager(connection, &message, sizeof message);
}

void eglctx__x11_send_fullscreen(struct x11_window *window, bool has_manager, bool is_mapped) {
    const xcb_atom_t *atoms = x11_connection_of(window)->atoms;
    bool fullscreen = window->base.fullscreen;
    if (fullscreen)
        eglctx__x11_send_size_limits(window);
    if (!has_manager) {
        window->is_fullscreen = fullscreen;
        if (fullscreen)
            cover_screen(window);
    } else if (is_mapped) {
        ask_manager_for_fullscreen(window);
    } else {
        set_property(window, atoms[ATOM_NET_WM_STATE], XCB_ATOM_ATOM, 32, fullscreen ? 1 : 0,
                     &atoms[ATOM_NET_WM_STATE_FULLSCREEN]);
    }
    if (!fullscreen)
        eglctx__x11_send_size(window);
}

/* The made-up event is how the ICCCM withdraws a window that is iconified. */
void eglctx__x11_send_withdrawal(const struct x11_window *window) {
    const struct x11_connection *connection = x11_connection_of(window);
    xcb_unmap_notify_event_t event = {
        .response_type = XCB_UNMAP_NOTIFY, .event = connection->screen->root, .window = window->id};
    XCB.unmap_window(connection->xcb, window->id);
    send_to_window_manager(connection, &event, sizeof event);
}
