/* The compositor's outputs. */
#ifndef EGLCTX_WAYLAND_OUTPUTS_H
#define EGLCTX_WAYLAND_OUTPUTS_H

#include "platform_wayland/objects.h"

/* `name` and `version` are those of a wl_output global. */
void eglctx__wayland_add_output(struct wayland_connection *connection, uint32_t name,
                                uint32_t version);
/* Does nothing if the global is no output. */
void eglctx__wayland_remove_output(struct wayland_connection *connection, uint32_t name);

/* Waits for all that the compositor has to say of them, names included. */
eglctx_result eglctx__wayland_describe_outputs(struct wayland_connection *connection);
void eglctx__wayland_list_outputs(const struct wayland_connection *connection,
                                  struct eglctx__output_list *list);

/* Where the window is to go fullscreen. NULL leaves that to the compositor. */
struct wl_output *eglctx__wayland_wanted_output(const struct wayland_window *window);

#endif
