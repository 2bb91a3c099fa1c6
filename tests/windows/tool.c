/* What a tool needs of its window, against real clients. The Windows tests run these bodies too. */
#include "game.h"

#include <unistd.h>

static struct game game, other;

static bool on_x11(void) {
    return on("openbox") || on("xwayland"); /* Wine's clipboard is X11's too */
}

static void open_tool(void) {
    open_game(&game, (eglctx_surface_desc)WINDOW(400, 300, .resizable = true, .min_width = 320,
                                                 .min_height = 240));
}

/* ---- The clipboard ---- */

static const char *paste(struct game *into) {
    const char *text = NULL;
    assert_ok(eglctx_get_clipboard(into->context, &text));
    return text;
}

static const char *scratch_path(const char *name) {
    static char path[512];
    (void)snprintf(path, sizeof path, "%s/%s", getenv("TEST_SCRATCH"), name);
    return path;
}

static void write_file(const char *name, const char *text) {
    FILE *file = fopen(scratch_path(name), "wb");
    assert_non_null(file);
    assert_true(fputs(text, file) >= 0);
    assert_int_equal(fclose(file), 0);
}

/* Our frames go on meanwhile. On some compositors the command takes the focus for a moment. */
static void run_beside(const char *command) {
    assert_true(shell("cd $TEST_SCRATCH; rm -f ran; (%s; touch ran) >/dev/null 2>&1 &", command));
    play_until(&game, access(scratch_path("ran"), F_OK) == 0);
    await_focus(&game);
}

/* It only starts the owner, so wait until its text is pasted. The file "owner" has its process. */
static void copy_elsewhere_as(const char *type, const char *file) {
    assert_true(shell("cd $TEST_SCRATCH; %s -t '%s' <%s >/dev/null 2>&1 & echo $! >owner",
                      on_x11() ? "xclip -quiet -selection clipboard" : "wl-copy --foreground", type,
                      file));
}

static void copy_elsewhere(const char *file) {
    copy_elsewhere_as(on_x11() ? "UTF8_STRING" : "text/plain;charset=utf-8", file);
}

static bool is_pasted_elsewhere(void) {
    run_beside(on_x11() ? "xclip -out -selection clipboard >got" : "wl-paste --no-newline >got");
    return shell("cd $TEST_SCRATCH; cmp wanted got");
}

static void expect_elsewhere(const char *text) {
    write_file("wanted", text);
    if (on("wine")) /* where another process tells X11 of a copy, in its own time */
        play_until(&game, is_pasted_elsewhere());
    else
        assert_true(is_pasted_elsewhere());
}

/* Another client's copy is in no order with our calls. */
static bool pastes(const char *wanted) {
    const char *text = NULL;
    return eglctx_get_clipboard(game.context, &text) == EGLCTX_OK && strcmp(text, wanted) == 0;
}

/* A compositor takes a copy only in answer to the user. */
static void copy(const char *text) {
    forget_events(&game);
    user("key %d", KEY(C));
    play_until(&game, game.seen[EGLCTX_EVENT_KEY_UP]);
    assert_ok(eglctx_set_clipboard(game.context, text));
}

TEST(our_own_text_comes_back_in_any_context) {
    open_tool();
    assert_string_equal(paste(&game), "");
    assert_ok(eglctx_set_clipboard(game.context, "first"));
    assert_ok(eglctx_set_clipboard(game.context, "Gr\xc3\xbc\xc3\x9f \xff!"));
    assert_ok(eglctx_set_clipboard(game.context, paste(&game)));
    open_game(&other, (eglctx_surface_desc)WINDOW(100, 60)); /* the first is not pumped now */
    assert_string_equal(paste(&other), "Gr\xc3\xbc\xc3\x9f \xef\xbf\xbd!");
    assert_ok(eglctx_set_clipboard(other.context, ""));
    assert_string_equal(paste(&other), "");
}

