// Dear ImGui on imgui_impl_eglctx. Enter prints the text field, and a dropped file fills it.
#include <eglctx.h>
#include <imgui.h>
#include <imgui_impl_opengl3.h>

#include <cstdio>

#include "imgui_impl_eglctx.h"

static char text[512];

static bool take_events(eglctx_context *context) {
    for (eglctx_event event; eglctx_poll_event(context, &event, 0);) {
        ImGui_ImplEglctx_ProcessEvent(&event);
        if (event.type == EGLCTX_EVENT_DROP)
            (void)std::snprintf(text, sizeof text, "%s", event.path);
        if (event.type == EGLCTX_EVENT_CLOSE)
            return false;
    }
    return true;
}

static bool draw_interface(const eglctx_info *info) {
    ImGui::SetNextWindowPos(ImVec2(0, 0));
    ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
    ImGui::SetNextWindowBgAlpha(1);
    ImGui::Begin("eglctx", nullptr, ImGuiWindowFlags_NoDecoration);
    ImGui::PushStyleColor(ImGuiCol_Button, IM_COL32(51, 102, 153, 255));
    bool quit = ImGui::Button("Quit", ImVec2(120, 60));
    ImGui::PopStyleColor();
    if (ImGui::InputText("Text", text, sizeof text, ImGuiInputTextFlags_EnterReturnsTrue)) {
        (void)std::puts(text);
        (void)std::fflush(stdout);
    }
    ImGui::TextUnformatted(info->gl_renderer);
    ImGui::End();
    return !quit;
}

int main() {
    eglctx_desc desc = {};
    desc.versions[0] = {EGLCTX_GL_CORE, 3, 3};
    desc.surface.kind = EGLCTX_SURFACE_WINDOW;
    desc.surface.title = "Dear ImGui";
    desc.surface.resizable = true;
    desc.surface.min_width = 320;
    desc.surface.min_height = 200;
    eglctx_context *context;
    if (eglctx_create(&desc, &context) != EGLCTX_OK) {
        (void)std::fprintf(stderr, "%s\n", eglctx_error_message());
        return 1;
    }
    eglctx_surface *window = eglctx_get_surface(context);
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui_ImplEglctx_Init(context, window);
    ImGui_ImplOpenGL3_Init("#version 330 core");
    for (bool running = true; running && take_events(context);) {
        ImGui_ImplOpenGL3_NewFrame();
        ImGui_ImplEglctx_NewFrame();
        ImGui::NewFrame();
        running = draw_interface(eglctx_get_info(context));
        ImGui::Render();
        ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
        running = eglctx_swap(window) == EGLCTX_OK && running;
    }
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplEglctx_Shutdown();
    ImGui::DestroyContext();
    eglctx_destroy(context);
    return 0;
}
