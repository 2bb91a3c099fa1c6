/* The pipes through which Wayland clients hand each other data. Nothing here blocks. */
#ifndef EGLCTX_WINDOW_WAYLAND_PIPES_H
#define EGLCTX_WINDOW_WAYLAND_PIPES_H

#include "platform_wayland/libwayland.h"
#include "window/common/clip.h"
#include "window/wayland/objects.h"

/* Asks for the offer's data. The next function then feeds and ends the transfer. */
void eglctx__wayland_receive(struct wayland_desktop *desktop, struct wayland_receiver *receiver,
                             struct wl_data_offer *offer, const char *type);
void eglctx__wayland_feed_receiver(struct wayland_desktop *desktop,
                                   struct wayland_receiver *receiver);
void eglctx__wayland_stop_receiving(struct wayland_receiver *receiver);

/* Takes the descriptor. The next function writes the text to it, as the reader makes room. */
void eglctx__wayland_send(struct wayland_desktop *desktop, struct eglctx__clip *clip, int fd);
void eglctx__wayland_feed_readers(struct wayland_desktop *desktop);
void eglctx__wayland_stop_sending(struct wayland_desktop *desktop);

#endif
