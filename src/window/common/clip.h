/* Text that this process has put on a clipboard. It is kept while any reader is being served.
 *
 * Every context has its own connection, and serves readers only when it is pumped. So one context
 * would wait in vain for another on the same thread, and looks the text up here instead. */
#ifndef EGLCTX_WINDOW_COMMON_CLIP_H
#define EGLCTX_WINDOW_COMMON_CLIP_H

#include <stddef.h>
#include <stdint.h>

struct eglctx__clip {
    struct eglctx__clip *next;
    int users;
    uint64_t token; /* by which a reader knows it; 0 until it is published */
    size_t size;
    char text[]; /* good UTF-8, with a NUL after `size` bytes */
};

/* NULL, with the message set, if memory runs out. */
struct eglctx__clip *eglctx__clip_create(const char *text);
struct eglctx__clip *eglctx__clip_hold(struct eglctx__clip *clip);
void eglctx__clip_release(struct eglctx__clip *clip); /* takes NULL */

void eglctx__clip_publish(struct eglctx__clip *clip, uint64_t token);
/* Holds it too. NULL if there is none. */
struct eglctx__clip *eglctx__clip_find(uint64_t token);

#endif
