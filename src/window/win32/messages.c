#include "window/win32/messages.h"

#include "base/build_config.h"
#include "platform/platform.h"
#include "window/common/input.h"
#include "window/common/settle.h"
#include "window/common/window_state.h"
#include "window/win32/clipboard.h"
#include "window/win32/dpi.h"
#include "window/win32/keyboard.h"
#include "window/win32/lock.h"
#include "window/win32/objects.h"
#include "window/win32/pointer.h"
#include "window/win32/state.h"

/* Here, not after the pump, because the host's own loop may be the one that brings the news. */
static void settle_win32_window(struct win32_window *window) {
    eglctx__connection_enter(window->base.drawable.connection);
    (void)eglctx__settle_window(&window->base);
    eglctx__connection_leave(window->base.drawable.connection);
}

static void report_and_settle(struct win32_window *window) {
    eglctx__win32_report(window);
    settle_win32_window(window);
}

static void follow_dpi_change(struct win32_window *window, const RECT *suggested) {
    if (!window->report.fullscreen)
        SetWindowPos(window->handle, NULL, suggested->left, suggested->top,
                     suggested->right - suggested->left, suggested->bottom - suggested->top,
                     SWP_NOZORDER | SWP_NOACTIVATE);
    report_and_settle(window);
}

static void limit_size(const struct win32_window *window, MINMAXINFO *limits) {
    struct eglctx__size least = window->base.model.min_size;
    if (window->report.fullscreen)
        return;
    SIZE outer = eglctx__win32_outer_size(window->handle, least.width, least.height);
    if (least.width && outer.cx > limits->ptMinTrackSize.x)
        limits->ptMinTrackSize.x = outer.cx;
    if (least.height && outer.cy > limits->ptMinTrackSize.y)
        limits->ptMinTrackSize.y = outer.cy;
}

static bool would_blank_screen(const struct win32_window *window, WPARAM wparam) {
    WPARAM command = wparam & 0xfff0;
    bool covers_screen = window->report.fullscreen && !window->report.minimized;
    return covers_screen && (command == SC_SCREENSAVE || command == SC_MONITORPOWER);
}

static void handle_destruction(struct win32_window *window) {
#if EGLCTX_INPUT
    eglctx__win32_unlock(window);
#endif
    eglctx__report_drawable_lost(&window->base.drawable);
    SetWindowLongPtrW(window->handle, GWLP_USERDATA, 0);
    window->handle = NULL;
}

#if EGLCTX_INPUT
/* True if the message needs no more handling. */
static bool handle_input_message(struct win32_window *window, UINT message, WPARAM wparam,
                                 LPARAM lparam) {
    bool is_mouse = message >= WM_MOUSEFIRST && message <= WM_MOUSEHWHEEL;
    if (is_mouse)
        eglctx__input_modifiers(&window->base, eglctx__win32_modifiers(window));
    if (message == WM_DROPFILES) {
        eglctx__win32_handle_drop(window, wparam);
        return true;
    }
    if (eglctx__win32_handle_keyboard(window, message, wparam, lparam))
        return true;
    return eglctx__win32_handle_pointer(window, message, wparam, lparam);
}
#endif

/* True if the message needs no more handling. */
static bool handle_window_message(struct win32_window *window, UINT message, WPARAM wparam,
                                  LPARAM lparam) {
    switch (message) {
    case WM_CLOSE:
        eglctx__report_close(&window->base);
        return true;
    case WM_QUERYENDSESSION: /* the process may end as soon as WM_ENDSESSION is answered */
        eglctx__report_close(&window->base);
        return false;
    case WM_ENDSESSION:
        if (wparam)
            eglctx__report_close(&window->base);
        return true;
    case WM_SYSCOMMAND:
        return would_blank_screen(window, wparam);
    case WM_DPICHANGED:
        follow_dpi_change(window, (const RECT *)lparam); /* NOLINT(performance-no-int-to-ptr) */
        return true;
    case WM_ENTERSIZEMOVE:
    case WM_EXITSIZEMOVE:
        window->report.dragged = message == WM_ENTERSIZEMOVE;
        report_and_settle(window);
        return false;
    case WM_SIZE:
        report_and_settle(window);
        return false;
    case WM_GETMINMAXINFO:
        limit_size(window, (MINMAXINFO *)lparam); /* NOLINT(performance-no-int-to-ptr) */
        return false;
    case WM_PAINT:
        eglctx__report_redraw(&window->base);
        return false;
    case WM_SETFOCUS:
    case WM_KILLFOCUS:
        eglctx__report_focus(&window->base, message == WM_SETFOCUS);
        settle_win32_window(window);
        return false;
    case WM_DESTROY:
        handle_destruction(window);
        return false;
    default:
        return false;
    }
}

LRESULT CALLBACK eglctx__win32_procedure(HWND handle, UINT message, WPARAM wparam, LPARAM lparam) {
    struct win32_window *window = win32_window_of(handle);
    if (!window)
        return DefWindowProcW(handle, message, wparam, lparam);
    if (message == WM_ERASEBKGND)
        return TRUE;
#if EGLCTX_INPUT
    if (handle_input_message(window, message, wparam, lparam))
        return message == WM_SETCURSOR; /* the only one of them that answers TRUE */
#endif
    if (handle_window_message(window, message, wparam, lparam))
        return 0;
    return DefWindowProcW(handle, message, wparam, lparam);
}
