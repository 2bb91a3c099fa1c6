/* What eglctx.h promises of a window, on every desktop. The Windows tests run these bodies too. */
#include "game.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

static struct game game, other;

/* ---- What the beds can do ---- */

static bool user_can_toggle_fullscreen(void) {
    return !on("wine"); /* Windows has no such command */
}

static bool user_can_maximize(void) {
    return !on("nestedsway");
}

static bool user_can_minimize(void) {
    return on("openbox") || on("xwayland"); /* Wayland lets no window restore itself */
}

/* A nested compositor's mouse stops at the edge of its X screen. */
static bool mouse_is_endless(void) {
    return on("openbox") || on("headlessmutter") || on("xwayland");
}

static bool has_relative_motion(void) {
    return !on("mutter") && !on("kwin") && !on("nestedsway");
}

/* ---- States ---- */

struct state {
    int width, height;
    bool fullscreen, maximized, hidden;
};

/* By the word of the server, not of eglctx. */
static bool is_off_the_screen(void) {
    static bool has_said_so;
    if (getenv("TEST_SCREENSHOT"))
        return find_color(game.color).pixels == 0;
    if (on("xwayland"))
        return !shell("xprop -id %lu WM_STATE | grep -q Normal",
                      (unsigned long)game.info->native_window);
    if (!has_said_so)
        left_out("this bed cannot show that a hidden window is off the screen");
    has_said_so = true;
    return true;
}

static bool is_in(struct state state) {
    const eglctx_surface_info *info = game.info;
    if (state.hidden)
        return !game.focused && info->unseen && is_off_the_screen();
    if (info->unseen || info->fullscreen != state.fullscreen)
        return false;
    if (state.fullscreen)
        return info->width == SCREEN_WIDTH && info->height == SCREEN_HEIGHT;
    if (state.maximized)
        return info->width > SCREEN_WIDTH - 20 && info->height < SCREEN_HEIGHT;
    return info->width == state.width && info->height == state.height;
}

/* A window may pass through the state on its way, so it must also stay there. */
static bool rests_in(struct state state) {
    static int64_t since;
    if (!is_in(state) || !since) {
        since = is_in(state) ? now_ms() : 0;
        return false;
    }
    if (now_ms() - since < 200)
        return false;
    since = 0;
    return true;
}

#define expect(...) play_until(&game, rests_in((struct state){__VA_ARGS__}))

static void set_size(int width, int height) {
    assert_ok(eglctx_surface_set_size(game.window, width, height));
}

static void set_fullscreen(bool fullscreen) {
    assert_ok(eglctx_surface_set_fullscreen(game.window, fullscreen));
}

static void set_visible(bool visible) {
    assert_ok(eglctx_surface_set_visible(game.window, visible));
}

/* Wine takes the window manager's late answer to an earlier change for the user's restoring the
 * window, and sends SC_RESTORE; a plain Win32 program gets that too. So there, a change to or from
 * maximised must not cross another. */
static void await_wines_window_manager(void) {
    if (on("wine"))
        play_for(&game, 300);
}

static void set_maximized(bool maximized) {
    await_wines_window_manager();
    assert_ok(eglctx_surface_set_state(game.window,
                                       maximized ? EGLCTX_WINDOW_MAXIMIZED : EGLCTX_WINDOW_NORMAL));
    await_wines_window_manager();
}

/* Gives the size that came of it. */
static struct state drag_corner(int dx, int dy) {
    int width = game.info->width;
    grab_corner(&game);
    for (int step = 0; step < 4; step++) {
        user("mousemove_relative -- %d %d", dx / 4, dy / 4);
        play_for(&game, 30);
    }
    play_until(&game, abs(game.info->width - width) >= abs(dx) / 2);
    release_corner(&game);
    do {
        forget_events(&game);
        play_for(&game, 300);
    } while (game.seen[EGLCTX_EVENT_RESIZE]);
    return (struct state){.width = game.info->width, .height = game.info->height};
}

TEST(an_options_menu_may_set_size_and_mode_in_any_order) {
    for (int resizable = 0; resizable < 2; resizable++) {
        open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .resizable = resizable));
        for (int order = 0; order < 3; order++) {
            set_fullscreen(true);
            expect(.fullscreen = true);
            if (order == 0)
                set_size(340, 220);
            set_fullscreen(false);
            if (order == 1)
                set_size(360, 240);
            expect(.width = order ? 360 : 340, .height = order ? 240 : 220);
        }
        await_picture(&game);
        drop(game.context);
    }
}

