/* Owning the clipboard, and serving its readers as the ICCCM says. */
#include <stdlib.h>

#include "base/error.h"
#include "platform_x11/x11.h"
#include "window/x11/backend.h"

#define PLAIN_REQUEST_SIZE 256000 /* fits the longest request of a server with no BIG-REQUESTS */
#define INCREMENT_SIZE ((size_t)1 << 20)
#define MOST_MULTIPLE_PAIRS 256

static void disown_clipboard(struct x11_desktop *desktop) {
    struct x11_clipboard *clipboard = &desktop->clipboard;
    if (clipboard->owner)
        XCB.destroy_window(desktop->xcb, clipboard->owner);
    eglctx__clip_release(clipboard->clip);
    clipboard->owner = XCB_NONE;
    clipboard->clip = NULL;
    clipboard->manager = X11_MANAGER_NOT_ASKED;
}

/* Each text has a window of its own, whose id is its token. */
eglctx_result eglctx__x11_copy(struct eglctx__desktop *base, struct eglctx__clip *clip) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    struct x11_clipboard *clipboard = &desktop->clipboard;
    xcb_window_t owner = eglctx__x11_create_helper(desktop);
    xcb_timestamp_t time = eglctx__x11_read_time(desktop, owner);
    eglctx__clip_publish(clip, owner);
    XCB.set_selection_owner(desktop->xcb, owner, desktop->atoms[ATOM_CLIPBOARD], time);
    disown_clipboard(desktop);
    clipboard->owner = owner;
    clipboard->clip = eglctx__clip_hold(clip);
    clipboard->owned_since = time;
    clipboard->used_at = eglctx__os_now_ms();
    if (eglctx__xcb_owner(desktop->xcb, desktop->atoms[ATOM_CLIPBOARD]) == XCB_NONE)
        return eglctx__fail(EGLCTX_ERROR_SYSTEM,
                            "the X server refused to give eglctx the clipboard");
    return EGLCTX_OK;
}

/* ---- Sending text, whole or in increments ---- */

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

static void send_words(const struct x11_desktop *desktop, xcb_window_t window, xcb_atom_t property,
                       xcb_atom_t type, const uint32_t *words, uint32_t count) {
    XCB.change_property(desktop->xcb, XCB_PROP_MODE_REPLACE, window, property, type, 32, count,
                        words);
}

static void send_text(struct x11_desktop *desktop, xcb_window_t reader, xcb_atom_t property,
                      xcb_atom_t type, struct eglctx__clip *clip) {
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
    send_words(desktop, reader, property, desktop->atoms[ATOM_INCR], &size, 1);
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
    desktop->clipboard.used_at = sending->fed_at;
    if (size == 0)
        stop_sending(sending);
}

/* ---- Answering requests ---- */

static void send_targets(const struct x11_desktop *desktop, xcb_window_t reader,
                         xcb_atom_t property) {
    send_words(desktop, reader, property, XCB_ATOM_ATOM, &desktop->atoms[ATOM_TARGETS],
               ATOM_COUNT - ATOM_TARGETS);
}

static bool convert_text(struct x11_desktop *desktop, xcb_window_t reader, xcb_atom_t property,
                         xcb_atom_t target) {
    const struct eglctx__text_type *type = eglctx__x11_text_type(desktop, target);
    struct eglctx__clip *encoded =
        type ? eglctx__clip_encode(desktop->clipboard.clip, type->encoding) : NULL;
    if (!encoded)
        return false;
    /* TEXT leaves the encoding to the owner, whose answer must name it. */
    bool is_our_choice = type == eglctx__find_text_type("TEXT");
    send_text(desktop, reader, property, is_our_choice ? desktop->atoms[ATOM_UTF8_STRING] : target,
              encoded);
    eglctx__clip_release(encoded);
    return true;
}

/* False if there is no such target. */
static bool convert_target(struct x11_desktop *desktop, xcb_window_t reader, xcb_atom_t property,
                           xcb_atom_t target) {
    const xcb_atom_t *atoms = desktop->atoms;
    if (target == atoms[ATOM_TARGETS])
        send_targets(desktop, reader, property);
    else if (target == atoms[ATOM_TIMESTAMP])
        send_words(desktop, reader, property, XCB_ATOM_INTEGER, &desktop->clipboard.owned_since, 1);
    else if (target ==
             atoms[ATOM_SAVE_TARGETS]) /* it only says that the text will be handed over */
        send_words(desktop, reader, property, atoms[ATOM_NULL], NULL, 0);
    else
        return convert_text(desktop, reader, property, target);
    return true;
}

/* The property holds pairs of a target and a property. Toolkits differ on which half of a pair
 * shows a failure, so both are cleared. */
