/* A small game. Mouse, arrows or A and D move the bat; a click or Space serves; F toggles
 * fullscreen; Escape quits. The field runs from 0 to 1 each way. */
#include <eglctx.h>
#include <math.h>
#include <stdio.h>
#include <sys/time.h>

#include "gl.h"

enum { COLUMNS = 10, ROWS = 6 };
static const float bat_width = 0.16F, bat_top = 0.08F, ball_size = 0.02F;
static const float brick_width = 1.0F / (float)COLUMNS, brick_height = 0.05F, wall_bottom = 0.6F;

struct game {
    bool broken[ROWS][COLUMNS], held[EGLCTX_KEY_MAX + 1], served, over;
    int score, lives;
    float bat, x, y, speed_x, speed_y;
};

static void restart(struct game *game) {
    *game = (struct game){.lives = 3, .bat = 0.5F};
}

static void serve(struct game *game) {
    if (game->served)
        return;
    game->served = true;
    game->speed_x = 0.25F;
    game->speed_y = 0.65F;
}

static void handle(struct game *game, eglctx_surface *window, const eglctx_event *event) {
    const eglctx_surface_info *size = eglctx_surface_get_info(window);
    bool pressed = event->type == EGLCTX_EVENT_KEY_DOWN;
    if (pressed || event->type == EGLCTX_EVENT_KEY_UP)
        game->held[event->key] = pressed;
    if (event->type == EGLCTX_EVENT_MOTION)
        game->bat = event->x / (float)size->width;
    if (event->type == EGLCTX_EVENT_BUTTON_DOWN || (pressed && event->key == EGLCTX_KEY_SPACE))
        serve(game);
    if (pressed && event->key == EGLCTX_KEY_F)
        (void)eglctx_surface_set_fullscreen(window, !size->fullscreen);
    if (event->type == EGLCTX_EVENT_CLOSE || (pressed && event->key == EGLCTX_KEY_ESCAPE))
        game->over = true;
}

static void bounce(struct game *game) {
    if (game->x < 0 || game->x > 1)
        game->speed_x = copysignf(game->speed_x, 0.5F - game->x);
    if (game->y > 1)
        game->speed_y = -fabsf(game->speed_y);
    if (game->y < bat_top && game->y > bat_top - 0.03F &&
        fabsf(game->x - game->bat) < bat_width / 2) {
        game->speed_x = 7 * (game->x - game->bat);
        game->speed_y = fabsf(game->speed_y);
    }
    int row = (int)floorf((game->y - wall_bottom) / brick_height);
    int column = (int)floorf(game->x / brick_width);
    if (row >= 0 && row < ROWS && column >= 0 && column < COLUMNS && !game->broken[row][column]) {
        game->broken[row][column] = true;
        game->speed_y = -game->speed_y;
        game->score++;
    }
}

static void advance(struct game *game, float seconds) {
    int direction = (game->held[EGLCTX_KEY_RIGHT] || game->held[EGLCTX_KEY_D]) -
                    (game->held[EGLCTX_KEY_LEFT] || game->held[EGLCTX_KEY_A]);
    game->bat += (float)direction * seconds;
    game->bat = fminf(fmaxf(game->bat, bat_width / 2), 1 - bat_width / 2);
    if (!game->served) {
        game->x = game->bat;
        game->y = bat_top + ball_size;
        return;
    }
    game->x += game->speed_x * seconds;
    game->y += game->speed_y * seconds;
    bounce(game);
    if (game->y < 0) {
        game->served = false;
        game->lives--;
    }
    if (!game->lives || game->score == ROWS * COLUMNS)
        restart(game);
}

struct painter {
    struct gl gl;
    int box, color;
};

static void paint(const struct painter *painter, float x, float y, float width, float height,
                  unsigned rgb) {
    painter->gl.Uniform4f(painter->box, x, y, width, height);
    painter->gl.Uniform4f(painter->color, (float)(rgb >> 16) / 255, (float)(rgb >> 8 & 255) / 255,
                          (float)(rgb & 255) / 255, 1);
    painter->gl.DrawArrays(GL_TRIANGLE_FAN, 0, 4);
}

