#include "win32.h"

/* evdev took its first 88 codes from the PC's scan codes. */
static unsigned key_of(LPARAM lparam) {
    static const uint8_t extended[][2] = {
        {0x1c, EGLCTX_KEY_PAD_ENTER},    {0x1d, EGLCTX_KEY_RIGHT_CTRL},
        {0x35, EGLCTX_KEY_PAD_DIVIDE},   {0x36, EGLCTX_KEY_RIGHT_SHIFT},
        {0x37, EGLCTX_KEY_PRINT_SCREEN}, {0x38, EGLCTX_KEY_RIGHT_ALT},
        {0x45, EGLCTX_KEY_NUM_LOCK},     {0x46, EGLCTX_KEY_PAUSE},
        {0x47, EGLCTX_KEY_HOME},         {0x48, EGLCTX_KEY_UP},
        {0x49, EGLCTX_KEY_PAGE_UP},      {0x4b, EGLCTX_KEY_LEFT},
        {0x4d, EGLCTX_KEY_RIGHT},        {0x4f, EGLCTX_KEY_END},
        {0x50, EGLCTX_KEY_DOWN},         {0x51, EGLCTX_KEY_PAGE_DOWN},
        {0x52, EGLCTX_KEY_INSERT},       {0x53, EGLCTX_KEY_DELETE},
        {0x5b, EGLCTX_KEY_LEFT_SUPER},   {0x5c, EGLCTX_KEY_RIGHT_SUPER},
        {0x5d, EGLCTX_KEY_MENU}};
    unsigned code = HIWORD(lparam) & 0xffU;
    if (!(HIWORD(lparam) & KF_EXTENDED))
        return code == 0x45             ? EGLCTX_KEY_PAUSE
               : code == 0x54           ? EGLCTX_KEY_PRINT_SCREEN
               : code <= EGLCTX_KEY_F12 ? code
                                        : 0;
    for (size_t i = 0; i < EGLCTX_COUNT(extended); i++)
        if (extended[i][0] == code)
            return extended[i][1];
    return 0;
}

static uint32_t read_modifiers(void) {
    return (GetKeyState(VK_SHIFT) < 0 ? EGLCTX_MOD_SHIFT : 0U) |
           (GetKeyState(VK_CONTROL) < 0 ? EGLCTX_MOD_CTRL : 0U) |
           (GetKeyState(VK_MENU) < 0 ? EGLCTX_MOD_ALT : 0U) |
           (GetKeyState(VK_LWIN) < 0 || GetKeyState(VK_RWIN) < 0 ? EGLCTX_MOD_SUPER : 0U) |
           (GetKeyState(VK_CAPITAL) & 1 ? EGLCTX_MOD_CAPS_LOCK : 0U) |
           (GetKeyState(VK_NUMLOCK) & 1 ? EGLCTX_MOD_NUM_LOCK : 0U);
}

static void handle_win32_key(struct win32_window *window, unsigned key, bool down) {
    /* Print Screen sends no down, and of two held Shift keys only the last sends an up. */
    if (key == EGLCTX_KEY_PRINT_SCREEN && !down)
        eglctx__input_key(&window->base, key, true);
    if ((key == EGLCTX_KEY_LEFT_SHIFT || key == EGLCTX_KEY_RIGHT_SHIFT) && !down)
        eglctx__input_key(&window->base, EGLCTX_KEY_LEFT_SHIFT + EGLCTX_KEY_RIGHT_SHIFT - key,
                          false);
    eglctx__input_key(&window->base, key, down);
}

static void handle_character(struct win32_window *window, wchar_t unit) {
    const wchar_t pair[] = {window->high_surrogate, unit};
    bool paired = IS_SURROGATE_PAIR(pair[0], unit);
    char text[8] = "";
    window->high_surrogate = IS_HIGH_SURROGATE(unit) ? unit : 0;
    if (!window->high_surrogate && WideCharToMultiByte(CP_UTF8, 0, pair + !paired, 1 + paired, text,
                                                       sizeof text - 1, NULL, NULL))
        eglctx__input_text(&window->base, text);
}

static POINT centre_of(HWND handle) {
    RECT client = {0};
    GetClientRect(handle, &client);
    return (POINT){client.right / 2, client.bottom / 2};
}

static void centre_cursor(HWND handle) {
    POINT centre = centre_of(handle);
    ClientToScreen(handle, &centre);
    SetCursorPos(centre.x, centre.y);
}

