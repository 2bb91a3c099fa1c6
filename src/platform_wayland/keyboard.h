#ifndef EGLCTX_WAYLAND_KEYBOARD_H
#define EGLCTX_WAYLAND_KEYBOARD_H

#include "platform_wayland/objects.h"

/* The seat has gained or lost its keyboard. */
void eglctx__wayland_set_keyboard(struct wayland_connection *connection, bool present);

/* A Wayland client repeats held keys itself. This sends the repeat that is due, if any. */
void eglctx__wayland_repeat_keys(struct wayland_connection *connection);

#endif
