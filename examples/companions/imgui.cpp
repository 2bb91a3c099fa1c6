// Dear ImGui on imgui_impl_eglctx. Enter prints the text field, and a dropped file fills it.
// Given the name of a PPM file, it opens no window, and saves a screenshot there.
#include <eglctx.h>
#include <imgui.h>
#include <imgui_impl_opengl3.h>

#include <cstdio>
#include <vector>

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

static bool draw_frame(eglctx_context *context) {
    ImGui_ImplOpenGL3_NewFrame();
    ImGui_ImplEglctx_NewFrame();
    ImGui::NewFrame();
    bool goes_on = draw_interface(eglctx_get_info(context));
    ImGui::Render();
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
    return goes_on;
}

static bool save_screenshot(const eglctx_surface_info *info, const char *path) {
    enum { GL_UNSIGNED_BYTE = 0x1401, GL_RGB = 0x1907 };
    using ReadPixels = void(EGLCTX_CALL *)(int, int, int, int, unsigned, unsigned, void *);
    auto read_pixels = reinterpret_cast<ReadPixels>(eglctx_get_proc_address("glReadPixels"));
    std::FILE *file = std::fopen(path, "wb");
    if (file == nullptr)
        return false;
    std::vector<char> row(3 * static_cast<size_t>(info->pixel_width));
    (void)std::fprintf(file, "P6\n%d %d\n255\n", info->pixel_width, info->pixel_height);
    for (int y = info->pixel_height - 1; y >= 0; y--) {
        read_pixels(0, y, info->pixel_width, 1, GL_RGB, GL_UNSIGNED_BYTE, row.data());
        (void)std::fwrite(row.data(), 1, row.size(), file);
    }
    return std::fclose(file) == 0;
}

static bool run(eglctx_context *context, const char *screenshot) {
    eglctx_surface *surface = eglctx_get_surface(context);
    if (screenshot != nullptr) {
        draw_frame(context); // ImGui needs one frame to lay things out
        draw_frame(context);
        return save_screenshot(eglctx_surface_get_info(surface), screenshot);
    }
    while (take_events(context) && draw_frame(context)) {
        if (eglctx_swap(surface) != EGLCTX_OK)
            return false;
    }
    return true;
}

int main(int argc, char **argv) {
    const char *screenshot = argc > 1 ? argv[1] : nullptr;
    eglctx_desc desc = {};
    desc.versions[0] = {EGLCTX_GL_CORE, 3, 3};
    desc.surface.kind = screenshot != nullptr ? EGLCTX_SURFACE_OFFSCREEN : EGLCTX_SURFACE_WINDOW;
    desc.surface.title = "Dear ImGui";
    desc.surface.resizable = true;
    desc.surface.min_width = 320;
    desc.surface.min_height = 200;
    eglctx_context *context;
    if (eglctx_create(&desc, &context) != EGLCTX_OK) {
        (void)std::fprintf(stderr, "%s\n", eglctx_error_message());
        return 1;
    }
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui_ImplEglctx_Init(context, eglctx_get_surface(context));
    ImGui_ImplOpenGL3_Init("#version 330 core");
    bool has_worked = run(context, screenshot);
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplEglctx_Shutdown();
    ImGui::DestroyContext();
    eglctx_destroy(context);
    return has_worked ? 0 : 1;
}
