/* Reading a selection: pasted text, and files that are dropped on a window. */
#include <stdlib.h>

#include "platform_x11/x11.h"
#include "window/x11/backend.h"

/* ---- Receiving a selection, whole or in increments ---- */

xcb_window_t eglctx__x11_create_helper(const struct x11_desktop *desktop) {
    const uint32_t events = XCB_EVENT_MASK_PROPERTY_CHANGE;
    xcb_window_t id = XCB.generate_id(desktop->xcb);
    XCB.create_window(desktop->xcb, 0, id, desktop->screen->root, 0, 0, 1, 1, 0,
                      XCB_WINDOW_CLASS_INPUT_ONLY, XCB_COPY_FROM_PARENT, XCB_CW_EVENT_MASK,
                      &events);
    return id;
}

/* The server tells its time only in events. The round trip shows that this one has arrived. */
xcb_timestamp_t eglctx__x11_read_time(struct x11_desktop *desktop, xcb_window_t helper) {
    XCB.change_property(desktop->xcb, XCB_PROP_MODE_APPEND, helper, desktop->atoms[ATOM_TIMESTAMP],
                        XCB_ATOM_INTEGER, 32, 0, NULL);
    (void)eglctx__xcb_owner(desktop->xcb, desktop->atoms[ATOM_CLIPBOARD]);
    eglctx__take_all_events(&desktop->base);
    return desktop->latest_time;
}

/* Asks the owner. Later events feed and end the transfer. Each transfer has a new window, so that a
 * late answer to an earlier one goes nowhere. */
static void x11_receive(const struct x11_desktop *desktop, const struct x11_receiver *receiver,
                        xcb_atom_t target) {
    XCB.convert_selection(desktop->xcb, receiver->window, receiver->selection, target,
                          receiver->selection, receiver->time);
    XCB.flush(desktop->xcb);
}

static void ask_for_next_text_type(const struct x11_desktop *desktop,
                                   struct x11_receiver *receiver) {
    if (receiver->types_asked == EGLCTX_TEXT_TYPE_COUNT) {
        eglctx__transfer_end(receiver->transfer);
        return;
    }
    x11_receive(desktop, receiver, desktop->atoms[ATOM_FIRST_TEXT_TYPE + receiver->types_asked]);
    receiver->types_asked++;
}

static bool is_pasting(const struct x11_desktop *desktop, const struct x11_receiver *receiver) {
    return receiver == &desktop->clipboard.paste;
}

static void x11_stop_receiving(struct x11_desktop *desktop, struct x11_receiver *receiver) {
    if (receiver->window)
        XCB.destroy_window(desktop->xcb, receiver->window);
    XCB.flush(desktop->xcb);
    *receiver = (struct x11_receiver){0};
}

/* Some owners, such as xclip, answer every request with the one type that they have. What is no
 * text is still read to its end, because such an owner would otherwise wait for ever. */
static void take_value(const struct x11_desktop *desktop, struct x11_receiver *receiver,
                       const xcb_get_property_reply_t *reply) {
    const struct eglctx__text_type *type = eglctx__x11_text_type(desktop, reply->type);
    size_t size = reply->format == 8 ? reply->value_len : 0;
    if (type && size > 0)
        receiver->transfer->encoding = type->encoding;
    if (!type && is_pasting(desktop, receiver))
        eglctx__transfer_skip(receiver->transfer, size);
    else if (reply->bytes_after > 0)
        eglctx__transfer_refuse_size(receiver->transfer);
    else
        eglctx__transfer_add(receiver->transfer, (const char *)(reply + 1), size);
    if (!receiver->is_incremental || reply->value_len == 0)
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
        take_value(desktop, receiver, reply);
    free(reply);
}

static void handle_answer(struct x11_desktop *desktop, struct x11_receiver *receiver,
                          const xcb_selection_notify_event_t *answer) {
    if (answer->property)
        take_property(desktop, receiver, answer->property);
    else if (is_pasting(desktop, receiver))
        ask_for_next_text_type(desktop, receiver);
    else
        eglctx__transfer_end(receiver->transfer);
}

static void x11_feed_receiver(struct x11_desktop *desktop, struct x11_receiver *receiver,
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

/* ---- Pasting ---- */

void eglctx__x11_start_paste(struct eglctx__desktop *base, struct eglctx__transfer *transfer) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    struct x11_receiver *paste = &desktop->clipboard.paste;
    xcb_window_t owner = eglctx__xcb_owner(desktop->xcb, desktop->atoms[ATOM_CLIPBOARD]);
    if (owner == XCB_NONE) {
        eglctx__transfer_end(transfer);
    } else if (paste->transfer) {
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_BUSY,
                              "another thread is reading the clipboard");
    } else if (!eglctx__transfer_own_clip(transfer, owner)) {
        paste->transfer = transfer;
        paste->selection = desktop->atoms[ATOM_CLIPBOARD];
        paste->window = eglctx__x11_create_helper(desktop);
        paste->time = eglctx__x11_read_time(desktop, paste->window);
        ask_for_next_text_type(desktop, paste);
    }
}

