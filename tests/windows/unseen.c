/* Windows that nobody sees: what the program is told, and when its thread rests. */
#include "screen.h"

#include <dlfcn.h>
#include <poll.h>

enum { MAIN_COLOR = 0x7f1020ff, PALETTE_COLOR = 0x108030ff, ROUNDS = 20 };

static eglctx_context *context;
static eglctx_surface *windows[3]; /* the main one, and two palettes */
static int rests;

/* A rest is counted, not timed. On X11 it is a sleep, and on Wayland a wait that runs out. */
int poll(struct pollfd *fds, nfds_t nfds, int timeout) {
    int (*next)(struct pollfd *, nfds_t, int);
    *(void **)&next = dlsym(RTLD_NEXT, "poll");
    int ready = next(fds, nfds, timeout);
    rests += ready == 0 && timeout > 0;
    return ready;
}

static bool is_unseen(int window) {
    return eglctx_surface_get_info(windows[window])->unseen;
}

static void draw_window(int window) {
    assert_ok(eglctx_make_current(context, windows[window]));
    draw_frame(windows[window], window ? PALETTE_COLOR : MAIN_COLOR);
}

static void draw_round(void) {
    drain_events(context);
    for (int window = 0; window < 3; window++)
        draw_window(window);
}

static void send_away(int window) {
    const char *title = window ? "palette" : "under test";
    if (on("sway"))
        assert_true(shell("swaymsg -q '[title=\"%s\"] move to workspace 2'", title));
    else
        xdotool("set_desktop_for_window %lu 1",
                (unsigned long)eglctx_surface_get_info(windows[window])->native_window);
    for (int64_t deadline = now_ms() + 20000; !is_unseen(window); draw_round())
        assert_true(now_ms() < deadline);
}

static void open_windows(int palette_interval) {
    if (on("openbox"))
        xdotool("set_num_desktops 2 set_desktop 0");
    else
        assert_true(shell("swaymsg -q workspace 1"));
    context = make((eglctx_desc){.surface = WINDOW(300, 200)});
    windows[0] = eglctx_get_surface(context);
    assert_false(is_unseen(0));
    assert_ok(eglctx_surface_set_swap_interval(windows[0], 0)); /* so that it never waits itself */
    for (int window = 1; window < 3; window++) {
        eglctx_surface_desc desc = {
            .kind = EGLCTX_SURFACE_WINDOW, .width = 60, .height = 40, .title = "palette"};
        assert_ok(eglctx_surface_create(context, &desc, &windows[window]));
        assert_ok(eglctx_surface_set_swap_interval(windows[window], palette_interval));
        show(context, windows[window], PALETTE_COLOR + 0x100 * (uint32_t)window);
    }
    send_away(1);
    send_away(2);
}

static int close_windows(void **state) {
    eglctx_surface_destroy(windows[1]);
    eglctx_surface_destroy(windows[2]);
    memset(windows, 0, sizeof windows);
    return clean_up(state);
}

TEST(unseen_windows_never_slow_a_seen_one) {
    for (int interval = 0; interval < 2; interval++) {
        open_windows(interval);
        show(context, windows[0], MAIN_COLOR);
        rests = 0;
        for (int round = 0; round < ROUNDS; round++)
            draw_round();
        assert_int_equal(rests, 0);
        assert_false(is_unseen(0));
        close_windows(NULL);
    }
}

/* The lower bound is no measure of speed: a slow machine can only help it. */
TEST(with_no_window_seen_the_thread_rests_once_a_round) {
    open_windows(1);
    send_away(0);
    for (int64_t until = now_ms() + 200; now_ms() < until;)
        draw_round();
    rests = 0;
    int64_t start = now_ms();
    for (int round = 0; round < ROUNDS; round++)
        draw_round();
    assert_true(now_ms() - start >= 20 * ROUNDS);
    assert_in_range(rests, 0, ROUNDS + ROUNDS / 2);
}

TEST(a_program_that_skips_its_drawing_is_told_when_to_go_on) {
    open_windows(1);
    drain_events(context);
    assert_true(shell(on("sway") ? "swaymsg -q workspace 2" : "xdotool set_desktop 1"));
    eglctx_event event;
    do
        event = await_event(context, EGLCTX_EVENT_RESIZE);
    while (event.surface == windows[0] || event.unseen);
    assert_false(eglctx_surface_get_info(event.surface)->unseen);
    assert_int_equal(event.width, 60);
}

#define RUN_WINDOWS(name) cmocka_unit_test_teardown(name, close_windows)

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN_WINDOWS(unseen_windows_never_slow_a_seen_one),
        RUN_WINDOWS(with_no_window_seen_the_thread_rests_once_a_round),
        RUN_WINDOWS(a_program_that_skips_its_drawing_is_told_when_to_go_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
