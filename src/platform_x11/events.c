#include "platform_x11/events.h"

#include <stdlib.h>

#include "base/build_config.h"
#include "platform_x11/desktop.h"
#include "platform_x11/keyboard.h"
#include "platform_x11/pointer.h"
#include "platform_x11/requests.h"
#include "window/input.h"
#include "window/window_state.h"

/* Few enough that the queue has room for all that they turn into. */
#define EVENTS_PER_PUMP 128
#define SENT_EVENT_BIT 0x80 /* in an event's type: a client made it */
#define MOST_WINDOW_STATES 64

union x11_event {
    xcb_generic_event_t any;
    xcb_configure_notify_event_t configure;
    xcb_client_message_event_t message;
    xcb_property_notify_event_t property;
    xcb_focus_in_event_t focus;
    xcb_key_press_event_t input; /* keys, buttons, motion and entering agree as far as `state` */
    xcb_motion_notify_event_t motion;
};

void eglctx__x11_report_size(struct x11_window *window) {
    eglctx__report_pixels(&window->base, window->pixel_width, window->pixel_height,
                          x11_connection_of(window)->scale, window->is_fullscreen);
}

static bool has_fullscreen_state(const struct x11_window *window) {
    const struct x11_connection *connection = x11_connection_of(window);
    xcb_get_property_cookie_t cookie =
        XCB.get_property(connection->xcb, 0, window->id, connection->atoms[ATOM_NET_WM_STATE],
                         XCB_ATOM_ATOM, 0, MOST_WINDOW_STATES);
    xcb_get_property_reply_t *reply = eglctx__xcb_reply(connection->xcb, cookie.sequence);
    bool found = false;
    if (reply && reply->format == 32) {
        const xcb_atom_t *states = (const xcb_atom_t *)(reply + 1);
        for (uint32_t i = 0; i < reply->value_len; i++)
            found |= states[i] == connection->atoms[ATOM_NET_WM_STATE_FULLSCREEN];
    }
    free(reply);
    return found;
}

/* Windows keep their size in window units. */
static void handle_scale_change(struct x11_connection *connection) {
    float old_scale = connection->scale;
    connection->scale = eglctx__x11_read_scale(connection);
    if (connection->scale == old_scale)
        return;
    for (struct eglctx__window *base = connection->base.windows; base; base = base->next) {
        struct x11_window *window = (struct x11_window *)base;
        if (!window->id)
            continue;
        if (base->resizable && !window->is_fullscreen) {
            base->width = eglctx__round_size((float)window->pixel_width / old_scale);
            base->height = eglctx__round_size((float)window->pixel_height / old_scale);
        }
        eglctx__x11_send_size(window);
        eglctx__x11_report_size(window);
    }
    XCB.flush(connection->xcb);
}

/* A keyboard grab counts too, because it takes the key-ups. */
static void handle_focus(struct x11_window *window, const xcb_focus_in_event_t *event,
                         bool focused) {
    if (event->detail == XCB_NOTIFY_DETAIL_INFERIOR)
        return;
    window->is_focused = focused;
    eglctx__report_focus(&window->base, focused);
#if EGLCTX_INPUT
    if (window->base.cursor == EGLCTX_CURSOR_LOCKED)
        eglctx__x11_apply_cursor(window);
#endif
}

static void handle_window_event(struct x11_connection *connection, int type,
                                const union x11_event *event) {
    /* All of these have their window in the same place. */
    struct x11_window *window = x11_find_window(connection, event->focus.event);
    if (!window)
        return;
    switch (type) {
    case XCB_CONFIGURE_NOTIFY:
        window->pixel_width = event->configure.width;
        window->pixel_height = event->configure.height;
        eglctx__x11_report_size(window);
        break;
    case XCB_EXPOSE:
        window->is_exposed = true;
        eglctx__report_redraw(&window->base);
        break;
    case XCB_DESTROY_NOTIFY:
        eglctx__report_window_lost(&window->base);
        break;
    case XCB_CLIENT_MESSAGE:
        if (event->message.type == connection->atoms[ATOM_WM_PROTOCOLS] &&
            event->message.data.data32[0] == connection->atoms[ATOM_WM_DELETE_WINDOW])
            eglctx__report_close(&window->base);
        break;
    case XCB_PROPERTY_NOTIFY:
        if (event->property.atom == connection->atoms[ATOM_NET_WM_STATE]) {
            window->is_fullscreen = has_fullscreen_state(window);
            eglctx__x11_report_size(window);
        }
        break;
    case XCB_FOCUS_IN:
    case XCB_FOCUS_OUT:
        handle_focus(window, &event->focus, type == XCB_FOCUS_IN);
        break;
    default:
        break;
    }
}

#if EGLCTX_INPUT
static void handle_input_event(struct x11_connection *connection, int type,
                               const union x11_event *event) {
    if (connection->xkb_event && type == connection->xkb_event)
        eglctx__keyboard_set_keymap(&connection->keyboard, NULL); /* read again at the next key */
    if (type < XCB_KEY_PRESS || type > XCB_ENTER_NOTIFY)
        return;
    struct x11_window *window = x11_find_window(connection, event->input.event);
    if (!window)
        return;
    eglctx__input_modifiers(&window->base, eglctx__modifiers_from_mask(event->input.state));
    if (type == XCB_KEY_PRESS || type == XCB_KEY_RELEASE)
        eglctx__x11_handle_key(window, &event->input, type == XCB_KEY_PRESS);
    else if (type == XCB_BUTTON_PRESS || type == XCB_BUTTON_RELEASE)
        eglctx__x11_handle_button(window, event->input.detail, type == XCB_BUTTON_PRESS);
    else
        eglctx__x11_handle_motion(window, &event->motion, type == XCB_MOTION_NOTIFY);
}
#endif

static void handle_x11_event(struct x11_connection *connection, const union x11_event *event) {
    int type = event->any.response_type & ~SENT_EVENT_BIT;
    if (type == XCB_PROPERTY_NOTIFY && event->property.atom == XCB_ATOM_RESOURCE_MANAGER)
        handle_scale_change(connection);
    handle_window_event(connection, type, event);
#if EGLCTX_INPUT
    handle_input_event(connection, type, event);
#endif
}

bool eglctx__x11_pump(struct eglctx__connection *base) {
    struct x11_connection *connection = (struct x11_connection *)base;
    for (int i = 0; i < EVENTS_PER_PUMP; i++) {
        void *event = XCB.poll_for_event(connection->xcb);
        if (!event)
            return false;
        handle_x11_event(connection, event);
        free(event);
    }
    return true;
}
