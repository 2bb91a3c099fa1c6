/* What each contender implements: a GL 3.3 core context, headless or in a 640x480 window. Each
 * exits if it cannot. A peer leaves NULL what it is not measured in. */
#ifndef BENCH_CONTENDER_H
#define BENCH_CONTENDER_H

#include <stdbool.h>
#include <stddef.h>

enum place { HEADLESS, ON_X11, ON_WAYLAND };

extern const struct contender {
    void *(*open)(enum place place);
    void *(*find)(const char *name);
    void (*swap_and_poll)(void *context);
    int (*take_motion)(void *context, int timeout_ms); /* all events; counts those of motion */
    void (*bind)(void *context);                       /* NULL releases */
    void (*push_and_pop)(void *context);
    void (*close)(void *context);
    /* A window called "palette" with no vsync; and a frame of it,  or with NULL of the main window.
     */
    void *(*add_palette)(void *context);
    void (*draw_window)(void *context, void *palette);
    void (*swap)(void *context);
} contender;

/* The floor then terminates after each context, and eglctx first fails 14 entries. */
extern bool slow_variant;
extern bool wants_vsync; /* on Wayland */
extern size_t own_allocations, own_bytes;

void require(bool holds);
void clear_window(void);

#endif