TEST(a_change_of_mode_may_overtake_the_frame_of_the_last_change) {
    for (int resizable = 0; resizable < 2; resizable++) {
        open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .resizable = resizable));
        set_fullscreen(true);
        set_fullscreen(false);
        play_for(&game, 300);
        expect(.width = 300, .height = 200);
        set_size(320, 220);
        set_fullscreen(true);
        expect(.fullscreen = true);
        set_fullscreen(false);
        play_frame(&game);
        set_fullscreen(true);
        play_for(&game, 100);
        expect(.fullscreen = true);
        drop(game.context);
    }
}

TEST(hiding_and_showing_at_once_keeps_picture_focus_and_mode) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .fullscreen = true));
    for (int round = 0; round < 4; round++) {
        bool fullscreen = round < 2;
        set_visible(false);
        if (round == 2)
            set_fullscreen(false);
        set_visible(true);
        game.color += 0x10000;
        expect(.width = 300, .height = 200, .fullscreen = fullscreen);
        await_focus(&game);
        await_picture(&game);
    }
    set_visible(false);
    expect(.hidden = true);
}

TEST(the_users_size_is_kept) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .resizable = true));
    struct state chosen = drag_corner(80, 40);
    set_fullscreen(true);
    expect(.fullscreen = true);
    set_fullscreen(false);
    expect(.width = chosen.width, .height = chosen.height);
    set_visible(false);
    set_visible(true);
    expect(.width = chosen.width, .height = chosen.height);
    set_size(300, 200);
    expect(.width = 300, .height = 200);
}

TEST(a_window_that_the_user_maximised_comes_back_maximised) {
    skip_unless(user_can_maximize(), "sway does not maximise");
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .resizable = true));
    press_shortcut(&game, KEY(M));
    expect(.maximized = true);
    set_fullscreen(true);
    expect(.fullscreen = true);
    set_fullscreen(false);
    expect(.maximized = true);
    set_visible(false);
    set_visible(true);
    expect(.maximized = true);
    press_shortcut(&game, KEY(M));
    expect(.width = 300, .height = 200);
    press_shortcut(&game, KEY(M));
    expect(.maximized = true);
    set_size(320, 220);
    expect(.width = 320, .height = 220);
}

TEST(a_window_may_be_maximised_before_its_first_frame) {
    skip_unless(user_can_maximize(), "sway does not maximise");
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .resizable = true, .hidden = true));
    if (on("wine"))
        left_out("Wine must have shown the window first");
    set_visible(true);
    set_maximized(true);
    set_fullscreen(false);
    play_for(&game, 300);
    expect(.maximized = true);
    await_picture(&game);
    set_size(320, 220);
    expect(.width = 320, .height = 220);
}

TEST(fullscreen_stays_off_after_the_user_left_it) {
    skip_unless(user_can_toggle_fullscreen(), "Windows has no command for fullscreen");
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .fullscreen = true, .resizable = true));
    expect(.fullscreen = true);
    press_shortcut(&game, KEY(F));
    expect(.width = 300, .height = 200);
    set_visible(false);
    set_visible(true);
    expect(.width = 300, .height = 200);
}

TEST(a_minimised_window_stays_so_until_it_is_shown) {
    skip_unless(user_can_minimize(), "Wayland lets no window restore itself");
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .resizable = true));
    press_shortcut(&game, KEY(N));
    play_until(&game, !game.focused);
    play_for(&game, 300);
    set_size(340, 220);
    set_fullscreen(true);
    play_for(&game, 300);
    assert_false(game.focused);
    set_visible(true);
    expect(.fullscreen = true);
    set_fullscreen(false);
    expect(.width = 340, .height = 220);
    await_picture(&game);
}

/* It draws nothing while it is told that it is unseen, so only an event can bring it back. */
TEST(a_resize_event_carries_the_states) {
    const eglctx_event *resize = &game.last[EGLCTX_EVENT_RESIZE];
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .resizable = true));
    set_fullscreen(true);
    play_until(&game, resize->fullscreen && !resize->unseen);
    set_fullscreen(false);
    expect(.width = 300, .height = 200);
    assert_false(resize->fullscreen);
    skip_unless(user_can_maximize(), "sway neither maximises nor minimises");
    set_maximized(true);
    expect(.maximized = true);
    assert_true(resize->maximized);
    assert_ok(eglctx_surface_set_state(game.window, EGLCTX_WINDOW_MINIMIZED));
    play_until(&game, resize->unseen && game.info->unseen && is_off_the_screen());
    assert_int_equal(resize->minimized, user_can_minimize());
    play_for(&game, 300);
    game.is_drawn_elsewhere = true;
    set_visible(true);
    play_until(&game, !resize->unseen && !resize->minimized && !game.info->unseen);
}

