#include "screen.h"

TEST(a_compositor_with_no_seat_works) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120)});
    eglctx_surface *window = eglctx_get_surface(context);
    assert_ok(eglctx_surface_set_cursor(window, EGLCTX_CURSOR_LOCKED));
    for (int frame = 0; frame < 5; frame++)
        draw_frame(window, 0x7f1020ff);
    assert_ok(eglctx_surface_set_fullscreen(window, true));
    await_size(context, 800, 600);
}

TEST(with_no_server_the_message_says_what_was_tried) {
    setenv("WAYLAND_DISPLAY", "gone", 1);
    assert_fails(attempt((eglctx_desc){.surface = WINDOW(0, 0)}), NO_PLATFORM, "no display server");
    assert_contains(eglctx_error_message(), "wayland: cannot connect to WAYLAND_DISPLAY=gone");
    assert_contains(eglctx_error_message(), "x11: DISPLAY is not set");
    eglctx_surface *surface;
    assert_fails(
        eglctx_surface_create(make((eglctx_desc){0}), &(eglctx_surface_desc)WINDOW(0, 0), &surface),
        UNSUPPORTED, "has no windows");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_compositor_with_no_seat_works),
        RUN(with_no_server_the_message_says_what_was_tried),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
