#ifndef EGLCTX_X11_KEYBOARD_H
#define EGLCTX_X11_KEYBOARD_H

#include "platform_x11/objects.h"

void eglctx__x11_handle_key(struct x11_window *window, const xcb_key_press_event_t *event,
                            bool down);

#endif
