/* The clipboard, and files that are dropped on a window. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/error.h"
#include "base/text.h"
#include "window/wayland/backend.h"

/* ---- Pipes ---- */

/* The pipes through which Wayland clients hand each other data. Nothing here blocks. */

#define PIPE_BUDGET_MS 3 /* of each pump, so that frames go on */
#define PIPE_RETRY_MS 4  /* no wait of ours watches a pipe */
#define STALLED_RETRY_MS 100
#define STALLED_READER_MS 30000

static void widen_pipe(int fd) {
#ifdef F_SETPIPE_SZ
    (void)fcntl(fd, F_SETPIPE_SZ, 1 << 20);
#else
    (void)fd;
#endif
}

/* ---- Receiving ---- */

/* Asks for the offer's data. The next function then feeds and ends the transfer. */
static void wayland_receive(struct wayland_desktop *desktop, struct wayland_receiver *receiver,
                            struct wl_data_offer *offer, const char *type) {
    int ends[2];
    receiver->fd = -1;
    if (pipe2(ends, O_CLOEXEC) != 0) {
        eglctx__transfer_fail(receiver->transfer, EGLCTX_ERROR_SYSTEM,
                              errno == ENFILE
                                  ? "cannot make a pipe: the system has too many open files"
                                  : "cannot make a pipe: the process has too many open files");
        return;
    }
    receiver->fd = ends[0];
    (void)fcntl(receiver->fd, F_SETFL, O_NONBLOCK); /* the sender may count on blocking */
    widen_pipe(receiver->fd);
    wl_data_offer_receive(offer, type, ends[1]);
    close(ends[1]);
    WL.display_flush(desktop->display);
}

void eglctx__wayland_feed_receiver(struct wayland_desktop *desktop,
                                   struct wayland_receiver *receiver) {
    struct eglctx__transfer *transfer = receiver->transfer;
    if (!transfer)
        return;
    int64_t end = eglctx__os_now_ms() + PIPE_BUDGET_MS;
    while (transfer->is_running && eglctx__os_now_ms() <= end) {
        char bytes[16384];
        ssize_t size = read(receiver->fd, bytes, sizeof bytes);
        if (size < 0 && (errno == EAGAIN || errno == EINTR))
            break;
        if (size < 0)
            eglctx__transfer_fail(transfer, EGLCTX_ERROR_SYSTEM, "the clipboard's pipe broke");
        else if (size == 0)
            eglctx__transfer_end(transfer);
        else
            eglctx__transfer_add(transfer, bytes, (size_t)size);
    }
    (void)eglctx__transfer_check_time(transfer);
    if (transfer->is_running)
        eglctx__pump_again_at(&desktop->base, eglctx__os_now_ms() + PIPE_RETRY_MS);
}

static void wayland_stop_receiving(struct wayland_receiver *receiver) {
    if (receiver->transfer && receiver->fd >= 0)
        close(receiver->fd);
    receiver->transfer = NULL;
}

/* ---- Sending ---- */

static void end_sending(struct wayland_sending *sending) {
    if (sending->clip)
        close(sending->fd);
    eglctx__clip_release(sending->clip);
    *sending = (struct wayland_sending){0};
}

/* Takes the clip and the descriptor. The next function writes the text to it, as the reader makes
 * room. */
static void wayland_send(struct wayland_desktop *desktop, struct eglctx__clip *clip, int fd) {
    struct wayland_sending *oldest = &desktop->sendings[0];
    for (size_t i = 0; i < EGLCTX_COUNT(desktop->sendings); i++) {
        if (desktop->sendings[i].fed_at < oldest->fed_at)
            oldest = &desktop->sendings[i];
    }
    end_sending(oldest);
    (void)fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) | O_NONBLOCK);
    widen_pipe(fd);
    *oldest = (struct wayland_sending){.clip = clip, .fd = fd, .fed_at = eglctx__os_now_ms()};
}

