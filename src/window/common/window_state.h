/* What platforms report about windows, and what the core reads of it. Any thread may call these. */
#ifndef EGLCTX_WINDOW_COMMON_WINDOW_STATE_H
#define EGLCTX_WINDOW_COMMON_WINDOW_STATE_H

#include "platform/platform.h"
#include "window/common/model.h"
#include "window/common/objects.h"

/* All that is known of a window of ours. This one alone must come between `enter` and `leave`. */
void eglctx__report_window(struct eglctx__window *window,
                           const struct eglctx__window_report *report, struct eglctx__size pixels,
                           float scale);
void eglctx__report_close(struct eglctx__window *window);
void eglctx__report_redraw(struct eglctx__window *window);
void eglctx__report_focus(struct eglctx__window *window, bool focused);

/* A hidden window has no focus, whatever the system says. */
void eglctx__set_window_hidden(struct eglctx__window *window, bool hidden);
bool eglctx__has_focus(struct eglctx__window *window);

/* Rounds a product or quotient of sizes, to at least 1. */
int eglctx__round_size(float size);
struct eglctx__size eglctx__size_in_units(struct eglctx__size pixels, float scale);

/* The window maker's `on_lost`. */
void eglctx__close_lost_windows(struct eglctx__connection *connection);

#endif
