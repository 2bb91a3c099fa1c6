#include "window/win32/lock.h"

#include "window/common/input.h"
#include "window/win32/objects.h"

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

/* The host's own is left alone. */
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

void eglctx__win32_confine(struct win32_window *window) {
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

void eglctx__win32_handle_raw_input(struct win32_window *window, LPARAM lparam) {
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

/* It goes by where the pointer is, not by the message, so a warp of ours is never motion. */
void eglctx__win32_handle_locked_move(struct win32_window *window) {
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
    eglctx__win32_confine(window);
    SetCursor(NULL);
}
