/* Sending frames, at the compositor's pace. */
#ifndef EGLCTX_WAYLAND_PRESENT_H
#define EGLCTX_WAYLAND_PRESENT_H

#include "platform_wayland/objects.h"

/* Finish even if this fails, or was never called. */
eglctx_result eglctx__wayland_init_pacing(struct wayland_window *window);
void eglctx__wayland_finish_pacing(struct wayland_window *window);

/* The platform's `present`. */
eglctx_result eglctx__wayland_present(struct eglctx__window *base, eglctx__swap_function *swap,
                                      void *frame);

#endif