/* False once all is sent, or the reader has gone. */
static bool write_more(struct wayland_sending *sending) {
    enum { MOST_AT_ONCE = 1 << 20 }; /* a file takes any amount, however long that lasts */
    size_t left = sending->clip->size - sending->sent;
    eglctx__block_sigpipe();
    ssize_t size = write(sending->fd, sending->clip->text + sending->sent,
                         left < MOST_AT_ONCE ? left : MOST_AT_ONCE);
    int error = size < 0 ? errno : 0;
    eglctx__unblock_sigpipe(error == EPIPE);
    if (error)
        return error == EAGAIN || error == EINTR;
    sending->sent += (size_t)size;
    sending->fed_at = eglctx__os_now_ms();
    return (size_t)size < left;
}

static void feed_reader(struct wayland_desktop *desktop, struct wayland_sending *sending) {
    struct pollfd room = {.fd = sending->fd, .events = POLLOUT};
    int64_t start = eglctx__os_now_ms();
    bool has_more = write_more(sending);
    bool is_reading = sending->fed_at >= start;
    while (has_more && is_reading && eglctx__os_now_ms() < start + PIPE_BUDGET_MS &&
           poll(&room, 1, 1) > 0)
        has_more = write_more(sending);
    int64_t idle = start - sending->fed_at;
    if (is_reading)
        desktop->clip_used_at = sending->fed_at;
    if (!has_more || idle > STALLED_READER_MS)
        end_sending(sending);
    else
        eglctx__pump_again_at(&desktop->base,
                              start + (idle > STALLED_RETRY_MS ? STALLED_RETRY_MS : PIPE_RETRY_MS));
}

void eglctx__wayland_feed_readers(struct wayland_desktop *desktop) {
    for (size_t i = 0; i < EGLCTX_COUNT(desktop->sendings); i++) {
        if (desktop->sendings[i].clip)
            feed_reader(desktop, &desktop->sendings[i]);
    }
}

/* ---- What other clients offer a seat ---- */

#define URI_LIST_TYPE "text/uri-list"

/* A token follows this MIME type. By it, another context recognises a text of this process. */
#define WAYLAND_TOKEN_TYPE "application/x-eglctx-"

static void drop_offer(struct wayland_offer *offer) {
    if (offer->proxy)
        wl_data_offer_destroy(offer->proxy);
    *offer = (struct wayland_offer){0};
}

static void move_offer(struct wayland_offer *to, struct wayland_offer *from) {
    drop_offer(to);
    *to = *from;
    *from = (struct wayland_offer){0};
}

static bool has_actions(struct wl_data_offer *offer) {
    return wl_data_offer_get_version(offer) >= WL_DATA_OFFER_SET_ACTIONS_SINCE_VERSION;
}

static void on_offered_type(void *data, struct wl_data_offer *proxy, const char *type) {
    struct wayland_offer *offer = &((struct wayland_seat *)data)->data.newest;
    if (proxy != offer->proxy)
        return;
    const char *token = eglctx__skip_prefix(type, WAYLAND_TOKEN_TYPE);
    if (token)
        offer->token = strtoull(token, NULL, 16);
    if (strcmp(type, URI_LIST_TYPE) == 0)
        offer->has_files = true;
    const struct eglctx__text_type *known = eglctx__find_text_type(type);
    if (known && (!offer->text_type || known < offer->text_type))
        offer->text_type = known;
}

static void on_source_actions(void *data EGLCTX_UNUSED, struct wl_data_offer *proxy EGLCTX_UNUSED,
                              uint32_t actions EGLCTX_UNUSED) {}

static void on_chosen_action(void *data, struct wl_data_offer *proxy, uint32_t action) {
    struct wayland_offer *drag = &((struct wayland_seat *)data)->data.drag;
    if (proxy == drag->proxy)
        drag->is_copy = action == WL_DATA_DEVICE_MANAGER_DND_ACTION_COPY;
}

