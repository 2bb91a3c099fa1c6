/* What platforms report about windows, on its way to the program. Any thread may call these. */
#ifndef EGLCTX_EVENTS_H
#define EGLCTX_EVENTS_H

#include "platform.h"

/* Does nothing if *queue exists. */
eglctx_result eglctx__queue_create(struct eglctx__link *link, struct eglctx__queue **queue);
void eglctx__queue_destroy(struct eglctx__queue *queue); /* takes NULL */

void eglctx__add_window(struct eglctx__window *window);
void eglctx__remove_window(struct eglctx__window *window); /* and its queued events */

/* EGLCTX_ERROR_DISCONNECTED once the window or its server is gone. */
eglctx_result eglctx__window_status(struct eglctx__window *window);

/* Whether the surface has yet to take on the latest geometry. With NULL, this only asks. */
bool eglctx__take_geometry(struct eglctx__window *window, struct eglctx__geometry *geometry);

void eglctx__report_geometry(struct eglctx__window *window, struct eglctx__geometry geometry);
/* The same, for window systems that count in pixels. */
void eglctx__report_pixels(struct eglctx__window *window, int width, int height, float scale,
                           bool fullscreen);
void eglctx__report(struct eglctx__window *window, eglctx_event_type type); /* CLOSE or REDRAW */
void eglctx__report_focus(struct eglctx__window *window, bool focused);
void eglctx__report_window_lost(struct eglctx__window *window);
void eglctx__report_link_lost(struct eglctx__link *link);

/* For input.c, under the link's news_lock. False if the queue is full. */
bool eglctx__push_event(struct eglctx__window *window, eglctx_event event);
void eglctx__push_owed_events(struct eglctx__window *window);

/* Rounds a product or quotient of sizes, to at least 1. */
static inline int eglctx__round_size(float size) {
    return size < 1 ? 1 : size > 1e6F ? 1000000 : (int)(size + 0.5F);
}

#endif
