/* Requests that are wrong on every machine. None of them may reach a driver. */
#include "test.h"

#define assert_invalid(text, ...)                                                                  \
    do {                                                                                           \
        assert_fails(attempt((eglctx_desc){__VA_ARGS__}), INVALID, text);                          \
        assert_null(eglctx_get_attempts());                                                        \
    } while (0)

TEST(undefined_versions_are_invalid) {
    const eglctx_version bad[] = {{EGLCTX_GL_CORE, 3, 4},   {EGLCTX_GL_CORE, 4, 7},
                                  {EGLCTX_GL_CORE, 5, 0},   {EGLCTX_GL_COMPAT, 1, 6},
                                  {EGLCTX_GL_COMPAT, 2, 2}, {EGLCTX_GLES, 2, 1},
                                  {EGLCTX_GLES, 3, 3},      {EGLCTX_GLES, 1, 2},
                                  {EGLCTX_GLES, 0, 1},      {EGLCTX_GLES, -3, 0},
                                  {EGLCTX_GL_CORE, 3, 13},  {(eglctx_api)4, 3, 0},
                                  {(eglctx_api)0, 3, 3},    {EGLCTX_GL_CORE, INT32_MAX, -1}};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_invalid("versions[1]", .versions = {{EGLCTX_GLES, 2, 0}, bad[i]});
}

TEST(contradictory_flags_are_invalid) {
    assert_invalid("debug, no-error", .require = EGLCTX_NO_ERROR | EGLCTX_DEBUG);
    assert_invalid("robust-access", .require = EGLCTX_NO_ERROR | EGLCTX_ROBUST_ACCESS);
    assert_invalid("require", .require = EGLCTX_HIGH_PRIORITY | EGLCTX_LOW_PRIORITY);
    assert_invalid("device", .require = EGLCTX_HARDWARE, .device = "software");
}

TEST(a_flag_that_fits_no_entry_is_invalid) {
    assert_invalid("robust-init", .require = EGLCTX_ROBUST_INIT, .versions = {{EGLCTX_GL_CORE}});
    assert_invalid("forward-compatible", .require = EGLCTX_FORWARD_COMPATIBLE,
                   .versions = {{EGLCTX_GLES, 3, 0}, {EGLCTX_GL_COMPAT, 3, 3}});
}

TEST(modifiers_are_a_list_for_an_offscreen_surface_on_gbm) {
    static const uint64_t list[65];
    const eglctx_surface_kind offscreen = EGLCTX_SURFACE_OFFSCREEN;
    assert_invalid("need each other", .surface = {.kind = offscreen, .modifiers = list});
    assert_invalid("need each other", .surface = {.kind = offscreen, .modifier_count = 1});
    assert_invalid("above 64",
                   .surface = {.kind = offscreen, .modifiers = list, .modifier_count = 65});
    assert_invalid("OFFSCREEN", .surface = {.modifiers = list, .modifier_count = 1});
    assert_invalid("need platform gbm", .platform = EGLCTX_PLATFORM_X11,
                   .surface = {.kind = offscreen, .modifiers = list, .modifier_count = 1});
}

TEST(a_newer_program_is_told_so) {
    assert_invalid("newer eglctx", .require = 1U << 14);
    assert_invalid("reserved", .reserved[10] = 1);
    assert_invalid("reserved_bytes", .reserved_bytes[6] = 1);
    assert_invalid("surface.reserved", .surface.reserved[1] = 1);
    assert_invalid("surface.reserved_bytes", .surface.reserved_bytes[2] = 1);
}

static eglctx_proc find_nothing(const char *name) {
    fail_msg("a contradiction must be refused before %s is looked for", name);
    return NULL;
}

TEST(a_contradiction_with_an_engines_egl_names_both_fields) {
    static int handle;
    static const intptr_t no_attribs[] = {EGL_NONE};
    assert_invalid("egl_get_proc_address and egl_libraries", .egl_get_proc_address = find_nothing,
                   .egl_libraries = {"libEGL.so.1"});
    assert_invalid("egl_display and platform", .egl_display = &handle,
                   .platform = EGLCTX_PLATFORM_X11);
    assert_invalid("egl_display and device", .egl_display = &handle, .device = "0");
    assert_invalid("egl_display and native_display", .egl_display = &handle,
                   .native_display = &handle);
    assert_invalid("egl_display and egl_display_attribs", .egl_display = &handle,
                   .egl_display_attribs = no_attribs);
    assert_invalid("egl_display and a surface.kind", .egl_display = &handle,
                   .surface.kind = EGLCTX_SURFACE_WINDOW);
    assert_invalid("egl_share_context and share", .egl_display = &handle,
                   .egl_share_context = &handle, .share = (eglctx_context *)&handle);
    assert_invalid("egl_share_context needs its egl_display", .egl_share_context = &handle);
    assert_invalid("egl_config_attribs must end",
                   .egl_config_attribs = (const int32_t[]){EGL_RED_SIZE, 8, 0});
}

