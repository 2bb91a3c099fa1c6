#include "platform_win32/keyboard.h"

#include "base/compiler.h"
#include "window/input.h"

enum { SCAN_CODE_PAUSE = 0x45, SCAN_CODE_ALT_PRINT_SCREEN = 0x54 };

static unsigned extended_key(unsigned scan_code) {
    static const struct {
        unsigned scan_code;
        eglctx_key key;
    } keys[] = {{0x1c, EGLCTX_KEY_PAD_ENTER},    {0x1d, EGLCTX_KEY_RIGHT_CTRL},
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
    for (size_t i = 0; i < EGLCTX_COUNT(keys); i++) {
        if (keys[i].scan_code == scan_code)
            return keys[i].key;
    }
    return 0;
}

/* evdev took its first 88 codes from the PC's scan codes. */
static unsigned key_of(LPARAM lparam) {
    unsigned scan_code = HIWORD(lparam) & 0xffU;
    if (HIWORD(lparam) & KF_EXTENDED)
        return extended_key(scan_code);
    if (scan_code == SCAN_CODE_PAUSE)
        return EGLCTX_KEY_PAUSE;
    if (scan_code == SCAN_CODE_ALT_PRINT_SCREEN)
        return EGLCTX_KEY_PRINT_SCREEN;
    return scan_code <= EGLCTX_KEY_F12 ? scan_code : 0;
}

uint32_t eglctx__win32_modifiers(void) {
    uint32_t modifiers = 0;
    if (GetKeyState(VK_SHIFT) < 0)
        modifiers |= EGLCTX_MOD_SHIFT;
    if (GetKeyState(VK_CONTROL) < 0)
        modifiers |= EGLCTX_MOD_CTRL;
    if (GetKeyState(VK_MENU) < 0)
        modifiers |= EGLCTX_MOD_ALT;
    if (GetKeyState(VK_LWIN) < 0 || GetKeyState(VK_RWIN) < 0)
        modifiers |= EGLCTX_MOD_SUPER;
    if (GetKeyState(VK_CAPITAL) & 1)
        modifiers |= EGLCTX_MOD_CAPS_LOCK;
    if (GetKeyState(VK_NUMLOCK) & 1)
        modifiers |= EGLCTX_MOD_NUM_LOCK;
    return modifiers;
}

/* Print Screen sends no down, and of two held Shift keys only the last sends an up. */
static void handle_key_up(struct win32_window *window, unsigned key) {
    if (key == EGLCTX_KEY_PRINT_SCREEN)
        eglctx__input_key(&window->base, key, true);
    if (key == EGLCTX_KEY_LEFT_SHIFT)
        eglctx__input_key(&window->base, EGLCTX_KEY_RIGHT_SHIFT, false);
    if (key == EGLCTX_KEY_RIGHT_SHIFT)
        eglctx__input_key(&window->base, EGLCTX_KEY_LEFT_SHIFT, false);
    eglctx__input_key(&window->base, key, false);
}

/* A character outside the basic plane comes as two messages. */
static void handle_character(struct win32_window *window, wchar_t unit) {
    if (IS_HIGH_SURROGATE(unit)) {
        window->high_surrogate = unit;
        return;
    }
    wchar_t units[2] = {unit};
    int count = 1;
    if (IS_SURROGATE_PAIR(window->high_surrogate, unit)) {
        units[0] = window->high_surrogate;
        units[1] = unit;
        count = 2;
    }
    window->high_surrogate = 0;
    char text[8] = "";
    if (WideCharToMultiByte(CP_UTF8, 0, units, count, text, sizeof text - 1, NULL, NULL))
        eglctx__input_text(&window->base, text);
}

bool eglctx__win32_handle_keyboard(struct win32_window *window, UINT message, WPARAM wparam,
                                   LPARAM lparam) {
    switch (message) {
    case WM_KEYDOWN:
    case WM_SYSKEYDOWN:
    case WM_KEYUP:
    case WM_SYSKEYUP:
        if (HIWORD(lparam) & KF_UP)
            handle_key_up(window, key_of(lparam));
        else
            eglctx__input_key(&window->base, key_of(lparam), true);
        return false; /* Alt+F4 is the system's */
    case WM_CHAR:
        handle_character(window, (wchar_t)wparam);
        return true;
    case WM_SYSCOMMAND:
        return (wparam & 0xfff0) == SC_KEYMENU; /* Alt alone would stop the game in a menu */
    default:
        return false;
    }
}
