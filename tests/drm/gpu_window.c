/* A window on the virtual GPU, through linux-dmabuf or DRI3. */
#include "guest.h"

static void draw_until_buffers_have_ages(eglctx_surface *window, uint32_t color) {
    for (int frame = 0; frame < 12; frame++)
        draw_frame(window, color);
    assert_true(eglctx_surface_get_buffer_age(window) > 0);
}

TEST(an_age_above_0_promises_a_whole_old_frame) {
    eglctx_context *context = make(
        (eglctx_desc){.require = EGLCTX_HARDWARE, .surface = WINDOW(200, 150, .resizable = true)});
    eglctx_surface *window = eglctx_get_surface(context);
    show(context, window, RED);
    draw_until_buffers_have_ages(window, RED);
    assert_pixel(199, 0, RED);
    draw_frame(window, RED);

    assert_ok(eglctx_surface_set_size(window, 300, 200));
    await_size(context, 300, 200);
    for (int frame = 0; frame < 8; frame++) {
        int age = eglctx_surface_get_buffer_age(window);
        assert_in_range(age, 0, frame);
        if (age == 0)
            fill(GREEN);
        assert_pixel(299, 0, GREEN);
        assert_ok(eglctx_swap(window));
    }
    show_part(context, window, GREEN, 200 * 140);
    draw_until_buffers_have_ages(window, GREEN);
}

TEST(swaps_go_on_while_the_compositor_is_stopped) {
    skip_unless(on("drmweston"), "it needs a compositor to stop");
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 150)});
    eglctx_surface *window = eglctx_get_surface(context);
    const char *server = getenv("TEST_SERVER_PID");
    assert_non_null(server);
    pid_t compositor = (pid_t)strtol(server, NULL, 10);
    show(context, window, RED);
    assert_int_equal(kill(compositor, SIGSTOP), 0);
    for (int frame = 0; frame < 12; frame++)
        draw_frame(window, BLUE);
    assert_int_equal(kill(compositor, SIGCONT), 0);
    show(context, window, GREEN);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(an_age_above_0_promises_a_whole_old_frame),
        RUN(swaps_go_on_while_the_compositor_is_stopped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
