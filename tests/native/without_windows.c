/* A build with EGLCTX_OWN_WINDOWS off: what it refuses, and that it still draws on a display
 * server. */
#include "screen.h"

#define OPTION "EGLCTX_OWN_WINDOWS"

TEST(a_window_is_refused_with_the_name_of_the_option) {
    eglctx_surface *window = NULL;
    assert_fails(attempt((eglctx_desc){.surface = WINDOW(64, 64)}), UNSUPPORTED, OPTION);
    eglctx_context *context = make((eglctx_desc){0});
    assert_fails(eglctx_surface_create(context, &(eglctx_surface_desc)WINDOW(64, 64), &window),
                 UNSUPPORTED, OPTION);
    assert_null(window);
}

TEST(every_function_of_a_window_links_and_is_refused) {
    eglctx_context *context = make((eglctx_desc){.surface = OFFSCREEN(4, 4)});
    eglctx_surface *surface = eglctx_get_surface(context);
    assert_fails(eglctx_surface_set_title(surface, "title"), UNSUPPORTED, OPTION);
    assert_fails(eglctx_surface_set_fullscreen(surface, true), UNSUPPORTED, OPTION);
    assert_fails(eglctx_surface_set_cursor(surface, EGLCTX_CURSOR_HIDDEN), UNSUPPORTED, OPTION);
    assert_fails(eglctx_surface_set_state(surface, EGLCTX_WINDOW_MINIMIZED), UNSUPPORTED, OPTION);
    assert_fails(eglctx_surface_warp_pointer(surface, 1, 1), UNSUPPORTED, OPTION);
    assert_fails(eglctx_set_clipboard(context, "text"), UNSUPPORTED, OPTION);
    assert_fails(eglctx_wake(context), UNSUPPORTED, OPTION);

    const char *text = NULL;
    assert_fails(eglctx_get_clipboard(context, &text), UNSUPPORTED, OPTION);
    assert_string_equal(text, "");
    const eglctx_output *outputs = &(eglctx_output){0};
    assert_fails(eglctx_list_outputs(NULL, &outputs), UNSUPPORTED, OPTION);
    assert_null(outputs);
    eglctx_free_outputs(outputs);

    eglctx_event event;
    assert_false(eglctx_poll_event(context, &event, -1));
    assert_contains(eglctx_error_message(), "eglctx_poll_event needs");
    assert_int_equal(eglctx_get_event_fd(context), -1);
    assert_contains(eglctx_error_message(), "eglctx_get_event_fd needs");
    assert_int_equal(eglctx_key_character(context, EGLCTX_KEY_A), 0);
    assert_contains(eglctx_error_message(), "eglctx_key_character needs");
}

TEST(an_offscreen_surface_works_on_the_display_server) {
    eglctx_platform platform = on("sway") ? EGLCTX_PLATFORM_WAYLAND : EGLCTX_PLATFORM_X11;
    eglctx_context *context = make((eglctx_desc){.platform = platform, .surface = OFFSCREEN(4, 4)});
    assert_int_equal(eglctx_get_info(context)->platform, platform);
    assert_ok(eglctx_surface_set_size(eglctx_get_surface(context), 40, 30));
    fill(0x108030ff);
    assert_pixel(39, 29, 0x108030ff);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_window_is_refused_with_the_name_of_the_option),
        RUN(every_function_of_a_window_links_and_is_refused),
        RUN(an_offscreen_surface_works_on_the_display_server),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
