/* Window messages: taking them off the thread's queue, and turning them into a window's state. */
#include <wchar.h>

#include "window/common/input.h"
#include "window/win32/backend.h"

/* ---- The window procedure ---- */

/* This runs in the window procedure, not after the pump, because the host's own loop may dispatch
 * the message. */
static void settle_win32_window(struct win32_window *window) {
    eglctx__connection_enter(window->base.drawable.connection);
    (void)eglctx__settle_window(&window->base);
    eglctx__connection_leave(window->base.drawable.connection);
}

static void report_and_settle(struct win32_window *window) {
    eglctx__win32_report(window);
    settle_win32_window(window);
}

/* Only the frame of an unscaled window changes its size. */
static void follow_dpi_change(struct win32_window *window, const RECT *suggested) {
    SIZE size = {suggested->right - suggested->left, suggested->bottom - suggested->top};
    if (window->base.is_unscaled && !window->report.maximized)
        size = eglctx__win32_outer_size(window, window->pixels.width, window->pixels.height);
    if (!window->report.fullscreen)
        SetWindowPos(window->handle, NULL, suggested->left, suggested->top, size.cx, size.cy,
                     SWP_NOZORDER | SWP_NOACTIVATE);
    report_and_settle(window);
}

static void follow_move(struct win32_window *window) {
    if (window->monitor != MonitorFromWindow(window->handle, MONITOR_DEFAULTTONEAREST))
        report_and_settle(window);
}

static void follow_display_change(struct win32_window *window) {
    window->monitor = NULL; /* so that the report reads its refresh rate again */
    eglctx__win32_keep_fullscreen(window);
    report_and_settle(window);
}

