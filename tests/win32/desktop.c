/* Living on a Windows thread: its other messages, odd keys, and the host's raw input. What Wine
 * never sends by itself is simulated, by the messages that Microsoft documents. */
#include "game.h"

#include <windows.h>

#include <shlobj.h>

static struct game game;

static HWND handle_of(eglctx_surface *surface) {
    uintptr_t handle = eglctx_surface_get_info(surface)->native_window;
    return (HWND)handle; /* NOLINT(performance-no-int-to-ptr) */
}

static INPUT key_input(WORD virtual_key, WORD scan_code, DWORD flags) {
    if (scan_code > 0xff)
        flags |= KEYEVENTF_EXTENDEDKEY;
    return (INPUT){.type = INPUT_KEYBOARD,
                   .ki = {.wVk = virtual_key,
                          .wScan = scan_code & 0xff,
                          .dwFlags = flags,
                          .time = GetTickCount()}};
}

TEST(keys_arrive_with_no_scan_code_and_with_no_name) {
    static const struct {
        WORD virtual_key, scan_code;
        int key;
    } keys[] = {{'W', 0, EGLCTX_KEY_W},
                {VK_LEFT, 0, EGLCTX_KEY_LEFT},
                {VK_F14, 0x65, 184},
                {VK_MEDIA_NEXT_TRACK, 0xe019, 163}};
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    for (size_t i = 0; i < COUNT(keys); i++) {
        INPUT tap[] = {key_input(keys[i].virtual_key, keys[i].scan_code, 0),
                       key_input(keys[i].virtual_key, keys[i].scan_code, KEYEVENTF_KEYUP)};
        forget_events(&game);
        assert_int_equal(SendInput(2, tap, sizeof *tap), 2);
        play_until(&game, game.seen[EGLCTX_EVENT_KEY_UP]);
        assert_int_equal((int)game.last[EGLCTX_EVENT_KEY_UP].key, keys[i].key);
    }
}

TEST(alt_gr_is_one_key_and_the_windows_key_does_not_stick) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    for (DWORD flags = 0; flags <= KEYEVENTF_KEYUP; flags += KEYEVENTF_KEYUP) {
        INPUT pair[] = {key_input(VK_LCONTROL, 0x1d, flags), key_input(VK_RMENU, 0xe038, flags)};
        pair[1].ki.time = pair[0].ki.time;
        assert_int_equal(SendInput(2, pair, sizeof *pair), 2);
        play_until(&game, game.is_down[EGLCTX_KEY_RIGHT_ALT] == !flags);
    }
    assert_int_equal(game.seen[EGLCTX_EVENT_KEY_DOWN], 1);
    assert_int_equal(game.last[EGLCTX_EVENT_KEY_DOWN].modifiers & EGLCTX_MOD_CTRL, 0);
    PostMessageW(handle_of(game.window), WM_KEYDOWN, VK_LWIN, MAKELPARAM(1, KF_EXTENDED | 0x5b));
    play_until(&game, game.last[EGLCTX_EVENT_KEY_UP].key == EGLCTX_KEY_LEFT_SUPER);
}

static int helped, ticked;

static LRESULT CALLBACK help(HWND handle, UINT message, WPARAM wparam, LPARAM lparam) {
    helped += message == WM_APP;
    return DefWindowProcW(handle, message, wparam, lparam);
}

static void CALLBACK tick(HWND handle, UINT message, UINT_PTR id, DWORD time) {
    (void)handle, (void)message, (void)id, (void)time;
    ticked++;
}

static HWND open_helper(DWORD style, HWND parent) {
    RegisterClassW(&(WNDCLASSW){.lpfnWndProc = help, .lpszClassName = L"helper"});
    return CreateWindowW(L"helper", L"", style, 0, 0, 50, 50, parent, NULL, NULL, NULL);
}

TEST(a_thread_with_no_other_window_is_served_but_keeps_its_own_messages) {
    MSG message;
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    HWND helper = open_helper(0, HWND_MESSAGE);
    UINT_PTR timer = SetTimer(NULL, 0, 10, tick);
    PostThreadMessageW(GetCurrentThreadId(), WM_APP + 1, 5, 0);
    PostMessageW(helper, WM_APP, 0, 0);
    play_until(&game, helped == 1);
    play_until(&game, ticked > 1);
    KillTimer(NULL, timer);
    assert_true(PeekMessageW(&message, NULL, WM_APP + 1, WM_APP + 1, PM_REMOVE));
    PostQuitMessage(7);
    play_until(&game, game.seen[EGLCTX_EVENT_CLOSE]);
    play_for(&game, 200);
    assert_int_equal(game.seen[EGLCTX_EVENT_CLOSE], 1);
    assert_true(PeekMessageW(&message, NULL, WM_QUIT, WM_QUIT, PM_REMOVE));
    assert_int_equal(message.wParam, 7);
    DestroyWindow(helper);
}

