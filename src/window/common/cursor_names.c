/* What cursor themes call each shape, for Wayland and X11. */
#include <stdlib.h>

#include "base/text.h"
#include "window/common/input.h"

const char *const *eglctx__cursor_names(eglctx_cursor cursor) {
    static const char *const names[][4] = {
        [EGLCTX_CURSOR_SHOWN] = {"default", "left_ptr"},
        [EGLCTX_CURSOR_TEXT] = {"text", "xterm"},
        [EGLCTX_CURSOR_HAND] = {"pointer", "hand2", "hand1"},
        [EGLCTX_CURSOR_CROSSHAIR] = {"crosshair", "cross"},
        [EGLCTX_CURSOR_MOVE] = {"all-scroll", "fleur", "grabbing"},
        [EGLCTX_CURSOR_NOT_ALLOWED] = {"not-allowed", "crossed_circle"},
        [EGLCTX_CURSOR_RESIZE_EW] = {"ew-resize", "sb_h_double_arrow", "right_side"},
        [EGLCTX_CURSOR_RESIZE_NS] = {"ns-resize", "sb_v_double_arrow", "bottom_side"},
        [EGLCTX_CURSOR_RESIZE_NWSE] = {"nwse-resize", "size_fdiag", "bottom_right_corner"},
        [EGLCTX_CURSOR_RESIZE_NESW] = {"nesw-resize", "size_bdiag", "bottom_left_corner"},
    };
    return names[cursor];
}

int eglctx__user_cursor_size(void) {
    const char *setting = getenv("XCURSOR_SIZE");
    int size = setting ? eglctx__read_number(&setting, 10) : 0;
    return size > 0 && size <= EGLCTX_LARGEST_CURSOR_SIZE ? size : 0;
}
