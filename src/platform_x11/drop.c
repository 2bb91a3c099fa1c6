#include "platform_x11/drop.h"

#include <stdlib.h>

#include "platform_x11/selection.h"
#include "rules/uri_list.h"
#include "window/input.h"
#include "window/settle.h"

#define MOST_DRAG_TYPES 256

static void tell_source(const struct x11_connection *connection, const struct x11_drag *drag,
                        enum x11_atom type, bool accepts) {
    xcb_client_message_event_t message = {
        .response_type = XCB_CLIENT_MESSAGE,
        .format = 32,
        .window = drag->source,
        .type = connection->atoms[type],
        .data.data32 = {drag->target, accepts},
    };
    if (accepts)
        message.data.data32[type == ATOM_XDND_STATUS ? 4 : 2] =
            connection->atoms[ATOM_XDND_ACTION_COPY];
    eglctx__xcb_send_event(connection->xcb, drag->source, 0, &message, sizeof message);
    XCB.flush(connection->xcb);
}

/* The message has room for three types. More are in a property. */
static bool offers_files(const struct x11_connection *connection, const uint32_t data[5]) {
    xcb_atom_t wanted = connection->atoms[ATOM_URI_LIST];
    if (!(data[1] & 1))
        return data[2] == wanted || data[3] == wanted || data[4] == wanted;
    xcb_get_property_reply_t *types = eglctx__xcb_read_words(
        connection->xcb, data[0], connection->atoms[ATOM_XDND_TYPE_LIST], MOST_DRAG_TYPES);
    bool has_them = eglctx__xcb_has_word(types, wanted);
    free(types);
    return has_them;
}

static void start_drop(struct x11_connection *connection, xcb_timestamp_t time) {
    struct x11_drop *drop = &connection->drop;
    struct x11_drag drag = connection->drag;
    connection->drag = (struct x11_drag){0};
    if (!drag.has_files || drop->receiver.transfer) {
        tell_source(connection, &drag, ATOM_XDND_FINISHED, false);
        return;
    }
    drop->drag = drag;
    drop->receiver.transfer = &drop->transfer;
    eglctx__transfer_begin(&drop->transfer);
    eglctx__x11_receive(connection, &drop->receiver, connection->atoms[ATOM_XDND_SELECTION],
                        connection->atoms[ATOM_URI_LIST], time);
}

void eglctx__x11_handle_drag(struct x11_connection *connection, const xcb_generic_event_t *event) {
    const xcb_client_message_event_t *message = (const xcb_client_message_event_t *)event;
    const uint32_t *data = message->data.data32;
    const xcb_atom_t *atoms = connection->atoms;
    struct x11_drag *drag = &connection->drag;
    eglctx__x11_feed_receiver(connection, &connection->drop.receiver, event);
    if (x11_type_of(event) != XCB_CLIENT_MESSAGE)
        return;
    if (message->type == atoms[ATOM_XDND_ENTER])
        *drag = (struct x11_drag){.source = data[0],
                                  .target = message->window,
                                  .has_files = offers_files(connection, data)};
    if (!drag->source || data[0] != drag->source)
        return;
    if (message->type == atoms[ATOM_XDND_POSITION]) {
        drag->position = (xcb_point_t){(int16_t)(data[2] >> 16), (int16_t)(data[2] & 0xffff)};
        tell_source(connection, drag, ATOM_XDND_STATUS, drag->has_files);
    } else if (message->type == atoms[ATOM_XDND_DROP]) {
        start_drop(connection, data[2]);
    }
}

static void report_x11_drop(struct x11_connection *connection, char *list) {
    const struct x11_drag *drag = &connection->drop.drag;
    struct x11_window *window = x11_find_window(connection, drag->target);
    if (!window)
        return;
    xcb_point_t origin = eglctx__xcb_origin(connection->xcb, window->id, connection->screen->root);
    eglctx__paths_from_uri_list(list);
    eglctx__input_drop(&window->base, (float)(drag->position.x - origin.x) / connection->scale,
                       (float)(drag->position.y - origin.y) / connection->scale, list);
}

void eglctx__x11_finish_drop(struct x11_connection *connection) {
    struct x11_drop *drop = &connection->drop;
    if (!drop->receiver.transfer)
        return;
    int64_t deadline = eglctx__transfer_check_time(&drop->transfer);
    if (drop->transfer.is_running) {
        eglctx__pump_again_at(&connection->base, deadline);
        return;
    }
    bool has_list = !drop->transfer.result && drop->transfer.bytes;
    if (has_list)
        report_x11_drop(connection, drop->transfer.bytes);
    tell_source(connection, &drop->drag, ATOM_XDND_FINISHED, has_list);
    eglctx__x11_stop_receiving(connection, &drop->receiver);
    eglctx__transfer_clear(&drop->transfer);
}
