/* The compositor's outputs, of which only the scale matters to us. */
#ifndef EGLCTX_WAYLAND_OUTPUTS_H
#define EGLCTX_WAYLAND_OUTPUTS_H

#include "platform_wayland/objects.h"

/* `name` and `version` are those of a wl_output global. */
void eglctx__wayland_add_output(struct wayland_connection *connection, uint32_t name,
                                uint32_t version);
/* Does nothing if the global is no output. */
void eglctx__wayland_remove_output(struct wayland_connection *connection, uint32_t name);

#endif
