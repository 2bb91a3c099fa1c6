// SPDX-License-Identifier: Zlib
#include "imgui_impl_eglctx.h"

#include <imgui.h>

#include <cfloat>
#include <chrono>
#include <deque>

// From 1.87 on, ImGui takes events, and spreads those that come too fast over several frames.
#define HAS_EVENT_QUEUE (IMGUI_VERSION_NUM >= 18700)

namespace {

using Clock = std::chrono::steady_clock;

struct Backend {
    eglctx_context *context = nullptr;
    eglctx_surface *surface = nullptr;
    Clock::time_point last_frame = Clock::now();
    eglctx_cursor cursor = EGLCTX_CURSOR_SHOWN;
    eglctx_surface_kind kind = EGLCTX_SURFACE_NONE;
    int held_count = 0;               // of keys and buttons
    std::deque<eglctx_event> waiting; // without HAS_EVENT_QUEUE
};

Backend &backend() {
    return *static_cast<Backend *>(ImGui::GetIO().BackendPlatformUserData);
}

// ---- Keys ----

// clang-format off
const struct {
    eglctx_key key;
    ImGuiKey imgui;
} named_keys[] = {
    {EGLCTX_KEY_TAB, ImGuiKey_Tab}, {EGLCTX_KEY_LEFT, ImGuiKey_LeftArrow},
    {EGLCTX_KEY_RIGHT, ImGuiKey_RightArrow}, {EGLCTX_KEY_UP, ImGuiKey_UpArrow},
    {EGLCTX_KEY_DOWN, ImGuiKey_DownArrow}, {EGLCTX_KEY_PAGE_UP, ImGuiKey_PageUp},
    {EGLCTX_KEY_PAGE_DOWN, ImGuiKey_PageDown}, {EGLCTX_KEY_HOME, ImGuiKey_Home},
    {EGLCTX_KEY_END, ImGuiKey_End}, {EGLCTX_KEY_INSERT, ImGuiKey_Insert},
    {EGLCTX_KEY_DELETE, ImGuiKey_Delete}, {EGLCTX_KEY_BACKSPACE, ImGuiKey_Backspace},
    {EGLCTX_KEY_SPACE, ImGuiKey_Space}, {EGLCTX_KEY_ENTER, ImGuiKey_Enter},
    {EGLCTX_KEY_ESCAPE, ImGuiKey_Escape},
#if !HAS_EVENT_QUEUE
    {EGLCTX_KEY_PAD_ENTER, ImGuiKey_KeyPadEnter}, {EGLCTX_KEY_A, ImGuiKey_A},
    {EGLCTX_KEY_C, ImGuiKey_C}, {EGLCTX_KEY_V, ImGuiKey_V}, {EGLCTX_KEY_X, ImGuiKey_X},
    {EGLCTX_KEY_Y, ImGuiKey_Y}, {EGLCTX_KEY_Z, ImGuiKey_Z},
#else
    {EGLCTX_KEY_LEFT_CTRL, ImGuiKey_LeftCtrl}, {EGLCTX_KEY_RIGHT_CTRL, ImGuiKey_RightCtrl},
    {EGLCTX_KEY_LEFT_SHIFT, ImGuiKey_LeftShift}, {EGLCTX_KEY_RIGHT_SHIFT, ImGuiKey_RightShift},
    {EGLCTX_KEY_LEFT_ALT, ImGuiKey_LeftAlt}, {EGLCTX_KEY_RIGHT_ALT, ImGuiKey_RightAlt},
    {EGLCTX_KEY_LEFT_SUPER, ImGuiKey_LeftSuper}, {EGLCTX_KEY_RIGHT_SUPER, ImGuiKey_RightSuper},
    {EGLCTX_KEY_MENU, ImGuiKey_Menu}, {EGLCTX_KEY_0, ImGuiKey_0}, {EGLCTX_KEY_F11, ImGuiKey_F11},
    {EGLCTX_KEY_F12, ImGuiKey_F12}, {EGLCTX_KEY_APOSTROPHE, ImGuiKey_Apostrophe},
    {EGLCTX_KEY_COMMA, ImGuiKey_Comma}, {EGLCTX_KEY_MINUS, ImGuiKey_Minus},
    {EGLCTX_KEY_PERIOD, ImGuiKey_Period}, {EGLCTX_KEY_SLASH, ImGuiKey_Slash},
    {EGLCTX_KEY_SEMICOLON, ImGuiKey_Semicolon}, {EGLCTX_KEY_EQUAL, ImGuiKey_Equal},
    {EGLCTX_KEY_LEFT_BRACKET, ImGuiKey_LeftBracket}, {EGLCTX_KEY_BACKSLASH, ImGuiKey_Backslash},
    {EGLCTX_KEY_RIGHT_BRACKET, ImGuiKey_RightBracket}, {EGLCTX_KEY_GRAVE, ImGuiKey_GraveAccent},
    {EGLCTX_KEY_CAPS_LOCK, ImGuiKey_CapsLock}, {EGLCTX_KEY_SCROLL_LOCK, ImGuiKey_ScrollLock},
    {EGLCTX_KEY_NUM_LOCK, ImGuiKey_NumLock}, {EGLCTX_KEY_PRINT_SCREEN, ImGuiKey_PrintScreen},
    {EGLCTX_KEY_PAUSE, ImGuiKey_Pause}, {EGLCTX_KEY_PAD_0, ImGuiKey_Keypad0},
    {EGLCTX_KEY_PAD_1, ImGuiKey_Keypad1}, {EGLCTX_KEY_PAD_2, ImGuiKey_Keypad2},
    {EGLCTX_KEY_PAD_3, ImGuiKey_Keypad3}, {EGLCTX_KEY_PAD_4, ImGuiKey_Keypad4},
    {EGLCTX_KEY_PAD_5, ImGuiKey_Keypad5}, {EGLCTX_KEY_PAD_6, ImGuiKey_Keypad6},
    {EGLCTX_KEY_PAD_7, ImGuiKey_Keypad7}, {EGLCTX_KEY_PAD_8, ImGuiKey_Keypad8},
    {EGLCTX_KEY_PAD_9, ImGuiKey_Keypad9}, {EGLCTX_KEY_PAD_PERIOD, ImGuiKey_KeypadDecimal},
    {EGLCTX_KEY_PAD_DIVIDE, ImGuiKey_KeypadDivide}, {EGLCTX_KEY_PAD_PLUS, ImGuiKey_KeypadAdd},
    {EGLCTX_KEY_PAD_MULTIPLY, ImGuiKey_KeypadMultiply}, {EGLCTX_KEY_PAD_ENTER, ImGuiKey_KeypadEnter},
    {EGLCTX_KEY_PAD_MINUS, ImGuiKey_KeypadSubtract},
#endif
};
// clang-format on

// ---- What differs between the versions ----

#if HAS_EVENT_QUEUE
ImGuiKey imgui_key(eglctx_key key) {
    static const eglctx_key letter_keys[26] = {
        EGLCTX_KEY_A, EGLCTX_KEY_B, EGLCTX_KEY_C, EGLCTX_KEY_D, EGLCTX_KEY_E, EGLCTX_KEY_F,
        EGLCTX_KEY_G, EGLCTX_KEY_H, EGLCTX_KEY_I, EGLCTX_KEY_J, EGLCTX_KEY_K, EGLCTX_KEY_L,
        EGLCTX_KEY_M, EGLCTX_KEY_N, EGLCTX_KEY_O, EGLCTX_KEY_P, EGLCTX_KEY_Q, EGLCTX_KEY_R,
        EGLCTX_KEY_S, EGLCTX_KEY_T, EGLCTX_KEY_U, EGLCTX_KEY_V, EGLCTX_KEY_W, EGLCTX_KEY_X,
        EGLCTX_KEY_Y, EGLCTX_KEY_Z};
    for (const auto &named : named_keys) {
        if (named.key == key)
            return named.imgui;
    }
    for (int letter = 0; letter < 26; letter++) {
        if (letter_keys[letter] == key)
            return static_cast<ImGuiKey>(ImGuiKey_A + letter);
    }
    if (key >= EGLCTX_KEY_1 && key <= EGLCTX_KEY_9)
        return static_cast<ImGuiKey>(ImGuiKey_1 + (key - EGLCTX_KEY_1));
    if (key >= EGLCTX_KEY_F1 && key <= EGLCTX_KEY_F10)
        return static_cast<ImGuiKey>(ImGuiKey_F1 + (key - EGLCTX_KEY_F1));
    return ImGuiKey_None;
}

void set_modifiers(ImGuiIO &io, uint32_t modifiers) {
#if IMGUI_VERSION_NUM >= 18900
    const ImGuiKey keys[] = {ImGuiMod_Ctrl, ImGuiMod_Shift, ImGuiMod_Alt, ImGuiMod_Super};
#else
    const ImGuiKey keys[] = {ImGuiKey_ModCtrl, ImGuiKey_ModShift, ImGuiKey_ModAlt,
                             ImGuiKey_ModSuper};
#endif
    const uint32_t bits[] = {EGLCTX_MOD_CTRL, EGLCTX_MOD_SHIFT, EGLCTX_MOD_ALT, EGLCTX_MOD_SUPER};
    for (int i = 0; i < 4; i++)
        io.AddKeyEvent(keys[i], (modifiers & bits[i]) != 0);
}

void set_key(ImGuiIO &io, eglctx_key key, bool is_down) {
    io.AddKeyEvent(imgui_key(key), is_down);
}

void set_button(ImGuiIO &io, int button, bool is_down) {
    io.AddMouseButtonEvent(button, is_down);
}

void set_position(ImGuiIO &io, float x, float y) {
    io.AddMousePosEvent(x, y);
}

void add_wheel(ImGuiIO &io, float left, float up) {
    io.AddMouseWheelEvent(left, up);
}
#else
void set_modifiers(ImGuiIO &io, uint32_t modifiers) {
    io.KeyCtrl = (modifiers & EGLCTX_MOD_CTRL) != 0;
    io.KeyShift = (modifiers & EGLCTX_MOD_SHIFT) != 0;
    io.KeyAlt = (modifiers & EGLCTX_MOD_ALT) != 0;
    io.KeySuper = (modifiers & EGLCTX_MOD_SUPER) != 0;
}

void set_key(ImGuiIO &io, eglctx_key key, bool is_down) {
    io.KeysDown[key] = is_down;
}

void set_button(ImGuiIO &io, int button, bool is_down) {
    io.MouseDown[button] = is_down;
}

void set_position(ImGuiIO &io, float x, float y) {
    io.MousePos = ImVec2(x, y);
}

void add_wheel(ImGuiIO &io, float left, float up) {
    io.MouseWheelH += left;
    io.MouseWheel += up;
}
#endif

// ---- Events ----

void apply(ImGuiIO &io, const eglctx_event &event) {
    switch (event.type) {
    case EGLCTX_EVENT_KEY_DOWN:
    case EGLCTX_EVENT_KEY_UP:
        set_modifiers(io, event.modifiers);
        set_key(io, event.layout_key, event.type == EGLCTX_EVENT_KEY_DOWN);
        backend().held_count += event.type == EGLCTX_EVENT_KEY_DOWN ? 1 : -1;
        break;
    case EGLCTX_EVENT_TEXT:
        io.AddInputCharactersUTF8(event.text);
        break;
    case EGLCTX_EVENT_BUTTON_DOWN:
    case EGLCTX_EVENT_BUTTON_UP:
        set_modifiers(io, event.modifiers);
        set_button(io, event.button - EGLCTX_BUTTON_LEFT, event.type == EGLCTX_EVENT_BUTTON_DOWN);
        backend().held_count += event.type == EGLCTX_EVENT_BUTTON_DOWN ? 1 : -1;
        break;
    case EGLCTX_EVENT_POINTER_ENTER:
    case EGLCTX_EVENT_MOTION:
        set_position(io, event.x, event.y);
        break;
    case EGLCTX_EVENT_POINTER_LEAVE:
        set_position(io, -FLT_MAX, -FLT_MAX);
        break;
    case EGLCTX_EVENT_WHEEL:
        set_modifiers(io, event.modifiers);
        add_wheel(io, -event.dx, event.dy);
        break;
    case EGLCTX_EVENT_FOCUS_IN:
    case EGLCTX_EVENT_FOCUS_OUT:
        io.AddFocusEvent(event.type == EGLCTX_EVENT_FOCUS_IN);
        break;
    default:
        break;
    }
}

// An ImGui with no queue looks once a frame, so each press and release gets a frame of its own.
void apply_waiting(ImGuiIO &io) {
    std::deque<eglctx_event> &waiting = backend().waiting;
    for (bool has_text = false; !waiting.empty();) {
        eglctx_event event = waiting.front();
        bool is_change =
            event.button != 0 || (event.key != 0 && event.type != EGLCTX_EVENT_KEY_REPEAT);
        if (is_change && has_text && event.type != EGLCTX_EVENT_KEY_UP)
            return;
        waiting.pop_front();
        apply(io, event);
        has_text = has_text || event.type == EGLCTX_EVENT_TEXT;
        if (is_change)
            return;
    }
}

// ---- Cursors and the clipboard ----

eglctx_cursor wanted_cursor(const ImGuiIO &io) {
    switch (io.MouseDrawCursor ? static_cast<ImGuiMouseCursor>(ImGuiMouseCursor_None)
                               : ImGui::GetMouseCursor()) {
    case ImGuiMouseCursor_None:
        return EGLCTX_CURSOR_HIDDEN;
    case ImGuiMouseCursor_TextInput:
        return EGLCTX_CURSOR_TEXT;
    case ImGuiMouseCursor_ResizeAll:
        return EGLCTX_CURSOR_MOVE;
    case ImGuiMouseCursor_ResizeNS:
        return EGLCTX_CURSOR_RESIZE_NS;
    case ImGuiMouseCursor_ResizeEW:
        return EGLCTX_CURSOR_RESIZE_EW;
    case ImGuiMouseCursor_ResizeNESW:
        return EGLCTX_CURSOR_RESIZE_NESW;
    case ImGuiMouseCursor_ResizeNWSE:
        return EGLCTX_CURSOR_RESIZE_NWSE;
    case ImGuiMouseCursor_Hand:
        return EGLCTX_CURSOR_HAND;
    case ImGuiMouseCursor_NotAllowed:
        return EGLCTX_CURSOR_NOT_ALLOWED;
    default:
        return EGLCTX_CURSOR_SHOWN;
    }
}

void update_cursor(const ImGuiIO &io) {
    Backend &state = backend();
    if ((io.ConfigFlags & ImGuiConfigFlags_NoMouseCursorChange) != 0) {
        state.cursor = EGLCTX_CURSOR_LOCKED; // not ours, so it is set again afterwards
        return;
    }
    eglctx_cursor cursor = wanted_cursor(io);
    if (cursor != state.cursor)
        eglctx_surface_set_cursor(state.surface, cursor);
    state.cursor = cursor;
}

// The argument's type differs between the versions.
template <typename Unused> const char *get_clipboard(Unused * /*unused*/) {
    const char *text = "";
    eglctx_get_clipboard(backend().context, &text);
    return text;
}

template <typename Unused> void set_clipboard(Unused * /*unused*/, const char *text) {
    eglctx_set_clipboard(backend().context, text);
}

void use_clipboard(bool is_used) {
#if IMGUI_VERSION_NUM >= 19110
    auto &get = ImGui::GetPlatformIO().Platform_GetClipboardTextFn;
    auto &set = ImGui::GetPlatformIO().Platform_SetClipboardTextFn;
#else
    auto &get = ImGui::GetIO().GetClipboardTextFn;
    auto &set = ImGui::GetIO().SetClipboardTextFn;
#endif
    get = nullptr;
    set = nullptr;
    if (!is_used)
        return;
    get = get_clipboard;
    set = set_clipboard;
}

} // namespace

