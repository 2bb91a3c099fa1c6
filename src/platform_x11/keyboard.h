#ifndef EGLCTX_PLATFORM_X11_KEYBOARD_H
#define EGLCTX_PLATFORM_X11_KEYBOARD_H

#include "platform_x11/objects.h"

void eglctx__x11_handle_key(struct x11_window *window, const xcb_key_press_event_t *event,
                            bool down);

/* Which keys are really down. Another program's grab may have taken the releases of the rest. */
void eglctx__x11_handle_key_states(struct x11_connection *connection,
                                   const xcb_keymap_notify_event_t *event);

/* The platform's `key_character`. */
uint32_t eglctx__x11_key_character(struct eglctx__connection *base, unsigned key);

#endif
