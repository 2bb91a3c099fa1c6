/* A window's size and states: reading them, and asking for others. */

#include "window/win32/backend.h"

void eglctx__win32_report(struct win32_window *window) {
    struct eglctx__window_report *report = &window->report;
    RECT client;
    if (window->is_changing || !GetClientRect(window->handle, &client))
        return;
    struct eglctx__size pixels = {client.right > 0 ? client.right : 1,
                                  client.bottom > 0 ? client.bottom : 1};

    report->minimized = IsIconic(window->handle);
    if (!report->minimized) { /* else all stays as it will be again */
        window->pixels = pixels;
        report->maximized = IsZoomed(window->handle);
    }
    eglctx__win32_locate(window);
    float scale = eglctx__win32_scale(window);
    report->size = eglctx__size_in_units(window->pixels, scale);
    eglctx__report_window(&window->base, report, window->pixels, scale);
    eglctx__report_obscured(&window->base, !IsWindowVisible(window->handle));
}

DWORD eglctx__win32_windowed_style(const struct win32_window *window) {
    const DWORD fixed = WS_CAPTION | WS_SYSMENU | WS_MINIMIZEBOX;
    return window->base.model.resizable ? fixed | WS_THICKFRAME | WS_MAXIMIZEBOX : fixed;
}

static void set_win32_size(const struct win32_window *window) {
    struct eglctx__size wanted = window->base.model.size;
    SIZE size = eglctx__win32_outer_size(window, wanted.width, wanted.height);
    SetWindowPos(window->handle, NULL, 0, 0, size.cx, size.cy,
                 SWP_NOMOVE | SWP_NOZORDER | SWP_NOACTIVATE);
}

static void set_style(HWND handle, DWORD style) {
    DWORD visible = IsWindowVisible(handle) ? WS_VISIBLE : 0;
    SetWindowLongW(handle, GWL_STYLE, (LONG)(visible | style));
}

/* Without showing a hidden window. */
static void restore_placement(HWND handle, WINDOWPLACEMENT placement) {
    placement.flags = 0;
    placement.showCmd = IsWindowVisible(handle) ? SW_SHOWNOACTIVATE : SW_HIDE;
    SetWindowPlacement(handle, &placement);
}

static bool get_fullscreen_box(const struct win32_window *window, RECT *box) {
    MONITORINFO monitor = {.cbSize = sizeof monitor};
    if (!GetMonitorInfoW(eglctx__win32_fullscreen_monitor(window), &monitor))
        return false;
    *box = monitor.rcMonitor;
    return true;
}

static void move_to_box(HWND handle, const RECT *box, UINT flags) {
    SetWindowPos(handle, HWND_TOP, box->left, box->top, box->right - box->left,
                 box->bottom - box->top, flags | SWP_NOACTIVATE);
}

void eglctx__win32_keep_fullscreen(struct win32_window *window) {
    HWND handle = window->handle;
    if (!window->report.fullscreen || window->is_changing || IsIconic(handle))
        return;
    RECT wanted;
    RECT actual;
    if (!get_fullscreen_box(window, &wanted) || !GetWindowRect(handle, &actual))
        return;
    if (EqualRect(&wanted, &actual))
        return;
    window->is_changing = true;
    move_to_box(handle, &wanted, SWP_NOZORDER);
    window->is_changing = false;
    eglctx__win32_report(window);
}

static void enter_fullscreen(struct win32_window *window) {
    HWND handle = window->handle;
    RECT box;
    if (!get_fullscreen_box(window, &box))
        return;
    window->windowed.length = sizeof window->windowed;
    GetWindowPlacement(handle, &window->windowed);
    window->report.fullscreen = true;
    set_style(handle, WS_POPUP);
    move_to_box(handle, &box, SWP_FRAMECHANGED);
}

/* The model maximises it again, if it was. */
static void leave_fullscreen(struct win32_window *window) {
    HWND handle = window->handle;
    window->report.fullscreen = false;
    set_style(handle, eglctx__win32_windowed_style(window));
    restore_placement(handle, window->windowed);
    SetWindowPos(handle, NULL, 0, 0, 0, 0,
                 SWP_FRAMECHANGED | SWP_NOMOVE | SWP_NOSIZE | SWP_NOZORDER | SWP_NOACTIVATE);
}

static void set_win32_fullscreen(struct win32_window *window) {
    bool is_wanted = window->base.model.fullscreen.wanted;
    if (is_wanted && !window->report.fullscreen)
        enter_fullscreen(window);
    else if (!is_wanted && window->report.fullscreen)
        leave_fullscreen(window);
}

static void set_win32_maximized(const struct win32_window *window) {
    bool is_wanted = window->base.model.maximized.wanted;
    if (is_wanted != (IsZoomed(window->handle) != FALSE))
        ShowWindow(window->handle, is_wanted ? SW_MAXIMIZE : SW_SHOWNOACTIVATE);
}

/* Leaving fullscreen brings back an old size, so it comes before the size is set. */
void eglctx__win32_prepare(struct win32_window *window) {
    if (window->report.fullscreen && !window->base.model.fullscreen.wanted)
        leave_fullscreen(window);
    if (!window->report.fullscreen && !IsZoomed(window->handle))
        set_win32_size(window);
    set_win32_fullscreen(window);
}

static void show_win32_window(struct win32_window *window) {
    if (IsIconic(window->handle))
        ShowWindow(window->handle, SW_RESTORE);
    eglctx__win32_prepare(window);
    bool opens_maximized = window->base.model.maximized.wanted && !window->report.fullscreen;
    ShowWindow(window->handle, opens_maximized ? SW_MAXIMIZE : SW_SHOW);
    if (window->report.fullscreen)
        return;
    set_win32_maximized(window);
    if (!IsZoomed(window->handle))
        set_win32_size(window);
}

void eglctx__win32_change(struct win32_window *window, enum eglctx__window_request request) {
    window->is_changing = true;
    switch (request) {
    case EGLCTX_REQUEST_SHOW:
        show_win32_window(window);
        break;
    case EGLCTX_REQUEST_HIDE:
        ShowWindow(window->handle, SW_HIDE);
        break;
    case EGLCTX_REQUEST_MINIMIZED:
        if (window->base.model.minimized.wanted)
            ShowWindow(window->handle, SW_MINIMIZE);
        else if (IsIconic(window->handle))
            ShowWindow(window->handle, SW_RESTORE);
        break;
    case EGLCTX_REQUEST_FULLSCREEN:
        set_win32_fullscreen(window);
        break;
    case EGLCTX_REQUEST_MAXIMIZED:
        set_win32_maximized(window);
        break;
    case EGLCTX_REQUEST_SIZE:
        set_win32_size(window);
        break;
    default:
        break;
    }
    window->is_changing = false;
    eglctx__win32_keep_fullscreen(window); /* its monitor may have changed while it was minimised */
    eglctx__win32_report(window);
}