static void limit_size(const struct win32_window *window, MINMAXINFO *limits) {
    struct eglctx__size least = window->base.model.min_size;
    if (window->report.fullscreen)
        return;
    SIZE outer = eglctx__win32_outer_size(window, least.width, least.height);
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
    case WM_WINDOWPOSCHANGED: /* other code may move, show or hide it too */
        eglctx__win32_keep_fullscreen(window);
        eglctx__report_obscured(&window->base, !IsWindowVisible(window->handle));
        return false;
    case WM_MOVE:
        follow_move(window);
        return false;
    case WM_DISPLAYCHANGE:
        follow_display_change(window);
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

/* ---- The thread's queue ---- */

#define MOST_PUMPED_WINDOWS 64
#define MESSAGES_PER_PUMP 128
#define LOOK_AGAIN_MS 20
#define REPORTED_QUIT 0x65676c71 /* as the lParam of a WM_QUIT that we have put back */

struct window_list {
    HWND handles[MOST_PUMPED_WINDOWS];
    int count;
    bool has_visible_stranger;
};

static void add_to_list(struct window_list *list, HWND handle) {
    if (list->count == MOST_PUMPED_WINDOWS)
        return;
    list->handles[list->count] = handle;
    list->count++;
}

/* A copy, because no lock may be held while a message is dispatched. */
static void list_own_windows(struct eglctx__desktop *desktop, struct window_list *list) {
    eglctx__os_lock(&desktop->connection->state_lock);
    for (struct eglctx__window *base = desktop->windows; base; base = base->next) {
        const struct win32_window *window = (struct win32_window *)base;
        if (window->thread == GetCurrentThreadId() && window->handle && !base->state.retired)
            add_to_list(list, window->handle);
    }
    eglctx__os_unlock(&desktop->connection->state_lock);
}

static void put_back_quit(WPARAM exit_code, LPARAM mark) {
    PostThreadMessageW(GetCurrentThreadId(), WM_QUIT, exit_code, mark);
}

/* Returns true if messages are left for later. The WM_QUIT of PostQuitMessage passes any filter,
 * but one that eglctx has posted again does not. */
static bool dispatch_messages(const struct window_list *list) {
    int handled = 0;
    for (int i = 0; i < list->count; i++) {
        MSG message;
        while (PeekMessageW(&message, list->handles[i], 0, 0, PM_REMOVE)) {
            if (message.message == WM_QUIT && !message.hwnd) {
                put_back_quit(message.wParam, message.lParam);
                break;
            }
            TranslateMessage(&message);
            DispatchMessageW(&message);
            handled++;
            if (handled == MESSAGES_PER_PUMP)
                return true;
        }
    }
    return false;
}

bool eglctx__win32_pump(struct eglctx__desktop *desktop) {
    struct window_list own = {0};
    list_own_windows(desktop, &own);
    if (dispatch_messages(&own))
        return true;
#if EGLCTX_INPUT
    for (int i = 0; i < own.count; i++) {
        struct win32_window *window = win32_window_of(own.handles[i]);
        if (!window)
            continue;
        eglctx__win32_release_silent_keys(window);
        eglctx__win32_update_lock(window);
    }
#endif
    return false;
}

/* The IME shows windows of its own on any thread that takes text. */
static BOOL CALLBACK note_thread_window(HWND handle, LPARAM data) {
    struct window_list *list = (struct window_list *)data; /* NOLINT(performance-no-int-to-ptr) */
    wchar_t name[16] = L"";
    GetClassNameW(handle, name, EGLCTX_COUNT(name));
    bool is_ours = wcscmp(name, WIN32_WINDOW_CLASS) == 0;
    bool is_ime = GetClassLongPtrW(handle, GCL_STYLE) & CS_IME;
    if (!is_ours && !is_ime && IsWindowVisible(handle))
        list->has_visible_stranger = true;
    add_to_list(list, handle);
    return TRUE;
}

static void list_message_only_windows(struct window_list *list) {
    HWND handle = FindWindowExW(HWND_MESSAGE, NULL, NULL, NULL);
    for (; handle; handle = FindWindowExW(HWND_MESSAGE, handle, NULL, NULL)) {
        if (GetWindowThreadProcessId(handle, NULL) == GetCurrentThreadId())
            add_to_list(list, handle);
    }
}

static bool peek_thread_message(MSG *message, UINT type, UINT removal) {
    return PeekMessageW(message, NULL, type, type, removal) && message->message == type;
}

/* One with no function to call is a thread message like any other. */
static void run_thread_timers(void) {
    MSG message;
    for (int i = 0; i < MESSAGES_PER_PUMP; i++) {
        if (!peek_thread_message(&message, WM_TIMER, PM_NOREMOVE))
            return;
        if (!message.hwnd && !message.lParam)
            return;
        if (peek_thread_message(&message, WM_TIMER, PM_REMOVE))
            DispatchMessageW(&message);
    }
}

/* Leaves one WM_QUIT in the queue for the program's own loop, however many there were. */
static void report_quit(struct eglctx__desktop *desktop) {
    MSG message;
    WPARAM exit_code = 0;
    bool has_any = false;
    bool has_new = false;
    while (peek_thread_message(&message, WM_QUIT, PM_REMOVE)) {
        exit_code = message.wParam;
        has_any = true;
        has_new |= message.lParam != REPORTED_QUIT;
    }
    if (has_any)
        put_back_quit(exit_code, REPORTED_QUIT);
    struct window_list own = {0};
    if (has_new)
        list_own_windows(desktop, &own);
    for (int i = 0; i < own.count; i++)
        eglctx__report_close(&win32_window_of(own.handles[i])->base);
}

/* A message that a peek has seen does not end a later wait. So unless the queue is empty, the wait
 * must be a short one. */
int64_t eglctx__win32_serve_thread(struct eglctx__desktop *desktop) {
    MSG message;
    if (!PeekMessageW(&message, NULL, 0, 0, PM_NOREMOVE))
        return 0;
    struct window_list all = {0};
    EnumThreadWindows(GetCurrentThreadId(), note_thread_window, (LPARAM)&all);
    if (!all.has_visible_stranger) {
        list_message_only_windows(&all);
        (void)dispatch_messages(&all);
        run_thread_timers();
        report_quit(desktop);
    }
    if (!PeekMessageW(&message, NULL, 0, 0, PM_NOREMOVE))
        return 0;
    return eglctx__os_now_ms() + LOOK_AGAIN_MS;
}
