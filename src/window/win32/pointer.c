#include "window/win32/pointer.h"

#include "base/compiler.h"
#include "window/common/input.h"
#include "window/common/objects.h"
#include "window/common/settle.h"
#include "window/win32/dpi.h"
#include "window/win32/lock.h"
#include "window/win32/objects.h"

/* NULL for none. A lock that is still to be taken hides nothing. */
static HCURSOR cursor_of(const struct win32_window *window) {
    /* The numbers behind IDC_ARROW and the rest. */
    static const WORD shapes[] = {
        [EGLCTX_CURSOR_SHOWN] = 32512,       [EGLCTX_CURSOR_LOCKED] = 32512,
        [EGLCTX_CURSOR_TEXT] = 32513,        [EGLCTX_CURSOR_HAND] = 32649,
        [EGLCTX_CURSOR_CROSSHAIR] = 32515,   [EGLCTX_CURSOR_MOVE] = 32646,
        [EGLCTX_CURSOR_NOT_ALLOWED] = 32648, [EGLCTX_CURSOR_RESIZE_EW] = 32644,
        [EGLCTX_CURSOR_RESIZE_NS] = 32645,   [EGLCTX_CURSOR_RESIZE_NWSE] = 32642,
        [EGLCTX_CURSOR_RESIZE_NESW] = 32643};
    WORD shape = shapes[window->base.model.cursor_in_force];
    if (window->lock.is_held || !shape)
        return NULL;
    return LoadCursorW(NULL, MAKEINTRESOURCEW(shape)); /* NOLINT(performance-no-int-to-ptr) */
}

void eglctx__win32_warp_pointer(struct eglctx__window *base, int x, int y) {
    const struct win32_window *window = (struct win32_window *)base;
    float scale = eglctx__win32_scale(window->handle);
    POINT position = {x, y};
    ClientToScreen(window->handle, &position);
    (void)eglctx__pump(base->desktop); /* what moved before the warp */
    SetCursorPos(position.x, position.y);
    eglctx__input_position(base, (float)x / scale, (float)y / scale, false);
}

void eglctx__win32_apply_cursor(struct win32_window *window) {
    eglctx__win32_update_lock(window);
    POINT position;
    if (GetCursorPos(&position) && WindowFromPoint(position) == window->handle)
        SetCursor(cursor_of(window));
}

static void take_win32_position(struct win32_window *window, LPARAM lparam, bool moved) {
    float scale = eglctx__win32_scale(window->handle);
    float x = (short)LOWORD(lparam);
    float y = (short)HIWORD(lparam);
    eglctx__input_position(&window->base, x / scale, y / scale, moved);
}

/* With the capture, motion also comes from outside. */
static void notice_entry(struct win32_window *window, LPARAM lparam) {
    POINT at = {(short)LOWORD(lparam), (short)HIWORD(lparam)};
    RECT client = {0, 0, window->pixels.width, window->pixels.height};
    if (window->has_pointer || !PtInRect(&client, at))
        return;
    TRACKMOUSEEVENT tracking = {
        .cbSize = sizeof tracking, .dwFlags = TME_LEAVE, .hwndTrack = window->handle};
    float scale = eglctx__win32_scale(window->handle);
    window->has_pointer = TrackMouseEvent(&tracking);
    eglctx__input_enter(&window->base, (float)at.x / scale, (float)at.y / scale);
}

static void handle_win32_motion(struct win32_window *window, LPARAM lparam) {
    bool was_followed = window->has_pointer || window->buttons;
    notice_entry(window, lparam);
    if (window->lock.is_held)
        eglctx__win32_handle_locked_move(window);
    else
        take_win32_position(window, lparam, was_followed);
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
        eglctx__input_leave(&window->base);
        return true;
    case WM_MOUSEWHEEL:
        eglctx__input_wheel(&window->base, 0, wheel_notches(wparam));
        return true;
    case WM_MOUSEHWHEEL:
        eglctx__input_wheel(&window->base, wheel_notches(wparam), 0);
        return true;
    case WM_SETCURSOR:
        if (LOWORD(lparam) != HTCLIENT)
            return false;
        SetCursor(cursor_of(window));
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
