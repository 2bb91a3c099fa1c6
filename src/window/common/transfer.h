/* Text on its way from another program, which may stall, die, or send too much. */
#ifndef EGLCTX_WINDOW_COMMON_TRANSFER_H
#define EGLCTX_WINDOW_COMMON_TRANSFER_H

#include "eglctx.h"

#define EGLCTX_MOST_TEXT ((size_t)64 << 20)

/* Any thread's pump may end it, so a failure is kept here and not in the error message. */
struct eglctx__transfer {
    bool is_running;
    eglctx_result result;
    const char *problem;
    int64_t started_at, fed_at;
    char *bytes; /* NULL, or followed by two NULs */
    size_t size, capacity;
};

void eglctx__transfer_begin(struct eglctx__transfer *transfer);
void eglctx__transfer_clear(struct eglctx__transfer *transfer);

/* These do nothing once it has ended. */
void eglctx__transfer_add(struct eglctx__transfer *transfer, const char *bytes, size_t size);
void eglctx__transfer_end(struct eglctx__transfer *transfer);
void eglctx__transfer_refuse_size(struct eglctx__transfer *transfer);
void eglctx__transfer_fail(struct eglctx__transfer *transfer, eglctx_result result,
                           const char *problem);

/* Fails it if the sender is too slow. Otherwise returns when that would be. */
int64_t eglctx__transfer_check_time(struct eglctx__transfer *transfer);

/* Ends it at once with the text of this process that has the token, if there is one. */
bool eglctx__transfer_own_clip(struct eglctx__transfer *transfer, uint64_t token);

/* What came, as good UTF-8 for the caller to free; NULL if that is nothing. */
eglctx_result eglctx__transfer_take_text(struct eglctx__transfer *transfer, char **out);

#endif
