/* What the Windows back end keeps about a window. */
#ifndef EGLCTX_WINDOW_WIN32_OBJECTS_H
#define EGLCTX_WINDOW_WIN32_OBJECTS_H

#include <windows.h>

#include "platform/platform.h"
#include "window/common/model.h"
#include "window/common/objects.h"

#define WIN32_WINDOW_CLASS L"eglctx"

struct win32_lock {
    bool is_held;
    bool has_raw_input;
    POINT unlocked_position; /* where the pointer goes back to afterwards */
    POINT position;          /* without raw input: where the pointer was put */
    bool has_absolute_position;
    float absolute_x, absolute_y; /* the last from a device that gives positions */
};

struct win32_window {
    struct eglctx__window base;
    HWND handle;
    DWORD thread; /* that made it; 0 until it is complete */
    struct eglctx__size pixels;
    struct eglctx__window_report report;
    bool is_changing;         /* a request is half done, so there is nothing true to report */
    WINDOWPLACEMENT windowed; /* what it goes back to after fullscreen */

    struct win32_lock lock;
    bool has_pointer;
    unsigned buttons; /* MK_ bits */

    uint8_t virtual_keys[EGLCTX_KEY_MAX + 1]; /* of the keys that are down; else 0 */
    bool has_alt_gr_down;
    wchar_t high_surrogate;
};

/* NULL once the program has destroyed it. Only on its own thread. */
static inline struct win32_window *win32_window_of(HWND handle) {
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): Win32 passes pointers as integers */
    return (struct win32_window *)GetWindowLongPtrW(handle, GWLP_USERDATA);
}

#endif