static void draw(const struct painter *painter, const struct game *game) {
    static const unsigned colors[ROWS] = {0x9b5de5, 0x3a86ff, 0x06d6a0,
                                          0xffd166, 0xf78c3b, 0xef476f};
    paint(painter, 0, 0, 1, 1, 0x101226);
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < COLUMNS; column++)
            if (!game->broken[row][column])
                paint(painter, (float)column * brick_width + 0.004F,
                      wall_bottom + (float)row * brick_height, brick_width - 0.008F,
                      brick_height - 0.01F, colors[row]);
    for (int life = 0; life < game->lives; life++)
        paint(painter, 0.02F + 0.03F * (float)life, 0.95F, 0.018F, 0.024F, 0xef476f);
    paint(painter, game->bat - bat_width / 2, bat_top - 0.03F, bat_width, 0.03F, 0xffffff);
    paint(painter, game->x - 0.375F * ball_size, game->y - ball_size / 2, 0.75F * ball_size,
          ball_size, 0xffffff);
}

static double seconds_now(void) {
    struct timeval now;
    gettimeofday(&now, NULL);
    return (double)now.tv_sec + (double)now.tv_usec / 1e6;
}

static eglctx_result play(eglctx_context *context, const struct painter *painter) {
    eglctx_surface *window = eglctx_get_surface(context);
    const eglctx_surface_info *size = eglctx_surface_get_info(window);
    eglctx_result result = EGLCTX_OK;
    struct game game;
    int shown_score = -1;
    restart(&game);
    for (double played = seconds_now(); !game.over && result == EGLCTX_OK;) {
        double now = seconds_now();
        played = fmin(fmax(played, now - 0.1), now);
        for (int steps = (int)((now - played) * 500); steps > 0; steps--) {
            advance(&game, 0.002F);
            played += 0.002;
        }
        for (eglctx_event event; eglctx_poll_event(context, &event, 0);)
            handle(&game, window, &event);
        if (shown_score != game.score) {
            char title[32];
            (void)snprintf(title, sizeof title, "Bricks: %d", shown_score = game.score);
            (void)eglctx_surface_set_title(window, title);
        }
        painter->gl.Viewport(0, 0, size->pixel_width, size->pixel_height);
        draw(painter, &game);
        result = eglctx_swap(window);
    }
    return result;
}

int main(void) {
    static const float square[] = {0, 0, 1, 0, 1, 1, 0, 1};
    eglctx_context *context;
    eglctx_desc desc = {
        .versions = {{EGLCTX_GL_CORE, 3, 3}, {EGLCTX_GLES, 2, 0}},
        .surface = {.kind = EGLCTX_SURFACE_WINDOW,
                    .title = "Bricks",
                    .app_id = "eglctx-bricks",
                    .resizable = true},
    };
    eglctx_result result = eglctx_create(&desc, &context);
    if (result == EGLCTX_OK) {
        unsigned program =
            gl_setup(context,
                     "attribute vec2 position; uniform vec4 box; void main() {"
                     "  gl_Position = vec4(2.0 * (box.xy + position * box.zw) - 1.0, 0, 1); }",
                     "uniform vec4 color; void main() { COLOR = color; }", square, 4);
        struct painter painter = {.gl = gl_load()};
        painter.box = painter.gl.GetUniformLocation(program, "box");
        painter.color = painter.gl.GetUniformLocation(program, "color");
        (void)eglctx_surface_set_cursor(eglctx_get_surface(context), EGLCTX_CURSOR_HIDDEN);
        result = play(context, &painter);
    }
    if (result != EGLCTX_OK)
        (void)fprintf(stderr, "%s\n", eglctx_error_message());
    eglctx_destroy(context);
    eglctx_shutdown(); /* Wine can crash at exit while the driver still has work */
    return result != EGLCTX_OK;
}
