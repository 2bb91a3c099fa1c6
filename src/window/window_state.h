/* What platforms report about windows, and what the core reads of it. Any thread may call these. */
#ifndef EGLCTX_WINDOW_WINDOW_STATE_H
#define EGLCTX_WINDOW_WINDOW_STATE_H

#include "window/platform.h"

/* All that is known of a window of ours. This one alone must come between `enter` and `leave`. */
void eglctx__report_window(struct eglctx__window *window,
                           const struct eglctx__window_report *report, struct eglctx__size pixels,
                           float scale);
/* The size of any other window. */
void eglctx__report_pixels(struct eglctx__window *window, int width, int height);
void eglctx__report_close(struct eglctx__window *window);
void eglctx__report_redraw(struct eglctx__window *window);
void eglctx__report_focus(struct eglctx__window *window, bool focused);
void eglctx__report_window_lost(struct eglctx__window *window);
void eglctx__report_connection_lost(struct eglctx__connection *connection);

/* A hidden window has no focus, whatever the system says. */
void eglctx__set_hidden(struct eglctx__window *window, bool hidden);
bool eglctx__is_hidden(struct eglctx__window *window);
bool eglctx__has_focus(struct eglctx__window *window);

/* EGLCTX_ERROR_DISCONNECTED once the window or its server is gone. */
eglctx_result eglctx__window_status(struct eglctx__window *window);
eglctx_result eglctx__connection_status(struct eglctx__connection *connection);

/* Whether the surface has yet to take on the latest geometry. */
bool eglctx__has_new_geometry(struct eglctx__window *window);
/* Gives it. It then counts as taken on. */
struct eglctx__geometry eglctx__take_geometry(struct eglctx__window *window);

/* Rounds a product or quotient of sizes, to at least 1. */
int eglctx__round_size(float size);
struct eglctx__size eglctx__size_in_units(struct eglctx__size pixels, float scale);

#endif
