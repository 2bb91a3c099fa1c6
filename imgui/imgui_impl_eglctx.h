// A Dear ImGui platform back end for eglctx: keys, text, the pointer, cursors and the clipboard.
// Pair it with imgui_impl_opengl3. It is for Dear ImGui 1.86 to 1.91, without multiple viewports.
// SPDX-License-Identifier: Zlib
#ifndef IMGUI_IMPL_EGLCTX_H
#define IMGUI_IMPL_EGLCTX_H

#include <eglctx.h>

// Call it after ImGui::CreateContext. It returns false if the context or the surface is not valid.
// Only an EGLCTX_SURFACE_WINDOW has input. On an offscreen surface each frame counts as 1/60 of a
// second, so that a screenshot is the same in every run.
bool ImGui_ImplEglctx_Init(eglctx_context *context, eglctx_surface *surface);
void ImGui_ImplEglctx_Shutdown();

// For each event of eglctx_poll_event. Those of other windows are ignored.
void ImGui_ImplEglctx_ProcessEvent(const eglctx_event *event);

// Before ImGui::NewFrame. It leaves the cursor alone under ImGuiConfigFlags_NoMouseCursorChange,
// which a program sets while it has the pointer locked.
void ImGui_ImplEglctx_NewFrame();

#endif
