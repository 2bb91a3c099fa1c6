/* A window manager that has no maximised state. */
#include "game.h"

static struct game game;

TEST(a_state_that_the_manager_lacks_is_never_reported) {
    open_game(&game, (eglctx_surface_desc)WINDOW(400, 300, .resizable = true, .hidden = true));
    assert_ok(eglctx_surface_set_state(game.window, EGLCTX_WINDOW_MAXIMIZED));
    assert_ok(eglctx_surface_set_visible(game.window, true));
    play_until(&game, game.focused);
    assert_true(shell("i3-msg -q floating enable"));
    play_until(&game, game.info->width == 400);
    assert_false(game.info->maximized);
    assert_ok(eglctx_surface_set_size(game.window, 600, 450));
    play_until(&game, find_color(game.color).width == 600);

    assert_ok(eglctx_surface_set_fullscreen(game.window, true));
    play_until(&game, game.info->fullscreen && game.info->width == SCREEN_WIDTH);
}

int main(void) {
    const struct CMUnitTest tests[] = {RUN(a_state_that_the_manager_lacks_is_never_reported)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
