/* A locked pointer on an X server that has no raw motion. */
#include "game.h"

TEST(warping_gives_the_movement_and_makes_up_none) {
    struct game game;
    unsetenv("TEST_SCREENSHOT");
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    for (int x = 100; x <= 700; x += 600) { /* the second has its centre off the screen */
        user("windowmove %lu %d 100", (unsigned long)game.info->native_window, x);
        assert_ok(eglctx_surface_set_cursor(game.window, EGLCTX_CURSOR_LOCKED));
        forget_events(&game);
        play_for(&game, 300);
        assert_int_equal(game.seen[EGLCTX_EVENT_MOTION], 0);
        for (int step = 1; step <= 15; step++) {
            user("mousemove_relative -- 30 -10");
            play_until(&game,
                       game.moved_x == (float)(30 * step) && game.moved_y == (float)(-10 * step));
        }
        assert_ok(eglctx_surface_set_cursor(game.window, EGLCTX_CURSOR_SHOWN));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(warping_gives_the_movement_and_makes_up_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