bool ImGui_ImplEglctx_Init(eglctx_context *context, eglctx_surface *surface) {
    const eglctx_info *context_info = eglctx_get_info(context);
    const eglctx_surface_info *info = eglctx_surface_get_info(surface);
    if (context_info == nullptr || info == nullptr)
        return false;
    ImGuiIO &io = ImGui::GetIO();
    io.BackendPlatformUserData = new Backend;
    io.BackendPlatformName = "imgui_impl_eglctx";
    backend().context = context;
    backend().surface = surface;
    backend().kind = info->kind;
    if (info->kind == EGLCTX_SURFACE_WINDOW) {
        io.BackendFlags |= ImGuiBackendFlags_HasMouseCursors;
        if (context_info->platform != EGLCTX_PLATFORM_WAYLAND)
            io.BackendFlags |= ImGuiBackendFlags_HasSetMousePos;
        use_clipboard(true);
    }
#if !HAS_EVENT_QUEUE
    for (const auto &named : named_keys)
        io.KeyMap[named.imgui] = named.key;
#endif
    return true;
}

void ImGui_ImplEglctx_Shutdown() {
    ImGuiIO &io = ImGui::GetIO();
    if (backend().kind == EGLCTX_SURFACE_WINDOW)
        use_clipboard(false);
    delete &backend();
    io.BackendPlatformUserData = nullptr;
    io.BackendPlatformName = nullptr;
    io.BackendFlags &= ~(ImGuiBackendFlags_HasMouseCursors | ImGuiBackendFlags_HasSetMousePos);
}