TEST(a_thread_with_a_window_of_its_own_keeps_all_its_messages) {
    MSG message;
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    HWND host = open_helper(WS_POPUP | WS_VISIBLE, NULL);
    PostMessageW(host, WM_APP, 0, 0);
    PostQuitMessage(8);
    play_for(&game, 300);
    assert_int_equal(game.seen[EGLCTX_EVENT_CLOSE], 0);
    assert_true(PeekMessageW(&message, host, WM_APP, WM_APP, PM_REMOVE));
    assert_true(PeekMessageW(&message, NULL, WM_QUIT, WM_QUIT, PM_REMOVE));
    assert_int_equal(message.wParam, 8);
    DestroyWindow(host);
}

TEST(logging_off_is_a_close) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    assert_true(SendMessageW(handle_of(game.window), WM_QUERYENDSESSION, 0, ENDSESSION_LOGOFF));
    play_until(&game, game.seen[EGLCTX_EVENT_CLOSE]);
}

static bool covers_the_screen(HWND handle) {
    RECT box;
    assert_true(GetWindowRect(handle, &box));
    return box.left == 0 && box.top == 0 && box.right == SCREEN_WIDTH &&
           box.bottom == SCREEN_HEIGHT;
}

/* SetWindowPos stands for whoever does it: another program, or Windows after a change of mode. */
TEST(a_fullscreen_window_that_is_moved_or_resized_covers_its_monitor_again) {
    static const UINT kept_parts[] = {0, SWP_NOMOVE, SWP_NOSIZE};
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .fullscreen = true));
    HWND handle = handle_of(game.window);
    for (size_t i = 0; i < 2 * COUNT(kept_parts); i++) {
        bool is_hidden = i >= COUNT(kept_parts);
        UINT flags = kept_parts[i % COUNT(kept_parts)] | SWP_NOZORDER | SWP_NOACTIVATE;
        assert_ok(eglctx_surface_set_visible(game.window, !is_hidden));
        assert_true(SetWindowPos(handle, NULL, 40, 30, 320, 210, flags));
        assert_ok(eglctx_surface_set_visible(game.window, true));
        game.color += 0x10000;
        play_until(&game, covers_the_screen(handle) && game.info->width == SCREEN_WIDTH);
        assert_true(game.info->fullscreen);
        await_picture(&game);
    }
    assert_ok(eglctx_surface_set_state(game.window, EGLCTX_WINDOW_MINIMIZED));
    play_until(&game, game.info->minimized && !covers_the_screen(handle));
}

static RECT size_when_shown;

static LRESULT CALLBACK watch_showing(int code, WPARAM wparam, LPARAM lparam) {
    const CWPSTRUCT *sent = (const CWPSTRUCT *)lparam; /* NOLINT(performance-no-int-to-ptr) */
    if (sent->message == WM_SHOWWINDOW && sent->wParam && sent->hwnd == handle_of(game.window))
        GetClientRect(sent->hwnd, &size_when_shown);
    return CallNextHookEx(NULL, code, wparam, lparam);
}

TEST(a_window_that_left_fullscreen_while_hidden_appears_at_its_new_size) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .fullscreen = true));
    assert_ok(eglctx_surface_set_visible(game.window, false));
    assert_ok(eglctx_surface_set_size(game.window, 340, 180));
    assert_ok(eglctx_surface_set_fullscreen(game.window, false));
    HHOOK hook = SetWindowsHookExW(WH_CALLWNDPROC, watch_showing, NULL, GetCurrentThreadId());
    assert_ok(eglctx_surface_set_visible(game.window, true));
    assert_true(UnhookWindowsHookEx(hook));
    assert_int_equal(size_when_shown.right, 340);
    assert_int_equal(size_when_shown.bottom, 180);
}

TEST(the_hosts_raw_input_stays_the_hosts) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    HWND helper = open_helper(0, HWND_MESSAGE);
    RAWINPUTDEVICE mouse = {.usUsagePage = 1, .usUsage = 2, .hwndTarget = helper};
    UINT count = 1;
    assert_true(RegisterRawInputDevices(&mouse, 1, sizeof mouse));
    SetWindowPos(handle_of(game.window), NULL, 700, 100, 0, 0, SWP_NOSIZE); /* its centre is off */
    play_for(&game, 300);
    assert_ok(eglctx_surface_set_cursor(game.window, EGLCTX_CURSOR_LOCKED));
    forget_events(&game);
    play_for(&game, 300);
    assert_int_equal(game.seen[EGLCTX_EVENT_MOTION], 0);
    for (int step = 1; step <= 10; step++) {
        user("mousemove_relative 20 0");
        play_until(&game, game.moved_x == (float)(20 * step));
    }
    assert_ok(eglctx_surface_set_cursor(game.window, EGLCTX_CURSOR_SHOWN));
    assert_int_equal(GetRegisteredRawInputDevices(&mouse, &count, sizeof mouse), 1);
    assert_ptr_equal(mouse.hwndTarget, helper);
    mouse = (RAWINPUTDEVICE){.usUsagePage = 1, .usUsage = 2, .dwFlags = RIDEV_REMOVE};
    assert_true(RegisterRawInputDevices(&mouse, 1, sizeof mouse) && DestroyWindow(helper));
}

