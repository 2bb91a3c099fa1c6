/* A window with a game's loop, which keeps count of what it is told; and a user in front of it. */
#ifndef TESTS_GAME_H
#define TESTS_GAME_H

#include "screen.h"

enum { SCREEN_WIDTH = 800, SCREEN_HEIGHT = 600 };

struct game {
    eglctx_context *context;
    eglctx_surface *window;
    const eglctx_surface_info *info;
    uint32_t color;
    bool is_drawn_elsewhere; /* by a render thread */

    bool focused;
    bool is_down[EGLCTX_KEY_MAX + 1];
    int seen[32];          /* by type */
    eglctx_event last[32]; /* likewise */
    float moved_x, moved_y;
};

/* Returns when it has the focus, unless it is hidden. */
void open_game(struct game *game, eglctx_surface_desc surface);

/* Takes all events, and fails if they break the contract. Then it draws a frame. */
void play_frame(struct game *game);
/* Only to see that something does not happen, or to be slow on purpose. Else use play_until. */
void play_for(struct game *game, int milliseconds);
void forget_events(struct game *game);

/* The time limit is only so that a failure ends. */
#define play_until(game, condition)                                                                \
    for (int64_t started = now_ms(); play_frame(game), !(condition);)                              \
    check_patience(game, started, #condition, __FILE__, __LINE__)
void check_patience(const struct game *game, int64_t started, const char *condition,
                    const char *file, int line);

/* Waits until keys that are typed reach the window. */
void await_focus(struct game *game);

/* Waits until the server shows the whole window, on the beds that give screenshots. */
void await_picture(struct game *game);

/* Commands as xdotool has them. A key is an X11 key code, which is KEY(W) for EGLCTX_KEY_W. */
#define user(...) assert_true(shell("$TEST_USER " __VA_ARGS__))
#define KEY(name) (EGLCTX_KEY_##name + 8)

/* Super+Shift and this key; tests/beds/desktops.sh has their meanings. */
void press_shortcut(struct game *game, int key);
/* Puts the pointer at this place in the window. */
void point_at(struct game *game, int x, int y);
/* Holds the bottom right corner, or lets it go. */
void grab_corner(struct game *game);
void release_corner(struct game *game);

#endif
