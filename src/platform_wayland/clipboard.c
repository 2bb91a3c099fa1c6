#include "platform_wayland/clipboard.h"

#include <inttypes.h>
#include <time.h>
#include <unistd.h>

#include "base/error.h"
#include "base/text.h"
#include "platform_wayland/data_device.h"
#include "platform_wayland/dispatch.h"
#include "platform_wayland/pipes.h"
#include "window/clip.h"

#define NO_FOCUS "Wayland gives the clipboard only to a window that has the keyboard's focus"

/* NULL if none of our windows has the focus. */
static struct wayland_seat *focused_seat(struct wayland_connection *connection) {
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        struct wayland_seat *seat = &connection->seats[i];
        if (seat->keyboard.focus && seat->data.proxy)
            return seat;
    }
    return NULL;
}

/* ---- Ours ---- */

static void drop_source(struct wayland_connection *connection) {
    if (connection->source)
        wl_data_source_destroy(connection->source);
    eglctx__clip_release(connection->clip);
    connection->source = NULL;
    connection->clip = NULL;
}

static void on_source_target(void *data EGLCTX_UNUSED, struct wl_data_source *source EGLCTX_UNUSED,
                             const char *type EGLCTX_UNUSED) {}

/* The token only names the text. */
static void on_source_send(void *data, struct wl_data_source *source EGLCTX_UNUSED,
                           const char *type, int32_t fd) {
    struct wayland_connection *connection = data;
    if (eglctx__skip_prefix(type, WAYLAND_TOKEN_TYPE))
        close(fd);
    else
        eglctx__wayland_send(connection, connection->clip, fd);
}

static void on_source_cancelled(void *connection, struct wl_data_source *source EGLCTX_UNUSED) {
    drop_source(connection);
}

/* Sandboxed processes share process ids, so the time goes in too. */
static uint64_t new_token(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return ((uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec) ^ (uint64_t)getpid() << 40;
}

static bool offer_clip(struct wayland_connection *connection, struct eglctx__clip *clip,
                       uint64_t token) {
    static const struct wl_data_source_listener listener = {
        .target = on_source_target, .send = on_source_send, .cancelled = on_source_cancelled};
    connection->source = wl_data_device_manager_create_data_source(connection->data_manager);
    if (!connection->source)
        return false;
    connection->clip = eglctx__clip_hold(clip);
    eglctx__clip_publish(clip, token);
    wl_data_source_add_listener(connection->source, &listener, connection);
    for (const char *const *type = eglctx__wayland_text_types; *type; type++)
        wl_data_source_offer(connection->source, *type);
    char token_type[64] = "";
    eglctx__append(token_type, sizeof token_type, WAYLAND_TOKEN_TYPE "%" PRIx64, token);
    wl_data_source_offer(connection->source, token_type);
    return true;
}

/* The old source goes first: while it lives, mutter takes no other for the same input event. */
static eglctx_result set_selection(struct wayland_seat *seat, struct eglctx__clip *clip,
                                   uint32_t serial) {
    struct wayland_connection *connection = seat->connection;
    uint64_t token = new_token();
    drop_source(connection);
    if (!offer_clip(connection, clip, token))
        return eglctx__fail_out_of_memory();
    wl_data_device_set_selection(seat->data.proxy, connection->source, serial);
    if (eglctx__wayland_round_trip(connection))
        return EGLCTX_ERROR_DISCONNECTED;
    if (seat->data.selection.token != token) {
        drop_source(connection);
        return eglctx__fail(EGLCTX_ERROR_BUSY, "the compositor refused: another program has set "
                                               "the clipboard since our last key or click");
    }
    connection->selection_serial = serial;
    return EGLCTX_OK;
}

eglctx_result eglctx__wayland_copy(struct eglctx__connection *base, struct eglctx__clip *clip) {
    struct wayland_connection *connection = (struct wayland_connection *)base;
    if (!connection->data_manager)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the compositor has no clipboard");
    if (eglctx__wayland_round_trip(connection))
        return EGLCTX_ERROR_DISCONNECTED;
    struct wayland_seat *seat = focused_seat(connection);
    if (!seat)
        return eglctx__fail(EGLCTX_ERROR_BUSY, NO_FOCUS);
    bool was_ours = connection->source != NULL;
    eglctx_result result = set_selection(seat, clip, seat->serial);
    /* weston wants a newer serial for each text, even from the client that has the clipboard. */
    if (result == EGLCTX_ERROR_BUSY && was_ours && seat->data.proxy)
        result = set_selection(seat, clip, connection->selection_serial + 1);
    return result;
}

void eglctx__wayland_finish_clipboard(struct wayland_connection *connection) {
    drop_source(connection);
    eglctx__wayland_stop_sending(connection);
}

/* ---- Another's ---- */

void eglctx__wayland_start_paste(struct eglctx__connection *base,
                                 struct eglctx__transfer *transfer) {
    struct wayland_connection *connection = (struct wayland_connection *)base;
    if (eglctx__wayland_round_trip(connection)) {
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_DISCONNECTED,
                              "the compositor does not answer");
        return;
    }
    if (connection->clip && eglctx__transfer_own_clip(transfer, connection->clip->token))
        return;
    const struct wayland_seat *seat = focused_seat(connection);
    if (!connection->data_manager) {
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_UNSUPPORTED,
                              "the compositor has no clipboard");
    } else if (!seat) {
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_BUSY, NO_FOCUS);
    } else if (connection->paste.transfer) {
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_BUSY,
                              "another thread is reading the clipboard");
    } else if (!seat->data.selection.text_type) {
        eglctx__transfer_end(transfer);
    } else if (!eglctx__transfer_own_clip(transfer, seat->data.selection.token)) {
        connection->paste.transfer = transfer;
        eglctx__wayland_receive(connection, &connection->paste, seat->data.selection.proxy,
                                *seat->data.selection.text_type);
    }
}

void eglctx__wayland_end_paste(struct eglctx__connection *base,
                               const struct eglctx__transfer *transfer) {
    struct wayland_connection *connection = (struct wayland_connection *)base;
    if (connection->paste.transfer == transfer)
        eglctx__wayland_stop_receiving(&connection->paste);
}