TEST(dropped_files_arrive_as_utf_8) {
    static const wchar_t list[] = L"C:\\a b\\100%.txt\0\\\\host\\Gr\x00fc\x00df\xd83d\xde00\0";
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    assert_true(GetWindowLongW(handle_of(game.window), GWL_EXSTYLE) & WS_EX_ACCEPTFILES);
    HGLOBAL memory = GlobalAlloc(GHND, sizeof(DROPFILES) + sizeof list);
    DROPFILES *files = GlobalLock(memory);
    *files = (DROPFILES){.pFiles = sizeof *files, .pt = {20, 30}, .fWide = TRUE};
    memcpy(files + 1, list, sizeof list);
    GlobalUnlock(memory);
    PostMessageW(handle_of(game.window), WM_DROPFILES, (WPARAM)memory, 0);
    eglctx_event event = await_event(game.context, EGLCTX_EVENT_DROP);
    assert_string_equal(event.path, "C:\\a b\\100%.txt");
    assert_true(event.x == 20 && event.y == 30);
    assert_string_equal(await_event(game.context, EGLCTX_EVENT_DROP).path,
                        "\\\\host\\Gr\xc3\xbc\xc3\x9f\xf0\x9f\x98\x80");
}

static HANDLE is_owner, may_go;

static DWORD WINAPI own_clipboard_and_hang(void *keeps_it_open) {
    HWND owner = open_helper(0, HWND_MESSAGE);
    HGLOBAL memory = GlobalAlloc(GMEM_MOVEABLE, sizeof L"theirs");
    memcpy(GlobalLock(memory), L"theirs", sizeof L"theirs");
    GlobalUnlock(memory);
    bool is_set =
        OpenClipboard(owner) && EmptyClipboard() && SetClipboardData(CF_UNICODETEXT, memory);
    if (!keeps_it_open)
        CloseClipboard();
    SetEvent(is_owner);
    WaitForSingleObject(may_go, INFINITE);
    return !is_set;
}

TEST(a_busy_owner_blocks_the_clipboard_only_if_it_keeps_it_open) {
    const char *text = NULL;
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    is_owner = CreateEventW(NULL, FALSE, FALSE, NULL);
    may_go = CreateEventW(NULL, FALSE, FALSE, NULL);
    for (int keeps_it_open = 0; keeps_it_open < 2; keeps_it_open++) {
        HANDLE thread =
            CreateThread(NULL, 0, own_clipboard_and_hang, keeps_it_open ? &game : NULL, 0, NULL);
        WaitForSingleObject(is_owner, INFINITE);
        if (keeps_it_open) {
            assert_fails(eglctx_get_clipboard(game.context, &text), BUSY,
                         "keeps the clipboard open");
            assert_fails(eglctx_set_clipboard(game.context, "mine"), BUSY,
                         "keeps the clipboard open");
        } else {
            assert_ok(eglctx_get_clipboard(game.context, &text));
            assert_string_equal(text, "theirs");
        }
        SetEvent(may_go);
        WaitForSingleObject(thread, INFINITE);
    }
}

static HANDLE is_bound, is_destroyed;

static DWORD WINAPI hold(void *surface) {
    eglctx_result result = eglctx_make_current(game.context, surface);
    SetEvent(is_bound);
    WaitForSingleObject(is_destroyed, INFINITE);
    return result || eglctx_release_current();
}

TEST(a_window_that_a_render_thread_lets_go_of_is_destroyed) {
    eglctx_surface *second;
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    assert_ok(eglctx_surface_create(game.context, &(eglctx_surface_desc)WINDOW(100, 60), &second));
    HWND handle = handle_of(second);
    assert_ok(eglctx_release_current());
    is_bound = CreateEventW(NULL, TRUE, FALSE, NULL);
    is_destroyed = CreateEventW(NULL, TRUE, FALSE, NULL);
    HANDLE thread = CreateThread(NULL, 0, hold, second, 0, NULL);
    while (WaitForSingleObject(is_bound, 10) != WAIT_OBJECT_0)
        drain_events(game.context);
    eglctx_surface_destroy(second);
    assert_false(IsWindowVisible(handle));
    SetEvent(is_destroyed);
    for (int tries = 0; WaitForSingleObject(thread, 0) != WAIT_OBJECT_0 || IsWindow(handle);
         tries++) {
        assert_true(tries < 2000);
        drain_events(game.context);
        Sleep(10);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(keys_arrive_with_no_scan_code_and_with_no_name),
        RUN(alt_gr_is_one_key_and_the_windows_key_does_not_stick),
        RUN(a_thread_with_no_other_window_is_served_but_keeps_its_own_messages),
        RUN(a_thread_with_a_window_of_its_own_keeps_all_its_messages),
        RUN(logging_off_is_a_close),
        RUN(a_fullscreen_window_that_is_moved_or_resized_covers_its_monitor_again),
        RUN(a_window_that_left_fullscreen_while_hidden_appears_at_its_new_size),
        RUN(the_hosts_raw_input_stays_the_hosts),
        RUN(dropped_files_arrive_as_utf_8),
        RUN(a_busy_owner_blocks_the_clipboard_only_if_it_keeps_it_open),
        RUN(a_window_that_a_render_thread_lets_go_of_is_destroyed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
