/* Selections: the clipboard, and files that are dropped on a window. */
#include <stdlib.h>

#include "base/error.h"
#include "platform_x11/x11.h"
#include "window/x11/backend.h"

/* ---- Receiving a selection, whole or in increments ---- */

/* An unmapped window that hears of changes to its properties. */
static xcb_window_t x11_create_helper(const struct x11_desktop *desktop) {
    const uint32_t events = XCB_EVENT_MASK_PROPERTY_CHANGE;
    xcb_window_t id = XCB.generate_id(desktop->xcb);
    XCB.create_window(desktop->xcb, 0, id, desktop->screen->root, 0, 0, 1, 1, 0,
                      XCB_WINDOW_CLASS_INPUT_ONLY, XCB_COPY_FROM_PARENT, XCB_CW_EVENT_MASK,
                      &events);
    return id;
}

/* Asks the owner. Later calls of the next function feed and end the transfer. Each has a new
 * window, so that a late answer to an earlier one goes nowhere. */
static void x11_receive(struct x11_desktop *desktop, struct x11_receiver *receiver,
                        xcb_atom_t selection, xcb_atom_t target, xcb_timestamp_t time) {
    if (!receiver->window)
        receiver->window = x11_create_helper(desktop);
    receiver->target = target;
    XCB.convert_selection(desktop->xcb, receiver->window, selection, target, selection, time);
    XCB.flush(desktop->xcb);
}

static void x11_stop_receiving(struct x11_desktop *desktop, struct x11_receiver *receiver) {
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
        x11_receive(desktop, receiver, answer->selection, XCB_ATOM_STRING, answer->time);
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

#define PLAIN_REQUEST_SIZE 256000 /* fits the longest request of a server with no BIG-REQUESTS */
#define INCREMENT_SIZE ((size_t)1 << 20)

static xcb_window_t clipboard_owner(const struct x11_desktop *desktop) {
    xcb_get_selection_owner_cookie_t cookie =
        XCB.get_selection_owner(desktop->xcb, desktop->atoms[ATOM_CLIPBOARD]);
    xcb_get_selection_owner_reply_t *reply = eglctx__xcb_reply(desktop->xcb, cookie.sequence);
    xcb_window_t owner = reply ? reply->owner : XCB_NONE;
    free(reply);
    return owner;
}

/* ---- Copying ---- */

static void disown_clipboard(struct x11_desktop *desktop) {
    struct x11_clipboard *clipboard = &desktop->clipboard;
    if (clipboard->owner)
        XCB.destroy_window(desktop->xcb, clipboard->owner);
    eglctx__clip_release(clipboard->clip);
    clipboard->owner = XCB_NONE;
    clipboard->clip = NULL;
}

/* Each text has a window of its own, whose id is its token. */
eglctx_result eglctx__x11_copy(struct eglctx__desktop *base, struct eglctx__clip *clip) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    xcb_window_t owner = x11_create_helper(desktop);
    eglctx__clip_publish(clip, owner);
    XCB.set_selection_owner(desktop->xcb, owner, desktop->atoms[ATOM_CLIPBOARD], XCB_CURRENT_TIME);
    disown_clipboard(desktop);
    desktop->clipboard.owner = owner;
    desktop->clipboard.clip = eglctx__clip_hold(clip);
    if (clipboard_owner(desktop) == XCB_NONE)
        return eglctx__fail(EGLCTX_ERROR_SYSTEM, "the X server refused us the clipboard");
    return EGLCTX_OK;
}

static void stop_sending(struct x11_sending *sending) {
    eglctx__clip_release(sending->clip);
    *sending = (struct x11_sending){0};
}

/* A reader that has stalled or died keeps its place until a newer one needs it. */
static struct x11_sending *make_room_to_send(struct x11_clipboard *clipboard, xcb_window_t reader,
                                             xcb_atom_t property) {
    struct x11_sending *oldest = &clipboard->sendings[0];
    for (size_t i = 0; i < EGLCTX_COUNT(clipboard->sendings); i++) {
        struct x11_sending *sending = &clipboard->sendings[i];
        if (sending->reader == reader && sending->property == property)
            stop_sending(sending);
        if (sending->fed_at < oldest->fed_at)
            oldest = sending;
    }
    stop_sending(oldest);
    return oldest;
}

static void send_text(struct x11_desktop *desktop, xcb_window_t reader, xcb_atom_t property,
                      xcb_atom_t type) {
    struct eglctx__clip *clip = desktop->clipboard.clip;
    uint32_t size = (uint32_t)clip->size;
    if (size <= PLAIN_REQUEST_SIZE) {
        XCB.change_property(desktop->xcb, XCB_PROP_MODE_REPLACE, reader, property, type, 8, size,
                            clip->text);
        return;
    }
    *make_room_to_send(&desktop->clipboard, reader, property) =
        (struct x11_sending){.clip = eglctx__clip_hold(clip),
                             .reader = reader,
                             .property = property,
                             .type = type,
                             .fed_at = eglctx__os_now_ms()};
    const uint32_t events = XCB_EVENT_MASK_PROPERTY_CHANGE;
    if (!x11_find_window(desktop, reader))
        XCB.change_window_attributes(desktop->xcb, reader, XCB_CW_EVENT_MASK, &events);
    XCB.change_property(desktop->xcb, XCB_PROP_MODE_REPLACE, reader, property,
                        desktop->atoms[ATOM_INCR], 32, 1, &size);
}

