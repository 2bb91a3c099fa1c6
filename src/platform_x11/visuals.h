/* The screen's visuals. A config's layout, on X11, is its depth. */
#ifndef EGLCTX_X11_VISUALS_H
#define EGLCTX_X11_VISUALS_H

#include "platform_x11/objects.h"

/* 0 if the visual has a palette, or does not exist. */
uint8_t eglctx__x11_depth_of(const struct x11_connection *connection, xcb_visualid_t visual);

/* The platform's `describe_config`. */
void eglctx__x11_describe_config(struct eglctx__connection *base, struct eglctx__config *config);

bool eglctx__x11_has_compositor(struct eglctx__connection *base);

#endif
