/* Real keys and clicks, sent through the X server. The Windows tests run these bodies too. */
#include "screen.h"

static eglctx_context *context;
static struct box box;

/* With the focus, and the pointer at 50, 40. */
static eglctx_surface *open_window(void) {
    context = make((eglctx_desc){.surface = WINDOW(300, 200)});
    eglctx_surface *window = eglctx_get_surface(context);
    box = show(context, window, 0x7f1020ff);
    xdotool("mousemove %d %d", box.x + 49, box.y + 40);
    await_event(context, EGLCTX_EVENT_MOTION);
    xdotool("mousemove %d %d click 1", box.x + 50, box.y + 40);
    await_event(context, EGLCTX_EVENT_BUTTON_UP);
    return window;
}

/* All text up to the next Enter. */
static const char *read_line(void) {
    static char line[4096];
    size_t used = 0;
    for (eglctx_event event = {0};
         event.type != EGLCTX_EVENT_KEY_UP || event.key != EGLCTX_KEY_ENTER;) {
        assert_true(eglctx_poll_event(context, &event, 20000));
        used += (size_t)snprintf(line + used, sizeof line - used, "%s", event.text);
    }
    return line;
}

TEST(keys_come_with_their_modifiers) {
    eglctx_surface *window = open_window();
    xdotool("key ctrl+shift+Right");
    assert_int_equal(await_event(context, EGLCTX_EVENT_KEY_DOWN).key, EGLCTX_KEY_LEFT_CTRL);
    assert_int_equal(await_event(context, EGLCTX_EVENT_KEY_DOWN).key, EGLCTX_KEY_LEFT_SHIFT);
    eglctx_event event = await_event(context, EGLCTX_EVENT_KEY_DOWN);
    assert_int_equal(event.key, EGLCTX_KEY_RIGHT);
    assert_int_equal(event.modifiers, EGLCTX_MOD_CTRL | EGLCTX_MOD_SHIFT);
    assert_ptr_equal(event.surface, window);
    xdotool("key a shift+b ctrl+c Tab space Return");
    assert_string_equal(read_line(), "aB ");
}

TEST(a_held_key_repeats) {
    open_window();
    xdotool("keydown w");
    for (int i = 0; i < 3; i++) {
        eglctx_event event = await_event(context, EGLCTX_EVENT_KEY_REPEAT);
        assert_int_equal(event.key, EGLCTX_KEY_W);
    }
    assert_string_equal(await_event(context, EGLCTX_EVENT_TEXT).text, "w");
    xdotool("keyup w");
    assert_int_equal(await_event(context, EGLCTX_EVENT_KEY_UP).key, EGLCTX_KEY_W);
}

TEST(the_layout_changes_the_text_and_not_the_key) {
    skip_unless(!on("wine"), "Wine does not follow a change of the X layout");
    open_window();
    xdotool("key 29 Return");
    assert_string_equal(read_line(), "y");
    assert_true(shell("setxkbmap -display $TEST_XDISPLAY de"));
    xdotool("key 29 47 21 26 Return"); /* Y, semicolon, then equal, the dead acute, and E */
    while (await_event(context, EGLCTX_EVENT_KEY_DOWN).key != EGLCTX_KEY_Y)
        continue;
    const char *line = read_line();
    assert_true(shell("setxkbmap -display $TEST_XDISPLAY us"));
    assert_string_equal(line, on("noxkbcommon") ? "z\xc3\xb6"
                                                  "e"
                                                : "z\xc3\xb6\xc3\xa9");
}

TEST(locks_and_alt_gr_choose_the_character) {
    skip_unless(!on("wine"), "Wine does not follow a change of the X layout");
    assert_true(shell("setxkbmap -display $TEST_XDISPLAY de"));
    open_window();
    /* Caps Lock with O umlaut and 1; Num Lock with the keypad's 7; AltGr with Q. */
    xdotool("key 66 47 10 66 77 79 77 keydown 108 key 24 keyup 108 key Return");
    const char *line = read_line();
    assert_true(shell("setxkbmap -display $TEST_XDISPLAY us"));
    assert_string_equal(line, "\xc3\x96"
                              "17@");
}

static void keep_line(void *lines, const char *line) {
    size_t used = strlen(lines);
    (void)snprintf((char *)lines + used, 4096 - used, "%s\n", line);
}

TEST(the_log_names_each_missing_library) {
    char lines[4096] = "";
    make((eglctx_desc){.surface = WINDOW(100, 60), .log = keep_line, .log_user = lines});
    assert_int_equal(strstr(lines, "without libxkbcommon.so.0") != NULL, on("noxkbcommon"));
    assert_int_equal(strstr(lines, "without libxkbcommon-x11.so.0") != NULL,
                     on("noxkbcommon") || on("noxkbx11"));
}

