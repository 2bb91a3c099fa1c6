#include "window/common/transfer.h"

#include <string.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/os.h"
#include "base/text.h"

/* ---- Text that this process has copied ---- */

static struct eglctx__clip *all_clips;
static eglctx__mutex clips_lock;

static struct eglctx__clip *new_clip(size_t size) {
    struct eglctx__clip *clip = eglctx__alloc(sizeof *clip + size + 1);
    if (!clip)
        return NULL;
    clip->users = 1;
    clip->size = size;
    eglctx__os_lock(&clips_lock);
    clip->next = all_clips;
    all_clips = clip;
    eglctx__os_unlock(&clips_lock);
    return clip;
}

struct eglctx__clip *eglctx__clip_create(const char *text) {
    struct eglctx__clip *clip = new_clip(eglctx__decode_text(EGLCTX_ENCODING_UTF_8, text, NULL));
    if (clip)
        (void)eglctx__decode_text(EGLCTX_ENCODING_UTF_8, text, clip->text);
    return clip;
}

struct eglctx__clip *eglctx__clip_encode(struct eglctx__clip *clip,
                                         enum eglctx__encoding encoding) {
    if (encoding == EGLCTX_ENCODING_UTF_8 || encoding == EGLCTX_ENCODING_UNNAMED)
        return eglctx__clip_hold(clip);
    struct eglctx__clip *encoded = new_clip(eglctx__encode_text(encoding, clip->text, NULL));
    if (encoded)
        (void)eglctx__encode_text(encoding, clip->text, encoded->text);
    return encoded;
}

struct eglctx__clip *eglctx__clip_hold(struct eglctx__clip *clip) {
    eglctx__os_lock(&clips_lock);
    clip->users++;
    eglctx__os_unlock(&clips_lock);
    return clip;
}

void eglctx__clip_release(struct eglctx__clip *clip) {
    if (!clip)
        return;
    eglctx__os_lock(&clips_lock);
    clip->users--;
    bool is_unused = clip->users == 0;
    if (is_unused) {
        struct eglctx__clip **at = &all_clips;
        while (*at != clip)
            at = &(*at)->next;
        *at = clip->next;
    }
    eglctx__os_unlock(&clips_lock);
    if (is_unused)
        eglctx__free(clip);
}

void eglctx__clip_publish(struct eglctx__clip *clip, uint64_t token) {
    eglctx__os_lock(&clips_lock);
    clip->token = token;
    eglctx__os_unlock(&clips_lock);
}

/* Holds it too. NULL if there is none. */
static struct eglctx__clip *clip_find(uint64_t token) {
    eglctx__os_lock(&clips_lock);
    struct eglctx__clip *clip = token ? all_clips : NULL;
    while (clip && clip->token != token)
        clip = clip->next;
    if (clip)
        clip->users++;
    eglctx__os_unlock(&clips_lock);
    return clip;
}

/* ---- Text from another program ---- */

#define SENDER_PATIENCE_MS 1700     /* with what goes before and after, less than two seconds */
#define LEAST_BYTES_PER_MS 2000     /* a sender that is this quick earns more time */
#define LONGEST_COUNTED_WAIT_MS 100 /* a longer one between two checks was a stall of our own */

void eglctx__transfer_begin(struct eglctx__transfer *transfer) {
    *transfer = (struct eglctx__transfer){.is_running = true, .checked_at = eglctx__os_now_ms()};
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
    transfer->waited_ms_when_fed = transfer->waited_ms;
}

void eglctx__transfer_skip(struct eglctx__transfer *transfer, size_t size) {
    transfer->skipped_size += size;
    transfer->waited_ms_when_fed = transfer->waited_ms;
    if (transfer->skipped_size > EGLCTX_MOST_TEXT)
        eglctx__transfer_end(transfer);
}

int64_t eglctx__transfer_check_time(struct eglctx__transfer *transfer) {
    int64_t now = eglctx__os_now_ms();
    int64_t waited = now - transfer->checked_at;
    transfer->waited_ms += waited < LONGEST_COUNTED_WAIT_MS ? waited : LONGEST_COUNTED_WAIT_MS;
    transfer->checked_at = now;

    int64_t earned_ms = (int64_t)((transfer->size + transfer->skipped_size) / LEAST_BYTES_PER_MS);
    if (earned_ms > transfer->waited_ms_when_fed)
        earned_ms = transfer->waited_ms_when_fed;
    if (transfer->waited_ms >= SENDER_PATIENCE_MS + earned_ms)
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_BUSY,
                              "the program that owns the clipboard does not answer");
    return now + LONGEST_COUNTED_WAIT_MS / 2;
}

bool eglctx__transfer_own_clip(struct eglctx__transfer *transfer, uint64_t token) {
    struct eglctx__clip *clip = clip_find(token);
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
    size_t size = eglctx__decode_text(transfer->encoding, transfer->bytes, NULL);
    bool is_unchanged =
        transfer->encoding == EGLCTX_ENCODING_UTF_8 && size == strlen(transfer->bytes);
    if (is_unchanged) {
        *out = transfer->bytes;
        transfer->bytes = NULL;
        return EGLCTX_OK;
    }
    *out = eglctx__alloc(size + 1);
    if (!*out)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    (void)eglctx__decode_text(transfer->encoding, transfer->bytes, *out);
    return EGLCTX_OK;
}

/* ---- Lists of dropped files ---- */

/* The path's first slash, or NULL. It may come after "file:", "file://" or "file://host". */
static const char *find_uri_path(const char *line, const char *end) {
    const char *path = eglctx__skip_prefix(line, "file:");
    if (!path || *path != '/')
        return NULL;
    if (path[1] != '/')
        return path;
    return memchr(path + 2, '/', (size_t)(end - path - 2));
}

/* -1 unless two hex digits follow the percent sign. */
static int read_escape(const char *at, const char *end) {
    if (*at != '%' || end - at < 3)
        return -1;
    const char pair[] = {at[1], at[2], '\0'};
    const char *digits = pair;
    int byte = eglctx__read_number(&digits, 16);
    return *digits ? -1 : byte;
}

/* Returns the end of what it wrote. That is nothing for a path with a NUL in it. */
static char *decode_uri_path(char *out, const char *at, const char *end) {
    char *start = out;
    while (at < end) {
        int byte = read_escape(at, end);
        if (byte == 0)
            return start;
        *out = (char)(byte < 0 ? *at : byte);
        out++;
        at += byte < 0 ? 1 : 3;
    }
    *out = '\0';
    return out + 1;
}

void eglctx__paths_from_uri_list(char *list) {
    char *out = list; /* never passes the reading, as each path loses its "file:" */
    const char *line = list;
    while (*line) {
        const char *end = line + strcspn(line, "\r\n");
        const char *path = find_uri_path(line, end);
        if (path)
            out = decode_uri_path(out, path, end);
        line = end + strspn(end, "\r\n");
    }
    *out = '\0';
}
