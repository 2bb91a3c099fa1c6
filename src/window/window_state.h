/* What platforms report about windows, and what the core reads of it. Any thread may call these. */
#ifndef EGLCTX_WINDOW_WINDOW_STATE_H
#define EGLCTX_WINDOW_WINDOW_STATE_H

#include "window/platform.h"

void eglctx__report_geometry(struct eglctx__window *window, struct eglctx__geometry geometry);
/* The same, for window systems that count in pixels. */
void eglctx__report_pixels(struct eglctx__window *window, int width, int height, float scale,
                           bool fullscreen);
void eglctx__report_close(struct eglctx__window *window);
void eglctx__report_redraw(struct eglctx__window *window);
void eglctx__report_focus(struct eglctx__window *window, bool focused);
void eglctx__report_window_lost(struct eglctx__window *window);
void eglctx__report_connection_lost(struct eglctx__connection *connection);

/* EGLCTX_ERROR_DISCONNECTED once the window or its server is gone. */
eglctx_result eglctx__window_status(struct eglctx__window *window);

/* Whether the surface has yet to take on the latest geometry. */
bool eglctx__has_new_geometry(struct eglctx__window *window);
/* The same, and gives it. It then counts as taken on. */
bool eglctx__take_geometry(struct eglctx__window *window, struct eglctx__geometry *geometry);

/* Rounds a product or quotient of sizes, to at least 1. */
int eglctx__round_size(float size);

#endif
