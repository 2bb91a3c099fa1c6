/* The life of a platform's window. */
#ifndef EGLCTX_WINDOW_WINDOW_H
#define EGLCTX_WINDOW_WINDOW_H

#include "window/platform.h"

/* What the core decides about a new window, beyond the caller's description. */
struct eglctx__window_setup {
    eglctx_surface *surface;
    struct eglctx__event_queue *queue; /* NULL unless it is a window of ours */
    const struct eglctx__config *config;
    int width, height;
    int swap_interval;
    bool transparent;
};

eglctx_result eglctx__window_open(struct eglctx__connection *connection,
                                  const eglctx_surface_desc *desc,
                                  const struct eglctx__window_setup *setup,
                                  struct eglctx__window **out);

/* On the window's own thread, where another thread may be the one to close it. Takes NULL. */
void eglctx__window_retire(struct eglctx__window *window);
void eglctx__retire_windows_of(struct eglctx__connection *connection,
                               const struct eglctx__event_queue *queue);

/* Drops its queued events too. Takes NULL. */
void eglctx__window_close(struct eglctx__window *window);

#endif
