#include "window/window_state.h"

#include "base/error.h"
#include "window/window_events.h"

#define LARGEST_ROUNDED_SIZE 1000000

int eglctx__round_size(float size) {
    if (size < 1)
        return 1;
    if (size > LARGEST_ROUNDED_SIZE)
        return LARGEST_ROUNDED_SIZE;
    return (int)(size + 0.5F);
}

static void lock_state(struct eglctx__window *window) {
    eglctx__os_lock(&window->connection->state_lock);
}

static void unlock_state(struct eglctx__window *window) {
    eglctx__os_unlock(&window->connection->state_lock);
}

eglctx_result eglctx__window_status(struct eglctx__window *window) {
    lock_state(window);
    bool connection_lost = window->connection->lost;
    bool window_lost = window->state.lost;
    unlock_state(window);
    if (connection_lost)
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED,
                            "the connection to the display server is gone");
    if (window_lost)
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the window is gone");
    return EGLCTX_OK;
}

bool eglctx__has_new_geometry(struct eglctx__window *window) {
    lock_state(window);
    bool is_new = window->state.geometry_is_new;
    unlock_state(window);
    return is_new;
}

bool eglctx__take_geometry(struct eglctx__window *window, struct eglctx__geometry *geometry) {
    lock_state(window);
    bool is_new = window->state.geometry_is_new;
    *geometry = window->state.geometry;
    window->state.geometry_is_new = false;
    unlock_state(window);
    return is_new;
}

static bool is_same_geometry(const struct eglctx__geometry *a, const struct eglctx__geometry *b) {
    return a->width == b->width && a->height == b->height && a->pixel_width == b->pixel_width &&
           a->pixel_height == b->pixel_height && a->scale == b->scale &&
           a->fullscreen == b->fullscreen;
}

void eglctx__report_geometry(struct eglctx__window *window, struct eglctx__geometry geometry) {
    struct eglctx__window_state *state = &window->state;
    lock_state(window);
    if (!is_same_geometry(&state->geometry, &geometry)) {
        if (state->geometry.width) /* the first size is no change */
            state->resize_pending = true;
        state->geometry = geometry;
        state->geometry_is_new = true;
    }
    eglctx__send_pending_events(window);
    unlock_state(window);
}

void eglctx__report_pixels(struct eglctx__window *window, int width, int height, float scale,
                           bool fullscreen) {
    struct eglctx__geometry geometry = {
        .width = eglctx__round_size((float)width / scale),
        .height = eglctx__round_size((float)height / scale),
        .pixel_width = width,
        .pixel_height = height,
        .scale = scale,
        .fullscreen = fullscreen,
    };
    eglctx__report_geometry(window, geometry);
}

void eglctx__report_close(struct eglctx__window *window) {
    lock_state(window);
    window->state.close_pending = true;
    eglctx__send_pending_events(window);
    unlock_state(window);
}

void eglctx__report_redraw(struct eglctx__window *window) {
    lock_state(window);
    window->state.redraw_pending = true;
    eglctx__send_pending_events(window);
    unlock_state(window);
}

static void set_focused(struct eglctx__window_state *state, bool focused) {
    state->focused = focused;
    if (focused)
        return;
    state->held = (struct eglctx__held){0};
    state->releases_pending = true;
    state->modifiers = 0;
}

void eglctx__report_focus(struct eglctx__window *window, bool focused) {
    lock_state(window);
    set_focused(&window->state, focused);
    eglctx__send_pending_events(window);
    unlock_state(window);
}

/* A close event ends even a loop that never looks at what eglctx_swap returns. */
static void lose_window(struct eglctx__window *window) {
    if (!window->state.lost)
        window->state.close_pending = true;
    window->state.lost = true;
    set_focused(&window->state, false);
    eglctx__send_pending_events(window);
}

void eglctx__report_window_lost(struct eglctx__window *window) {
    lock_state(window);
    lose_window(window);
    unlock_state(window);
}

void eglctx__report_connection_lost(struct eglctx__connection *connection) {
    eglctx__os_lock(&connection->state_lock);
    connection->lost = true;
    for (struct eglctx__window *window = connection->windows; window; window = window->next)
        lose_window(window);
    eglctx__os_unlock(&connection->state_lock);
}
