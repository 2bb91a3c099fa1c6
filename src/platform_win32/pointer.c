#include "platform_win32/pointer.h"

#include "base/compiler.h"
#include "platform_win32/dpi.h"
#include "window/input.h"

static POINT centre_of(HWND handle) {
    RECT client = {0};
    GetClientRect(handle, &client);
    return (POINT){client.right / 2, client.bottom / 2};
}

static void centre_cursor(HWND handle) {
    POINT centre = centre_of(handle);
    ClientToScreen(handle, &centre);
    SetCursorPos(centre.x, centre.y);
}

static void confine_cursor(HWND handle) {
    RECT client = {0};
    GetClientRect(handle, &client);
    MapWindowPoints(handle, NULL, (POINT *)&client, 2);
    ClipCursor(&client);
    centre_cursor(handle);
}

/* Not raw input: registering for that is process-wide, and would take it from the host. */
static void set_locked(struct win32_window *window, bool lock) {
    if (lock) {
        if (!window->is_locked)
            GetCursorPos(&window->unlocked_position);
        confine_cursor(window->handle);
    } else if (window->is_locked) {
        ClipCursor(NULL);
        if (window->base.cursor != EGLCTX_CURSOR_LOCKED) /* else it only lost the focus */
            SetCursorPos(window->unlocked_position.x, window->unlocked_position.y);
    }
    window->is_locked = lock;
}

void eglctx__win32_apply_cursor(struct win32_window *window) {
    eglctx_cursor mode = window->base.cursor;
    set_locked(window, mode == EGLCTX_CURSOR_LOCKED && GetFocus() == window->handle);
    POINT position;
    if (GetCursorPos(&position) && WindowFromPoint(position) == window->handle)
        SetCursor(mode == EGLCTX_CURSOR_SHOWN ? LoadCursor(NULL, IDC_ARROW) : NULL);
}

static void handle_win32_motion(struct win32_window *window, int x, int y) {
    float scale = eglctx__win32_scale(window->handle);
    POINT centre = centre_of(window->handle);
    if (!window->is_locked) {
        eglctx__input_position(&window->base, (float)x / scale, (float)y / scale,
                               window->has_pointer);
    } else if (x != centre.x || y != centre.y) {
        eglctx__input_delta(&window->base, EGLCTX_EVENT_MOTION, (float)(x - centre.x) / scale,
                            (float)(y - centre.y) / scale);
        centre_cursor(window->handle);
    }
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
        handle_win32_motion(window, (short)LOWORD(lparam), (short)HIWORD(lparam));
        return true;
    case WM_MOUSELEAVE:
        window->has_pointer = false;
        return true;
    case WM_MOUSEWHEEL:
        eglctx__input_delta(&window->base, EGLCTX_EVENT_WHEEL, 0, wheel_notches(wparam));
        return true;
    case WM_MOUSEHWHEEL:
        eglctx__input_delta(&window->base, EGLCTX_EVENT_WHEEL, wheel_notches(wparam), 0);
        return true;
    case WM_SETCURSOR:
        if (LOWORD(lparam) != HTCLIENT || window->base.cursor == EGLCTX_CURSOR_SHOWN)
            return false;
        SetCursor(NULL);
        return true;
    case WM_SETFOCUS:
    case WM_KILLFOCUS:
        window->buttons = 0;
        set_locked(window, message == WM_SETFOCUS && window->base.cursor == EGLCTX_CURSOR_LOCKED);
        return false;
    case WM_SIZE:
    case WM_MOVE:
        if (window->is_locked)
            confine_cursor(window->handle);
        return false;
    default:
        if (message < WM_MOUSEFIRST || message > WM_MOUSEHWHEEL)
            return false;
        handle_win32_buttons(window, LOWORD(wparam));
        return true;
    }
}
