#include "platform_win32/messages.h"

#include "base/build_config.h"
#include "platform_win32/dpi.h"
#include "platform_win32/keyboard.h"
#include "platform_win32/pointer.h"
#include "window/input.h"
#include "window/window_state.h"

#define MAX_PUMPED_WINDOWS 64
#define MESSAGES_PER_PUMP 128

void eglctx__win32_report_size(struct win32_window *window) {
    bool ours = window->base.kind == EGLCTX_SURFACE_WINDOW;
    RECT client;
    if (!GetClientRect(window->handle, &client) || (ours && IsIconic(window->handle)))
        return;
    int width = client.right > 0 ? client.right : 1;
    int height = client.bottom > 0 ? client.bottom : 1;
    float scale = ours ? eglctx__win32_scale(window->handle) : 1;
    eglctx__report_pixels(&window->base, width, height, scale, window->is_fullscreen);
}

static void follow_dpi_change(struct win32_window *window, const RECT *suggested) {
    if (!window->is_fullscreen)
        SetWindowPos(window->handle, NULL, suggested->left, suggested->top,
                     suggested->right - suggested->left, suggested->bottom - suggested->top,
                     SWP_NOZORDER | SWP_NOACTIVATE);
    eglctx__win32_report_size(window);
}

#if EGLCTX_INPUT
/* True if the message needs no more handling. */
static bool handle_input_message(struct win32_window *window, UINT message, WPARAM wparam,
                                 LPARAM lparam) {
    bool is_mouse = message >= WM_MOUSEFIRST && message <= WM_MOUSEHWHEEL;
    bool is_key = message >= WM_KEYFIRST && message <= WM_KEYLAST;
    if (is_mouse || is_key)
        eglctx__input_modifiers(&window->base, eglctx__win32_modifiers());
    if (eglctx__win32_handle_keyboard(window, message, wparam, lparam))
        return true;
    return eglctx__win32_handle_pointer(window, message, wparam, lparam);
}
#endif

LRESULT CALLBACK eglctx__win32_procedure(HWND handle, UINT message, WPARAM wparam, LPARAM lparam) {
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): Win32 passes pointers as integers */
    struct win32_window *window = (struct win32_window *)GetWindowLongPtrW(handle, GWLP_USERDATA);
    if (!window)
        return DefWindowProcW(handle, message, wparam, lparam);
#if EGLCTX_INPUT
    if (handle_input_message(window, message, wparam, lparam))
        return message == WM_SETCURSOR; /* the only one of them that answers TRUE */
#endif
    switch (message) {
    case WM_CLOSE:
        eglctx__report_close(&window->base);
        return 0;
    case WM_ERASEBKGND:
        return 1;
    case WM_DPICHANGED:
        follow_dpi_change(window, (const RECT *)lparam); /* NOLINT(performance-no-int-to-ptr) */
        return 0;
    case WM_SIZE:
        eglctx__win32_report_size(window);
        break;
    case WM_PAINT:
        eglctx__report_redraw(&window->base);
        break;
    case WM_SETFOCUS:
    case WM_KILLFOCUS:
        eglctx__report_focus(&window->base, message == WM_SETFOCUS);
        break;
    case WM_DESTROY:
        eglctx__report_window_lost(&window->base);
        window->handle = NULL;
        SetWindowLongPtrW(handle, GWLP_USERDATA, 0);
        break;
    default:
        break;
    }
    return DefWindowProcW(handle, message, wparam, lparam);
}

/* A copy, because no lock may be held while a message is dispatched. */
static int list_thread_windows(struct eglctx__connection *connection,
                               HWND handles[MAX_PUMPED_WINDOWS]) {
    int count = 0;
    eglctx__os_lock(&connection->state_lock);
    for (struct eglctx__window *base = connection->windows; base; base = base->next) {
        const struct win32_window *window = (struct win32_window *)base;
        if (window->thread != GetCurrentThreadId() || !window->handle ||
            count == MAX_PUMPED_WINDOWS)
            continue;
        handles[count] = window->handle;
        count++;
    }
    eglctx__os_unlock(&connection->state_lock);
    return count;
}

bool eglctx__win32_pump(struct eglctx__connection *connection) {
    HWND handles[MAX_PUMPED_WINDOWS];
    int count = list_thread_windows(connection, handles);
    int handled = 0;
    for (int i = 0; i < count; i++) {
        MSG message;
        while (PeekMessageW(&message, handles[i], 0, 0, PM_REMOVE)) {
            TranslateMessage(&message);
            DispatchMessageW(&message);
            handled++;
            if (handled == MESSAGES_PER_PUMP)
                return true;
        }
    }
    return false;
}