/* Its types follow, and then the event that says what it is for. */
static void on_data_offer(void *data, struct wl_data_device *device EGLCTX_UNUSED,
                          struct wl_data_offer *proxy) {
    static const struct wl_data_offer_listener listener = {on_offered_type, on_source_actions,
                                                           on_chosen_action};
    struct wayland_seat *seat = data;
    drop_offer(&seat->data.newest);
    seat->data.newest.proxy = proxy;
    wl_data_offer_add_listener(proxy, &listener, seat);
}

static void on_selection(void *data, struct wl_data_device *device EGLCTX_UNUSED,
                         struct wl_data_offer *proxy) {
    struct wayland_data_device *own = &((struct wayland_seat *)data)->data;
    if (proxy && proxy == own->newest.proxy)
        move_offer(&own->selection, &own->newest);
    else if (proxy != own->selection.proxy)
        drop_offer(&own->selection);
}

static void on_drag_motion(void *data, struct wl_data_device *device EGLCTX_UNUSED,
                           uint32_t time EGLCTX_UNUSED, wl_fixed_t x, wl_fixed_t y) {
    struct wayland_offer *drag = &((struct wayland_seat *)data)->data.drag;
    drag->x = wayland_from_fixed(x);
    drag->y = wayland_from_fixed(y);
}

static void on_drag_enter(void *data, struct wl_data_device *device, uint32_t serial,
                          struct wl_surface *surface, wl_fixed_t x, wl_fixed_t y,
                          struct wl_data_offer *proxy) {
    const uint32_t copy = WL_DATA_DEVICE_MANAGER_DND_ACTION_COPY;
    struct wayland_seat *seat = data;
    struct wayland_offer *drag = &seat->data.drag;
    if (!proxy || proxy != seat->data.newest.proxy)
        return;
    move_offer(drag, &seat->data.newest);
    drag->window = drag->has_files ? wayland_find_window(seat->desktop, surface) : NULL;
    on_drag_motion(data, device, 0, x, y);
    wl_data_offer_accept(proxy, serial, drag->window ? URI_LIST_TYPE : NULL);
    if (drag->window && has_actions(proxy))
        wl_data_offer_set_actions(proxy, copy, copy);
}

static void on_drag_leave(void *data, struct wl_data_device *device EGLCTX_UNUSED) {
    drop_offer(&((struct wayland_seat *)data)->data.drag);
}

static void on_drop(void *data, struct wl_data_device *device EGLCTX_UNUSED) {
    struct wayland_seat *seat = data;
    struct wayland_data_device *own = &seat->data;
    if (!own->drag.window || own->receiver.transfer) {
        drop_offer(&own->drag);
        return;
    }
    move_offer(&own->dropped, &own->drag);
    eglctx__transfer_begin(&own->transfer);
    own->receiver.transfer = &own->transfer;
    wayland_receive(seat->desktop, &own->receiver, own->dropped.proxy, URI_LIST_TYPE);
}

static void end_drop(struct wayland_data_device *own) {
    wayland_stop_receiving(&own->receiver);
    eglctx__transfer_clear(&own->transfer);
    drop_offer(&own->dropped);
}

void eglctx__wayland_feed_drop(struct wayland_seat *seat) {
    struct wayland_data_device *own = &seat->data;
    const struct wayland_offer *dropped = &own->dropped;
    if (!own->receiver.transfer)
        return;
    eglctx__wayland_feed_receiver(seat->desktop, &own->receiver);
    if (own->transfer.is_running)
        return;
    if (!own->transfer.result && own->transfer.bytes && dropped->window) {
        eglctx__paths_from_uri_list(own->transfer.bytes);
        eglctx__input_drop(&dropped->window->base, dropped->x, dropped->y, own->transfer.bytes);
        if (dropped->is_copy) /* with no action, this would end the connection */
            wl_data_offer_finish(dropped->proxy);
    }
    end_drop(own);
    WL.display_flush(seat->desktop->display);
}

