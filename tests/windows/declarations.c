/* Compiles only if the library's own declarations agree with these libraries' headers. */
#include <libdecor-0/libdecor.h>
#include <stddef.h>
#include <xcb/xkb.h>
#include <xkbcommon/xkbcommon-compose.h>
#include <xkbcommon/xkbcommon-x11.h>

#include "platform_wayland/libdecor.h"
#include "platform_x11/libxkbcommon_x11.h"

#define SAME_TYPE(type, name, parameters)                                                          \
    _Static_assert(__builtin_types_compatible_p(__typeof__(name), type parameters), #name);

EGLCTX_XKB(SAME_TYPE)
EGLCTX_XKB_X11(SAME_TYPE)
EGLCTX_DECOR(SAME_TYPE)

_Static_assert(sizeof(struct decor_listener) == sizeof(struct libdecor_interface), "");
_Static_assert(sizeof(struct decor_frame_listener) == sizeof(struct libdecor_frame_interface), "");
_Static_assert(offsetof(struct decor_frame_listener, commit) ==
                   offsetof(struct libdecor_frame_interface, commit),
               "");
_Static_assert((int)DECOR_CAN_RESIZE == (int)LIBDECOR_ACTION_RESIZE, "");
_Static_assert((int)DECOR_STATE_FULLSCREEN == (int)LIBDECOR_WINDOW_STATE_FULLSCREEN, "");
