/* From libxkbcommon-x11. A test checks these declarations. */
#ifndef EGLCTX_WINDOW_X11_LIBXKBCOMMON_X11_H
#define EGLCTX_WINDOW_X11_LIBXKBCOMMON_X11_H

#include <xcb/xcb.h>

#include "window/x11/libxcb.h"

/* clang-format off */
#define EGLCTX_XKB_X11(X) \
    X(int32_t, xkb_x11_get_core_keyboard_device_id, (xcb_connection_t *)) \
    X(struct xkb_keymap *, xkb_x11_keymap_new_from_device, \
      (struct xkb_context *, xcb_connection_t *, int32_t, unsigned))
/* clang-format on */

#endif