static bool convert_multiple(struct x11_desktop *desktop, xcb_window_t reader,
                             xcb_atom_t property) {
    xcb_get_property_reply_t *reply =
        eglctx__xcb_read_words(desktop->xcb, reader, property, 2 * MOST_MULTIPLE_PAIRS);
    if (!reply)
        return false;
    uint32_t *words = (uint32_t *)(reply + 1);
    for (uint32_t i = 0; i + 1 < reply->value_len; i += 2) {
        if (words[i + 1] && convert_target(desktop, reader, words[i + 1], words[i]))
            continue;
        words[i] = XCB_NONE;
        words[i + 1] = XCB_NONE;
    }
    send_words(desktop, reader, property, reply->type, words, reply->value_len);
    free(reply);
    return true;
}

static bool convert_request(struct x11_desktop *desktop,
                            const xcb_selection_request_event_t *request, xcb_atom_t property) {
    const struct x11_clipboard *clipboard = &desktop->clipboard;
    bool is_for_earlier_text = /* the server's time wraps around */
        request->time != XCB_CURRENT_TIME && request->time - clipboard->owned_since > INT32_MAX;
    if (!clipboard->clip || is_for_earlier_text)
        return false;
    if (request->target == desktop->atoms[ATOM_MULTIPLE])
        return convert_multiple(desktop, request->requestor, property);
    return convert_target(desktop, request->requestor, property, request->target);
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
    if (!convert_request(desktop, request, answer.property))
        answer.property = XCB_NONE;
    eglctx__xcb_send_event(desktop->xcb, answer.requestor, 0, &answer, sizeof answer);
    XCB.flush(desktop->xcb);
    desktop->clipboard.used_at = eglctx__os_now_ms();
}

void eglctx__x11_serve_clipboard(struct x11_desktop *desktop, const xcb_generic_event_t *event) {
    struct x11_clipboard *clipboard = &desktop->clipboard;
    const xcb_property_notify_event_t *change = (const xcb_property_notify_event_t *)event;
    int type = x11_type_of(event);
    if (type == XCB_SELECTION_NOTIFY &&
        ((const xcb_selection_notify_event_t *)event)->requestor == clipboard->owner)
        clipboard->manager = X11_MANAGER_IS_DONE;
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

/* ---- The end of the connection ---- */

/* By freedesktop.org's protocol for clipboard managers. A long text is saved only as UTF-8, so that
 * there is time for it. */
static void ask_manager_to_save(struct x11_desktop *desktop) {
    enum { UTF_8_TYPES = 2 };
    struct x11_clipboard *clipboard = &desktop->clipboard;
    const xcb_atom_t *atoms = desktop->atoms;
    clipboard->manager = X11_MANAGER_IS_DONE;
    if (!eglctx__xcb_owner(desktop->xcb, atoms[ATOM_CLIPBOARD_MANAGER]))
        return;
    bool is_long = clipboard->clip->size > PLAIN_REQUEST_SIZE;
    send_words(desktop, clipboard->owner, atoms[ATOM_SAVE_TARGETS], XCB_ATOM_ATOM,
               &atoms[ATOM_FIRST_TEXT_TYPE], is_long ? UTF_8_TYPES : EGLCTX_TEXT_TYPE_COUNT);
    XCB.convert_selection(desktop->xcb, clipboard->owner, atoms[ATOM_CLIPBOARD_MANAGER],
                          atoms[ATOM_SAVE_TARGETS], atoms[ATOM_SAVE_TARGETS],
                          clipboard->owned_since);
    XCB.flush(desktop->xcb);
    clipboard->manager = X11_MANAGER_IS_SAVING;
}

struct eglctx__readers eglctx__x11_hand_over(struct eglctx__desktop *base) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    const struct x11_clipboard *clipboard = &desktop->clipboard;
    if (clipboard->clip && clipboard->manager == X11_MANAGER_NOT_ASKED)
        ask_manager_to_save(desktop);
    struct eglctx__readers readers = {.manager_is_saving =
                                          clipboard->manager == X11_MANAGER_IS_SAVING,
                                      .used_at = clipboard->clip ? clipboard->used_at : 0};
    for (size_t i = 0; i < EGLCTX_COUNT(clipboard->sendings); i++) {
        if (clipboard->sendings[i].clip && clipboard->sendings[i].fed_at > readers.fed_at)
            readers.fed_at = clipboard->sendings[i].fed_at;
    }
    return readers;
}

void eglctx__x11_finish_clipboard(struct x11_desktop *desktop) {
    struct x11_clipboard *clipboard = &desktop->clipboard;
    eglctx__clip_release(clipboard->clip);
    for (size_t i = 0; i < EGLCTX_COUNT(clipboard->sendings); i++)
        stop_sending(&clipboard->sendings[i]);
}