/* ---- Random sequences ---- */

static uint32_t random_state;

static int pick(int count) {
    random_state = random_state * 1664525U + 1013904223U;
    return (int)(random_state >> 16) % count;
}

static void note(const char *action, int first, int second) {
    if (getenv("TEST_SEED"))
        printf("%s %d %d\n", action, first, second);
}

static void make_random_call(struct state *state, bool resizable) {
    int call = pick(resizable && user_can_maximize() ? 9 : 7);
    if (call >= 7) {
        state->maximized = pick(2);
        note("maximized", state->maximized, 0);
        set_maximized(state->maximized);
    } else if (call < 2) {
        state->width = 260 + 10 * pick(12);
        state->height = 180 + 10 * pick(8);
        state->maximized = false;
        note("size", state->width, state->height);
        set_size(state->width, state->height);
    } else if (call < 5) {
        state->fullscreen = pick(2);
        note("fullscreen", state->fullscreen, 0);
        set_fullscreen(state->fullscreen);
    } else {
        state->hidden = !state->hidden && pick(3);
        note("visible", !state->hidden, 0);
        set_visible(!state->hidden);
    }
}

static void act_as_user(struct state *state) {
    int action = pick(4);
    bool is_floating = !state->fullscreen && !state->maximized;
    note("user", action, 0);
    if (action == 0 && user_can_toggle_fullscreen()) {
        press_shortcut(&game, KEY(F));
        state->fullscreen = !state->fullscreen;
    } else if (action == 1 && !state->fullscreen && user_can_maximize()) {
        press_shortcut(&game, KEY(M));
        state->maximized = !state->maximized;
    } else if (action == 2 && is_floating) {
        *state = drag_corner(state->width > 300 ? -40 : 40, state->height > 220 ? -20 : 20);
    }
}

static void run_sequence(uint32_t seed) {
    bool resizable = seed % 3 != 0;
    struct state state = {.width = 300, .height = 200};
    printf("seed %u\n", seed);
    random_state = seed * 2654435761U;
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .resizable = resizable));
    for (int step = 0; step < 12; step++) {
        for (int calls = 1 + pick(5); calls > 0; calls--) {
            make_random_call(&state, resizable);
            if (pick(3) == 0) /* so that some calls meet the answers to earlier ones */
                play_frame(&game);
        }
        note("expect", 0, 0);
        play_until(&game, rests_in(state));
        if (resizable && !state.hidden) {
            act_as_user(&state);
            play_until(&game, rests_in(state));
        }
    }
    state.hidden = false;
    set_visible(true);
    play_until(&game, rests_in(state));
    await_picture(&game);
    drop(game.context);
}

/* TEST_SEED=N runs that one sequence, and prints its steps. */
TEST(any_sequence_ends_in_the_state_last_asked_for) {
    const char *chosen = getenv("TEST_SEED");
    uint32_t first = chosen ? (uint32_t)strtoul(chosen, NULL, 10) : 1;
    for (uint32_t seed = first; seed < first + (chosen ? 1 : 3); seed++)
        run_sequence(seed);
}

/* ---- Keys and the focus ---- */

TEST(keys_follow_the_focus) {
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    user("keydown %d keydown %d", KEY(W), KEY(RIGHT_CTRL));
    play_until(&game, game.is_down[EGLCTX_KEY_W] && game.is_down[EGLCTX_KEY_RIGHT_CTRL]);
    user("keyup %d", KEY(RIGHT_CTRL));
    open_game(&other, (eglctx_surface_desc)WINDOW(100, 60));
    play_until(&game, !game.focused); /* which checks that every key is up */
    user("keyup %d", KEY(W));
    drop(other.context);
    await_focus(&game);
    forget_events(&game);
    user("key %d", KEY(DOWN));
    play_until(&game, game.seen[EGLCTX_EVENT_KEY_UP]);
    assert_int_equal(game.seen[EGLCTX_EVENT_KEY_DOWN], 1);
    assert_int_equal(game.last[EGLCTX_EVENT_KEY_DOWN].key, EGLCTX_KEY_DOWN);
}

