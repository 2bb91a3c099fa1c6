/* The pointer: its cursors, its buttons and its motion. */

#include "window/common/input.h"
#include "window/win32/backend.h"

/* ---- Holding it in a window, and measuring the mouse's own movement ---- */

enum { USAGE_PAGE_DESKTOP = 1, USAGE_MOUSE = 2, MOST_RAW_REGISTRATIONS = 32 };

/* A process has one registration for the mouse. False if there is none. */
static bool find_mouse_registration(HWND *target) {
    RAWINPUTDEVICE devices[MOST_RAW_REGISTRATIONS];
    UINT room = MOST_RAW_REGISTRATIONS;
    UINT count = GetRegisteredRawInputDevices(devices, &room, sizeof devices[0]);
    *target = NULL;
    if (count == (UINT)-1) /* so many that the host surely reads the mouse too */
        return true;
    for (UINT i = 0; i < count; i++) {
        bool is_mouse = devices[i].usUsage == USAGE_MOUSE || devices[i].usUsage == 0;
        if (devices[i].usUsagePage == USAGE_PAGE_DESKTOP && is_mouse) {
            *target = devices[i].hwndTarget;
            return true;
        }
    }
    return false;
}

/* If the host has registered for raw input, its registration is left alone. */
static bool start_raw_input(HWND handle) {
    RAWINPUTDEVICE mouse = {
        .usUsagePage = USAGE_PAGE_DESKTOP, .usUsage = USAGE_MOUSE, .hwndTarget = handle};
    HWND target = NULL;
    return !find_mouse_registration(&target) && RegisterRawInputDevices(&mouse, 1, sizeof mouse);
}

static bool raw_input_is_ours(HWND handle) {
    HWND target = NULL;
    return find_mouse_registration(&target) && target == handle;
}

static void stop_raw_input(HWND handle) {
    RAWINPUTDEVICE mouse = {
        .usUsagePage = USAGE_PAGE_DESKTOP, .usUsage = USAGE_MOUSE, .dwFlags = RIDEV_REMOVE};
    if (raw_input_is_ours(handle))
        RegisterRawInputDevices(&mouse, 1, sizeof mouse);
}

/* The part of the client area that is on its monitor, or else the whole monitor. */
static RECT visible_part(HWND handle) {
    MONITORINFO monitor = {.cbSize = sizeof monitor};
    RECT client = {0};
    RECT visible = {0};
    GetMonitorInfoW(MonitorFromWindow(handle, MONITOR_DEFAULTTONEAREST), &monitor);
    GetClientRect(handle, &client);
    MapWindowPoints(handle, NULL, (POINT *)&client, 2);
    return IntersectRect(&visible, &client, &monitor.rcMonitor) ? visible : monitor.rcMonitor;
}

static void centre_cursor(struct win32_window *window) {
    RECT box = visible_part(window->handle);
    SetCursorPos((box.left + box.right) / 2, (box.top + box.bottom) / 2);
    GetCursorPos(&window->lock.position);
}

/* After the window has moved, or changed its size. */
static void win32_confine(struct win32_window *window) {
    if (!window->lock.is_held)
        return;
    RECT box = visible_part(window->handle);
    ClipCursor(&box);
    if (!window->lock.has_raw_input)
        centre_cursor(window);
}

/* A remote desktop, a tablet or a virtual machine gives places on the screen, from 0 to 65535. */
static void follow_absolute_device(struct win32_window *window, const RAWMOUSE *mouse) {
    struct win32_lock *lock = &window->lock;
    bool spans_all = mouse->usFlags & MOUSE_VIRTUAL_DESKTOP;
    int width = GetSystemMetrics(spans_all ? SM_CXVIRTUALSCREEN : SM_CXSCREEN);
    int height = GetSystemMetrics(spans_all ? SM_CYVIRTUALSCREEN : SM_CYSCREEN);
    float x = (float)mouse->lLastX * (float)width / 65535;
    float y = (float)mouse->lLastY * (float)height / 65535;
    if (lock->has_absolute_position)
        eglctx__input_locked_motion(&window->base, x - lock->absolute_x, y - lock->absolute_y);
    lock->has_absolute_position = true;
    lock->absolute_x = x;
    lock->absolute_y = y;
}

