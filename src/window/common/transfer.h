/* Text and file names on their way between programs. */
#ifndef EGLCTX_WINDOW_COMMON_TRANSFER_H
#define EGLCTX_WINDOW_COMMON_TRANSFER_H

#include <stddef.h>
#include <stdint.h>

#include "eglctx.h"
#include "window/common/encodings.h"

/* ---- Text that this process has copied ---- */

/* Text that this process has put on a clipboard. It is kept while any reader is being served. Every
 * context has its own connection, and serves readers only when it is pumped. So one context would
 * wait in vain for another on the same thread, and looks the text up here instead. */

struct eglctx__clip {
    struct eglctx__clip *next;
    int users;
    uint64_t token; /* by which a reader knows it; 0 until it is published */
    size_t size;
    char text[]; /* with a NUL after `size` bytes; good UTF-8, unless it has been encoded */
};

/* NULL, with the message set, if memory runs out. */
struct eglctx__clip *eglctx__clip_create(const char *text);
/* A hold on the same text in another encoding, for a reader. NULL if memory runs out. */
struct eglctx__clip *eglctx__clip_encode(struct eglctx__clip *clip, enum eglctx__encoding encoding);
struct eglctx__clip *eglctx__clip_hold(struct eglctx__clip *clip);
void eglctx__clip_release(struct eglctx__clip *clip); /* takes NULL */

void eglctx__clip_publish(struct eglctx__clip *clip, uint64_t token);

/* ---- Text from another program ---- */

/* Text on its way from another program, which may stall, die, or send too much. */

#define EGLCTX_MOST_TEXT ((size_t)64 << 20)

/* Any thread's pump may end it, so a failure is kept here and not in the error message. */
struct eglctx__transfer {
    bool is_running;
    eglctx_result result;
    const char *problem;
    enum eglctx__encoding encoding;
    int64_t checked_at;
    int64_t waited_ms, waited_ms_when_fed; /* without the time in which nobody looked */
    char *bytes;                           /* NULL, or followed by two NULs */
    size_t size, capacity;
    size_t skipped_size;
};

void eglctx__transfer_begin(struct eglctx__transfer *transfer);
void eglctx__transfer_clear(struct eglctx__transfer *transfer);

/* These do nothing once it has ended. */
void eglctx__transfer_add(struct eglctx__transfer *transfer, const char *bytes, size_t size);
void eglctx__transfer_skip(struct eglctx__transfer *transfer, size_t size); /* of what is no text */
void eglctx__transfer_end(struct eglctx__transfer *transfer);
void eglctx__transfer_refuse_size(struct eglctx__transfer *transfer);
void eglctx__transfer_fail(struct eglctx__transfer *transfer, eglctx_result result,
                           const char *problem);

/* Fails the transfer if the sender is too slow. Take in what has come first. It returns the time by
 * which to check again. */
int64_t eglctx__transfer_check_time(struct eglctx__transfer *transfer);

/* If this process has the text with that token, this ends the transfer with it at once. */
bool eglctx__transfer_own_clip(struct eglctx__transfer *transfer, uint64_t token);

/* What came, as good UTF-8 for the caller to free; NULL if that is nothing. */
eglctx_result eglctx__transfer_take_text(struct eglctx__transfer *transfer, char **out);

/* ---- Lists of dropped files ---- */

/* text/uri-list, in which X11 and Wayland programs hand over dropped files. */

/* Turns a list into the paths of its file URIs, in place. Each path ends with a NUL, and one more
 * follows the last, so `list` needs room for a byte past its own NUL. */
void eglctx__paths_from_uri_list(char *list);

#endif
