#include "platform_win32/win32.h"

#include "base/build_config.h"
#include "base/error.h"
#include "platform_win32/clipboard.h"
#include "platform_win32/dpi.h"
#include "platform_win32/keyboard.h"
#include "platform_win32/lock.h"
#include "platform_win32/messages.h"
#include "platform_win32/outputs.h"
#include "platform_win32/pointer.h"
#include "platform_win32/pump.h"
#include "platform_win32/state.h"
#include "window/connection.h"
#include "window/window_state.h"

#ifdef _MSC_VER
#pragma comment(lib, "user32")
#endif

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

static void set_win32_title(struct eglctx__window *base) {
    const struct win32_window *window = (struct win32_window *)base;
    wchar_t title[sizeof window->base.title];
    if (MultiByteToWideChar(CP_UTF8, 0, window->base.title, -1, title, EGLCTX_COUNT(title)))
        SetWindowTextW(window->handle, title);
}

/* The first is the one that Explorer shows for the program. */
static BOOL CALLBACK load_first_icon(HMODULE program, LPCWSTR type, LPWSTR name, LONG_PTR data) {
    (void)type;
    ((WNDCLASSW *)data)->hIcon = LoadIconW(program, name); /* NOLINT(performance-no-int-to-ptr) */
    return FALSE;
}

/* The class has no procedure of ours, so it can outlive this copy of eglctx and serve another. */
static eglctx_result create_win32_window(struct win32_window *window) {
    HINSTANCE program = GetModuleHandleW(NULL);
    WNDCLASSW type = {.style = CS_OWNDC | CS_HREDRAW | CS_VREDRAW,
                      .lpfnWndProc = DefWindowProcW,
                      .hInstance = program,
                      .hCursor = LoadCursor(NULL, IDC_ARROW),
                      .lpszClassName = WIN32_WINDOW_CLASS};
    EnumResourceNamesW(program, (LPCWSTR)RT_GROUP_ICON, load_first_icon, (LONG_PTR)&type);
    RegisterClassW(&type);
    eglctx__win32_use_dpi();
    window->handle = CreateWindowExW(EGLCTX_INPUT ? WS_EX_ACCEPTFILES : 0, WIN32_WINDOW_CLASS, L"",
                                     eglctx__win32_windowed_style(window), CW_USEDEFAULT,
                                     CW_USEDEFAULT, window->base.model.size.width,
                                     window->base.model.size.height, NULL, NULL, program, NULL);
    if (!window->handle)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "CreateWindowEx failed with error %lu",
                            GetLastError());
    window->base.native = (uintptr_t)window->handle;
    window->base.egl_native = window->base.native;
    set_win32_title(&window->base);
    eglctx__win32_prepare(window); /* only now is its monitor known */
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
        eglctx__win32_report(window);
    return result;
}

/* From here on its procedure touches nothing of ours, which another thread may free. */
static void detach_window(struct win32_window *window) {
#if EGLCTX_INPUT
    eglctx__win32_unlock(window);
#endif
    SetWindowLongPtrW(window->handle, GWLP_USERDATA, 0);
}

static void win32_retire_window(struct eglctx__window *base) {
    struct win32_window *window = (struct win32_window *)base;
    if (window->thread != GetCurrentThreadId() || !window->handle)
        return;
    detach_window(window);
    ShowWindow(window->handle, SW_HIDE);
}

static void win32_destroy_window(struct eglctx__window *base) {
    struct win32_window *window = (struct win32_window *)base;
    if (!window->thread || !window->handle)
        return;
    detach_window(window);
    /* Only its own thread can destroy it. That takes a sent message whatever its filter. */
    if (!DestroyWindow(window->handle))
        SendNotifyMessageW(window->handle, WM_CLOSE, 0, 0);
}

static eglctx_result win32_request(struct eglctx__window *base,
                                   enum eglctx__window_request request) {
    struct win32_window *window = (struct win32_window *)base;
    if (request != EGLCTX_REQUEST_CURSOR)
        eglctx__win32_change(window, request);
#if EGLCTX_INPUT
    else
        eglctx__win32_apply_cursor(window);
#endif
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
        Sleep(EGLCTX_UNSEEN_REST_MS);
    return result;
}

const struct eglctx__platform eglctx__win32_platform = {
    .id = EGLCTX_PLATFORM_WIN32,
    .process_wide = true,
    .settles_itself = true,
    .connection_size = sizeof(struct eglctx__connection),
    .window_size = sizeof(struct win32_window),
    .list_outputs = eglctx__win32_list_outputs,
    .enter = eglctx__win32_enter_dpi,
    .leave = eglctx__win32_leave_dpi,
    .describe_config = win32_describe_config,
    .inspect = win32_inspect,
    .create_window = win32_create_window,
    .destroy_window = win32_destroy_window,
    .retire_window = win32_retire_window,
    .request = win32_request,
    .send_title = set_win32_title,
    .present = win32_present,
    .pump = eglctx__win32_pump,
    .serve_thread = eglctx__win32_serve_thread,
#if EGLCTX_INPUT
    .warp_pointer = eglctx__win32_warp_pointer,
    .copy = eglctx__win32_copy,
    .key_character = eglctx__win32_key_character,
    .start_paste = eglctx__win32_start_paste,
#endif
};
