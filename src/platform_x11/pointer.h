#ifndef EGLCTX_X11_POINTER_H
#define EGLCTX_X11_POINTER_H

#include "platform_x11/objects.h"

void eglctx__x11_handle_button(struct x11_window *window, unsigned button, bool down);
/* `moved` is false where the pointer has only just come in. */
void eglctx__x11_handle_motion(struct x11_window *window, const xcb_motion_notify_event_t *event,
                               bool moved);

/* Shows, hides or locks it, as window->base.cursor says. */
void eglctx__x11_apply_cursor(struct x11_window *window);

#endif
