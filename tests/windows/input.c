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
    if (on("wine"))
        skip(); /* Wine does not follow a change of X layout */
    open_window();
    xdotool("key 29 Return");
    assert_string_equal(read_line(), "y");
    assert_true(shell("setxkbmap -display $TEST_XDISPLAY de"));
    xdotool("key 29 47 21 26 Return"); /* Y, semicolon, then equal, the dead acute, and E */
    while (await_event(context, EGLCTX_EVENT_KEY_DOWN).key != EGLCTX_KEY_Y)
        continue;
    const char *line = read_line();
    assert_true(shell("setxkbmap -display $TEST_XDISPLAY us"));
    assert_string_equal(line, "z\xc3\xb6\xc3\xa9");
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
    if (on("xvfb"))
        skip(); /* a bare X server shows none */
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

TEST(a_flood_loses_no_key_up) {

    eglctx_surface *window = open_window();
    /* Swapping takes events from the server, and nothing takes them from the queue. */
    xdotool("keydown Shift_L keydown F5");
    for (int batch = 0; batch < 8; batch++) {
        xdotool("key --delay 0 --repeat 50 --repeat-delay 0 38 56");
        draw_frame(window, 0x108030ff);
    }
    xdotool("keyup F5 keyup Shift_L");
    draw_frame(window, 0x108030ff);
    int balance[EGLCTX_KEY_MAX + 1] = {0}, events = 0, downs = 0, held = 0;
    for (eglctx_event event; eglctx_poll_event(context, &event, held ? 20000 : 0); events++) {
        int change = (event.type == EGLCTX_EVENT_KEY_DOWN) - (event.type == EGLCTX_EVENT_KEY_UP);
        balance[event.key] += change;
        assert_in_range(balance[event.key], 0, 1);
        held += change;
        downs += change > 0;
    }
    assert_int_equal(held, 0);
    assert_in_range(events, 500, 1200); /* of 2,400 */
    assert_in_range(downs, 100, 400);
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

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(keys_come_with_their_modifiers),
        RUN(a_held_key_repeats),
        RUN(the_layout_changes_the_text_and_not_the_key),
        RUN(the_pointer_moves_clicks_and_scrolls),
        RUN(the_cursor_can_be_hidden),
        RUN(keys_are_released_when_the_focus_leaves),
        RUN(a_flood_loses_no_key_up),
        RUN(a_locked_pointer_gives_relative_motion),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
