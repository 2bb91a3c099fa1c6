#ifndef EGLCTX_WINDOW_WAYLAND_KEYBOARD_H
#define EGLCTX_WINDOW_WAYLAND_KEYBOARD_H

#include "window/common/objects.h"
#include "window/wayland/objects.h"

/* The seat has gained or lost its keyboard. */
void eglctx__wayland_set_keyboard(struct wayland_seat *seat, bool present);
void eglctx__wayland_lose_keyboard_focus(struct wayland_seat *seat);

/* A Wayland client repeats held keys itself. This sends the repeat that is due, if any. */
void eglctx__wayland_repeat_key(struct wayland_seat *seat);

/* The back end's `key_character`. */
uint32_t eglctx__wayland_key_character(struct eglctx__desktop *base, unsigned key);

#endif
