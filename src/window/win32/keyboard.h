#ifndef EGLCTX_WINDOW_WIN32_KEYBOARD_H
#define EGLCTX_WINDOW_WIN32_KEYBOARD_H

#include "window/common/objects.h"
#include "window/win32/objects.h"

/* The EGLCTX_MOD_ bits at the time of the message that is being handled. */
uint32_t eglctx__win32_modifiers(const struct win32_window *window);

/* After each pump. Windows keeps the release of a Windows key that made a shortcut, and sends only
 * one for two Shift keys. */
void eglctx__win32_release_silent_keys(struct win32_window *window);

/* True if the message needs no more handling. */
bool eglctx__win32_handle_keyboard(struct win32_window *window, UINT message, WPARAM wparam,
                                   LPARAM lparam);

/* The back end's `key_character`. */
uint32_t eglctx__win32_key_character(struct eglctx__desktop *desktop, unsigned key);

#endif