static char *long_text(size_t size) {
    static const char piece[] = "\xf0\x9f\x98\x80 \xe2\x82\xac";
    char *text = calloc(size + 32, 1);
    assert_non_null(text);
    for (size_t used = 0; used < size;)
        used += (size_t)snprintf(text + used, 32, "%s%u", piece, (unsigned)used);
    return text;
}

TEST(short_and_long_text_goes_both_ways_whole) {
    open_tool();
    for (size_t size = 10; size <= 10000000; size *= 1000) {
        char *text = long_text(size);
        copy(text);
        expect_elsewhere(text);
        text[4] = '-';
        write_file("text", text);
        copy_elsewhere("text");
        play_until(&game, pastes(text));
        free(text);
    }
}

TEST(another_programs_faults_cost_an_error_or_a_replacement) {
    const char *text = NULL;
    open_tool();
    write_file("text", "a\xc3(b");
    copy_elsewhere("text");
    play_until(&game, pastes("a\xef\xbf\xbd(b"));
    skip_unless(!on("wine"), "Wine stands between eglctx and an owner that stalls");
    assert_true(shell("kill -STOP $(cat $TEST_SCRATCH/owner)"));
    eglctx_result result = eglctx_get_clipboard(game.context, &text);
    assert_true(shell("kill -KILL $(cat $TEST_SCRATCH/owner)"));
    assert_fails(result, BUSY, "does not answer");
    assert_string_equal(text, "");

    /* A slow machine may find the owner too slow first. */
    assert_true(shell("truncate -s 65M $TEST_SCRATCH/text"));
    copy_elsewhere("text");
    play_until(&game, eglctx_get_clipboard(game.context, &text) == EGLCTX_ERROR_UNSUPPORTED);
    assert_contains(eglctx_error_message(), "64 MB");
}

TEST(a_reader_that_stalls_or_dies_stops_no_frame) {
    skip_unless(!on("wine"), "Wine stands between eglctx and the reader");
    char *text = long_text(10000000);
    open_tool();
    copy(text);
    run_beside(on_x11() ? "timeout -s KILL 0.03 xclip -out -selection clipboard"
                        : "wl-paste | sleep 1");
    expect_elsewhere(text);
    free(text);
    text = memset(calloc((64 << 20) + 2, 1), 'a', (64 << 20) + 1);
    assert_fails(eglctx_set_clipboard(game.context, text), INVALID, "64 MB");
    free(text);
}

TEST(only_text_is_pasted_and_by_its_type) {
    skip_unless(!on("wine"), "Wine converts the types itself");
    static const struct {
        const char *type, *bytes, *text;
    } copies[] = {{"STRING", "caf\xe9", "caf\xc3\xa9"},
                  {"text/plain", "th\xc3\xa9", "th\xc3\xa9"},
                  {"image/png", "\x89PNG", ""}};
    open_tool();
    /* wl-copy offers any text under all the types of text at once. */
    for (size_t i = on_x11() ? 0 : 1; i < COUNT(copies); i++) {
        write_file("text", copies[i].bytes);
        copy_elsewhere_as(copies[i].type, "text");
        play_until(&game, pastes(copies[i].text));
    }
    copy("caf\xc3\xa9 \xe2\x82\xac");
    write_file("wanted", "caf\xe9 ?");
    run_beside(on_x11() ? "xclip -out -selection clipboard -t STRING >got"
                        : "wl-paste --no-newline --type STRING >got");
    assert_true(shell("cd $TEST_SCRATCH; cmp wanted got"));
}

TEST(text_outlives_a_program_that_copies_and_quits) {
    skip_unless(on("mutter") || on("weston") || on("xwayland"),
                "this desktop has no clipboard manager");
    open_tool();
    copy("#ff00ff");
    drop(game.context);
    open_tool();
    expect_elsewhere("#ff00ff");
}

/* ---- Dropped files ---- */

/* A desktop looks for a drag's target only when the pointer moves. */
static bool source_reports(const char *file, int x, int y) {
    user("mousemove %d %d mousemove %d %d", x + 1, y, x, y);
    play_for(&game, 50);
    return access(scratch_path(file), F_OK) == 0;
}