TEST(the_pointer_moves_clicks_and_scrolls) {
    open_window();
    xdotool("mousemove %d %d", box.x + 70, box.y + 35);
    eglctx_event event = await_event(context, EGLCTX_EVENT_MOTION);
    assert_true(event.x == 70 && event.y == 35 && event.dx == 20 && event.dy == -5);
    xdotool("click 3 click 2 click 4 click 7");
    event = await_event(context, EGLCTX_EVENT_BUTTON_DOWN);
    assert_true(event.button == EGLCTX_BUTTON_RIGHT && event.x == 70 && event.y == 35);
    assert_int_equal(await_event(context, EGLCTX_EVENT_BUTTON_UP).button, EGLCTX_BUTTON_RIGHT);
    assert_int_equal(await_event(context, EGLCTX_EVENT_BUTTON_UP).button, EGLCTX_BUTTON_MIDDLE);
    event = await_event(context, EGLCTX_EVENT_WHEEL);
    assert_true(event.dx == 0 && event.dy == 1);
    event = await_event(context, EGLCTX_EVENT_WHEEL);
    assert_true(event.dx == 1 && event.dy == 0);
}

TEST(the_cursor_can_be_hidden) {
    skip_unless(!on("xvfb"), "a bare X server shows no cursor");
    eglctx_surface *window = open_window();
    for (int hidden = 0, tries = 0; hidden < 2; hidden++) {
        assert_ok(eglctx_surface_set_cursor(window, (eglctx_cursor)hidden));
        while ((show(context, window, 0x108030ff).pixels == 300 * 200) != hidden)
            assert_true(tries++ < 50);
    }
}

TEST(keys_are_released_when_the_focus_leaves) {
    open_window();
    xdotool("keydown q");
    await_event(context, EGLCTX_EVENT_KEY_DOWN);
    eglctx_context *thief = make((eglctx_desc){.surface = WINDOW(100, 60)});
    show(thief, eglctx_get_surface(thief), 0x108030ff);
    assert_int_equal(await_event(context, EGLCTX_EVENT_KEY_UP).key, EGLCTX_KEY_Q);
    await_event(context, EGLCTX_EVENT_FOCUS_OUT);
    xdotool("keyup q");
}

/* Swapping takes events from the server, and nothing takes them from the queue. */
TEST(no_text_is_lost_while_the_program_only_swaps) {
    eglctx_surface *window = open_window();
    for (int batch = 0; batch < 20; batch++) {
        xdotool("key --delay 0 --repeat 20 --repeat-delay 0 38 56");
        draw_frame(window, 0x108030ff);
    }
    xdotool("key Return");
    const char *line = read_line();
    assert_int_equal(strlen(line), 800);
    for (int i = 0; i < 800; i++)
        assert_int_equal(line[i], "ab"[i % 2]);
}

/* Returns how many events of a type come before the next Enter. */
static int count_before_enter(eglctx_event_type type) {
    int count = 0;
    xdotool("key Return");
    for (eglctx_event event = {0}; event.key != EGLCTX_KEY_ENTER;) {
        count += event.type == type;
        assert_true(eglctx_poll_event(context, &event, 20000));
    }
    await_event(context, EGLCTX_EVENT_KEY_UP);
    return count;
}

TEST(a_first_key_that_is_held_through_a_slow_frame_is_one_press) {
    open_window();
    xdotool("keydown w sleep 1 keyup w");
    assert_int_equal(count_before_enter(EGLCTX_EVENT_KEY_DOWN), 1);
}

/* The release lies behind more events than one read of the socket gives. */
TEST(a_key_that_is_released_during_a_slow_frame_does_not_repeat) {
    skip_unless(on("weston"), "here the system makes the repeats");
    open_window();
    xdotool("keydown w");
    await_event(context, EGLCTX_EVENT_TEXT);
    xdotool(
        "$(for i in $(seq 60); do echo mousemove_relative 1 0 mousemove_relative -- -1 0; done) "
        "keyup w sleep 1");
    assert_int_equal(count_before_enter(EGLCTX_EVENT_KEY_REPEAT), 0);
}

/* Last, because nested weston's pointer no longer matches the X server's afterwards. */
TEST(a_locked_pointer_gives_relative_motion) {
    eglctx_surface *window = open_window();
    assert_ok(eglctx_surface_set_cursor(window, EGLCTX_CURSOR_LOCKED));
    show(context, window, 0x108030ff);
    /* Further than the window is wide. Nested weston's own X window ends the range there. */
    int steps = on("weston") ? 5 : 20;
    for (int step = 0; step < steps; step++) {
        xdotool("mousemove_relative -- %d 0", on("weston") && box.x > 400 ? -30 : 30);
        eglctx_event event = await_event(context, EGLCTX_EVENT_MOTION);
        assert_true((event.dx == 30 || event.dx == -30) && event.dy == 0);
        assert_true(event.x == 50 && event.y == 40);
    }
    assert_fails(eglctx_surface_set_cursor(window, (eglctx_cursor)-1), INVALID, "cursor");
    assert_ok(eglctx_surface_set_cursor(window, EGLCTX_CURSOR_SHOWN));
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        RUN(keys_come_with_their_modifiers),
        RUN(a_held_key_repeats),
        RUN(the_layout_changes_the_text_and_not_the_key),
        RUN(locks_and_alt_gr_choose_the_character),
        RUN(the_log_names_each_missing_library),
        RUN(the_pointer_moves_clicks_and_scrolls),
        RUN(the_cursor_can_be_hidden),
        RUN(keys_are_released_when_the_focus_leaves),
        RUN(no_text_is_lost_while_the_program_only_swaps),
        RUN(a_first_key_that_is_held_through_a_slow_frame_is_one_press),
        RUN(a_key_that_is_released_during_a_slow_frame_does_not_repeat),
        RUN(a_locked_pointer_gives_relative_motion),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