/* Not raw input: registering for that is process-wide, and would take it from the host. */
static void set_locked(struct win32_window *window, bool lock) {
    RECT client = {0};
    if (lock && !window->locked)
        GetCursorPos(&window->rest);
    if (lock) {
        GetClientRect(window->handle, &client);
        MapWindowPoints(window->handle, NULL, (POINT *)&client, 2);
        ClipCursor(&client);
        centre_cursor(window->handle);
    } else if (window->locked) {
        ClipCursor(NULL);
        if (window->base.cursor != EGLCTX_CURSOR_LOCKED)
            SetCursorPos(window->rest.x, window->rest.y);
    }
    window->locked = lock;
}

void eglctx__win32_apply_cursor(struct win32_window *window) {
    POINT at;
    set_locked(window, window->base.cursor == EGLCTX_CURSOR_LOCKED && GetFocus() == window->handle);
    if (GetCursorPos(&at) && WindowFromPoint(at) == window->handle)
        SetCursor(window->base.cursor == EGLCTX_CURSOR_SHOWN ? LoadCursor(NULL, IDC_ARROW) : NULL);
}

static void handle_win32_motion(struct win32_window *window, int x, int y) {
    float scale = eglctx__win32_scale(window->handle);
    POINT centre = centre_of(window->handle);
    if (!window->locked) {
        eglctx__input_position(&window->base, (float)x / scale, (float)y / scale,
                               window->pointer_inside);
    } else if (x != centre.x || y != centre.y) {
        eglctx__input_delta(&window->base, EGLCTX_EVENT_MOTION, (float)(x - centre.x) / scale,
                            (float)(y - centre.y) / scale);
        centre_cursor(window->handle);
    }
    if (!window->pointer_inside)
        window->pointer_inside = TrackMouseEvent(
            &(TRACKMOUSEEVENT){sizeof(TRACKMOUSEEVENT), TME_LEAVE, window->handle, 0});
}

/* Every button message says which buttons are down. The capture brings a release from outside. */
static void handle_win32_buttons(struct win32_window *window, unsigned held) {
    static const uint8_t masks[] = {MK_LBUTTON, MK_RBUTTON, MK_MBUTTON, MK_XBUTTON1, MK_XBUTTON2};
    held &= ~(unsigned)(MK_SHIFT | MK_CONTROL);
    for (unsigned i = 0; i < sizeof masks; i++)
        if ((held ^ window->buttons) & masks[i])
            eglctx__input_button(&window->base, (eglctx_button)(EGLCTX_BUTTON_LEFT + i),
                                 held & masks[i]);
    window->buttons = held;
    if (held)
        SetCapture(window->handle);
    else if (GetCapture() == window->handle)
        ReleaseCapture();
}

bool eglctx__win32_handle_input(struct win32_window *window, UINT message, WPARAM wparam,
                                LPARAM lparam) {
    bool is_mouse = message >= WM_MOUSEFIRST && message <= WM_MOUSEHWHEEL;
    if (is_mouse || (message >= WM_KEYFIRST && message <= WM_KEYLAST))
        eglctx__input_modifiers(&window->base, read_modifiers());
    float notches = (float)GET_WHEEL_DELTA_WPARAM(wparam) / WHEEL_DELTA;
    switch (message) {
    case WM_KEYDOWN:
    case WM_SYSKEYDOWN:
    case WM_KEYUP:
    case WM_SYSKEYUP:
        handle_win32_key(window, key_of(lparam), !(HIWORD(lparam) & KF_UP));
        return false; /* Alt+F4 is the system's */
    case WM_CHAR:
        handle_character(window, (wchar_t)wparam);
        return true;
    case WM_SYSCOMMAND:
        return (wparam & 0xfff0) == SC_KEYMENU; /* Alt alone would stop the game in a menu */
    case WM_MOUSEMOVE:
        handle_win32_motion(window, (short)LOWORD(lparam), (short)HIWORD(lparam));
        return true;
    case WM_MOUSELEAVE:
        window->pointer_inside = false;
        return true;
    case WM_MOUSEWHEEL:
    case WM_MOUSEHWHEEL:
        eglctx__input_delta(&window->base, EGLCTX_EVENT_WHEEL,
                            message == WM_MOUSEWHEEL ? 0 : notches,
                            message == WM_MOUSEWHEEL ? notches : 0);
        return true;
    case WM_SETCURSOR:
        if (LOWORD(lparam) != HTCLIENT || window->base.cursor == EGLCTX_CURSOR_SHOWN)
            return false;
        SetCursor(NULL);
        return true;
    case WM_SETFOCUS:
    case WM_KILLFOCUS:
        window->buttons = 0;
        set_locked(window, message == WM_SETFOCUS && window->base.cursor == EGLCTX_CURSOR_LOCKED);
        return false;
    case WM_SIZE:
    case WM_MOVE:
        set_locked(window, window->locked);
        return false;
    default:
        if (is_mouse)
            handle_win32_buttons(window, LOWORD(wparam));
        return is_mouse;
    }
}
