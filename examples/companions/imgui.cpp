// Dear ImGui from C++: its own OpenGL renderer, fed with eglctx's events. The button quits.
#include <eglctx.h>
#include <imgui.h>
#include <imgui_impl_opengl3.h>

#include <cstdio>

static bool take_events(eglctx_context *context, ImGuiIO &io) {
    for (eglctx_event event; eglctx_poll_event(context, &event, 0);) {
        if (event.type == EGLCTX_EVENT_CLOSE)
            return false;
        if (event.type == EGLCTX_EVENT_TEXT)
            io.AddInputCharactersUTF8(event.text);
        if (event.type == EGLCTX_EVENT_MOTION)
            io.MousePos = ImVec2(event.x, event.y);
        if (event.type == EGLCTX_EVENT_WHEEL)
            io.MouseWheel += event.dy;
        if (event.button) {
            io.MouseDown[event.button - EGLCTX_BUTTON_LEFT] =
                event.type == EGLCTX_EVENT_BUTTON_DOWN;
            break; // ImGui sees buttons once a frame, and would miss a quick click
        }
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
    ImGui::TextUnformatted(info->gl_renderer);
    ImGui::End();
    return !quit;
}

int main() {
    eglctx_desc desc = {};
    desc.versions[0] = {EGLCTX_GL_CORE, 3, 3};
    desc.surface.kind = EGLCTX_SURFACE_WINDOW;
    desc.surface.title = "Dear ImGui";
    eglctx_context *context;
    if (eglctx_create(&desc, &context) != EGLCTX_OK) {
        (void)std::fprintf(stderr, "%s\n", eglctx_error_message());
        return 1;
    }
    eglctx_surface *window = eglctx_get_surface(context);
    const eglctx_surface_info *size = eglctx_surface_get_info(window);
    ImGui::CreateContext();
    ImGuiIO &io = ImGui::GetIO();
    io.IniFilename = nullptr;
    ImGui_ImplOpenGL3_Init("#version 330 core");
    for (bool running = true; running && take_events(context, io);) {
        io.DisplaySize = ImVec2(static_cast<float>(size->width), static_cast<float>(size->height));
        io.DisplayFramebufferScale = ImVec2(size->scale, size->scale);
        ImGui_ImplOpenGL3_NewFrame();
        ImGui::NewFrame();
        running = draw_interface(eglctx_get_info(context));
        ImGui::Render();
        ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
        running = eglctx_swap(window) == EGLCTX_OK && running;
    }
    ImGui_ImplOpenGL3_Shutdown();
    ImGui::DestroyContext();
    eglctx_destroy(context);
    return 0;
}
