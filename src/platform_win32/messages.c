#include "win32.h"

#define MAX_PUMPED_WINDOWS 64
#define MESSAGES_PER_PUMP 128

void eglctx__win32_report_size(struct win32_window *window) {
    RECT client;
    bool ours = window->base.kind == EGLCTX_SURFACE_WINDOW;
    if (!GetClientRect(window->handle, &client) || (ours && IsIconic(window->handle)))
        return;
    eglctx__report_pixels(&window->base, client.right > 0 ? client.right : 1,
                          client.bottom > 0 ? client.bottom : 1,
                          ours ? eglctx__win32_scale(window->handle) : 1, window->is_fullscreen);
}

static void follow_dpi_change(struct win32_window *window, const RECT *suggested) {
    if (!window->is_fullscreen)
        SetWindowPos(window->handle, NULL, suggested->left, suggested->top,
                     suggested->right - suggested->left, suggested->bottom - suggested->top,
                     SWP_NOZORDER | SWP_NOACTIVATE);
    eglctx__win32_report_size(window);
}

LRESULT CALLBACK eglctx__win32_procedure(HWND handle, UINT message, WPARAM wparam, LPARAM lparam) {
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): Win32 passes pointers as integers */
    struct win32_window *window = (struct win32_window *)GetWindowLongPtrW(handle, GWLP_USERDATA);
    if (!window)
        return DefWindowProcW(handle, message, wparam, lparam);
#if EGLCTX_INPUT
    if (eglctx__win32_handle_input(window, message, wparam, lparam))
        return message == WM_SETCURSOR;
#endif
    switch (message) {
    case WM_CLOSE:
        eglctx__report(&window->base, EGLCTX_EVENT_CLOSE);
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
        eglctx__report(&window->base, EGLCTX_EVENT_REDRAW);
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

/* Only for our own windows: the thread's other messages are the host's. */
bool eglctx__win32_pump(struct eglctx__link *link) {
    HWND handles[MAX_PUMPED_WINDOWS];
    int count = 0, handled = 0;
    eglctx__os_lock(&link->news_lock);
    for (struct eglctx__window *base = link->windows; base && count < MAX_PUMPED_WINDOWS;
         base = base->next) {
        const struct win32_window *window = (struct win32_window *)base;
        if (window->thread == GetCurrentThreadId() && window->handle)
            handles[count++] = window->handle;
    }
    eglctx__os_unlock(&link->news_lock);
    for (int i = 0; i < count; i++) {
        for (MSG message;
             handled < MESSAGES_PER_PUMP && PeekMessageW(&message, handles[i], 0, 0, PM_REMOVE);
             handled++) {
            TranslateMessage(&message);
            DispatchMessageW(&message);
        }
    }
    return handled == MESSAGES_PER_PUMP;
}
