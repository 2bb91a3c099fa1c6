#include "window/x11/drop.h"

#include <stdlib.h>

#include "window/common/input.h"
#include "window/common/settle.h"
#include "window/common/transfer.h"
#include "window/common/uri_list.h"
#include "window/x11/libxcb.h"
#include "window/x11/objects.h"
#include "window/x11/selection.h"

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
    eglctx__x11_receive(desktop, &drop->receiver, desktop->atoms[ATOM_XDND_SELECTION],
                        desktop->atoms[ATOM_URI_LIST], time);
}

void eglctx__x11_handle_drag(struct x11_desktop *desktop, const xcb_generic_event_t *event) {
    const xcb_client_message_event_t *message = (const xcb_client_message_event_t *)event;
    const uint32_t *data = message->data.data32;
    const xcb_atom_t *atoms = desktop->atoms;
    struct x11_drag *drag = &desktop->drag;
    eglctx__x11_feed_receiver(desktop, &desktop->drop.receiver, event);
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
    eglctx__x11_stop_receiving(desktop, &drop->receiver);
    eglctx__transfer_clear(&drop->transfer);
}