void eglctx__wayland_add_data_device(struct wayland_seat *seat) {
    static const struct wl_data_device_listener listener = {.data_offer = on_data_offer,
                                                            .enter = on_drag_enter,
                                                            .leave = on_drag_leave,
                                                            .motion = on_drag_motion,
                                                            .drop = on_drop,
                                                            .selection = on_selection};
    if (!seat->proxy || seat->data.proxy || !seat->desktop->data_manager)
        return;
    seat->data.proxy =
        wl_data_device_manager_get_data_device(seat->desktop->data_manager, seat->proxy);
    if (seat->data.proxy)
        wl_data_device_add_listener(seat->data.proxy, &listener, seat);
}

void eglctx__wayland_remove_data_device(struct wayland_seat *seat) {
    struct wayland_data_device *own = &seat->data;
    if (!own->proxy)
        return;
    end_drop(own);
    drop_offer(&own->newest);
    drop_offer(&own->selection);
    drop_offer(&own->drag);
    if (seat->desktop->is_closing &&
        wl_data_device_get_version(own->proxy) >= WL_DATA_DEVICE_RELEASE_SINCE_VERSION)
        wl_data_device_release(own->proxy);
    else
        wl_data_device_destroy(own->proxy);
}

#define NO_FOCUS "Wayland gives the clipboard only to a window that has the keyboard's focus"

/* NULL if none of our windows has the focus. */
static struct wayland_seat *focused_seat(struct wayland_desktop *desktop) {
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        struct wayland_seat *seat = &desktop->seats[i];
        if (seat->keyboard.focus && seat->data.proxy)
            return seat;
    }
    return NULL;
}

/* ---- Copying ---- */

static void drop_source(struct wayland_desktop *desktop) {
    if (desktop->source)
        wl_data_source_destroy(desktop->source);
    eglctx__clip_release(desktop->clip);
    desktop->source = NULL;
    desktop->clip = NULL;
}

static void on_source_target(void *data EGLCTX_UNUSED, struct wl_data_source *source EGLCTX_UNUSED,
                             const char *type EGLCTX_UNUSED) {}

/* The token only names the text, so it is no type of text. */
static void on_source_send(void *data, struct wl_data_source *source EGLCTX_UNUSED,
                           const char *name, int32_t fd) {
    struct wayland_desktop *desktop = data;
    const struct eglctx__text_type *type = eglctx__find_text_type(name);
    struct eglctx__clip *encoded = type ? eglctx__clip_encode(desktop->clip, type->encoding) : NULL;
    desktop->clip_used_at = eglctx__os_now_ms();
    if (encoded)
        wayland_send(desktop, encoded, fd);
    else
        close(fd);
}

static void on_source_cancelled(void *desktop, struct wl_data_source *source EGLCTX_UNUSED) {
    drop_source(desktop);
}

