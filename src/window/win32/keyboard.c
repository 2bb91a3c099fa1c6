/* The keyboard. */
#include <string.h>

#include "window/common/input.h"
#include "window/common/keys.h"
#include "window/win32/backend.h"

/* On-screen keyboards and macro tools send no scan code. MapVirtualKey gives the arrows and their
 * neighbours those of the keypad. */
static unsigned key_of_virtual_key(UINT virtual_key, bool is_extended) {
    if (virtual_key == VK_PAUSE)
        return EGLCTX_KEY_PAUSE;
    UINT scan_code = MapVirtualKeyW(virtual_key, MAPVK_VK_TO_VSC_EX);
    bool is_navigation = (virtual_key >= VK_PRIOR && virtual_key <= VK_DOWN) ||
                         virtual_key == VK_INSERT || virtual_key == VK_DELETE;
    is_extended |= scan_code >> 8 == 0xe0 || is_navigation || virtual_key == VK_NUMLOCK;
    return eglctx__key_from_scan_code(scan_code & 0xffU, is_extended);
}

static unsigned key_of(WPARAM virtual_key, LPARAM lparam) {
    unsigned scan_code = HIWORD(lparam) & 0xffU;
    bool is_extended = HIWORD(lparam) & KF_EXTENDED;
    if (virtual_key == VK_PACKET) /* a character that no key made */
        return 0;
    if (scan_code == 0)
        return key_of_virtual_key((UINT)virtual_key, is_extended);
    return eglctx__key_from_scan_code(scan_code, is_extended);
}

/* It returns 0 where the key means its place. */
static unsigned layout_key_of(UINT virtual_key, unsigned key) {
    enum { IS_DEAD_KEY_BIT = 31 };
    switch (virtual_key) {
    case VK_ESCAPE:
        return EGLCTX_KEY_ESCAPE;
    case VK_BACK:
        return EGLCTX_KEY_BACKSPACE;
    case VK_TAB:
        return EGLCTX_KEY_TAB;
    case VK_CAPITAL:
        return EGLCTX_KEY_CAPS_LOCK;
    case VK_CONTROL:
        return key == EGLCTX_KEY_RIGHT_CTRL ? EGLCTX_KEY_RIGHT_CTRL : EGLCTX_KEY_LEFT_CTRL;
    default:
        break;
    }
    if (virtual_key >= VK_NUMPAD0 && virtual_key <= VK_DIVIDE)
        return 0;
    UINT character = MapVirtualKeyW(virtual_key, MAPVK_VK_TO_CHAR);
    bool has_latin_a = VkKeyScanW(L'a') != -1;
    if (character >> IS_DEAD_KEY_BIT ||
        eglctx__means_its_place(key, character, has_latin_a ? 'a' : 0))
        return 0;
    return eglctx__key_from_character(character);
}

uint32_t eglctx__win32_modifiers(const struct win32_window *window) {
    uint32_t modifiers = 0;
    if (GetKeyState(VK_SHIFT) < 0)
        modifiers |= EGLCTX_MOD_SHIFT;
    if (GetKeyState(window->has_alt_gr_down ? VK_RCONTROL : VK_CONTROL) < 0)
        modifiers |= EGLCTX_MOD_CTRL;
    if (GetKeyState(window->has_alt_gr_down ? VK_LMENU : VK_MENU) < 0)
        modifiers |= EGLCTX_MOD_ALT;
    if (GetKeyState(VK_LWIN) < 0 || GetKeyState(VK_RWIN) < 0)
        modifiers |= EGLCTX_MOD_SUPER;
    if (GetKeyState(VK_CAPITAL) & 1)
        modifiers |= EGLCTX_MOD_CAPS_LOCK;
    if (GetKeyState(VK_NUMLOCK) & 1)
        modifiers |= EGLCTX_MOD_NUM_LOCK;
    return modifiers;
}

static void release_win32_key(struct win32_window *window, unsigned key) {
    window->virtual_keys[key] = 0;
    if (key == EGLCTX_KEY_RIGHT_ALT)
        window->has_alt_gr_down = false;
    eglctx__input_modifiers(&window->base, eglctx__win32_modifiers(window));
    eglctx__input_key_up(&window->base, key);
}

