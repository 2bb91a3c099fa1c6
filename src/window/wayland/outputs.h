/* The compositor's outputs. */
#ifndef EGLCTX_WINDOW_WAYLAND_OUTPUTS_H
#define EGLCTX_WINDOW_WAYLAND_OUTPUTS_H

#include "platform_wayland/libwayland.h"
#include "window/common/outputs.h"
#include "window/wayland/objects.h"

/* `name` and `version` are those of a wl_output global. */
void eglctx__wayland_add_output(struct wayland_desktop *desktop, uint32_t name, uint32_t version);
/* Does nothing if the global is no output. */
void eglctx__wayland_remove_output(struct wayland_desktop *desktop, uint32_t name);

/* Waits for all that the compositor has to say of them, names included. */
eglctx_result eglctx__wayland_describe_outputs(struct wayland_desktop *desktop);
void eglctx__wayland_list_outputs(const struct wayland_desktop *desktop,
                                  struct eglctx__output_list *list);

/* Where the window is to go fullscreen. NULL leaves that to the compositor. */
struct wl_output *eglctx__wayland_wanted_output(const struct wayland_window *window);

#endif
