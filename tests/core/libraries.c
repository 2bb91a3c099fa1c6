/* The list of EGL libraries, the environment, and the lifetime of displays. Mesa and ANGLE. */
#include "test.h"

#include <dlfcn.h>

static bool is_angle(const eglctx_context *context) {
    return strstr(eglctx_get_info(context)->gl_renderer, "ANGLE");
}

TEST(a_later_library_is_loaded_only_when_its_turn_comes) {
    eglctx_desc desc = {
        .egl_libraries = {"/no/such/libEGL.so", EGLCTX_SYSTEM_EGL, getenv("TEST_ANGLE")}};
    assert_false(is_angle(make(desc)));
    assert_int_equal(eglctx_get_attempts()->result, EGLCTX_ERROR_NO_DRIVER);
    assert_null(dlopen(getenv("TEST_ANGLE"), RTLD_LAZY | RTLD_NOLOAD));
    desc.require = EGLCTX_ROBUST_INIT;
    assert_true(is_angle(make(desc)));
}

TEST(a_named_back_end_is_used_or_the_call_fails) {
    eglctx_desc desc = {.egl_libraries = {getenv("TEST_ANGLE")}, .device = " ANGLE:OpenGL "};
    assert_string_equal(eglctx_get_info(make(desc))->device, "angle:opengl");
    desc.device = "angle:d3d11";
    assert_fails(attempt(desc), NO_PLATFORM, "angle:opengl");
    desc.device = "angle:vulkan"; /* its loader is not in ANGLE's folder */
    assert_fails(attempt(desc), NO_DRIVER, "back end");
    assert_fails(attempt((eglctx_desc){.device = "angle:opengl"}), NO_PLATFORM, "software");
}

TEST(both_headless_platforms_work) {
    for (eglctx_platform id = EGLCTX_PLATFORM_SURFACELESS; id <= EGLCTX_PLATFORM_DEVICE; id++) {
        eglctx_context *context = make((eglctx_desc){.platform = id, .surface = OFFSCREEN(2, 2)});
        assert_int_equal(eglctx_get_info(context)->platform, id);
        fill(0xaabbccdd);
        assert_pixel(1, 1, 0xaabbccdd);
    }
}

TEST(the_environment_fills_only_what_is_zero) {
    setenv("EGLCTX_PLATFORM", " Device ", 1);
    assert_int_equal(eglctx_get_info(make((eglctx_desc){0}))->platform, EGLCTX_PLATFORM_DEVICE);
    setenv("EGLCTX_PLATFORM", "cocoa", 1);
    assert_fails(attempt((eglctx_desc){0}), INVALID, "surfaceless, device, wayland");
    assert_ok(attempt((eglctx_desc){.platform = EGLCTX_PLATFORM_SURFACELESS}));
    unsetenv("EGLCTX_PLATFORM");
    setenv("EGLCTX_DEVICE", "41", 1);
    assert_fails(attempt((eglctx_desc){0}), NO_PLATFORM, "software");
    assert_ok(attempt((eglctx_desc){.device = "software"}));
    unsetenv("EGLCTX_DEVICE");
    setenv("EGLCTX_EGL_LIBRARY", "/no/such/libEGL.so", 1);
    assert_fails(attempt((eglctx_desc){0}), NO_DRIVER, "/no/such/libEGL.so");
    assert_ok(attempt((eglctx_desc){.egl_libraries = {EGLCTX_SYSTEM_EGL}}));
    unsetenv("EGLCTX_EGL_LIBRARY");
}

TEST(a_display_stays_initialised_until_shutdown) {
    eglctx_context *context = make((eglctx_desc){0});
    EGLDisplay display = eglctx_get_info(context)->egl_display;
    __typeof__(&eglQueryString) query = EGL(QueryString);
    eglctx_shutdown();
    assert_non_null(query(display, EGL_VERSION));
    drop(context);
    assert_non_null(query(display, EGL_VERSION));
    eglctx_shutdown();
    assert_null(query(display, EGL_VERSION));
    assert_ok(attempt((eglctx_desc){0}));
}

TEST(a_cached_display_survives_being_terminated_by_others) {
    eglctx_desc desc = {.surface = OFFSCREEN(2, 2)};
    for (int reinitialise = 0; reinitialise < 2; reinitialise++) {
        eglctx_context *context = make(desc);
        EGLDisplay display = eglctx_get_info(context)->egl_display;
        __typeof__(&eglTerminate) terminate = EGL(Terminate);
        __typeof__(&eglInitialize) initialize = EGL(Initialize);
        drop(context);
        assert_true(terminate(display));
        assert_true(!reinitialise || initialize(display, NULL, NULL));
        context = make(desc);
        fill(0x445566ff);
        assert_pixel(0, 0, 0x445566ff);
        drop(context);
    }
}

TEST(mesa_and_angle_work_side_by_side) {
    eglctx_desc mesa = {.surface = OFFSCREEN(4, 4)}, angle = mesa,
                hopeless = {.require = EGLCTX_HARDWARE};
    angle.egl_libraries[0] = hopeless.egl_libraries[1] = getenv("TEST_ANGLE");
    hopeless.egl_libraries[0] = EGLCTX_SYSTEM_EGL;
    eglctx_shutdown();
    eglctx_context *contexts[2] = {make(mesa)};
    fill(0x000000ff);
    assert_fails(attempt(hopeless), UNSUPPORTED, "software");
    assert_pixel(0, 0, 0x000000ff);
    contexts[1] = make(angle);
    fill(0x000001ff);
    for (uint32_t turn = 0; turn < 6; turn++) {
        eglctx_context *context = contexts[turn % 2];
        eglctx_context *doomed = make(turn % 4 < 2 ? angle : mesa);
        assert_ok(eglctx_make_current(context, eglctx_get_surface(context)));
        drop(doomed);
        assert_fails(attempt(hopeless), UNSUPPORTED, "software");
        assert_string_equal((const char *)GL(GetString)(GL_RENDERER),
                            eglctx_get_info(context)->gl_renderer);
        assert_pixel(0, 0, turn << 8 | 0xff);
        fill((turn + 2) << 8 | 0xff);
    }
}

TEST(a_child_may_name_its_parents_library_in_any_way) {
    eglctx_context *parent = make((eglctx_desc){0});
    Dl_info file;
    assert_true(dladdr(dlsym(dlopen("libEGL.so.1", RTLD_LAZY), "eglGetDisplay"), &file));
    eglctx_desc desc = {.egl_libraries = {file.dli_fname}};
    desc.share = make(desc);
    assert_ptr_equal(eglctx_get_info(make(desc))->egl_display,
                     eglctx_get_info(parent)->egl_display);
    desc.egl_libraries[0] = getenv("TEST_ANGLE");
    assert_fails(attempt(desc), INVALID, "egl_libraries differs");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_later_library_is_loaded_only_when_its_turn_comes),
        RUN(a_named_back_end_is_used_or_the_call_fails),
        RUN(both_headless_platforms_work),
        RUN(the_environment_fills_only_what_is_zero),
        RUN(a_display_stays_initialised_until_shutdown),
        RUN(a_cached_display_survives_being_terminated_by_others),
        RUN(mesa_and_angle_work_side_by_side),
        RUN(a_child_may_name_its_parents_library_in_any_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