static void release_if_up(struct win32_window *window, unsigned key) {
    if (window->virtual_keys[key] && GetKeyState(window->virtual_keys[key]) >= 0)
        release_win32_key(window, key);
}

void eglctx__win32_release_silent_keys(struct win32_window *window) {
    static const unsigned keys[] = {EGLCTX_KEY_LEFT_SHIFT, EGLCTX_KEY_RIGHT_SHIFT,
                                    EGLCTX_KEY_LEFT_SUPER, EGLCTX_KEY_RIGHT_SUPER};
    for (size_t i = 0; i < EGLCTX_COUNT(keys); i++)
        release_if_up(window, keys[i]);
}

/* Windows makes up a left Ctrl before AltGr, with the same time. */
static bool comes_before_alt_gr(const struct win32_window *window) {
    MSG next;
    DWORD time = (DWORD)GetMessageTime();
    if (!PeekMessageW(&next, window->handle, WM_KEYDOWN, WM_SYSKEYUP, PM_NOREMOVE))
        return false;
    return next.wParam == VK_MENU && HIWORD(next.lParam) & KF_EXTENDED && next.time == time;
}

/* Returns a virtual key by which GetKeyState can tell the left key from the right one. */
static uint8_t sided_virtual_key(WPARAM virtual_key, unsigned key) {
    if (virtual_key != VK_SHIFT)
        return (uint8_t)virtual_key;
    return key == EGLCTX_KEY_RIGHT_SHIFT ? VK_RSHIFT : VK_LSHIFT;
}

static void handle_win32_key(struct win32_window *window, WPARAM virtual_key, LPARAM lparam) {
    unsigned key = key_of(virtual_key, lparam);
    bool is_down = !(HIWORD(lparam) & KF_UP);
    if (key == EGLCTX_KEY_LEFT_CTRL && comes_before_alt_gr(window)) {
        window->has_alt_gr_down = is_down;
        return;
    }
    eglctx__input_modifiers(&window->base, eglctx__win32_modifiers(window));
    bool had_no_down = key == EGLCTX_KEY_PRINT_SCREEN && !window->virtual_keys[key];
    if (is_down || had_no_down) {
        window->virtual_keys[key] = sided_virtual_key(virtual_key, key);
        eglctx__input_key_down(&window->base, key, layout_key_of((UINT)virtual_key, key));
    }
    if (!is_down)
        release_win32_key(window, key);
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
        handle_win32_key(window, wparam, lparam);
        return false;     /* Alt+F4 is the system's */
    case WM_EXITSIZEMOVE: /* the system's own loop has had the keys */
        for (unsigned key = 0; key <= EGLCTX_KEY_MAX; key++)
            release_if_up(window, key);
        return false;
    case WM_KILLFOCUS:
        memset(window->virtual_keys, 0, sizeof window->virtual_keys);
        window->has_alt_gr_down = false;
        return false;
    case WM_CHAR:
        handle_character(window, (wchar_t)wparam);
        return true;
    case WM_SYSCOMMAND:
        return (wparam & 0xfff0) == SC_KEYMENU; /* Alt alone would stop the game in a menu */
    default:
        return false;
    }
}

static uint32_t character_of(UINT scan_code, bool is_extended) {
    enum { KEEP_DEAD_KEYS = 4 };
    static const BYTE no_modifiers[256];
    wchar_t units[4];
    UINT virtual_key =
        MapVirtualKeyW(is_extended ? scan_code | 0xe000 : scan_code, MAPVK_VSC_TO_VK_EX);
    int count =
        ToUnicode(virtual_key, scan_code, no_modifiers, units, EGLCTX_COUNT(units), KEEP_DEAD_KEYS);
    if (count == 2 && IS_SURROGATE_PAIR(units[0], units[1]))
        return 0x10000 + ((uint32_t)(units[0] & 0x3ff) << 10 | (units[1] & 0x3ffU));
    return count == 1 ? units[0] : 0;
}

uint32_t eglctx__win32_key_character(struct eglctx__desktop *desktop, unsigned key) {
    (void)desktop;
    for (UINT scan_code = 1; scan_code < 0x80; scan_code++) {
        if (eglctx__key_from_scan_code(scan_code, false) == key)
            return character_of(scan_code, false);
        if (eglctx__key_from_scan_code(scan_code, true) == key)
            return character_of(scan_code, true);
    }
    return 0;
}
