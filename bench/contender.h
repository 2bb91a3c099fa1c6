/* What each contender implements: a GL 3.3 core context, headless or in a 640x480 window. Each
 * exits if it cannot. The peers are only timed to their first frame, so they leave the rest NULL.
 */
#ifndef BENCH_CONTENDER_H
#define BENCH_CONTENDER_H

#include <stdbool.h>
#include <stddef.h>

enum place { HEADLESS, ON_X11, ON_WAYLAND };

extern const struct contender {
    void *(*open)(enum place place);
    void *(*find)(const char *name);
    void (*swap_and_poll)(void *context);
    void (*bind)(void *context);
    void (*close)(void *context);
} contender;

/* The floor then terminates after each context, and eglctx first fails 15 entries. */
extern bool slow_variant;
extern size_t own_allocations, own_bytes;

void require(bool holds);

#endif