static void drag_from_gtk(const char *arguments) {
    enum { SOURCE_COLOR = 0x2030c0ff };
    struct box target = find_color(game.color);
    assert_true(shell("cd $TEST_SCRATCH; rm -f drag-*; "
                      "(/usr/bin/python3 %s/drag-source.py %s; touch drag-ended) >/dev/null 2>&1 &",
                      TEST_SOURCE_FOLDER, arguments));
    play_until(&game, find_color(SOURCE_COLOR).width == 100);
    play_for(&game, 300);
    struct box source = find_color(SOURCE_COLOR);
    user("mousemove %d %d sleep 0.1 mousedown 1", source.x + 50, source.y + 30);
    play_until(&game, source_reports("drag-began", source.x + 30, source.y + 30));
    play_until(&game, source_reports("drag-accepted", target.x + 20, target.y + 30));
    user("mouseup 1");
}

TEST(each_dropped_file_has_its_decoded_path) {
    skip_unless(getenv("TEST_SCREENSHOT") && !on("wine"),
                "a drag needs screenshots, and a source on the same system");
    open_tool();
    drag_from_gtk("stall");
    /* KWin covers the source at the drop, so its window tells nothing of when the stall ends. */
    play_until(&game, access(scratch_path("drag-ended"), F_OK) == 0);
    play_until(&game, find_color(0x2030c0ff).pixels == 0);
    assert_int_equal(game.seen[EGLCTX_EVENT_DROP], 0);

    drag_from_gtk("file:///a%20b/100%25.txt https://example.org/x file://host/Gr%C3%BC%DF $(seq "
                  "-f file:///%g 600)");
    eglctx_event event = await_event(game.context, EGLCTX_EVENT_DROP);
    assert_string_equal(event.path, "/a b/100%.txt");
    assert_true(event.surface == game.window && event.y == 30);
    assert_true(event.x == 20 || event.x == 21); /* GTK may pass over one of the two motions */
    assert_string_equal(await_event(game.context, EGLCTX_EVENT_DROP).path, "/Gr\xc3\xbc\xdf");
    for (long file = 1; file <= 599; file++) /* the last is left, for the context to free */
        assert_int_equal(strtol(await_event(game.context, EGLCTX_EVENT_DROP).path + 1, NULL, 10),
                         file);
}

/* ---- The pointer and the keyboard ---- */

TEST(the_pointer_comes_and_goes_but_not_at_a_click) {
    open_tool();
    point_at(&game, 50, 40);
    user("click 1 click 3");
    play_until(&game, game.seen[EGLCTX_EVENT_BUTTON_UP] == 2);
    user("mousedown 1");
    play_until(&game, game.seen[EGLCTX_EVENT_BUTTON_DOWN] == 3);
    user("mousemove 790 590");
    play_for(&game, 300);
    assert_int_equal(game.seen[EGLCTX_EVENT_POINTER_LEAVE], 0);
    user("mouseup 1 sleep 0.05 mousemove 791 591");
    play_until(&game, game.seen[EGLCTX_EVENT_POINTER_LEAVE] == 1);
    assert_int_equal(game.seen[EGLCTX_EVENT_POINTER_ENTER], 0);
    user("mousemove 400 300");
    play_until(&game, game.seen[EGLCTX_EVENT_POINTER_ENTER] == 1);
}

/* A number for what covers the window around the pointer. */
static long cursor_picture(struct box window) {
    char line[64] = "";
    assert_true(shell(
        "eval \"$TEST_SCREENSHOT\" | convert - -crop 80x80+%d+%d rgb:- | cksum >$TEST_SCRATCH/sum",
        window.x + 60, window.y + 60));
    FILE *file = fopen(scratch_path("sum"), "rb");
    assert_non_null(file);
    assert_non_null(fgets(line, sizeof line, file));
    (void)fclose(file);
    return (long)(strtoull(line, NULL, 10) >> 1);
}

