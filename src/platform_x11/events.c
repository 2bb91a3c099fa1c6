#include "x11.h"

#include <stdlib.h>

/* Few enough that the queue has room for all that they turn into. */
#define EVENTS_PER_PUMP 128

struct x11_window *eglctx__x11_find_window(const struct x11_link *link, xcb_window_t id) {
    struct eglctx__window *window = link->base.windows;
    while (window && ((struct x11_window *)window)->id != id)
        window = window->next;
    return id ? (struct x11_window *)window : NULL;
}

static void handle_state_change(struct x11_window *window) {
    const struct x11_link *link = x11_link_of(window);
    xcb_get_property_reply_t *reply =
        eglctx__x11_reply(link, XCB.get_property(link->xcb, 0, window->id, link->atoms[ATOM_STATE],
                                                 XCB_ATOM_ATOM, 0, 64)
                                    .sequence);
    window->is_fullscreen = false;
    for (uint32_t i = 0; reply && reply->format == 32 && i < reply->value_len; i++)
        window->is_fullscreen |=
            ((const xcb_atom_t *)(reply + 1))[i] == link->atoms[ATOM_FULLSCREEN];
    free(reply);
    eglctx__x11_report_size(window);
}

/* Windows keep their size in window units. */
static void handle_scale_change(struct x11_link *link) {
    float before = link->scale;
    eglctx__x11_read_scale(link);
    for (struct eglctx__window *base = link->base.windows; base && link->scale != before;
         base = base->next) {
        struct x11_window *window = (struct x11_window *)base;
        if (!window->id)
            continue;
        if (base->resizable && !window->is_fullscreen) {
            base->width = eglctx__round_size((float)window->pixel_width / before);
            base->height = eglctx__round_size((float)window->pixel_height / before);
        }
        (void)eglctx__x11_change(base, EGLCTX_CHANGE_SIZE);
        eglctx__x11_report_size(window);
    }
}

static void handle_focus(struct x11_window *window, bool focused) {
    window->focused = focused;
    eglctx__report_focus(&window->base, focused);
#if EGLCTX_INPUT
    if (window->base.cursor == EGLCTX_CURSOR_LOCKED)
        eglctx__x11_apply_cursor(window);
#endif
}

union x11_event {
    xcb_generic_event_t any;
    xcb_configure_notify_event_t configure;
    xcb_client_message_event_t message;
    xcb_property_notify_event_t property;
    xcb_focus_in_event_t focus;
};

static void handle_window_event(struct x11_window *window, int type, const union x11_event *event) {
    const xcb_atom_t *atoms = x11_link_of(window)->atoms;
    if (type == XCB_CONFIGURE_NOTIFY) {
        window->pixel_width = event->configure.width;
        window->pixel_height = event->configure.height;
        eglctx__x11_report_size(window);
    } else if (type == XCB_EXPOSE) {
        window->exposed = true;
        eglctx__report(&window->base, EGLCTX_EVENT_REDRAW);
    } else if (type == XCB_DESTROY_NOTIFY) {
        eglctx__report_window_lost(&window->base);
    } else if (type == XCB_CLIENT_MESSAGE) {
        if (event->message.type == atoms[ATOM_PROTOCOLS] &&
            event->message.data.data32[0] == atoms[ATOM_DELETE])
            eglctx__report(&window->base, EGLCTX_EVENT_CLOSE);
    } else if (type == XCB_PROPERTY_NOTIFY) {
        if (event->property.atom == atoms[ATOM_STATE])
            handle_state_change(window);
    } else if (event->focus.detail != XCB_NOTIFY_DETAIL_INFERIOR) {
        handle_focus(window, type == XCB_FOCUS_IN); /* a keyboard grab takes the key-ups too */
    }
}

static void handle_x11_event(struct x11_link *link, const union x11_event *event) {
    int type = event->any.response_type & 0x7f;
    switch (type) {
    case XCB_PROPERTY_NOTIFY:
        if (event->property.atom == XCB_ATOM_RESOURCE_MANAGER)
            handle_scale_change(link);
        break;
    case XCB_CONFIGURE_NOTIFY:
    case XCB_EXPOSE:
    case XCB_DESTROY_NOTIFY:
    case XCB_CLIENT_MESSAGE:
    case XCB_FOCUS_IN:
    case XCB_FOCUS_OUT:
        break;
    default:
#if EGLCTX_INPUT
        eglctx__x11_handle_input(link, &event->any);
#endif
        return;
    }
    /* All of these have their window in the same place. */
    struct x11_window *window = eglctx__x11_find_window(link, event->focus.event);
    if (window)
        handle_window_event(window, type, event);
}

bool eglctx__x11_pump(struct eglctx__link *base) {
    struct x11_link *link = (struct x11_link *)base;
    int handled = 0;
    for (void *event; handled < EVENTS_PER_PUMP && (event = XCB.poll_for_event(link->xcb));
         handled++) {
        handle_x11_event(link, event);
        free(event);
    }
    return handled == EVENTS_PER_PUMP;
}