void ImGui_ImplEglctx_ProcessEvent(const eglctx_event *event) {
    if (event->surface != backend().surface)
        return;
    if (HAS_EVENT_QUEUE)
        apply(ImGui::GetIO(), *event);
    else
        backend().waiting.push_back(*event);
}

void ImGui_ImplEglctx_NewFrame() {
    Backend &state = backend();
    ImGuiIO &io = ImGui::GetIO();
    const eglctx_surface_info *info = eglctx_surface_get_info(state.surface);
    io.DisplaySize = ImVec2(static_cast<float>(info->width), static_cast<float>(info->height));
    io.DisplayFramebufferScale = ImVec2(static_cast<float>(info->pixel_width) / io.DisplaySize.x,
                                        static_cast<float>(info->pixel_height) / io.DisplaySize.y);
    Clock::time_point now = Clock::now();
    io.DeltaTime = std::chrono::duration<float>(now - state.last_frame).count() + 1e-6F; // never 0
    state.last_frame = now;
    if (state.kind == EGLCTX_SURFACE_OFFSCREEN)
        io.DeltaTime = 1.0F / 60;
    if (state.kind != EGLCTX_SURFACE_WINDOW)
        return;

    // No event tells of the release of a modifier that was down before the window got the focus. So
    // one counts only while something is held; the next key, click or turn of the wheel says it
    // again.
    if (state.held_count <= 0) {
        state.held_count = 0;
        set_modifiers(io, 0);
    }
    if (io.WantSetMousePos)
        eglctx_surface_warp_pointer(state.surface, io.MousePos.x, io.MousePos.y);
    update_cursor(io);
    apply_waiting(io);
}