static bool is_new_picture(struct box window, long *pictures, int count) {
    pictures[count] = cursor_picture(window);
    for (int i = 0; i < count; i++)
        if (pictures[i] == pictures[count])
            return false;
    return true;
}

static void set_cursor(eglctx_cursor cursor) {
    assert_ok(eglctx_surface_set_cursor(game.window, cursor));
    play_for(&game, 50);
}

TEST(each_cursor_has_a_picture_of_its_own) {
    skip_unless(getenv("TEST_SCREENSHOT"), "this bed has no screenshots");
    long pictures[12];
    int count = 0;
    open_tool();
    point_at(&game, 100, 100);
    struct box window = find_color(game.color);
    if (on("debian13") && on("kwin")) {
        left_out("nested, KWin 6 goes on showing the last cursor when it is given none");
    } else {
        set_cursor(EGLCTX_CURSOR_HIDDEN);
        play_until(&game, find_color(game.color).pixels == 400 * 300);
        pictures[0] = cursor_picture(window);
        count++;
    }
    for (int shape = EGLCTX_CURSOR_SHOWN; shape <= EGLCTX_CURSOR_RESIZE_NESW; shape++) {
        if (shape == EGLCTX_CURSOR_LOCKED || shape == EGLCTX_CURSOR_HIDDEN)
            continue;
        set_cursor((eglctx_cursor)shape);
        play_until(&game, is_new_picture(window, pictures, count));
        count++;
    }
    assert_fails(eglctx_surface_set_cursor(game.window, (eglctx_cursor)12), INVALID, "cursor");
}

TEST(the_pointer_can_be_warped_except_on_wayland) {
    open_tool();
    assert_fails(eglctx_surface_warp_pointer(game.window, 401, 5), INVALID, "inside");
    if (!on_x11()) {
        assert_fails(eglctx_surface_warp_pointer(game.window, 5, 5), UNSUPPORTED, "wayland");
        return;
    }
    skip_unless(!on("xwayland"), "Xwayland only pretends to warp");
    point_at(&game, 50, 40);
    assert_ok(eglctx_surface_warp_pointer(game.window, 200, 100));
    play_for(&game, 200);
    user("mousemove_relative 3 0");
    play_until(&game, game.last[EGLCTX_EVENT_MOTION].x == 203);
    assert_true(game.last[EGLCTX_EVENT_MOTION].y == 100 && game.moved_x == 3 && game.moved_y == 0);
}

TEST(a_key_has_the_character_of_the_layout) {
    open_tool();
    assert_int_equal(eglctx_key_character(game.context, EGLCTX_KEY_Y), 'y');
    assert_int_equal(eglctx_key_character(game.context, EGLCTX_KEY_SEMICOLON), ';');
    assert_int_equal(eglctx_key_character(game.context, EGLCTX_KEY_ENTER), 0);
    assert_int_equal(eglctx_key_character(game.context, EGLCTX_KEY_F1), 0);
    if (on("nestedsway"))
        assert_true(shell("swaymsg -q 'input * xkb_layout de'"));
    else if ((on("openbox") && !on("wine")) || on("weston"))
        assert_true(shell("setxkbmap -display $TEST_XDISPLAY de"));
    else
        skip_unless(false, "this bed cannot change its layout");
    play_until(&game, eglctx_key_character(game.context, EGLCTX_KEY_Y) == 'z');
    assert_int_equal(eglctx_key_character(game.context, EGLCTX_KEY_SEMICOLON), 0xf6);
    assert_int_equal(eglctx_key_character(game.context, EGLCTX_KEY_EQUAL), 0); /* a dead key */
}

/* ---- States ---- */

static void set_state(eglctx_window_state state) {
    assert_ok(eglctx_surface_set_state(game.window, state));
}

