#include "window/x11/clipboard.h"

#include <stdlib.h>
#include <string.h>

#include "base/compiler.h"
#include "base/error.h"
#include "base/os.h"
#include "platform_x11/x11.h"
#include "window/common/clip.h"
#include "window/common/objects.h"
#include "window/common/transfer.h"
#include "window/x11/libxcb.h"
#include "window/x11/objects.h"
#include "window/x11/selection.h"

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

/* ---- Ours ---- */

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
    xcb_window_t owner = eglctx__x11_create_helper(desktop);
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
    eglctx__x11_feed_receiver(desktop, &clipboard->paste, event);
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

/* ---- Another's ---- */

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
        eglctx__x11_receive(desktop, paste, desktop->atoms[ATOM_CLIPBOARD],
                            desktop->atoms[ATOM_UTF8_STRING], XCB_CURRENT_TIME);
    }
}

void eglctx__x11_end_paste(struct eglctx__desktop *base, const struct eglctx__transfer *transfer) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    if (desktop->clipboard.paste.transfer == transfer)
        eglctx__x11_stop_receiving(desktop, &desktop->clipboard.paste);
}
