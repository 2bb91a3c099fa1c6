/* The generic platform: the default display, and a window that goes to EGL as it is. */
#include "driver.h"
#include "screen.h"

#include <X11/Xlib.h>

enum { RED = 0x7f1020ff, GREEN = 0x108030ff };

static Window open_window(Display *display, unsigned width, unsigned height) {
    Window window =
        XCreateSimpleWindow(display, DefaultRootWindow(display), 10, 10, width, height, 0, 0, 0);
    XMapWindow(display, window);
    XSync(display, False);
    return window;
}

TEST(the_default_display_draws_with_and_without_a_surface) {
    eglctx_context *context =
        make((eglctx_desc){.platform = EGLCTX_PLATFORM_GENERIC, .surface = OFFSCREEN(8, 4)});
    assert_int_equal(eglctx_get_info(context)->platform, EGLCTX_PLATFORM_GENERIC);
    assert_box(GL_VIEWPORT, 0, 0, 8, 4);
    fill(RED);
    assert_pixel(7, 3, RED);
    make((eglctx_desc){.platform = EGLCTX_PLATFORM_GENERIC, .versions = {gles_if_any(2, 0)}});
    bind_new_framebuffer(2, 2, NULL);
    fill(GREEN);
    assert_pixel(1, 1, GREEN);
}

TEST(it_has_no_windows_of_ours_and_explains_a_refusal) {
    eglctx_desc desc = {.platform = EGLCTX_PLATFORM_GENERIC};
    eglctx_surface *window = NULL;
    eglctx_context *context = make(desc);
    assert_fails(eglctx_surface_create(context, &(eglctx_surface_desc)WINDOW(9, 9), &window),
                 UNSUPPORTED, "EGLCTX_SURFACE_NATIVE");
    desc.versions[0] = missing_version();
    if (desc.versions[0].api)
        assert_fails(attempt(desc), UNSUPPORTED,
                     desc.versions[0].api == EGLCTX_GL_CORE && on("llvmpipe") ? "offers up to GL"
                                                                              : "GL");
    assert_fails(
        attempt((eglctx_desc){.platform = EGLCTX_PLATFORM_GENERIC, .surface = WINDOW(9, 9)}),
        INVALID, "no windows");
    assert_int_not_equal(eglctx_get_info(make((eglctx_desc){0}))->platform,
                         EGLCTX_PLATFORM_GENERIC);
}

/* As on Android, when an app is paused and resumed. */
TEST(a_surface_comes_and_goes_and_the_objects_stay) {
    const uint8_t green[] = {0x10, 0x80, 0x30, 0xff};
    Display *display = XOpenDisplay(NULL);
    Window window = open_window(display, 160, 100);
    eglctx_desc desc = {.platform = EGLCTX_PLATFORM_GENERIC,
                        .native_display = display,
                        .versions = {gles_if_any(2, 0)},
                        .surface = {.kind = EGLCTX_SURFACE_NATIVE, .native_window = window}};
    eglctx_context *context = make(desc);
    assert_box(GL_VIEWPORT, 0, 0, 160, 100);
    assert_int_equal(show(context, eglctx_get_surface(context), RED).width, 160);
    bind_new_framebuffer(1, 1, green);
    GLuint framebuffer = (GLuint)gl_integer(GL_FRAMEBUFFER_BINDING);
    eglctx_surface *surface = eglctx_get_surface(context);
    for (int width = 200; width <= 220; width += 20) {
        eglctx_surface_destroy(surface);
        XDestroyWindow(display, window);
        GL(BindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
        assert_pixel(0, 0, GREEN);
        GL(BindFramebuffer)(GL_FRAMEBUFFER, 0);
        window = open_window(display, (unsigned)width, 120);
        desc.surface.native_window = window;
        assert_ok(eglctx_surface_create(context, &desc.surface, &surface));
        assert_int_equal(show(context, surface, RED).width, width);
    }
    XResizeWindow(display, window, 90, 60);
    XSync(display, False);
    assert_ok(eglctx_surface_set_size(surface, 90, 60));
    assert_int_equal(show(context, surface, GREEN).height, 60);
    eglctx_surface_destroy(surface);
    drop(context);
    XCloseDisplay(display);
    eglctx_shutdown(); /* which must not go back to that connection */
}

/* With this variable, Mesa gives both platforms one EGLDisplay. */
TEST(two_platforms_on_one_display_outlive_each_other) {
    skip_unless(on("llvmpipe"), "the variable is Mesa's");
    setenv("EGL_PLATFORM", "surfaceless", 1);
    eglctx_context *first = make((eglctx_desc){.platform = EGLCTX_PLATFORM_SURFACELESS});
    eglctx_context *second =
        make((eglctx_desc){.platform = EGLCTX_PLATFORM_GENERIC, .surface = OFFSCREEN(4, 4)});
    unsetenv("EGL_PLATFORM");
    assert_ptr_equal(eglctx_get_info(first)->egl_display, eglctx_get_info(second)->egl_display);
    assert_int_equal(eglctx_get_info(second)->platform, EGLCTX_PLATFORM_GENERIC);
    drop(first);
    assert_ok(eglctx_release_current());
    eglctx_shutdown();
    assert_ok(eglctx_make_current(second, eglctx_get_surface(second)));
    fill(RED);
    assert_pixel(1, 1, RED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(the_default_display_draws_with_and_without_a_surface),
        RUN(it_has_no_windows_of_ours_and_explains_a_refusal),
        RUN(a_surface_comes_and_goes_and_the_objects_stay),
        RUN(two_platforms_on_one_display_outlive_each_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
