#include "platform_win32/pointer.h"

#include "base/compiler.h"
#include "platform_win32/dpi.h"
#include "platform_win32/lock.h"
#include "window/input.h"

/* A lock that is still to be taken hides nothing. */
static bool hides_cursor(const struct win32_window *window) {
    return window->lock.is_held || window->base.model.cursor_in_force == EGLCTX_CURSOR_HIDDEN;
}

void eglctx__win32_apply_cursor(struct win32_window *window) {
    eglctx__win32_update_lock(window);
    POINT position;
    if (GetCursorPos(&position) && WindowFromPoint(position) == window->handle)
        SetCursor(hides_cursor(window) ? NULL : LoadCursor(NULL, IDC_ARROW));
}

static void take_win32_position(struct win32_window *window, LPARAM lparam, bool moved) {
    float scale = eglctx__win32_scale(window->handle);
    float x = (short)LOWORD(lparam);
    float y = (short)HIWORD(lparam);
    eglctx__input_position(&window->base, x / scale, y / scale, moved);
}

static void handle_win32_motion(struct win32_window *window, LPARAM lparam) {
    if (window->lock.is_held)
        eglctx__win32_handle_locked_move(window);
    else
        take_win32_position(window, lparam, window->has_pointer);
    if (!window->has_pointer) {
        TRACKMOUSEEVENT tracking = {
            .cbSize = sizeof tracking, .dwFlags = TME_LEAVE, .hwndTrack = window->handle};
        window->has_pointer = TrackMouseEvent(&tracking);
    }
}

/* Every button message says which buttons are down. The capture brings a release from outside. */
static void handle_win32_buttons(struct win32_window *window, unsigned held) {
    static const unsigned masks[] = {MK_LBUTTON, MK_RBUTTON, MK_MBUTTON, MK_XBUTTON1, MK_XBUTTON2};
    held &= ~(unsigned)(MK_SHIFT | MK_CONTROL);
    unsigned changed = held ^ window->buttons;
    for (unsigned i = 0; i < EGLCTX_COUNT(masks); i++) {
        if (changed & masks[i])
            eglctx__input_button(&window->base, (eglctx_button)(EGLCTX_BUTTON_LEFT + i),
                                 held & masks[i]);
    }
    window->buttons = held;
    if (held)
        SetCapture(window->handle);
    else if (GetCapture() == window->handle)
        ReleaseCapture();
}

static float wheel_notches(WPARAM wparam) {
    return (float)GET_WHEEL_DELTA_WPARAM(wparam) / WHEEL_DELTA;
}

bool eglctx__win32_handle_pointer(struct win32_window *window, UINT message, WPARAM wparam,
                                  LPARAM lparam) {
    switch (message) {
    case WM_MOUSEMOVE:
        handle_win32_motion(window, lparam);
        return true;
    case WM_INPUT:
        eglctx__win32_handle_raw_input(window, lparam);
        return false; /* the system frees its data */
    case WM_MOUSELEAVE:
        window->has_pointer = false;
        return true;
    case WM_MOUSEWHEEL:
        eglctx__input_wheel(&window->base, 0, wheel_notches(wparam));
        return true;
    case WM_MOUSEHWHEEL:
        eglctx__input_wheel(&window->base, wheel_notches(wparam), 0);
        return true;
    case WM_SETCURSOR:
        if (LOWORD(lparam) != HTCLIENT || !hides_cursor(window))
            return false;
        SetCursor(NULL);
        return true;
    case WM_CAPTURECHANGED: /* no release will come */
        if (window->buttons && lparam != (LPARAM)window->handle)
            handle_win32_buttons(window, 0);
        return false;
    case WM_KILLFOCUS:
        handle_win32_buttons(window, 0);
        return false;
    case WM_SIZE:
    case WM_MOVE:
        eglctx__win32_confine(window);
        return false;
    default:
        if (message < WM_MOUSEFIRST || message > WM_MOUSEHWHEEL)
            return false;
        take_win32_position(window, lparam, false); /* the window may have moved under it */
        handle_win32_buttons(window, LOWORD(wparam));
        return true;
    }
}
