#include "window/wayland/pipes.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "base/compiler.h"
#include "base/os.h"
#include "base/sigpipe.h"
#include "platform_wayland/libwayland.h"
#include "window/common/clip.h"
#include "window/common/settle.h"
#include "window/common/transfer.h"
#include "window/wayland/objects.h"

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

void eglctx__wayland_receive(struct wayland_desktop *desktop, struct wayland_receiver *receiver,
                             struct wl_data_offer *offer, const char *type) {
    int ends[2];
    receiver->fd = -1;
    if (pipe2(ends, O_CLOEXEC) != 0) {
        eglctx__transfer_fail(receiver->transfer, EGLCTX_ERROR_SYSTEM,
                              "there is no descriptor left for a pipe");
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

void eglctx__wayland_stop_receiving(struct wayland_receiver *receiver) {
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

void eglctx__wayland_send(struct wayland_desktop *desktop, struct eglctx__clip *clip, int fd) {
    struct wayland_sending *oldest = &desktop->sendings[0];
    for (size_t i = 0; i < EGLCTX_COUNT(desktop->sendings); i++) {
        if (desktop->sendings[i].fed_at < oldest->fed_at)
            oldest = &desktop->sendings[i];
    }
    end_sending(oldest);
    (void)fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) | O_NONBLOCK);
    widen_pipe(fd);
    *oldest = (struct wayland_sending){
        .clip = eglctx__clip_hold(clip), .fd = fd, .fed_at = eglctx__os_now_ms()};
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

void eglctx__wayland_stop_sending(struct wayland_desktop *desktop) {
    for (size_t i = 0; i < EGLCTX_COUNT(desktop->sendings); i++)
        end_sending(&desktop->sendings[i]);
}
