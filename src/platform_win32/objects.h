/* What the Windows back end keeps about a window. */
#ifndef EGLCTX_WIN32_OBJECTS_H
#define EGLCTX_WIN32_OBJECTS_H

#include <windows.h>

#include "window/platform.h"

struct win32_window {
    struct eglctx__window base;
    HWND handle;
    DWORD thread; /* that made it; 0 for the caller's window */
    bool is_fullscreen;
    RECT windowed; /* where it goes back to after fullscreen */

    bool is_locked;
    bool has_pointer;
    POINT unlocked_position; /* where the pointer goes back to after a lock */
    unsigned buttons;        /* MK_ bits */
    wchar_t high_surrogate;
};

#endif
