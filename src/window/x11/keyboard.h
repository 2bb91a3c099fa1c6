#ifndef EGLCTX_WINDOW_X11_KEYBOARD_H
#define EGLCTX_WINDOW_X11_KEYBOARD_H

#include "window/common/objects.h"
#include "window/x11/libxcb.h"
#include "window/x11/objects.h"

void eglctx__x11_handle_key(struct x11_window *window, const xcb_key_press_event_t *event,
                            bool down);

/* Which keys are really down. Another program's grab may have taken the releases of the rest. */
void eglctx__x11_handle_key_states(struct x11_desktop *desktop,
                                   const xcb_keymap_notify_event_t *event);

/* The back end's `key_character`. */
uint32_t eglctx__x11_key_character(struct eglctx__desktop *base, unsigned key);

#endif
