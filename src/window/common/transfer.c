#include "window/common/transfer.h"

#include <string.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/os.h"
#include "base/utf8.h"
#include "window/common/clip.h"

#define SENDER_PATIENCE_MS 1700 /* with what goes before and after, less than two seconds */
#define LEAST_BYTES_PER_MS 2000 /* a sender that is this quick earns more time */

void eglctx__transfer_begin(struct eglctx__transfer *transfer) {
    int64_t now = eglctx__os_now_ms();
    *transfer = (struct eglctx__transfer){.is_running = true, .started_at = now, .fed_at = now};
}

void eglctx__transfer_clear(struct eglctx__transfer *transfer) {
    eglctx__free(transfer->bytes);
    *transfer = (struct eglctx__transfer){0};
}

void eglctx__transfer_end(struct eglctx__transfer *transfer) {
    transfer->is_running = false;
}

void eglctx__transfer_fail(struct eglctx__transfer *transfer, eglctx_result result,
                           const char *problem) {
    if (!transfer->is_running)
        return;
    transfer->is_running = false;
    transfer->result = result;
    transfer->problem = problem;
}

void eglctx__transfer_refuse_size(struct eglctx__transfer *transfer) {
    eglctx__transfer_fail(transfer, EGLCTX_ERROR_UNSUPPORTED, "the clipboard holds over 64 MB");
}

static bool grow_transfer(struct eglctx__transfer *transfer, size_t size) {
    size_t capacity = 2 * transfer->capacity;
    if (capacity > EGLCTX_MOST_TEXT)
        capacity = EGLCTX_MOST_TEXT;
    if (capacity < size)
        capacity = size;
    char *bytes = eglctx__alloc(capacity + 2);
    if (!bytes)
        return false;
    if (transfer->bytes)
        memcpy(bytes, transfer->bytes, transfer->size);
    eglctx__free(transfer->bytes);
    transfer->bytes = bytes;
    transfer->capacity = capacity;
    return true;
}

void eglctx__transfer_add(struct eglctx__transfer *transfer, const char *bytes, size_t size) {
    if (!transfer->is_running || size == 0)
        return;
    if (size > EGLCTX_MOST_TEXT - transfer->size) {
        eglctx__transfer_refuse_size(transfer);
        return;
    }
    size_t new_size = transfer->size + size;
    if (new_size > transfer->capacity && !grow_transfer(transfer, new_size)) {
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_OUT_OF_MEMORY, "out of memory");
        return;
    }
    memcpy(transfer->bytes + transfer->size, bytes, size);
    transfer->size = new_size;
    transfer->fed_at = eglctx__os_now_ms();
}

int64_t eglctx__transfer_check_time(struct eglctx__transfer *transfer) {
    int64_t earned_until = transfer->started_at + (int64_t)(transfer->size / LEAST_BYTES_PER_MS);
    int64_t deadline =
        SENDER_PATIENCE_MS + (earned_until < transfer->fed_at ? earned_until : transfer->fed_at);
    if (eglctx__os_now_ms() >= deadline)
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_BUSY,
                              "the program that owns the clipboard does not answer");
    return deadline;
}

bool eglctx__transfer_own_clip(struct eglctx__transfer *transfer, uint64_t token) {
    struct eglctx__clip *clip = eglctx__clip_find(token);
    if (!clip)
        return false;
    eglctx__transfer_add(transfer, clip->text, clip->size);
    eglctx__transfer_end(transfer);
    eglctx__clip_release(clip);
    return true;
}

eglctx_result eglctx__transfer_take_text(struct eglctx__transfer *transfer, char **out) {
    *out = NULL;
    if (transfer->result)
        return eglctx__fail(transfer->result, "%s", transfer->problem);
    if (!transfer->bytes)
        return EGLCTX_OK;
    size_t size = eglctx__utf8_mended_size(transfer->bytes);
    if (size == strlen(transfer->bytes)) {
        *out = transfer->bytes;
        transfer->bytes = NULL;
        return EGLCTX_OK;
    }
    *out = eglctx__alloc(size + 1);
    if (!*out)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    eglctx__utf8_copy(*out, size + 1, transfer->bytes);
    return EGLCTX_OK;
}
