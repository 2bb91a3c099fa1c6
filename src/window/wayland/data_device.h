/* What other clients offer a seat: the clipboard, and files that are dragged over a window. */
#ifndef EGLCTX_WINDOW_WAYLAND_DATA_DEVICE_H
#define EGLCTX_WINDOW_WAYLAND_DATA_DEVICE_H

#include "window/wayland/objects.h"

/* Does nothing until both the seat and the manager are there. */
void eglctx__wayland_add_data_device(struct wayland_seat *seat);
void eglctx__wayland_remove_data_device(struct wayland_seat *seat);

/* In each pump: reads a dropped list, and reports it once it is whole. */
void eglctx__wayland_feed_drop(struct wayland_seat *seat);

/* With a token after it, the type by which a context knows the text of this process. */
#define WAYLAND_TOKEN_TYPE "application/x-eglctx-"

/* The types of text, best first, and then NULL. */
extern const char *const eglctx__wayland_text_types[];

#endif
