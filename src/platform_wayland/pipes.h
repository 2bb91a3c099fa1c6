/* The pipes through which Wayland clients hand each other data. Nothing here blocks. */
#ifndef EGLCTX_PLATFORM_WAYLAND_PIPES_H
#define EGLCTX_PLATFORM_WAYLAND_PIPES_H

#include "platform_wayland/objects.h"

/* Asks for the offer's data. The next function then feeds and ends the transfer. */
void eglctx__wayland_receive(struct wayland_connection *connection,
                             struct wayland_receiver *receiver, struct wl_data_offer *offer,
                             const char *type);
void eglctx__wayland_feed_receiver(struct wayland_connection *connection,
                                   struct wayland_receiver *receiver);
void eglctx__wayland_stop_receiving(struct wayland_receiver *receiver);

/* Takes the descriptor. The next function writes the text to it, as the reader makes room. */
void eglctx__wayland_send(struct wayland_connection *connection, struct eglctx__clip *clip, int fd);
void eglctx__wayland_feed_readers(struct wayland_connection *connection);
void eglctx__wayland_stop_sending(struct wayland_connection *connection);

#endif
