/* From the compositor's configure events to a window's size, and our answers to them. */
#ifndef EGLCTX_WINDOW_WAYLAND_CONFIGURE_H
#define EGLCTX_WINDOW_WAYLAND_CONFIGURE_H

#include "window/wayland/objects.h"

/* Takes on window->offer, whichever kind of role has filled it in. */
void eglctx__wayland_take_configure(struct wayland_window *window);

/* Gives a floating window the size that the model wants. */
void eglctx__wayland_take_wanted_size(struct wayland_window *window);

/* After each frame of a window of ours. */
void eglctx__wayland_note_frame(struct wayland_window *window);

/* Its role has gone, and with it all that the compositor said. */
void eglctx__wayland_forget_configure(struct wayland_window *window);

#endif
