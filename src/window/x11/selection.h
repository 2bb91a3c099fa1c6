/* Receiving a selection, whole or in increments: the clipboard's text, or a drop's list of files.
 */
#ifndef EGLCTX_WINDOW_X11_SELECTION_H
#define EGLCTX_WINDOW_X11_SELECTION_H

#include "window/x11/libxcb.h"
#include "window/x11/objects.h"

/* An unmapped window that hears of changes to its properties. */
xcb_window_t eglctx__x11_create_helper(const struct x11_desktop *desktop);

/* Asks the owner. Later calls of the next function feed and end the transfer. */
void eglctx__x11_receive(struct x11_desktop *desktop, struct x11_receiver *receiver,
                         xcb_atom_t selection, xcb_atom_t target, xcb_timestamp_t time);
void eglctx__x11_feed_receiver(struct x11_desktop *desktop, struct x11_receiver *receiver,
                               const xcb_generic_event_t *event);
void eglctx__x11_stop_receiving(struct x11_desktop *desktop, struct x11_receiver *receiver);

#endif