/* The last one is empty. */
static void send_increment(struct x11_desktop *desktop, struct x11_sending *sending) {
    bool has_big_requests = XCB.get_maximum_request_length(desktop->xcb) > INCREMENT_SIZE / 2;
    size_t most = has_big_requests ? INCREMENT_SIZE : PLAIN_REQUEST_SIZE;
    size_t left = sending->clip->size - sending->sent;
    size_t size = left < most ? left : most;
    XCB.change_property(desktop->xcb, XCB_PROP_MODE_REPLACE, sending->reader, sending->property,
                        sending->type, 8, (uint32_t)size, sending->clip->text + sending->sent);
    XCB.flush(desktop->xcb);
    sending->sent += size;
    sending->fed_at = eglctx__os_now_ms();
    if (size == 0)
        stop_sending(sending);
}

/* False if we have no such target. */
static bool convert_clipboard(struct x11_desktop *desktop, xcb_window_t reader, xcb_atom_t property,
                              xcb_atom_t target) {
    const xcb_atom_t *atoms = desktop->atoms;
    const xcb_atom_t targets[] = {atoms[ATOM_TARGETS], atoms[ATOM_UTF8_STRING],
                                  atoms[ATOM_PLAIN_TEXT], atoms[ATOM_TEXT]};
    if (target == atoms[ATOM_TARGETS])
        XCB.change_property(desktop->xcb, XCB_PROP_MODE_REPLACE, reader, property, XCB_ATOM_ATOM,
                            32, EGLCTX_COUNT(targets), targets);
    else if (target == atoms[ATOM_UTF8_STRING] || target == atoms[ATOM_TEXT])
        send_text(desktop, reader, property, atoms[ATOM_UTF8_STRING]);
    else if (target == atoms[ATOM_PLAIN_TEXT])
        send_text(desktop, reader, property, target);
    else
        return false;
    return true;
}

static void answer_reader(struct x11_desktop *desktop,
                          const xcb_selection_request_event_t *request) {
    xcb_selection_notify_event_t answer = {
        .response_type = XCB_SELECTION_NOTIFY,
        .time = request->time,
        .requestor = request->requestor,
        .selection = request->selection,
        .target = request->target,
        .property = request->property ? request->property : request->target, /* an old client */
    };
    if (!desktop->clipboard.clip ||
        !convert_clipboard(desktop, answer.requestor, answer.property, answer.target))
        answer.property = XCB_NONE;
    eglctx__xcb_send_event(desktop->xcb, answer.requestor, 0, &answer, sizeof answer);
    XCB.flush(desktop->xcb);
}

void eglctx__x11_serve_clipboard(struct x11_desktop *desktop, const xcb_generic_event_t *event) {
    struct x11_clipboard *clipboard = &desktop->clipboard;
    const xcb_property_notify_event_t *change = (const xcb_property_notify_event_t *)event;
    int type = x11_type_of(event);
    x11_feed_receiver(desktop, &clipboard->paste, event);
    if (type == XCB_SELECTION_REQUEST)
        answer_reader(desktop, (const xcb_selection_request_event_t *)event);
    if (type == XCB_SELECTION_CLEAR &&
        ((const xcb_selection_clear_event_t *)event)->owner == clipboard->owner)
        disown_clipboard(desktop);
    if (type != XCB_PROPERTY_NOTIFY || change->state != XCB_PROPERTY_DELETE)
        return;
    for (size_t i = 0; i < EGLCTX_COUNT(clipboard->sendings); i++) {
        struct x11_sending *sending = &clipboard->sendings[i];
        if (sending->clip && sending->reader == change->window && sending->property == change->atom)
            send_increment(desktop, sending);
    }
}

void eglctx__x11_finish_clipboard(struct x11_desktop *desktop) {
    struct x11_clipboard *clipboard = &desktop->clipboard;
    eglctx__clip_release(clipboard->clip);
    for (size_t i = 0; i < EGLCTX_COUNT(clipboard->sendings); i++)
        stop_sending(&clipboard->sendings[i]);
}

/* ---- Pasting ---- */

void eglctx__x11_start_paste(struct eglctx__desktop *base, struct eglctx__transfer *transfer) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    struct x11_receiver *paste = &desktop->clipboard.paste;
    xcb_window_t owner = clipboard_owner(desktop);
    if (owner == XCB_NONE) {
        eglctx__transfer_end(transfer);
    } else if (paste->transfer) {
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_BUSY,
                              "another thread is reading the clipboard");
    } else if (!eglctx__transfer_own_clip(transfer, owner)) {
        paste->transfer = transfer;
        x11_receive(desktop, paste, desktop->atoms[ATOM_CLIPBOARD],
                    desktop->atoms[ATOM_UTF8_STRING], XCB_CURRENT_TIME);
    }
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
    drop->receiver.transfer = &drop->transfer;
    eglctx__transfer_begin(&drop->transfer);
    x11_receive(desktop, &drop->receiver, desktop->atoms[ATOM_XDND_SELECTION],
                desktop->atoms[ATOM_URI_LIST], time);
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
    eglctx__input_drop(&window->base, (float)(drag->position.x - origin.x) / desktop->scale,
                       (float)(drag->position.y - origin.y) / desktop->scale, list);
}

void eglctx__x11_finish_drop(struct x11_desktop *desktop) {
    struct x11_drop *drop = &desktop->drop;
    if (!drop->receiver.transfer)
        return;
    int64_t deadline = eglctx__transfer_check_time(&drop->transfer);
    if (drop->transfer.is_running) {
        eglctx__pump_again_at(&desktop->base, deadline);
        return;
    }
    bool has_list = !drop->transfer.result && drop->transfer.bytes;
    if (has_list)
        report_x11_drop(desktop, drop->transfer.bytes);
    tell_source(desktop, &drop->drag, ATOM_XDND_FINISHED, has_list);
    x11_stop_receiving(desktop, &drop->receiver);
    eglctx__transfer_clear(&drop->transfer);
}