void eglctx__x11_feed_paste(struct x11_desktop *desktop, const xcb_generic_event_t *event) {
    x11_feed_receiver(desktop, &desktop->clipboard.paste, event);
}

void eglctx__x11_end_paste(struct eglctx__desktop *base, const struct eglctx__transfer *transfer) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    if (desktop->clipboard.paste.transfer == transfer)
        x11_stop_receiving(desktop, &desktop->clipboard.paste);
}

/* ---- Dropped files, by the XDND protocol ---- */

#define MOST_DRAG_TYPES 256

static void tell_source(const struct x11_desktop *desktop, const struct x11_drag *drag,
                        enum x11_atom type, bool accepts) {
    xcb_client_message_event_t message = {
        .response_type = XCB_CLIENT_MESSAGE,
        .format = 32,
        .window = drag->source,
        .type = desktop->atoms[type],
        .data.data32 = {drag->target, accepts},
    };
    if (accepts)
        message.data.data32[type == ATOM_XDND_STATUS ? 4 : 2] =
            desktop->atoms[ATOM_XDND_ACTION_COPY];
    eglctx__xcb_send_event(desktop->xcb, drag->source, 0, &message, sizeof message);
    XCB.flush(desktop->xcb);
}

/* The message has room for three types. More are in a property. */
static bool offers_files(const struct x11_desktop *desktop, const uint32_t data[5]) {
    xcb_atom_t wanted = desktop->atoms[ATOM_URI_LIST];
    if (!(data[1] & 1))
        return data[2] == wanted || data[3] == wanted || data[4] == wanted;
    xcb_get_property_reply_t *types = eglctx__xcb_read_words(
        desktop->xcb, data[0], desktop->atoms[ATOM_XDND_TYPE_LIST], MOST_DRAG_TYPES);
    bool has_them = eglctx__xcb_has_word(types, wanted);
    free(types);
    return has_them;
}

static void start_drop(struct x11_desktop *desktop, xcb_timestamp_t time) {
    struct x11_drop *drop = &desktop->drop;
    struct x11_drag drag = desktop->drag;
    desktop->drag = (struct x11_drag){0};
    if (!drag.has_files || drop->receiver.transfer) {
        tell_source(desktop, &drag, ATOM_XDND_FINISHED, false);
        return;
    }
    drop->drag = drag;
    drop->receiver = (struct x11_receiver){.transfer = &drop->transfer,
                                           .window = eglctx__x11_create_helper(desktop),
                                           .selection = desktop->atoms[ATOM_XDND_SELECTION],
                                           .time = time};
    eglctx__transfer_begin(&drop->transfer);
    x11_receive(desktop, &drop->receiver, desktop->atoms[ATOM_URI_LIST]);
}

void eglctx__x11_handle_drag(struct x11_desktop *desktop, const xcb_generic_event_t *event) {
    const xcb_client_message_event_t *message = (const xcb_client_message_event_t *)event;
    const uint32_t *data = message->data.data32;
    const xcb_atom_t *atoms = desktop->atoms;
    struct x11_drag *drag = &desktop->drag;
    x11_feed_receiver(desktop, &desktop->drop.receiver, event);
    if (x11_type_of(event) != XCB_CLIENT_MESSAGE)
        return;
    if (message->type == atoms[ATOM_XDND_ENTER])
        *drag = (struct x11_drag){
            .source = data[0], .target = message->window, .has_files = offers_files(desktop, data)};
    if (!drag->source || data[0] != drag->source)
        return;
    if (message->type == atoms[ATOM_XDND_POSITION]) {
        drag->position = (xcb_point_t){(int16_t)(data[2] >> 16), (int16_t)(data[2] & 0xffff)};
        tell_source(desktop, drag, ATOM_XDND_STATUS, drag->has_files);
    } else if (message->type == atoms[ATOM_XDND_DROP]) {
        start_drop(desktop, data[2]);
    }
}

static void report_x11_drop(struct x11_desktop *desktop, char *list) {
    const struct x11_drag *drag = &desktop->drop.drag;
    struct x11_window *window = x11_find_window(desktop, drag->target);
    if (!window)
        return;
    xcb_point_t origin = eglctx__xcb_origin(desktop->xcb, window->id, desktop->screen->root);
    eglctx__paths_from_uri_list(list);
    eglctx__input_drop(&window->base, (float)(drag->position.x - origin.x) / x11_scale_of(window),
                       (float)(drag->position.y - origin.y) / x11_scale_of(window), list);
}

void eglctx__x11_finish_drop(struct x11_desktop *desktop) {
    struct x11_drop *drop = &desktop->drop;
    if (!drop->receiver.transfer)
        return;
    int64_t next_check = eglctx__transfer_check_time(&drop->transfer);
    if (drop->transfer.is_running) {
        eglctx__pump_again_at(&desktop->base, next_check);
        return;
    }
    bool has_list = !drop->transfer.result && drop->transfer.bytes;
    if (has_list)
        report_x11_drop(desktop, drop->transfer.bytes);
    tell_source(desktop, &drop->drag, ATOM_XDND_FINISHED, has_list);
    x11_stop_receiving(desktop, &drop->receiver);
    eglctx__transfer_clear(&drop->transfer);
}
