#include "game.h"

#include <signal.h>
#include <unistd.h>
#ifdef _WIN32
#include <windows.h>
#endif

#define PATIENCE_MS 20000

void open_game(struct game *game, eglctx_surface_desc surface) {
    static uint32_t games;
    (void)signal(SIGSEGV, SIG_DFL); /* cmocka would go on with locks held, and hang */
    *game = (struct game){.context = make((eglctx_desc){.surface = surface})};
    game->window = eglctx_get_surface(game->context);
    game->info = eglctx_surface_get_info(game->window);
    game->color = 0x7f1020ff + (games++ % 64 << 8);
    if (surface.hidden)
        return;
    await_focus(game);
    await_picture(game);
}

static void check_key_event(struct game *game, const eglctx_event *event) {
    assert_in_range(event->key, 1, EGLCTX_KEY_MAX);
    assert_true(game->focused);
    assert_int_equal(game->is_down[event->key], event->type != EGLCTX_EVENT_KEY_DOWN);
    game->is_down[event->key] = event->type != EGLCTX_EVENT_KEY_UP;
}

static void take_event(struct game *game, const eglctx_event *event) {
    game->seen[event->type]++;
    game->last[event->type] = *event;
    switch (event->type) {
    case EGLCTX_EVENT_FOCUS_IN:
    case EGLCTX_EVENT_FOCUS_OUT:
        assert_int_equal(game->focused, event->type == EGLCTX_EVENT_FOCUS_OUT);
        assert_null(memchr(game->is_down, true, sizeof game->is_down));
        game->focused = !game->focused;
        break;
    case EGLCTX_EVENT_KEY_DOWN:
    case EGLCTX_EVENT_KEY_REPEAT:
    case EGLCTX_EVENT_KEY_UP:
        check_key_event(game, event);
        break;
    case EGLCTX_EVENT_MOTION:
        game->moved_x += event->dx;
        game->moved_y += event->dy;
        break;
    default:
        break;
    }
}

void play_frame(struct game *game) {
    for (eglctx_event event; eglctx_poll_event(game->context, &event, 0);)
        take_event(game, &event);
    if (!game->is_drawn_elsewhere) {
        assert_ok(eglctx_make_current(game->context, game->window));
        draw_frame(game->window, game->color);
    }
    usleep(5000); /* few of these servers have vsync */
}

void play_for(struct game *game, int milliseconds) {
    for (int64_t end = now_ms() + milliseconds; now_ms() < end;)
        play_frame(game);
}

void forget_events(struct game *game) {
    memset(game->seen, 0, sizeof game->seen);
    game->moved_x = 0;
    game->moved_y = 0;
}

void check_patience(const struct game *game, int64_t started, const char *condition,
                    const char *file, int line) {
    if (now_ms() - started < PATIENCE_MS)
        return;
    print_error(
        "ERROR: never true: %s; it is %dx%d, fullscreen %d, focused %d, and has moved %g,%g\n",
        condition, game->info->width, game->info->height, game->info->fullscreen, game->focused,
        (double)game->moved_x, (double)game->moved_y);
    _fail(file, line);
}

/* Its edges may hang over the screen's. */
static bool shows_whole_window(const struct game *game) {
    struct box box = find_color(game->color);
    bool is_cut_across = box.x == 0 || box.x + box.width == SCREEN_WIDTH;
    bool is_cut_down = box.y == 0 || box.y + box.height == SCREEN_HEIGHT;
    return box.pixels > 0 && box.pixels >= box.width * box.height - 2500 && /* less a cursor */
           (box.width == game->info->width || (is_cut_across && box.width < game->info->width)) &&
           (box.height == game->info->height || (is_cut_down && box.height < game->info->height));
}

void await_picture(struct game *game) {
    static bool has_said_so;
    if (getenv("TEST_SCREENSHOT")) {
        play_until(game, shows_whole_window(game));
    } else if (!has_said_so) {
        left_out("this bed has no screenshots, so no picture is checked");
        has_said_so = true;
    }
}

/* Wine tells a window of the focus before the X server has moved it, and so before keys reach it.
 */
static bool has_the_servers_focus(const struct game *game) {
#ifdef _WIN32
    HWND handle = (HWND)game->info->native_window; /* NOLINT(performance-no-int-to-ptr) */
    unsigned long x_window = HandleToULong(GetPropA(handle, "__wine_x11_whole_window"));
    return shell("xdotool getwindowfocus -f | grep -qx %lu", x_window);
#else
    return game->focused;
#endif
}

void await_focus(struct game *game) {
    play_until(game, game->focused && has_the_servers_focus(game));
}

void press_shortcut(struct game *game, int key) {
    await_focus(game);
    user("keydown %d keydown %d key %d keyup %d keyup %d", KEY(LEFT_SUPER), KEY(LEFT_SHIFT), key,
         KEY(LEFT_SHIFT), KEY(LEFT_SUPER));
}

/* With no screenshot, the pointer looks for the window. */
static struct box find_window(struct game *game) {
    if (getenv("TEST_SCREENSHOT")) {
        await_picture(game);
        return find_color(game->color);
    }
    for (int place = 0; place < 1000; place++) {
        int x = (SCREEN_WIDTH / 2 + place * 131) % SCREEN_WIDTH;
        int y = (SCREEN_HEIGHT / 2 + place * 71) % SCREEN_HEIGHT;
        user("mousemove %d %d", x, y);
        play_for(game, 50);
        forget_events(game);
        user("mousemove_relative 1 0");
        play_for(game, 50);
        const eglctx_event *motion = &game->last[EGLCTX_EVENT_MOTION];
        if (game->seen[EGLCTX_EVENT_MOTION] && game->moved_x == 1 && game->moved_y == 0)
            return (struct box){.x = x + 1 - (int)motion->x, .y = y - (int)motion->y};
    }
    fail_msg("the pointer never met the window");
    return (struct box){0};
}

void point_at(struct game *game, int x, int y) {
    const eglctx_event *motion = &game->last[EGLCTX_EVENT_MOTION];
    if (on("weston")) /* its pointer falls out of step with the X server's during a lock */
        user("mousemove 0 0 mousemove 799 599 mousemove 0 0");
    struct box box = find_window(game);
    user("mousemove %d %d sleep 0.02 mousemove_relative 1 0", box.x + x - 1, box.y + y);
    play_until(game, motion->x == (float)x && motion->y == (float)y);
    forget_events(game);
}

void grab_corner(struct game *game) {
    struct box box = find_window(game);
    user("mousemove %d %d sleep 0.05 keydown %d sleep 0.05 mousedown 3 sleep 0.05",
         box.x + game->info->width * 4 / 5, box.y + game->info->height * 4 / 5, KEY(LEFT_SUPER));
    play_frame(game);
}

void release_corner(struct game *game) {
    user("mouseup 3 keyup %d", KEY(LEFT_SUPER));
    play_frame(game);
}
