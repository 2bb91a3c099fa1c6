// A Dear ImGui platform back end for eglctx: keys, text, the pointer, cursors and the clipboard.
// Pair it with imgui_impl_opengl3. It is for Dear ImGui 1.86 to 1.91, without multiple viewports.
// SPDX-License-Identifier: Zlib
#ifndef IMGUI_IMPL_EGLCTX_H
#define IMGUI_IMPL_EGLCTX_H

#include <eglctx.h>

// After ImGui::CreateContext. False unless `window` is an EGLCTX_SURFACE_WINDOW.
bool ImGui_ImplEglctx_Init(eglctx_context *context, eglctx_surface *window);
void ImGui_ImplEglctx_Shutdown();

// For each event of eglctx_poll_event. Those of other windows are ignored.
void ImGui_ImplEglctx_ProcessEvent(const eglctx_event *event);

// Before ImGui::NewFrame. It leaves the cursor alone under ImGuiConfigFlags_NoMouseCursorChange,
// which a program sets while it has the pointer locked.
void ImGui_ImplEglctx_NewFrame();

#endif
