/* What a window of ours must know about the desktop: atoms, the scale, and the window manager. */
#ifndef EGLCTX_WINDOW_X11_DESKTOP_H
#define EGLCTX_WINDOW_X11_DESKTOP_H

#include "window/x11/objects.h"

/* Only asks. The answers arrive while the driver loads. */
void eglctx__x11_request_atoms(struct x11_desktop *desktop);

/* At the first window: takes the atoms, reads the scale, and listens for changes to it. */
void eglctx__x11_learn_desktop(struct x11_desktop *desktop);

/* The user's setting for a key such as "Xft.dpi:". "" or -1 if there is none. */
void eglctx__x11_read_resource(const struct x11_desktop *desktop, const char *key, char *value,
                               size_t size);
int eglctx__x11_read_number(const struct x11_desktop *desktop, const char *key);

float eglctx__x11_read_scale(const struct x11_desktop *desktop);
bool eglctx__x11_has_window_manager(const struct x11_desktop *desktop);

#endif