TEST(a_window_can_be_maximised_minimised_and_restored) {
    skip_unless(!on("nestedsway"), "sway neither maximises nor minimises");
    open_tool();
    set_state(EGLCTX_WINDOW_MAXIMIZED);
    play_until(&game, game.info->maximized && game.info->width > 780);
    set_state(EGLCTX_WINDOW_MINIMIZED);
    play_until(&game, !game.focused && game.info->minimized == on_x11());
    assert_ok(eglctx_surface_set_visible(game.window, true));
    play_until(&game, game.focused && !game.info->minimized && game.info->maximized);
    set_state(EGLCTX_WINDOW_MINIMIZED);
    if (on("wine")) /* which takes the window manager's late answer for the user's doing */
        play_for(&game, 1000);
    set_state(EGLCTX_WINDOW_NORMAL);
    play_for(&game, 500);
    play_until(&game, !game.info->minimized && !game.info->maximized && game.info->width == 400);
    await_picture(&game);

    open_game(&other, (eglctx_surface_desc)WINDOW(100, 60, .hidden = true));
    assert_fails(eglctx_surface_set_state(other.window, EGLCTX_WINDOW_MAXIMIZED), INVALID,
                 "resizable");
    assert_fails(eglctx_surface_set_state(other.window, (eglctx_window_state)3), INVALID, "state");
}

TEST(nothing_makes_a_window_smaller_than_its_minimum) {
    open_tool();
    grab_corner(&game);
    for (int step = 0; step < 4; step++) {
        user("mousemove_relative -- -40 -30");
        play_for(&game, 50);
    }
    play_until(&game, game.info->width == 320 && game.info->height == 240);
    release_corner(&game);
    play_for(&game, 300);
    assert_ok(eglctx_surface_set_size(game.window, 100, 260));
    play_until(&game, game.info->width == 320 && game.info->height == 260);
}

TEST(the_screen_is_listed_and_an_unknown_output_still_opens) {
    const eglctx_output *outputs = NULL;
    assert_ok(eglctx_list_outputs(NULL, &outputs));
    assert_non_null(outputs);
    assert_true(*outputs->name && !outputs->next && outputs->scale == 1);
    assert_true(outputs->pixel_width == SCREEN_WIDTH && outputs->pixel_height == SCREEN_HEIGHT);
    for (int is_known = 0; is_known < 2; is_known++) {
        open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .fullscreen = true,
                                                     .output = is_known ? outputs->name : "DP-99"));
        play_until(&game, game.info->fullscreen && game.info->width == SCREEN_WIDTH);
        drop(game.context);
    }
    eglctx_free_outputs(outputs);
}

/* The second window gets the first one's id, before mutter has heard that the first has gone. */
TEST(a_window_opens_fullscreen_under_a_manager_that_is_behind) {
    skip_unless(on("xwayland"), "only mutter is known to confuse the two windows");
    open_tool();
    assert_true(shell("kill -STOP $TEST_SERVER_PID; (sleep 0.4; kill -CONT $TEST_SERVER_PID) &"));
    drop(game.context);
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200, .fullscreen = true));
    play_until(&game, game.info->fullscreen && game.info->width == SCREEN_WIDTH);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        RUN(our_own_text_comes_back_in_any_context),
        RUN(short_and_long_text_goes_both_ways_whole),
        RUN(another_programs_faults_cost_an_error_or_a_replacement),
        RUN(a_reader_that_stalls_or_dies_stops_no_frame),
        RUN(only_text_is_pasted_and_by_its_type),
        RUN(text_outlives_a_program_that_copies_and_quits),
        RUN(each_dropped_file_has_its_decoded_path),
        RUN(the_pointer_comes_and_goes_but_not_at_a_click),
        RUN(each_cursor_has_a_picture_of_its_own),
        RUN(the_pointer_can_be_warped_except_on_wayland),
        RUN(a_window_can_be_maximised_minimised_and_restored),
        RUN(nothing_makes_a_window_smaller_than_its_minimum),
        RUN(the_screen_is_listed_and_an_unknown_output_still_opens),
        RUN(a_window_opens_fullscreen_under_a_manager_that_is_behind),
        RUN(a_key_has_the_character_of_the_layout),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
