/* From libxkbcommon-x11 and the libxcb-xkb that it brings. A test checks these declarations. */
#ifndef EGLCTX_WINDOW_X11_LIBXKBCOMMON_X11_H
#define EGLCTX_WINDOW_X11_LIBXKBCOMMON_X11_H

#include <xcb/xcb.h>

#include "window/x11/libxcb.h"

/* clang-format off */
#define EGLCTX_XKB_X11(X) \
    X(int, xkb_x11_setup_xkb_extension, (xcb_connection_t *, uint16_t, uint16_t, unsigned, \
                                         uint16_t *, uint16_t *, uint8_t *, uint8_t *)) \
    X(int32_t, xkb_x11_get_core_keyboard_device_id, (xcb_connection_t *)) \
    X(struct xkb_keymap *, xkb_x11_keymap_new_from_device, \
      (struct xkb_context *, xcb_connection_t *, int32_t, unsigned)) \
    X(xcb_void_cookie_t, xcb_xkb_select_events, (xcb_connection_t *, uint16_t, uint16_t, uint16_t, \
                                                 uint16_t, uint16_t, uint16_t, const void *))
/* Its cookie has a type of its own, with the same one member. */
#define EGLCTX_XKB_FLAGS(X) \
    X(xcb_void_cookie_t, xcb_xkb_per_client_flags, \
      (xcb_connection_t *, uint16_t, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t))
/* clang-format on */

#endif
