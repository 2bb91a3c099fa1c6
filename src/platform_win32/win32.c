#include "platform_win32/win32.h"

#include "base/build_config.h"
#include "base/error.h"
#include "platform_win32/dpi.h"
#include "platform_win32/messages.h"
#include "platform_win32/pointer.h"
#include "window/connection.h"
#include "window/window_state.h"

#define UNSEEN_REST_MS 20

static HWND native_handle(uintptr_t native) {
    return (HWND)native; /* NOLINT(performance-no-int-to-ptr) */
}

static eglctx_result win32_inspect(struct eglctx__connection *connection,
                                   const eglctx_surface_desc *desc,
                                   struct eglctx__config_request *request) {
    (void)connection;
    (void)request;
    if (!IsWindow(native_handle(desc->native_window)))
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface.native_window: there is no such HWND");
    return EGLCTX_OK;
}

static void win32_describe_config(struct eglctx__connection *connection,
                                  struct eglctx__config *config) {
    (void)connection;
    config->opaque_layout = 1;
    config->visual = 0;
}

static void set_win32_title(const struct win32_window *window) {
    wchar_t title[sizeof window->base.title];
    if (MultiByteToWideChar(CP_UTF8, 0, window->base.title, -1, title, EGLCTX_COUNT(title)))
        SetWindowTextW(window->handle, title);
}

static void set_win32_size(const struct win32_window *window) {
    SIZE size = eglctx__win32_outer_size(window->handle, window->base.width, window->base.height);
    if (!window->is_fullscreen)
        SetWindowPos(window->handle, NULL, 0, 0, size.cx, size.cy,
                     SWP_NOMOVE | SWP_NOZORDER | SWP_NOACTIVATE);
}

static DWORD windowed_style(const struct win32_window *window) {
    const DWORD fixed = WS_CAPTION | WS_SYSMENU | WS_MINIMIZEBOX;
    return window->base.resizable ? fixed | WS_THICKFRAME | WS_MAXIMIZEBOX : fixed;
}

static void set_win32_fullscreen(struct win32_window *window) {
    HWND handle = window->handle;
    MONITORINFO monitor = {.cbSize = sizeof monitor};
    if (window->is_fullscreen == window->base.fullscreen ||
        !GetMonitorInfoW(MonitorFromWindow(handle, MONITOR_DEFAULTTONEAREST), &monitor))
        return;
    window->is_fullscreen = window->base.fullscreen;
    DWORD visible = IsWindowVisible(handle) ? WS_VISIBLE : 0;
    if (window->is_fullscreen)
        GetWindowRect(handle, &window->windowed);
    const RECT *box = window->is_fullscreen ? &monitor.rcMonitor : &window->windowed;
    DWORD style = window->is_fullscreen ? WS_POPUP : windowed_style(window);
    SetWindowLongW(handle, GWL_STYLE, (LONG)(visible | style));
    SetWindowPos(handle, HWND_TOP, box->left, box->top, box->right - box->left,
                 box->bottom - box->top, SWP_FRAMECHANGED | SWP_NOACTIVATE);
    eglctx__win32_report_size(window);
}

/* The class has no procedure of ours, so it can outlive this copy of eglctx and serve another. */
static eglctx_result create_win32_window(struct win32_window *window) {
    HINSTANCE program = GetModuleHandleW(NULL);
    WNDCLASSW type = {.style = CS_OWNDC | CS_HREDRAW | CS_VREDRAW,
                      .lpfnWndProc = DefWindowProcW,
                      .hInstance = program,
                      .hCursor = LoadCursor(NULL, IDC_ARROW),
                      .lpszClassName = L"eglctx"};
    RegisterClassW(&type);
    eglctx__win32_use_dpi();
    window->handle =
        CreateWindowExW(0, L"eglctx", L"", windowed_style(window), CW_USEDEFAULT, CW_USEDEFAULT,
                        window->base.width, window->base.height, NULL, NULL, program, NULL);
    if (!window->handle)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "CreateWindowEx failed with error %lu",
                            GetLastError());
    window->base.native = (uintptr_t)window->handle;
    window->base.egl_native = window->base.native;
    set_win32_title(window);
    set_win32_size(window); /* only now is its monitor known */
    set_win32_fullscreen(window);
    SetWindowLongPtrW(window->handle, GWLP_USERDATA, (LONG_PTR)window);
    SetWindowLongPtrW(window->handle, GWLP_WNDPROC, (LONG_PTR)eglctx__win32_procedure);
    eglctx__os_lock(&window->base.connection->state_lock);
    window->thread = GetCurrentThreadId();
    eglctx__os_unlock(&window->base.connection->state_lock);
    return EGLCTX_OK;
}