/* ---- A render thread ---- */

static atomic_bool keeps_rendering;
static atomic_uint frames_rendered;

/* Slowly, so that the window's next size overtakes each frame. Each has a colour of its own. */
static void *render(void *unused) {
    (void)unused;
    eglctx_result result = eglctx_make_current(game.context, game.window);
    while (!result && keeps_rendering) {
        fill(0x0080c0ff | (frames_rendered % 256) << 24);
        usleep(40000);
        result = eglctx_swap(game.window);
        frames_rendered++;
    }
    (void)eglctx_release_current();
    return result ? NULL : &game;
}

TEST(a_render_thread_shows_frames_during_a_resize) {
    skip_unless(getenv("TEST_SCREENSHOT"), "this bed has no screenshots");
    pthread_t thread;
    void *worked = NULL;
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .resizable = true));
    struct box box = find_color(game.color);
    grab_corner(&game);
    assert_ok(eglctx_release_current());
    game.is_drawn_elsewhere = true;
    keeps_rendering = true;
    assert_int_equal(pthread_create(&thread, NULL, render, NULL), 0);
    /* It goes on for as long as the test does, and photographs one pixel meanwhile. */
    assert_true(shell(
        "cd $TEST_SCRATCH; : >pixels; touch dragging; "
        "(while [ -e dragging ]; do for step in 2 -2; do $TEST_USER $(for i in $(seq 20); "
        "do echo mousemove_relative -- $step 0 sleep 0.01; done); done; done; touch dragged) & "
        "(while [ -e dragging ]; do eval \"$TEST_SCREENSHOT\" | tail -c +%d | od -An -tx1 -N3 | "
        "grep '80 c0' >>pixels; done) 2>/dev/null &",
        16 + 3 * ((box.y + 50) * SCREEN_WIDTH + box.x + 50)));
    int64_t deadline = now_ms() + 20000;
    bool has_enough = false;
    while (!has_enough && now_ms() < deadline) {
        play_for(&game, 500);
        has_enough = shell("test $(sort -u $TEST_SCRATCH/pixels | wc -l) -ge 10") &&
                     game.seen[EGLCTX_EVENT_RESIZE] > 10;
    }
    assert_true(shell("rm $TEST_SCRATCH/dragging"));
    await_shell(NULL, "rm $TEST_SCRATCH/dragged 2>/dev/null");
    keeps_rendering = false;
    pthread_join(thread, &worked);
    release_corner(&game);
    assert_non_null(worked);
    assert_true(has_enough);
}

/* ---- Mouse look ---- */

static void set_cursor(eglctx_cursor cursor) {
    assert_ok(eglctx_surface_set_cursor(game.window, cursor));
}

/* The system takes its time to lock, so the mouse twitches until that is seen. */
static void await_lock(void) {
    for (int tries = 0; forget_events(&game), !game.seen[EGLCTX_EVENT_MOTION]; tries++) {
        assert_true(tries < 100);
        play_for(&game, 150);
        user("mousemove_relative 1 0");
        play_for(&game, 100);
        bool has_moved = game.seen[EGLCTX_EVENT_MOTION];
        user("mousemove_relative -- -1 0");
        play_for(&game, 100);
        if (has_moved)
            break;
    }
    forget_events(&game);
}

static void open_locked_game(void) {
    skip_unless(has_relative_motion(), "this nested compositor has no relative motion");
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .resizable = true));
    point_at(&game, 50, 40);
    user("click 1"); /* weston locks only after one */
    play_until(&game, game.seen[EGLCTX_EVENT_BUTTON_UP]);
    set_cursor(EGLCTX_CURSOR_LOCKED);
    await_lock();
}

static void expect_motion(int dx, int dy) {
    play_until(&game, game.moved_x == (float)dx && game.moved_y == (float)dy);
    play_for(&game, 150);
    assert_true(game.moved_x == (float)dx && game.moved_y == (float)dy);
    assert_true(game.last[EGLCTX_EVENT_MOTION].x == 50 && game.last[EGLCTX_EVENT_MOTION].y == 40);
    forget_events(&game);
}