/* For WM_INPUT and WM_MOUSEMOVE. */
static void win32_handle_raw_input(struct win32_window *window, LPARAM lparam) {
    RAWINPUT input;
    UINT size = sizeof input;
    if (!window->lock.has_raw_input)
        return;
    HRAWINPUT handle = (HRAWINPUT)lparam; /* NOLINT(performance-no-int-to-ptr) */
    UINT copied = GetRawInputData(handle, RID_INPUT, &input, &size, sizeof input.header);
    if (copied == (UINT)-1 || input.header.dwType != RIM_TYPEMOUSE)
        return;
    const RAWMOUSE *mouse = &input.data.mouse;
    if (mouse->usFlags & MOUSE_MOVE_ABSOLUTE)
        follow_absolute_device(window, mouse);
    else
        eglctx__input_locked_motion(&window->base, (float)mouse->lLastX, (float)mouse->lLastY);
}

/* This goes by where the pointer is, not by the message, so eglctx's own warps never count as
 * motion. */
static void win32_handle_locked_move(struct win32_window *window) {
    struct win32_lock *lock = &window->lock;
    POINT now;
    if (lock->has_raw_input || !GetCursorPos(&now))
        return;
    if (now.x == lock->position.x && now.y == lock->position.y)
        return;
    eglctx__input_locked_motion(&window->base, (float)(now.x - lock->position.x),
                                (float)(now.y - lock->position.y));
    centre_cursor(window);
}

/* On the title bar, or in another window. */
static bool has_foreign_button_down(const struct win32_window *window) {
    bool is_down = GetAsyncKeyState(VK_LBUTTON) < 0 || GetAsyncKeyState(VK_RBUTTON) < 0;
    return is_down && !window->buttons;
}

void eglctx__win32_unlock(struct win32_window *window) {
    struct win32_lock lock = window->lock;
    if (!lock.is_held)
        return;
    window->lock = (struct win32_lock){0};
    stop_raw_input(window->handle);
    ClipCursor(NULL);
    if (window->base.model.cursor != EGLCTX_CURSOR_LOCKED) /* else it only lost the focus */
        SetCursorPos(lock.unlocked_position.x, lock.unlocked_position.y);
}

void eglctx__win32_update_lock(struct win32_window *window) {
    struct win32_lock *lock = &window->lock;
    if (window->base.model.cursor_in_force != EGLCTX_CURSOR_LOCKED) {
        eglctx__win32_unlock(window);
        return;
    }
    if (lock->has_raw_input && !raw_input_is_ours(window->handle)) { /* the host has taken it */
        lock->has_raw_input = false;
        centre_cursor(window);
    }
    if (lock->is_held || has_foreign_button_down(window))
        return;
    lock->is_held = true;
    lock->has_raw_input = start_raw_input(window->handle);
    GetCursorPos(&lock->unlocked_position);
    win32_confine(window);
    SetCursor(NULL);
}

/* ---- Cursors and events ---- */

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
    float scale = eglctx__win32_scale(window);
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
    float scale = eglctx__win32_scale(window);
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
    float scale = eglctx__win32_scale(window);
    window->has_pointer = TrackMouseEvent(&tracking);
    eglctx__input_enter(&window->base, (float)at.x / scale, (float)at.y / scale);
}

static void handle_win32_motion(struct win32_window *window, LPARAM lparam) {
    bool was_followed = window->has_pointer || window->buttons;
    notice_entry(window, lparam);
    if (window->lock.is_held)
        win32_handle_locked_move(window);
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
        win32_handle_raw_input(window, lparam);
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
        win32_confine(window);
        return false;
    default:
        if (message < WM_MOUSEFIRST || message > WM_MOUSEHWHEEL)
            return false;
        take_win32_position(window, lparam, false); /* the window may have moved under it */
        handle_win32_buttons(window, LOWORD(wparam));
        return true;
    }
}
