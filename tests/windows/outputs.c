/* Two monitors of different sizes. */
#include "game.h"

static struct game game;

static const eglctx_output *find(const eglctx_output *output, const char *name) {
    while (output && strcmp(output->name, name) != 0)
        output = output->next;
    assert_non_null(output);
    return output;
}

static void add_second_monitor(void) {
    if (on("sway"))
        assert_true(shell(
            "swaymsg -q create_output && swaymsg -q 'output HEADLESS-2 mode --custom 600x1000@75Hz "
            "scale 2 transform 90 position 800 0; focus output HEADLESS-1'"));
}

static bool is_on_the_screen(void) {
    if (on("sway"))
        return *game.info->output != '\0';
    return shell("xwininfo -id %lu | grep -q IsViewable", (unsigned long)game.info->native_window);
}

TEST(a_window_goes_fullscreen_on_the_output_that_it_names) {
    const char *name = on("sway") ? "HEADLESS-2" : "Right";
    const eglctx_output *outputs = NULL;
    add_second_monitor();
    assert_ok(eglctx_list_outputs(NULL, &outputs));
    assert_true(outputs->next && !outputs->next->next);
    eglctx_output second = *find(outputs, name);
    eglctx_free_outputs(outputs);
    assert_int_equal(second.pixel_width, on("sway") ? 1000 : 300);
    assert_int_equal(second.pixel_height, on("sway") ? 600 : 400);
    assert_true(!on("sway") || (second.scale == 2 && second.refresh_hz == 75));

    unsetenv("TEST_SCREENSHOT");
    for (int from_start = 0; from_start < 2; from_start++) {
        game = (struct game){.context =
                                 make((eglctx_desc){.surface = WINDOW(200, 120, .output = name,
                                                                      .fullscreen = from_start)})};
        game.window = eglctx_get_surface(game.context);
        game.info = eglctx_surface_get_info(game.window);
        play_until(&game, is_on_the_screen());
        assert_ok(eglctx_surface_set_fullscreen(game.window, true));
        play_until(&game, game.info->fullscreen && game.info->pixel_width == second.pixel_width);
        assert_int_equal(game.info->pixel_height, second.pixel_height);
        play_until(&game, strcmp(game.info->output, name) == 0);
        assert_true(game.info->refresh_hz == second.refresh_hz);
        assert_ok(eglctx_surface_set_fullscreen(game.window, false));
        play_until(&game, !game.info->fullscreen && game.info->width == 200);
        if (!on("sway") && !from_start) /* it is back on the first */
            play_until(
                &game,
                shell(
                    "test $(xwininfo -id %lu | awk '/Absolute upper-left X/ { print $4 }') -lt 500",
                    (unsigned long)game.info->native_window));
        drop(game.context);
    }
}

/* The program draws nothing meanwhile, so only the event can bring the news. */
static void await_output(const char *name) {
    while (strcmp(game.info->output, name) != 0)
        await_event(game.context, EGLCTX_EVENT_RESIZE);
}

TEST(a_resize_event_tells_of_another_output_or_rate) {
    if (on("sway"))
        assert_true(shell("swaymsg -q focus output HEADLESS-1"));
    game = (struct game){.context =
                             make((eglctx_desc){.surface = WINDOW(200, 120, .unscaled = true)})};
    game.window = eglctx_get_surface(game.context);
    game.info = eglctx_surface_get_info(game.window);
    play_until(&game, is_on_the_screen());
    if (!on("sway")) {
        xdotool("windowmove %lu 20 50", (unsigned long)game.info->native_window);
        await_output("Left");
        xdotool("windowmove %lu 450 50", (unsigned long)game.info->native_window);
        await_output("Right");
        assert_true(shell("xrandr --delmonitor Right"));
        await_output("Left");
        return;
    }
    await_output("HEADLESS-1");
    assert_true(shell("swaymsg -q move container to output HEADLESS-2"));
    await_output("HEADLESS-2");
    assert_true(shell("swaymsg -q 'output HEADLESS-2 mode --custom 600x1000@50Hz'"));
    while (game.info->refresh_hz != 50)
        await_event(game.context, EGLCTX_EVENT_RESIZE);
}

TEST(a_platform_with_no_outputs_says_so) {
    const eglctx_output *outputs = &(eglctx_output){0};
    assert_fails(
        eglctx_list_outputs(&(eglctx_desc){.platform = EGLCTX_PLATFORM_SURFACELESS}, &outputs),
        UNSUPPORTED, "no outputs");
    assert_null(outputs);
    assert_fails(eglctx_list_outputs(&(eglctx_desc){.platform = (eglctx_platform)99}, &outputs),
                 INVALID, "platform");
    assert_fails(eglctx_list_outputs(NULL, NULL), INVALID, "first");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_window_goes_fullscreen_on_the_output_that_it_names),
        RUN(a_resize_event_tells_of_another_output_or_rate),
        RUN(a_platform_with_no_outputs_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