TEST(a_lock_gives_the_mouses_own_movement_at_any_speed) {
    open_locked_game();
    user("mousemove_relative 7 3 click 1 mousemove_relative -- -2 9 click 3");
    expect_motion(5, 12);
    skip_unless(mouse_is_endless(), "this nested mouse stops at the edge of its screen");
    user("$(for i in $(seq 20); do echo mousemove_relative -- 90 -40; done)"); /* in one frame */
    expect_motion(1800, -800);
    set_cursor(EGLCTX_CURSOR_SHOWN);
    play_for(&game, 300);
    forget_events(&game);
    user("mousemove_relative 3 0");
    play_until(&game, game.seen[EGLCTX_EVENT_MOTION]);
    assert_true(game.moved_x >= 0 && game.moved_x <= 3 && game.moved_y == 0); /* no jump */
}

TEST(a_lock_makes_up_no_movement_when_the_window_changes) {
    open_locked_game();
    set_fullscreen(true);
    expect(.fullscreen = true);
    expect_motion(0, 0);
    await_lock();
    user("mousemove_relative 9 4");
    expect_motion(9, 4);
    set_fullscreen(false);
    set_size(400, 300);
    expect(.width = 400, .height = 300);
    expect_motion(0, 0);
    await_lock();
    user("mousemove_relative -- -9 -4");
    expect_motion(-9, -4);
}

TEST(a_lock_gives_nothing_without_the_focus_and_comes_back_with_it) {
    open_locked_game();
    open_game(&other, (eglctx_surface_desc)WINDOW(100, 60));
    play_until(&game, !game.focused);
    play_for(&game, 100);
    user("mousemove_relative 6 0 sleep 0.05 mousemove_relative -- -3 0");
    play_for(&game, 300);
    expect_motion(0, 0);
    drop(other.context);
    await_focus(&game);
    if (on("weston"))
        user("click 1");
    await_lock();
    user("mousemove_relative 5 5");
    expect_motion(5, 5);
}

TEST(a_lock_waits_for_the_end_of_a_drag) {
    skip_unless(has_relative_motion() && getenv("TEST_SCREENSHOT"),
                "it needs relative motion and screenshots");
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    point_at(&game, 50, 40);
    struct box before = find_color(game.color);
    user("mousemove %d %d sleep 0.1 mousedown 1", before.x + 100, before.y - 10); /* the title */
    play_for(&game, 200);
    set_cursor(EGLCTX_CURSOR_LOCKED);
    forget_events(&game);
    for (int step = 0; step < 5; step++) {
        user("mousemove_relative 10 0");
        play_for(&game, 50);
    }
    play_until(&game, find_color(game.color).x > before.x);
    assert_int_equal(find_color(game.color).y, before.y);
    assert_int_equal(game.seen[EGLCTX_EVENT_MOTION], 0);
    user("mouseup 1");
    skip_unless(mouse_is_endless(), "here a lock waits until the pointer is over the window again");
    await_lock();
    user("mousemove_relative 500 0 mousemove_relative 500 0");
    play_until(&game, game.moved_x == 1000);
}

/* A failed test must not leave the next one with keys held, or a thread. */
static int tidy_up(void **state) {
    user("mouseup 1 mouseup 3 keyup %d keyup %d keyup %d", KEY(LEFT_SUPER), KEY(W),
         KEY(RIGHT_CTRL));
    return clean_up(state);
}

#define RUN_GAME(name) cmocka_unit_test_teardown(name, tidy_up)

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        RUN_GAME(an_options_menu_may_set_size_and_mode_in_any_order),
        RUN_GAME(a_change_of_mode_may_overtake_the_frame_of_the_last_change),
        RUN_GAME(hiding_and_showing_at_once_keeps_picture_focus_and_mode),
        RUN_GAME(the_users_size_is_kept),
        RUN_GAME(a_window_that_the_user_maximised_comes_back_maximised),
        RUN_GAME(a_window_may_be_maximised_before_its_first_frame),
        RUN_GAME(fullscreen_stays_off_after_the_user_left_it),
        RUN_GAME(a_minimised_window_stays_so_until_it_is_shown),
        RUN_GAME(a_resize_event_carries_the_states),
        RUN_GAME(any_sequence_ends_in_the_state_last_asked_for),
        RUN_GAME(keys_follow_the_focus),
        RUN_GAME(a_render_thread_shows_frames_during_a_resize),
        RUN_GAME(a_lock_waits_for_the_end_of_a_drag),
        RUN_GAME(a_lock_gives_the_mouses_own_movement_at_any_speed),
        RUN_GAME(a_lock_makes_up_no_movement_when_the_window_changes),
        RUN_GAME(a_lock_gives_nothing_without_the_focus_and_comes_back_with_it),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