/* Sandboxed processes share process ids, so the time goes in too. */
static uint64_t new_token(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return ((uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec) ^ (uint64_t)getpid() << 40;
}

static bool offer_clip(struct wayland_desktop *desktop, struct eglctx__clip *clip, uint64_t token) {
    static const struct wl_data_source_listener listener = {
        .target = on_source_target, .send = on_source_send, .cancelled = on_source_cancelled};
    desktop->source = wl_data_device_manager_create_data_source(desktop->data_manager);
    if (!desktop->source)
        return false;
    desktop->clip = eglctx__clip_hold(clip);
    eglctx__clip_publish(clip, token);
    wl_data_source_add_listener(desktop->source, &listener, desktop);
    for (size_t i = 0; i < EGLCTX_TEXT_TYPE_COUNT; i++)
        wl_data_source_offer(desktop->source, eglctx__text_types[i].name);
    char token_type[64] = "";
    eglctx__append(token_type, sizeof token_type, WAYLAND_TOKEN_TYPE "%" PRIx64, token);
    wl_data_source_offer(desktop->source, token_type);
    return true;
}

/* The old source goes first: while it lives, mutter takes no other for the same input event. */
static eglctx_result set_selection(struct wayland_seat *seat, struct eglctx__clip *clip,
                                   uint32_t serial) {
    struct wayland_desktop *desktop = seat->desktop;
    uint64_t token = new_token();
    drop_source(desktop);
    if (!offer_clip(desktop, clip, token))
        return eglctx__fail_out_of_memory();
    wl_data_device_set_selection(seat->data.proxy, desktop->source, serial);
    if (eglctx__wayland_round_trip(desktop->base.connection, NULL))
        return EGLCTX_ERROR_DISCONNECTED;
    if (seat->data.selection.token != token) {
        drop_source(desktop);
        return eglctx__fail(EGLCTX_ERROR_BUSY,
                            "the compositor refused: another program has set "
                            "the clipboard since this window's last key or click");
    }
    desktop->selection_serial = serial;
    desktop->clip_used_at = eglctx__os_now_ms();
    return EGLCTX_OK;
}

eglctx_result eglctx__wayland_copy(struct eglctx__desktop *base, struct eglctx__clip *clip) {
    struct wayland_desktop *desktop = (struct wayland_desktop *)base;
    if (!desktop->data_manager)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the compositor has no clipboard");
    if (eglctx__wayland_round_trip(desktop->base.connection, NULL))
        return EGLCTX_ERROR_DISCONNECTED;
    struct wayland_seat *seat = focused_seat(desktop);
    if (!seat)
        return eglctx__fail(EGLCTX_ERROR_BUSY, NO_FOCUS);
    bool was_ours = desktop->source != NULL;
    eglctx_result result = set_selection(seat, clip, seat->serial);
    /* weston wants a newer serial for each text, even from the client that has the clipboard. */
    if (result == EGLCTX_ERROR_BUSY && was_ours && seat->data.proxy)
        result = set_selection(seat, clip, desktop->selection_serial + 1);
    return result;
}

struct eglctx__readers eglctx__wayland_hand_over(struct eglctx__desktop *base) {
    const struct wayland_desktop *desktop = (struct wayland_desktop *)base;
    struct eglctx__readers readers = {.used_at = desktop->clip ? desktop->clip_used_at : 0};
    for (size_t i = 0; i < EGLCTX_COUNT(desktop->sendings); i++) {
        if (desktop->sendings[i].clip && desktop->sendings[i].fed_at > readers.fed_at)
            readers.fed_at = desktop->sendings[i].fed_at;
    }
    return readers;
}

void eglctx__wayland_finish_clipboard(struct wayland_desktop *desktop) {
    drop_source(desktop);
    for (size_t i = 0; i < EGLCTX_COUNT(desktop->sendings); i++)
        end_sending(&desktop->sendings[i]);
}

/* ---- Pasting ---- */

void eglctx__wayland_start_paste(struct eglctx__desktop *base, struct eglctx__transfer *transfer) {
    struct wayland_desktop *desktop = (struct wayland_desktop *)base;
    if (eglctx__wayland_round_trip(desktop->base.connection, NULL)) {
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_DISCONNECTED,
                              "the compositor does not answer");
        return;
    }
    if (desktop->clip && eglctx__transfer_own_clip(transfer, desktop->clip->token))
        return;
    const struct wayland_seat *seat = focused_seat(desktop);
    if (!desktop->data_manager) {
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_UNSUPPORTED,
                              "the compositor has no clipboard");
    } else if (!seat) {
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_BUSY, NO_FOCUS);
    } else if (desktop->paste.transfer) {
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_BUSY,
                              "another thread is reading the clipboard");
    } else if (!seat->data.selection.text_type) {
        eglctx__transfer_end(transfer);
    } else if (!eglctx__transfer_own_clip(transfer, seat->data.selection.token)) {
        transfer->encoding = seat->data.selection.text_type->encoding;
        desktop->paste.transfer = transfer;
        wayland_receive(desktop, &desktop->paste, seat->data.selection.proxy,
                        seat->data.selection.text_type->name);
    }
}

void eglctx__wayland_end_paste(struct eglctx__desktop *base,
                               const struct eglctx__transfer *transfer) {
    struct wayland_desktop *desktop = (struct wayland_desktop *)base;
    if (desktop->paste.transfer == transfer)
        wayland_stop_receiving(&desktop->paste);
}
