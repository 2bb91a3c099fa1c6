// The shortcuts and the modifiers that Dear ImGui sees, under several layouts.
#include <eglctx.h>
#include <imgui.h>

#include <cstdio>
#include <cstdlib>
#include <string>

#include "imgui_impl_eglctx.h"

namespace {

eglctx_context *context;
std::string shortcuts; // each key that ImGui has seen pressed with Ctrl
int failures;

void note_shortcuts() {
    const struct {
        char name;
        ImGuiKey key;
    } keys[] = {
        {'a', ImGuiKey_A},
        {'c', ImGuiKey_C},
        {'y', ImGuiKey_Y},
        {'z', ImGuiKey_Z},
#if IMGUI_VERSION_NUM >= 18700
        {';', ImGuiKey_Semicolon},
        {',', ImGuiKey_Comma},
        {'-', ImGuiKey_Minus},
        {'m', ImGuiKey_M},
#endif
    };
    for (const auto &key : keys) {
#if IMGUI_VERSION_NUM >= 18700
        bool is_pressed = ImGui::IsKeyPressed(key.key, false);
#else
        bool is_pressed = ImGui::IsKeyPressed(ImGui::GetKeyIndex(key.key), false);
#endif
        if (is_pressed && ImGui::GetIO().KeyCtrl)
            shortcuts += key.name;
    }
}

// ImGui takes one change of a key in each frame, so there are many frames.
void user(const std::string &command) {
    failures += std::system(command.c_str()) != 0 ? 1 : 0; // NOLINT(cert-env33-c)
    for (int frame = 0; frame < 30; frame++) {
        for (eglctx_event event; eglctx_poll_event(context, &event, 5);)
            ImGui_ImplEglctx_ProcessEvent(&event);
        ImGui_ImplEglctx_NewFrame();
        ImGui::NewFrame();
        note_shortcuts();
        ImGui::EndFrame();
    }
}

// An ImGui before 1.87 has no keys for punctuation.
std::string known_keys(const std::string &keys) {
    std::string known;
    for (char key : keys) {
        if (IMGUI_VERSION_NUM >= 18700 || (key >= 'a' && key <= 'z'))
            known += key;
    }
    return known;
}

// The keys are X11's codes.
void expect(const std::string &layout, const std::string &keys, const std::string &wanted) {
    user("setxkbmap -option '' " + layout);
    shortcuts.clear();
    user("xdotool " + keys);
    const ImGuiIO &io = ImGui::GetIO();
    bool sticks = io.KeyCtrl || io.KeyShift || io.KeyAlt || io.KeySuper;
    if (shortcuts == known_keys(wanted) && !sticks)
        return;
    (void)std::printf("%s, %s: ImGui saw Ctrl with \"%s\", not \"%s\"%s\n", layout.c_str(),
                      keys.c_str(), shortcuts.c_str(), known_keys(wanted).c_str(),
                      sticks ? "; a modifier sticks" : "");
    failures++;
}

} // namespace

int main() {
    eglctx_desc desc = {};
    desc.surface.kind = EGLCTX_SURFACE_WINDOW;
    desc.surface.hidden = true;
    if (eglctx_create(&desc, &context) != EGLCTX_OK)
        return 1;
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui::GetIO().Fonts->Build();
    if (!ImGui_ImplEglctx_Init(context, eglctx_get_surface(context)))
        return 1;

    user("xdotool keydown 37"); // Ctrl is down before the window has the focus
    eglctx_surface_set_visible(eglctx_get_surface(context), true);
    user("true");
    shortcuts.clear();
    user("xdotool key 54 keyup 37");
    failures += shortcuts == "c" && !ImGui::GetIO().KeyCtrl ? 0 : 1;

    expect("de", "keydown 37 key 29 52 61 keyup 37", "zy-");
    expect("fr", "keydown 37 key 24 25 58 keyup 37", "az,");
    expect("us -variant dvorak", "keydown 37 key 52 61 25 keyup 37", ";z,");
    expect("ru -variant ''", "keydown 37 key 54 52 keyup 37", "cz");
    expect("us -option ctrl:nocaps", "keydown 66 key 38 keyup 66", "a");
    expect("us -option caps:ctrl_modifier", "keydown 66 key 38 keyup 66", "a");
    expect("us", "keydown 108 key 41 keyup 108", "");

    ImGui_ImplEglctx_Shutdown();
    ImGui::DestroyContext();
    eglctx_destroy(context);
    return failures;
}
