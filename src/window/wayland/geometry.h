/* A window's size and scale, from what the compositor says. */
#ifndef EGLCTX_WINDOW_WAYLAND_GEOMETRY_H
#define EGLCTX_WINDOW_WAYLAND_GEOMETRY_H

#include "window/wayland/objects.h"

/* Starts following the scale of window->surface. */
void eglctx__wayland_follow_scale(struct wayland_window *window);

/* Reports window->report, at the present scale. */
void eglctx__wayland_report(struct wayland_window *window);

#endif
