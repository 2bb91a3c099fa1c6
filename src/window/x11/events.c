/* From the server's events to a window's state. */
#include <poll.h>
#include <stdlib.h>

#include "window/x11/backend.h"

/* In a flood, a poll returns an event after this many, and leaves the rest for the next poll. */
#define EVENTS_PER_PUMP 128
#define READ_RETRY_MS 2

union x11_event {
    xcb_generic_event_t any;
    xcb_configure_notify_event_t configure;
    xcb_create_notify_event_t create;
    xcb_destroy_notify_event_t destroy;
    xcb_unmap_notify_event_t unmap;
    xcb_visibility_notify_event_t visibility;
    xcb_client_message_event_t message;
    xcb_property_notify_event_t property;
    xcb_focus_in_event_t focus;
    xcb_keymap_notify_event_t key_states;
    xcb_key_press_event_t input; /* keys, buttons, motion and crossing agree as far as `state` */
};

/* Windows keep their size in window units. */
static void handle_scale_change(struct x11_desktop *desktop) {
#if EGLCTX_INPUT
    eglctx__x11_forget_cursors(desktop);
#endif
    float old_scale = desktop->scale;
    desktop->scale = eglctx__x11_read_scale(desktop);
    if (desktop->scale == old_scale)
        return;
    for (struct eglctx__window *base = desktop->base.windows; base; base = base->next) {
        struct x11_window *window = (struct x11_window *)base;
        if (!window->id || base->is_unscaled)
            continue;
        eglctx__model_renew_size(&base->model);
        eglctx__x11_report(window);
    }
}

static void handle_monitor_change(struct x11_desktop *desktop) {
    eglctx__x11_read_monitors(desktop);
    for (struct eglctx__window *base = desktop->base.windows; base; base = base->next) {
        struct x11_window *window = (struct x11_window *)base;
        if (!window->id)
            continue;
        eglctx__x11_locate(window);
        eglctx__x11_report(window);
    }
}

/* A grab of the keyboard, as for a volume key, moves no focus. Only with no window manager do keys
 * go to whatever is under the pointer. */
static void handle_focus(struct x11_window *window, const xcb_focus_in_event_t *event,
                         bool focused) {
    if (event->mode == XCB_NOTIFY_MODE_GRAB || (event->mode == XCB_NOTIFY_MODE_UNGRAB && !focused))
        return;
    if (event->detail == XCB_NOTIFY_DETAIL_INFERIOR)
        return;
    if (event->detail == XCB_NOTIFY_DETAIL_POINTER && window->is_managed)
        return;
    eglctx__report_focus(&window->base, focused);
}

static void handle_message(struct x11_window *window, const xcb_client_message_event_t *message) {
    const xcb_atom_t *atoms = x11_desktop_of(window)->atoms;
    if (message->type != atoms[ATOM_WM_PROTOCOLS])
        return;
    if (message->data.data32[0] == atoms[ATOM_WM_DELETE_WINDOW])
        eglctx__report_close(&window->base);
    else if (message->data.data32[0] == atoms[ATOM_NET_WM_PING])
        eglctx__x11_answer_ping(x11_desktop_of(window), message);
}

/* ANGLE draws in a child that covers our window, and so takes its exposures. */
static void watch_child(struct x11_window *window, xcb_window_t child) {
    xcb_connection_t *xcb = x11_desktop_of(window)->xcb;
    const uint32_t events = XCB_EVENT_MASK_EXPOSURE;
    window->child = child;
    XCB.change_window_attributes(xcb, child, XCB_CW_EVENT_MASK, &events);
    XCB.flush(xcb);
}

static void handle_configure(struct x11_window *window, const xcb_configure_notify_event_t *event) {
    if (event->window != window->id)
        return;
    struct eglctx__size pixels = {event->width, event->height};
    if (window->is_managed && !eglctx__is_same_size(pixels, window->pixels))
        eglctx__x11_read_states(window); /* the event for the state may come second */
    window->pixels = pixels;
    eglctx__x11_locate(window);
    eglctx__x11_report(window);
#if EGLCTX_INPUT
    eglctx__x11_renew_lock(window);
#endif
}

static void handle_exposure(struct x11_window *window) {
    if (!window->is_exposed)
        eglctx__x11_hold_first_fullscreen(window);
    window->is_exposed = true;
    eglctx__report_redraw(&window->base);
}

static void handle_property(struct x11_window *window, xcb_atom_t name) {
    const xcb_atom_t *atoms = x11_desktop_of(window)->atoms;
    if (name == atoms[ATOM_NET_WM_STATE]) {
        eglctx__x11_read_states(window);
        eglctx__x11_report(window);
    }
    /* After fullscreen, mutter 48 gives the title bar back late, and takes it out of our size. */
    if (name == atoms[ATOM_NET_FRAME_EXTENTS] && window->has_been_fullscreen &&
        eglctx__x11_has_late_frame(window))
        eglctx__model_renew_size(&window->base.model);
}

