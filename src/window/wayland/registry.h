/* The compositor's globals. */
#ifndef EGLCTX_WINDOW_WAYLAND_REGISTRY_H
#define EGLCTX_WINDOW_WAYLAND_REGISTRY_H

#include "window/wayland/objects.h"

/* Only asks. The answers arrive during the driver's own round trips, so we need none for them. */
eglctx_result eglctx__wayland_request_globals(struct wayland_desktop *desktop);
eglctx_result eglctx__wayland_await_globals(struct wayland_desktop *desktop);
void eglctx__wayland_forget_globals(struct wayland_desktop *desktop);

#endif
