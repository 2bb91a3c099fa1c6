/* What a compositor can do to a window: hide it, scale it, tile it. */
#include "screen.h"

enum { RED = 0x7f1020ff, GREEN = 0x108030ff };

/* Mesa alone would block here until the test's time ran out. The lower bound is no measure of
 * speed: a slow machine can only help it. */
TEST(a_hidden_window_neither_blocks_nor_spins) {
    for (int interval = 0; interval < 2; interval++) {
        eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120)});
        eglctx_surface *window = eglctx_get_surface(context);
        assert_ok(eglctx_surface_set_swap_interval(window, interval));
        show(context, window, RED);
        assert_true(shell("swaymsg -q workspace 2"));
        await_box(RED, 0, 0);
        for (int64_t until = now_ms() + 300; now_ms() < until;)
            draw_frame(window, RED);
        int64_t start = now_ms();
        for (int frame = 0; frame < 10; frame++)
            draw_frame(window, RED);
        assert_true(now_ms() - start >= 300);
        assert_true(shell("swaymsg -q workspace 1"));
        show(context, window, GREEN);
        drop(context);
    }
}

TEST(the_scale_can_change_under_an_odd_size) {
    eglctx_context *context =
        make((eglctx_desc){.require = EGLCTX_ZERO_SURFACE, .surface = WINDOW(101, 61)});
    eglctx_surface *window = eglctx_get_surface(context);
    show(context, window, RED);
    for (int scale = 4; scale > 0; scale /= 2) {
        assert_true(
            shell("swaymsg -q -- output '*' scale %d && swaymsg -q move position 10 10", scale));
        await_size(context, 101 * scale, 61 * scale);
        assert_int_equal(eglctx_surface_get_info(window)->width, 101);
        draw_frame(window, GREEN + (uint32_t)scale * 0x100);
        await_box(GREEN + (uint32_t)scale * 0x100, 101 * scale, 61 * scale);
    }
}

TEST(the_frame_after_our_own_resize_is_shown_without_polling) {
    eglctx_surface *window = eglctx_get_surface(make((eglctx_desc){.surface = WINDOW(200, 120)}));
    assert_ok(eglctx_surface_set_size(window, 240, 90));
    draw_frame(window, GREEN);
    await_box(GREEN, 240, 90);
}

TEST(a_window_starts_at_the_outputs_scale) {
    assert_true(shell("swaymsg -q -- output '*' scale 2"));
    make((eglctx_desc){.surface = WINDOW(101, 61)});
    assert_true(shell("swaymsg -q -- output '*' scale 1"));
    assert_box(GL_VIEWPORT, 0, 0, 202, 122);
}

TEST(a_tiled_window_takes_the_size_and_border_it_is_given) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120, .resizable = true)});
    eglctx_surface *window = eglctx_get_surface(context);
    show(context, window, RED);
    assert_true(shell("swaymsg -t get_tree | grep -q '\"border\": \"normal\"'"));
    assert_true(shell("swaymsg -q border none, floating disable"));
    await_size(context, 800, 600);
    draw_frame(window, GREEN);
    await_box(GREEN, 800, 600);
}

static void play_until_width(eglctx_context *context, int width) {
    eglctx_surface *window = eglctx_get_surface(context);
    for (int64_t deadline = now_ms() + 20000; show(context, window, RED).width != width;)
        assert_true(now_ms() < deadline);
}

TEST(a_size_that_a_window_rule_chose_is_kept) {
    assert_true(
        shell("swaymsg -q 'for_window [app_id=ruled] \"border none, resize set 500 400\"'"));
    for (int start = 0; start < 8; start++) {
        eglctx_context *context =
            make((eglctx_desc){.surface = WINDOW(200, 120, .resizable = true, .app_id = "ruled")});
        play_until_width(context, 500);
        drop(context);
    }
}

TEST(a_size_that_the_user_chose_is_kept_whenever_it_comes) {
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(200, 120, .resizable = true)});
    play_until_width(context, 200);
    assert_true(shell("swaymsg -q border none, floating disable"));
    play_until_width(context, 800);
    assert_true(shell("swaymsg -q floating enable, resize set 420 300"));
    play_until_width(context, 420);

    assert_ok(eglctx_surface_set_size(eglctx_get_surface(context), 240, 140));
    play_until_width(context, 240);
    play_until_width(context, 240);
    assert_true(shell("swaymsg -q resize set 420 300")); /* the same as its last offer */
    play_until_width(context, 420);

    assert_true(shell("swaymsg -q fullscreen enable"));
    play_until_width(context, 800);
    assert_true(shell("swaymsg -q fullscreen disable"));
    play_until_width(context, 420);
    assert_true(shell("swaymsg -q resize set 360 260"));
    play_until_width(context, 360);
}

TEST(a_frozen_compositor_is_an_error) {
    assert_true(shell("kill -STOP $TEST_SERVER_PID"));
    eglctx_result result = attempt((eglctx_desc){.surface = WINDOW(200, 120)});
    assert_true(shell("kill -CONT $TEST_SERVER_PID"));
    assert_fails(result, DISCONNECTED, "does not answer");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_hidden_window_neither_blocks_nor_spins),
        RUN(the_scale_can_change_under_an_odd_size),
        RUN(the_frame_after_our_own_resize_is_shown_without_polling),
        RUN(a_window_starts_at_the_outputs_scale),
        RUN(a_tiled_window_takes_the_size_and_border_it_is_given),
        RUN(a_size_that_a_window_rule_chose_is_kept),
        RUN(a_size_that_the_user_chose_is_kept_whenever_it_comes),
        RUN(a_frozen_compositor_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