static void handle_window_event(struct x11_desktop *desktop, int type,
                                const union x11_event *event) {
    /* All of these have their window in the same place. */
    struct x11_window *window = x11_find_window(desktop, event->focus.event);
    if (!window)
        return;
    switch (type) {
    case XCB_CONFIGURE_NOTIFY:
        handle_configure(window, &event->configure);
        break;
    case XCB_EXPOSE:
        handle_exposure(window);
        break;
    case XCB_VISIBILITY_NOTIFY:
        eglctx__report_obscured(&window->base,
                                event->visibility.state == XCB_VISIBILITY_FULLY_OBSCURED);
        break;
    case XCB_UNMAP_NOTIFY: /* as on a change of workspace */
        if (event->unmap.window == window->id)
            eglctx__report_obscured(&window->base, true);
        break;
    case XCB_CREATE_NOTIFY:
        watch_child(window, event->create.window);
        break;
    case XCB_DESTROY_NOTIFY:
        if (event->destroy.window == window->id)
            eglctx__report_drawable_lost(&window->base.drawable);
        break;
    case XCB_CLIENT_MESSAGE:
        handle_message(window, &event->message);
        break;
    case XCB_PROPERTY_NOTIFY:
        handle_property(window, event->property.atom);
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
static void handle_input_event(struct x11_desktop *desktop, int type,
                               const union x11_event *event) {
    if (type == XCB_MAPPING_NOTIFY || (desktop->xkb_event && type == desktop->xkb_event))
        eglctx__x11_forget_keymap(desktop);
    if (type == XCB_UNMAP_NOTIFY && desktop->lock.window)
        eglctx__x11_renew_lock(desktop->lock.window);
    if (type == XCB_KEYMAP_NOTIFY)
        eglctx__x11_handle_key_states(desktop, &event->key_states);
    if (type < XCB_KEY_PRESS || type > XCB_LEAVE_NOTIFY)
        return;
    struct x11_window *window = x11_find_window(desktop, event->input.event);
    if (!window)
        return;
    eglctx__input_modifiers(&window->base, eglctx__modifiers_from_mask(event->input.state));
    if (type == XCB_KEY_PRESS || type == XCB_KEY_RELEASE)
        eglctx__x11_handle_key(window, &event->input, type == XCB_KEY_PRESS);
    else
        eglctx__x11_handle_pointer(window, type, &event->any);
}
#endif

static void handle_desktop_event(struct x11_desktop *desktop, int type,
                                 const union x11_event *event) {
    const xcb_atom_t *atoms = desktop->atoms;
    if (type == XCB_CLIENT_MESSAGE && event->message.type == atoms[ATOM_MANAGER] &&
        event->message.data.data32[1] == atoms[ATOM_XSETTINGS_OF_SCREEN]) {
        eglctx__x11_watch_settings(desktop);
        handle_scale_change(desktop);
    }
    if (type == XCB_CONFIGURE_NOTIFY && event->configure.window == desktop->screen->root)
        handle_monitor_change(desktop);
    if (type != XCB_PROPERTY_NOTIFY)
        return;
    xcb_atom_t name = event->property.atom;
    desktop->latest_time = event->property.time;
    if (name == XCB_ATOM_RESOURCE_MANAGER || name == atoms[ATOM_XSETTINGS_SETTINGS])
        handle_scale_change(desktop);
    if (name == atoms[ATOM_NET_SUPPORTED])
        eglctx__x11_read_supported_states(desktop);
}

static void handle_x11_event(struct x11_desktop *desktop, const union x11_event *event) {
    int type = x11_type_of(&event->any);
#if EGLCTX_INPUT
    if (eglctx__x11_lock_handles(desktop, &event->any))
        return;
    handle_input_event(desktop, type, event);
    eglctx__x11_serve_clipboard(desktop, &event->any);
    eglctx__x11_feed_paste(desktop, &event->any);
    eglctx__x11_handle_drag(desktop, &event->any);
#endif
    handle_desktop_event(desktop, type, event);
    handle_window_event(desktop, type, event);
}

/* XCB leaves the socket to a thread that waits for a reply, such as a driver's. That thread moves
 * events to the queue without waking us. So the queue comes last, and unread data is looked for
 * again. */
static void *next_x11_event(struct x11_desktop *desktop) {
    void *event = XCB.poll_for_event(desktop->xcb);
    if (event)
        return event;
    struct pollfd socket = {.fd = desktop->base.fd, .events = POLLIN};
    if (poll(&socket, 1, 0) > 0)
        eglctx__pump_again_at(&desktop->base, eglctx__os_now_ms() + READ_RETRY_MS);
    return XCB.poll_for_queued_event(desktop->xcb);
}

bool eglctx__x11_pump(struct eglctx__desktop *base) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    for (int i = 0; i < EVENTS_PER_PUMP; i++) {
        void *event = next_x11_event(desktop);
        if (!event) {
#if EGLCTX_INPUT
            eglctx__x11_keep_lock(desktop);
            eglctx__x11_finish_drop(desktop);
#endif
            return false;
        }
        handle_x11_event(desktop, event);
        free(event);
    }
    return true;
}
