#include "window/wayland/clipboard.h"

#include <inttypes.h>
#include <time.h>
#include <unistd.h>

#include "base/error.h"
#include "base/text.h"
#include "platform_wayland/libwayland.h"
#include "platform_wayland/wayland.h"
#include "window/common/clip.h"
#include "window/common/objects.h"
#include "window/common/transfer.h"
#include "window/wayland/data_device.h"
#include "window/wayland/objects.h"
#include "window/wayland/pipes.h"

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

/* ---- Ours ---- */

static void drop_source(struct wayland_desktop *desktop) {
    if (desktop->source)
        wl_data_source_destroy(desktop->source);
    eglctx__clip_release(desktop->clip);
    desktop->source = NULL;
    desktop->clip = NULL;
}

static void on_source_target(void *data EGLCTX_UNUSED, struct wl_data_source *source EGLCTX_UNUSED,
                             const char *type EGLCTX_UNUSED) {}

/* The token only names the text. */
static void on_source_send(void *data, struct wl_data_source *source EGLCTX_UNUSED,
                           const char *type, int32_t fd) {
    struct wayland_desktop *desktop = data;
    if (eglctx__skip_prefix(type, WAYLAND_TOKEN_TYPE))
        close(fd);
    else
        eglctx__wayland_send(desktop, desktop->clip, fd);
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
    for (const char *const *type = eglctx__wayland_text_types; *type; type++)
        wl_data_source_offer(desktop->source, *type);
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
    if (eglctx__wayland_round_trip(desktop->base.connection))
        return EGLCTX_ERROR_DISCONNECTED;
    if (seat->data.selection.token != token) {
        drop_source(desktop);
        return eglctx__fail(EGLCTX_ERROR_BUSY, "the compositor refused: another program has set "
                                               "the clipboard since our last key or click");
    }
    desktop->selection_serial = serial;
    return EGLCTX_OK;
}

eglctx_result eglctx__wayland_copy(struct eglctx__desktop *base, struct eglctx__clip *clip) {
    struct wayland_desktop *desktop = (struct wayland_desktop *)base;
    if (!desktop->data_manager)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the compositor has no clipboard");
    if (eglctx__wayland_round_trip(desktop->base.connection))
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

void eglctx__wayland_finish_clipboard(struct wayland_desktop *desktop) {
    drop_source(desktop);
    eglctx__wayland_stop_sending(desktop);
}

/* ---- Another's ---- */

void eglctx__wayland_start_paste(struct eglctx__desktop *base, struct eglctx__transfer *transfer) {
    struct wayland_desktop *desktop = (struct wayland_desktop *)base;
    if (eglctx__wayland_round_trip(desktop->base.connection)) {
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
        desktop->paste.transfer = transfer;
        eglctx__wayland_receive(desktop, &desktop->paste, seat->data.selection.proxy,
                                *seat->data.selection.text_type);
    }
}

void eglctx__wayland_end_paste(struct eglctx__desktop *base,
                               const struct eglctx__transfer *transfer) {
    struct wayland_desktop *desktop = (struct wayland_desktop *)base;
    if (desktop->paste.transfer == transfer)
        eglctx__wayland_stop_receiving(&desktop->paste);
}