static eglctx_result win32_create_window(struct eglctx__window *base,
                                         const eglctx_surface_desc *desc,
                                         const struct eglctx__config *config) {
    struct win32_window *window = (struct win32_window *)base;
    (void)config;
    window->handle = native_handle(desc->native_window);
    eglctx_result result = window->handle ? EGLCTX_OK : create_win32_window(window);
    if (!result)
        eglctx__win32_report_size(window);
    return result;
}

static void win32_destroy_window(struct eglctx__window *base) {
    const struct win32_window *window = (struct win32_window *)base;
    if (!window->thread || !window->handle)
        return;
    if (window->is_locked)
        ClipCursor(NULL);
    SetWindowLongPtrW(window->handle, GWLP_USERDATA, 0);
    /* Only its own thread can destroy it; with no data of ours, a close message does. */
    if (!DestroyWindow(window->handle))
        PostMessageW(window->handle, WM_CLOSE, 0, 0);
}

static eglctx_result win32_change(struct eglctx__window *base, enum eglctx__change what) {
    struct win32_window *window = (struct win32_window *)base;
    switch (what) {
    case EGLCTX_CHANGE_TITLE:
        set_win32_title(window);
        break;
    case EGLCTX_CHANGE_SIZE:
        set_win32_size(window);
        break;
    case EGLCTX_CHANGE_FULLSCREEN:
        set_win32_fullscreen(window);
        break;
    case EGLCTX_CHANGE_VISIBLE:
        ShowWindow(window->handle, base->visible ? SW_SHOW : SW_HIDE);
        break;
    case EGLCTX_CHANGE_CURSOR:
#if EGLCTX_INPUT
        eglctx__win32_apply_cursor(window);
#endif
        break;
    }
    return EGLCTX_OK;
}

static eglctx_result win32_present(struct eglctx__window *base, eglctx__swap_function *swap,
                                   void *frame) {
    HWND handle = native_handle(base->native);
    if (!IsWindow(handle)) {
        eglctx__report_window_lost(base);
        return EGLCTX_ERROR_DISCONNECTED;
    }
    eglctx__connection_enter(base->connection);
    eglctx_result result = swap(frame);
    /* Windows greys out a window that takes no messages. */
    bool has_messages = base->kind == EGLCTX_SURFACE_WINDOW;
    while (has_messages)
        has_messages = eglctx__win32_pump(base->connection);
    eglctx__connection_leave(base->connection);
    if (IsIconic(handle) || !IsWindowVisible(handle))
        Sleep(UNSEEN_REST_MS); /* no vsync paces it */
    return result;
}

const struct eglctx__platform eglctx__win32_platform = {
    .id = EGLCTX_PLATFORM_WIN32,
    .process_wide = true,
    .connection_size = sizeof(struct eglctx__connection),
    .window_size = sizeof(struct win32_window),
    .enter = eglctx__win32_enter_dpi,
    .leave = eglctx__win32_leave_dpi,
    .describe_config = win32_describe_config,
    .inspect = win32_inspect,
    .create_window = win32_create_window,
    .destroy_window = win32_destroy_window,
    .change = win32_change,
    .present = win32_present,
    .pump = eglctx__win32_pump,
};