TEST(an_icon_needs_pixels_and_a_size) {
    static const uint8_t pixel[4];
    assert_invalid("icon_pixels", .surface = {.icon_width = 1, .icon_height = 1});
    assert_invalid("icon_height", .surface = {.icon_pixels = pixel, .icon_width = 1});
    assert_invalid("icon_width",
                   .surface = {.icon_pixels = pixel, .icon_width = 1025, .icon_height = 1});
}

TEST(each_bad_field_is_named) {
    static const int32_t endless[40] = {0x3038 + 1, 1};
    assert_invalid("platform", .platform = (eglctx_platform)8);
    assert_invalid("format.color", .format.color = (eglctx_color)-1);
    assert_invalid("format.depth_bits", .format.depth_bits = -2);
    assert_invalid("format.stencil_bits", .format.stencil_bits = 1000);
    assert_invalid("format.samples", .format.samples = 1 << 20);
    assert_invalid("surface.kind", .surface.kind = (eglctx_surface_kind)4);
    assert_invalid("surface.width", .surface = OFFSCREEN(-1, 1));
    assert_invalid("surface.height", .surface = OFFSCREEN(1, INT32_MAX));
    assert_invalid("device", .device = "the fast one");
    assert_invalid("egl_context_attribs", .egl_context_attribs = endless);
}

TEST(windows_need_a_platform_that_has_them) {
    int display = 0;
    assert_invalid("native_window", .surface.kind = EGLCTX_SURFACE_NATIVE);
    assert_invalid("native_window", .surface.native_window = 1);
    assert_invalid("platform", .surface = {.kind = EGLCTX_SURFACE_NATIVE, .native_window = 1});
    assert_invalid("platform", .native_display = &display);
    assert_invalid("no windows", .platform = EGLCTX_PLATFORM_SURFACELESS,
                   .surface.kind = EGLCTX_SURFACE_WINDOW);
    assert_invalid("native_display", .platform = EGLCTX_PLATFORM_WAYLAND,
                   .surface = {.kind = EGLCTX_SURFACE_NATIVE, .native_window = 1});
    assert_invalid("native_display", .platform = EGLCTX_PLATFORM_X11, .native_display = &display,
                   .surface.kind = EGLCTX_SURFACE_WINDOW);
}

TEST(null_is_refused_everywhere) {
    eglctx_surface *surface;
    eglctx_event event;
    const eglctx_frame *frame;
    assert_fails(eglctx_create(NULL, NULL), INVALID, "out");
    assert_fails(eglctx_make_current(NULL, NULL), INVALID, "context");
    assert_fails(eglctx_check_reset(NULL, NULL), INVALID, "context");
    assert_fails(eglctx_recreate(NULL, NULL), INVALID, "context");
    assert_fails(eglctx_wake(NULL), INVALID, "context");
    assert_fails(eglctx_surface_create(NULL, NULL, &surface), INVALID, "context");
    assert_fails(eglctx_swap(NULL), INVALID, "surface");
    assert_fails(eglctx_surface_set_swap_interval(NULL, 1), INVALID, "surface");
    assert_fails(eglctx_surface_set_size(NULL, 1, 1), INVALID, "surface");
    assert_fails(eglctx_surface_set_title(NULL, ""), INVALID, "surface");
    assert_fails(eglctx_surface_set_fullscreen(NULL, true), INVALID, "surface");
    assert_fails(eglctx_surface_set_visible(NULL, true), INVALID, "surface");
    assert_fails(eglctx_surface_set_cursor(NULL, EGLCTX_CURSOR_HIDDEN), INVALID, "surface");
    assert_fails(eglctx_frame_export(NULL, &frame), INVALID, "surface");
    assert_fails(eglctx_frame_release(NULL, NULL), INVALID, "surface");
    assert_fails(eglctx_list_devices(NULL, NULL), INVALID, "first");
    assert_null(eglctx_get_info(NULL));
    assert_null(eglctx_get_surface(NULL));
    assert_null(eglctx_surface_get_info(NULL));
    assert_null(eglctx_get_proc_address(NULL));
    assert_null(eglctx_get_proc_address("glClear"));
    assert_false(eglctx_has_extension(NULL, "GL_KHR_debug"));
    assert_false(eglctx_poll_event(NULL, &event, -1));
    assert_int_equal(eglctx_get_event_fd(NULL), -1);
    assert_int_equal(eglctx_surface_get_buffer_age(NULL), -1);
    assert_ok(eglctx_release_current());
    eglctx_destroy(NULL);
    eglctx_surface_destroy(NULL);
    eglctx_free_devices(NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(undefined_versions_are_invalid),
        RUN(contradictory_flags_are_invalid),
        RUN(a_flag_that_fits_no_entry_is_invalid),
        RUN(modifiers_are_a_list_for_an_offscreen_surface_on_gbm),
        RUN(a_newer_program_is_told_so),
        RUN(a_contradiction_with_an_engines_egl_names_both_fields),
        RUN(an_icon_needs_pixels_and_a_size),
        RUN(each_bad_field_is_named),
        RUN(windows_need_a_platform_that_has_them),
        RUN(null_is_refused_everywhere),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
