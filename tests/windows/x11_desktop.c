/* Living beside X11's other clients: grabs, window managers, screen savers, odd keyboards. */
#include "game.h"

#include <X11/Xlib.h>
#include <X11/extensions/XTest.h>
#include <unistd.h>

static struct game game;
static Display *desktop;

static Window id(void) {
    return game.info->native_window;
}

static int window_left(void) {
    int x = 0, y = 0;
    Window child;
    XTranslateCoordinates(desktop, id(), DefaultRootWindow(desktop), 0, 0, &x, &y, &child);
    return x;
}

static void move_window(int x, int y) {
    int before = window_left();
    XMoveWindow(desktop, id(), x, y);
    play_until(&game, window_left() != before);
    play_frame(&game);
}

TEST(a_hotkey_of_another_program_moves_no_focus_and_sticks_no_key) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    XGrabKey(desktop, KEY(F9), AnyModifier, DefaultRootWindow(desktop), False, GrabModeAsync,
             GrabModeAsync);
    XSync(desktop, False);
    user("keydown %d key %d key %d", KEY(W), KEY(F9), KEY(A));
    play_until(&game, game.last[EGLCTX_EVENT_KEY_UP].key == EGLCTX_KEY_A);
    assert_true(game.is_down[EGLCTX_KEY_W]);
    user("keydown %d keyup %d keyup %d", KEY(F9), KEY(W), KEY(F9));
    play_until(&game, !game.is_down[EGLCTX_KEY_W]);
    assert_int_equal(game.seen[EGLCTX_EVENT_FOCUS_OUT], 0);
}

TEST(keys_keep_their_codes_on_a_server_with_xfree86s_numbers) {
    assert_true(shell("setxkbmap -rules base -model pc105 -layout us"));
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    user("keydown 104 keydown 109 keydown 25");
    play_until(&game, game.is_down[EGLCTX_KEY_W]);
    user("keyup 104 keyup 109 keyup 25");
    assert_true(shell("setxkbmap -rules evdev -model pc105 -layout us"));
    assert_true(game.is_down[EGLCTX_KEY_DOWN] && game.is_down[EGLCTX_KEY_RIGHT_CTRL]);
}

TEST(a_click_has_its_own_position) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    point_at(&game, 100, 100);
    struct box before = find_color(game.color);
    move_window(before.x - 30, before.y - 50);
    struct box after = find_color(game.color);
    user("click 1");
    play_until(&game, game.seen[EGLCTX_EVENT_BUTTON_DOWN]);
    assert_int_not_equal(before.x, after.x);
    assert_int_equal((int)game.last[EGLCTX_EVENT_BUTTON_DOWN].x, 100 + before.x - after.x);
}

TEST(an_uncovered_window_is_told_to_redraw) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    XSetWindowAttributes attributes = {.override_redirect = True};
    Window cover =
        XCreateWindow(desktop, DefaultRootWindow(desktop), 0, 0, 800, 600, 0, CopyFromParent,
                      InputOutput, CopyFromParent, CWOverrideRedirect | CWBackPixel, &attributes);
    XMapRaised(desktop, cover);
    XSync(desktop, False);
    play_frame(&game);
    forget_events(&game);
    XDestroyWindow(desktop, cover);
    XSync(desktop, False);
    play_until(&game, game.seen[EGLCTX_EVENT_REDRAW]);
}

TEST(the_window_says_whose_it_is_and_answers_pings) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    assert_true(
        shell("test $(xprop -id %lu | grep -c -e 'WM_CLASS.*\"test_x11_desktop\"' -e 'PID.* %d$' "
              "-e \"WM_CLIENT_MACHINE.*$(uname -n)\" -e 'WM_PROTOCOLS.*_NET_WM_PING') = 4",
              id(), getpid()));
    XEvent event = {.xclient = {.type = ClientMessage,
                                .window = id(),
                                .message_type = XInternAtom(desktop, "WM_PROTOCOLS", False),
                                .format = 32,
                                .data.l = {(long)XInternAtom(desktop, "_NET_WM_PING", False), 77}}};
    XSelectInput(desktop, DefaultRootWindow(desktop), SubstructureNotifyMask);
    XSendEvent(desktop, id(), False, 0, &event);
    play_until(&game,
               XCheckTypedEvent(desktop, ClientMessage, &event) && event.xclient.data.l[1] == 77);
    assert_int_equal(event.xclient.window, DefaultRootWindow(desktop));
}

TEST(no_screen_saver_covers_a_fullscreen_window) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .fullscreen = true));
    assert_true(shell("xset s 1 s noblank"));
    play_for(&game, 2500);
    int pixels = find_color(game.color).pixels;
    assert_ok(eglctx_surface_set_fullscreen(game.window, false));
    play_until(&game,
               !game.info->fullscreen && find_color(game.color).pixels == 0); /* it does come */
    assert_true(shell("xset s off s reset"));
    assert_true(pixels > 800 * 590);
}

static void lock(void) {
    assert_ok(eglctx_surface_set_cursor(game.window, EGLCTX_CURSOR_LOCKED));
    play_for(&game, 100);
    forget_events(&game);
}

TEST(a_lock_works_where_the_window_leaves_the_screen) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    move_window(720, 100);
    lock();
    move_window(740, 150);
    assert_int_equal(game.seen[EGLCTX_EVENT_MOTION], 0);
    user("mousemove_relative 300 0 mousemove_relative -- 0 -400");
    play_until(&game, game.moved_x == 300 && game.moved_y == -400);
}

TEST(a_lock_is_taken_when_another_programs_grab_ends) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    Window root = DefaultRootWindow(desktop);
    assert_int_equal(XGrabPointer(desktop, root, False, 0, GrabModeAsync, GrabModeAsync, None, None,
                                  CurrentTime),
                     GrabSuccess);
    lock();
    XUngrabPointer(desktop, CurrentTime);
    XSync(desktop, False);
    /* No event tells of that, and this program draws nothing meanwhile. */
    for (int tries = 0; XGrabPointer(desktop, root, False, 0, GrabModeAsync, GrabModeAsync, None,
                                     None, CurrentTime) == GrabSuccess;
         tries++) {
        eglctx_event event;
        assert_true(tries < 50);
        XUngrabPointer(desktop, CurrentTime);
        XSync(desktop, False);
        (void)eglctx_poll_event(game.context, &event, 200);
    }
}

/* As a VNC server sends them. */
TEST(positions_from_a_remote_desktop_are_no_movement) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    point_at(&game, 100, 100);
    struct box box = find_color(game.color);
    lock();
    for (int step = 1; step <= 5; step++)
        XTestFakeMotionEvent(desktop, 0, box.x + 100 + 4 * step, box.y + 100 - step, 0);
    XSync(desktop, False);
    play_until(&game, game.moved_x == 20 && game.moved_y == -5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_hotkey_of_another_program_moves_no_focus_and_sticks_no_key),
        RUN(keys_keep_their_codes_on_a_server_with_xfree86s_numbers),
        RUN(a_click_has_its_own_position),
        RUN(an_uncovered_window_is_told_to_redraw),
        RUN(the_window_says_whose_it_is_and_answers_pings),
        RUN(no_screen_saver_covers_a_fullscreen_window),
        RUN(a_lock_works_where_the_window_leaves_the_screen),
        RUN(a_lock_is_taken_when_another_programs_grab_ends),
        RUN(positions_from_a_remote_desktop_are_no_movement),
    };
    desktop = XOpenDisplay(NULL);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    XCloseDisplay(desktop);
    return failures;
}
