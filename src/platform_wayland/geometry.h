/* A window's size and scale, from what the compositor says. */
#ifndef EGLCTX_WAYLAND_GEOMETRY_H
#define EGLCTX_WAYLAND_GEOMETRY_H

#include "platform_wayland/objects.h"

/* Starts following the scale of window->surface. */
void eglctx__wayland_follow_scale(struct wayland_window *window);

/* Takes on offered_width, offered_height and the states. */
void eglctx__wayland_apply_configure(struct wayland_window *window);

void eglctx__wayland_report_size(struct wayland_window *window);

#endif
