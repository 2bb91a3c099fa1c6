#include "window/x11/selection.h"

#include <stdlib.h>

#include "platform_x11/x11.h"
#include "window/common/transfer.h"
#include "window/x11/libxcb.h"
#include "window/x11/objects.h"

xcb_window_t eglctx__x11_create_helper(const struct x11_desktop *desktop) {
    const uint32_t events = XCB_EVENT_MASK_PROPERTY_CHANGE;
    xcb_window_t id = XCB.generate_id(desktop->xcb);
    XCB.create_window(desktop->xcb, 0, id, desktop->screen->root, 0, 0, 1, 1, 0,
                      XCB_WINDOW_CLASS_INPUT_ONLY, XCB_COPY_FROM_PARENT, XCB_CW_EVENT_MASK,
                      &events);
    return id;
}

/* Each has a new window, so that a late answer to an earlier one goes nowhere. */
void eglctx__x11_receive(struct x11_desktop *desktop, struct x11_receiver *receiver,
                         xcb_atom_t selection, xcb_atom_t target, xcb_timestamp_t time) {
    if (!receiver->window)
        receiver->window = eglctx__x11_create_helper(desktop);
    receiver->target = target;
    XCB.convert_selection(desktop->xcb, receiver->window, selection, target, selection, time);
    XCB.flush(desktop->xcb);
}

void eglctx__x11_stop_receiving(struct x11_desktop *desktop, struct x11_receiver *receiver) {
    if (receiver->window)
        XCB.destroy_window(desktop->xcb, receiver->window);
    XCB.flush(desktop->xcb);
    *receiver = (struct x11_receiver){0};
}

static void add_latin_1(struct eglctx__transfer *transfer, const uint8_t *bytes, size_t size) {
    char text[4096];
    size_t used = 0;
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] >= 0x80) {
            text[used] = (char)(0xc0 | bytes[i] >> 6);
            used++;
        }
        text[used] = (char)(bytes[i] >= 0x80 ? bytes[i] & 0xbf : bytes[i]);
        used++;
        if (used + 2 > sizeof text || i + 1 == size) {
            eglctx__transfer_add(transfer, text, used);
            used = 0;
        }
    }
}

static void take_value(struct x11_receiver *receiver, const xcb_get_property_reply_t *reply) {
    size_t size = reply->format == 8 ? reply->value_len : 0;
    if (reply->bytes_after > 0)
        eglctx__transfer_refuse_size(receiver->transfer);
    else if (reply->type == XCB_ATOM_STRING && receiver->target == XCB_ATOM_STRING)
        add_latin_1(receiver->transfer, (const uint8_t *)(reply + 1), size);
    else
        eglctx__transfer_add(receiver->transfer, (const char *)(reply + 1), size);
    if (!receiver->is_incremental || size == 0)
        eglctx__transfer_end(receiver->transfer);
}

/* Deleting it asks for the next increment. */
static void take_property(const struct x11_desktop *desktop, struct x11_receiver *receiver,
                          xcb_atom_t property) {
    xcb_get_property_cookie_t cookie = XCB.get_property(desktop->xcb, 1, receiver->window, property,
                                                        XCB_ATOM_ANY, 0, EGLCTX_MOST_TEXT / 4);
    xcb_get_property_reply_t *reply = eglctx__xcb_reply(desktop->xcb, cookie.sequence);
    if (!reply)
        eglctx__transfer_fail(receiver->transfer, EGLCTX_ERROR_SYSTEM,
                              "the X server lost the text");
    else if (reply->type == desktop->atoms[ATOM_INCR])
        receiver->is_incremental = true;
    else if (reply->type != XCB_NONE || !receiver->is_incremental)
        take_value(receiver, reply);
    free(reply);
}

static void handle_answer(struct x11_desktop *desktop, struct x11_receiver *receiver,
                          const xcb_selection_notify_event_t *answer) {
    if (answer->property)
        take_property(desktop, receiver, answer->property);
    else if (receiver->target == desktop->atoms[ATOM_UTF8_STRING]) /* an old program */
        eglctx__x11_receive(desktop, receiver, answer->selection, XCB_ATOM_STRING, answer->time);
    else
        eglctx__transfer_end(receiver->transfer);
}

void eglctx__x11_feed_receiver(struct x11_desktop *desktop, struct x11_receiver *receiver,
                               const xcb_generic_event_t *event) {
    if (!receiver->window || !receiver->transfer->is_running)
        return;
    const xcb_selection_notify_event_t *answer = (const xcb_selection_notify_event_t *)event;
    const xcb_property_notify_event_t *change = (const xcb_property_notify_event_t *)event;
    int type = x11_type_of(event);
    if (type == XCB_SELECTION_NOTIFY && answer->requestor == receiver->window)
        handle_answer(desktop, receiver, answer);
    if (type == XCB_PROPERTY_NOTIFY && change->window == receiver->window &&
        change->state == XCB_PROPERTY_NEW_VALUE && receiver->is_incremental)
        take_property(desktop, receiver, change->atom);
}
