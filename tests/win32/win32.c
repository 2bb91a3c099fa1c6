/* What only Windows has. */
#include "screen.h"

#include <windows.h>

TEST(desktop_gl_is_skipped_with_its_reason) {
    eglctx_context *context =
        make((eglctx_desc){.versions = {{EGLCTX_GL_CORE, 3, 3}, {EGLCTX_GLES, 2, 0}}});
    assert_contains(eglctx_get_attempts()->detail, "no desktop GL");
    assert_string_equal(eglctx_get_attempts()->device, "angle:d3d11");
    assert_contains(eglctx_get_info(context)->gl_renderer, "Direct3D11");
}

TEST(a_named_back_end_is_used_or_the_call_fails) {
    eglctx_shutdown();
    if (on("oldangle")) {
        assert_fails(attempt((eglctx_desc){.device = "angle:vulkan"}), NO_PLATFORM, "angle:d3d11");
        eglctx_context *first = make((eglctx_desc){.device = "angle:d3d11"});
        assert_fails(attempt((eglctx_desc){.device = "angle:warp"}), NO_PLATFORM, "already runs");
        drop(first);
        assert_string_equal(eglctx_get_info(make((eglctx_desc){.device = "angle:warp"}))->device,
                            "angle:warp");
        return;
    }
    needs_own_windows();
    eglctx_context *context =
        make((eglctx_desc){.device = "angle:opengl", .surface = WINDOW(200, 120)});
    assert_contains(eglctx_get_info(context)->gl_renderer, "llvmpipe");
    assert_false(flags_of(context) & EGLCTX_HARDWARE);
    show(context, eglctx_get_surface(context), 0x7f1020ff);
    assert_fails(attempt((eglctx_desc){.device = "angle:swiftshader"}), NO_DRIVER, "back end");
}

TEST(the_callers_hwnd_stays_the_callers) {
    HWND window = CreateWindowW(L"STATIC", L"", WS_POPUP | WS_VISIBLE, 20, 20, 160, 100, NULL, NULL,
                                NULL, NULL);
    MSG message;
    while (PeekMessageW(&message, NULL, 0, 0, PM_REMOVE))
        DispatchMessageW(&message);
    eglctx_desc desc = {
        .platform = EGLCTX_PLATFORM_WIN32,
        .surface = {.kind = EGLCTX_SURFACE_NATIVE, .native_window = (uintptr_t)window}};
    eglctx_context *context = make(desc);
    PostMessageW(window, WM_APP, 0, 0);
    assert_int_equal(show(context, eglctx_get_surface(context), 0x7f1020ff).width, 160);
    MoveWindow(window, 20, 20, 220, 140, FALSE);
    assert_ok(eglctx_surface_set_size(eglctx_get_surface(context), 220, 140));
    assert_int_equal(show(context, eglctx_get_surface(context), 0x108030ff).width, 220);
    drop(context);
    assert_true(PeekMessageW(&message, window, WM_APP, WM_APP, PM_REMOVE));
    assert_true(DestroyWindow(window));
    assert_fails(attempt(desc), INVALID, "HWND");
}

static HWND handle_of(const eglctx_context *context) {
    uintptr_t handle = eglctx_surface_get_info(eglctx_get_surface(context))->native_window;
    return (HWND)handle; /* NOLINT(performance-no-int-to-ptr) */
}

TEST(titles_and_text_are_utf_8) {
    needs_own_windows();
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120)});
    wchar_t title[16];
    assert_ok(
        eglctx_surface_set_title(eglctx_get_surface(context), "\xe2\x82\xac\xf0\x9f\x98\x80"));
    assert_int_equal(GetWindowTextW(handle_of(context), title, 16), 3);
    assert_memory_equal(title, L"\x20ac\xd83d\xde00", 8);
    PostMessageW(handle_of(context), WM_CHAR, title[1], 0);
    PostMessageW(handle_of(context), WM_CHAR, title[2], 0);
    assert_string_equal(await_event(context, EGLCTX_EVENT_TEXT).text, "\xf0\x9f\x98\x80");
}

TEST(a_window_destroyed_by_other_code_is_an_error) {
    needs_own_windows();
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120)});
    assert_true(DestroyWindow(handle_of(context)));
    assert_fails(eglctx_swap(eglctx_get_surface(context)), DISCONNECTED, "window is gone");
    await_event(context, EGLCTX_EVENT_CLOSE);
}

TEST(a_hosts_wgl_context_survives_a_guest) {
    HWND window = CreateWindowW(L"STATIC", L"host", WS_POPUP, 0, 0, 8, 8, NULL, NULL, NULL, NULL);
    HDC device = GetDC(window);
    PIXELFORMATDESCRIPTOR format = {
        .nSize = sizeof format, .nVersion = 1, .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL};
    assert_true(SetPixelFormat(device, ChoosePixelFormat(device, &format), &format));
    HGLRC host = wglCreateContext(device);
    assert_true(wglMakeCurrent(device, host));
    eglctx_context *guest, *adopted;
    eglctx_shutdown();
    assert_fails(eglctx_adopt_current(NULL, &adopted), UNSUPPORTED, "WGL");
    eglctx_desc desc = {.surface = OFFSCREEN(4, 4), .keep_current = true};
    desc.device = on("oldangle") ? NULL : "angle:opengl"; /* which itself runs on WGL */
    assert_ok(eglctx_create(&desc, &guest));
    assert_ptr_equal(wglGetCurrentContext(), host);
    assert_ok(eglctx_push_current(guest, eglctx_get_surface(guest)));
    fill(0x108030ff);
    assert_pixel(1, 1, 0x108030ff);
    assert_ok(eglctx_pop_current());
    assert_ptr_equal(wglGetCurrentContext(), host);
    eglctx_destroy(guest);
    eglctx_shutdown();
    assert_ptr_equal(wglGetCurrentContext(), host);
    assert_ptr_equal(wglGetCurrentDC(), device);
    assert_true(wglMakeCurrent(NULL, NULL) && wglDeleteContext(host) && DestroyWindow(window));
}

/* Simulated: Wine has one DPI for all monitors, so the message is ours. */
TEST(a_dpi_change_moves_the_window_where_windows_says) {
    needs_own_windows();
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120)});
    RECT box;
    GetWindowRect(handle_of(context), &box);
    box.right += 100;
    box.bottom += 60;
    SendMessageW(handle_of(context), WM_DPICHANGED, MAKEWPARAM(144, 144), (LPARAM)&box);
    await_size(context, 300, 180);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(desktop_gl_is_skipped_with_its_reason),
        RUN(a_named_back_end_is_used_or_the_call_fails),
        RUN(the_callers_hwnd_stays_the_callers),
        RUN(titles_and_text_are_utf_8),
        RUN(a_window_destroyed_by_other_code_is_an_error),
        RUN(a_hosts_wgl_context_survives_a_guest),
        RUN(a_dpi_change_moves_the_window_where_windows_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
