/* A game's window on the screen: its icon, its pixels and its output. The Windows tests run these
 * bodies too. */
#include "game.h"

enum { TOP_COLOR = 0xf02080ff, BOTTOM_COLOR = 0x20f0a0ff };

static struct game game;

static uint8_t *paint_icon(int width, int height) {
    uint8_t *pixels = malloc(4 * (size_t)width * (size_t)height);
    assert_non_null(pixels);
    for (int i = 0; i < 4 * width * height; i++) {
        uint32_t color = i / 4 / width < height / 2 ? TOP_COLOR : BOTTOM_COLOR;
        pixels[i] = (uint8_t)(color >> (24 - 8 * (i % 4)));
    }
    return pixels;
}

/* A desktop scales the icon, and so rounds its colours. */
static bool shows_icon(void) {
    return shell(
        "cd $TEST_SCRATCH; eval \"$TEST_SCREENSHOT\" >screen.ppm; "
        "top_of() { convert screen.ppm -fuzz 3%% -fill black +opaque \"#$1\" -format %%@ info: "
        "2>/dev/null | sed -n 's/^[1-9].*+//p'; }; "
        "test \"$(top_of %06x)\" -lt \"$(top_of %06x)\" 2>/dev/null",
        (unsigned)TOP_COLOR >> 8, (unsigned)BOTTOM_COLOR >> 8);
}

TEST(the_title_bar_shows_the_icon) {
    skip_unless(on("openbox") || (on("kwin") && HAS_WAYLAND_ICONS),
                "this desktop draws no icon, or this build has no protocol for one");
    for (int width = 32; width <= 512; width *= 16) { /* the second is too large for one request */
        int height = width * 3 / 4;
        uint8_t *pixels = paint_icon(width, height);
        open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .icon_pixels = pixels,
                                                     .icon_width = width, .icon_height = height));
        free(pixels);
        play_until(&game, shows_icon());
        assert_ok(eglctx_surface_set_visible(game.window, false));
        play_until(&game, !shows_icon());
        assert_ok(eglctx_surface_set_visible(game.window, true));
        play_until(&game, shows_icon());
        drop(game.context);
    }
}

static void set_scale(int scale) {
    if (on("sway"))
        assert_true(shell("swaymsg -q -- output '*' scale %d", scale));
    else
        assert_true(shell("echo 'Xft.dpi: %d' | xrdb -nocpp", 96 * scale));
}

TEST(an_unscaled_window_has_the_pixels_that_it_asks_for) {
    skip_unless(on("sway") || (on("openbox") && !on("wine")), "this bed cannot be scaled");
    set_scale(2);
    eglctx_context *context = make((eglctx_desc){.surface = WINDOW(250, 150, .unscaled = true)});
    game = (struct game){
        .context = context, .window = eglctx_get_surface(context), .color = 0x7f1020ff};
    game.info = eglctx_surface_get_info(game.window);
    assert_box(GL_VIEWPORT, 0, 0, 250, 150);
    play_until(&game, find_color(game.color).width == (on("sway") ? 500 : 250));
    assert_true(game.info->scale == 1 && game.info->width == 250 && game.info->pixel_width == 250);
    if (!on("sway"))
        point_at(&game, 200, 100);
    set_scale(1);
    play_until(&game, find_color(game.color).width == 250);
    assert_int_equal(game.info->pixel_width, 250);
}

TEST(the_info_names_the_output_as_the_list_does) {
    const eglctx_output *outputs = NULL;
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .hidden = true));
    assert_ok(eglctx_list_outputs(NULL, &outputs));
    assert_string_equal(game.info->output, outputs->name);
    assert_true(game.info->refresh_hz == outputs->refresh_hz);
    eglctx_free_outputs(outputs);
    eglctx_surface *offscreen = eglctx_get_surface(make((eglctx_desc){.surface = OFFSCREEN(4, 4)}));
    assert_string_equal(eglctx_surface_get_info(offscreen)->output, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(the_title_bar_shows_the_icon),
        RUN(an_unscaled_window_has_the_pixels_that_it_asks_for),
        RUN(the_info_names_the_output_as_the_list_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
