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

eglctx_result eglctx__connection_status(struct eglctx__connection *connection) {
    eglctx__os_lock(&connection->state_lock);
    bool is_lost = connection->lost;
    eglctx__os_unlock(&connection->state_lock);
    if (is_lost)
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED,
                            "the connection to the display server is gone");
    return EGLCTX_OK;
}

eglctx_result eglctx__window_status(struct eglctx__window *window) {
    lock_state(window);
    bool connection_lost = window->connection->lost;
    bool window_lost = window->state.lost;
    unlock_state(window);
    if (connection_lost)
        return eglctx__connection_status(window->connection);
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

struct eglctx__geometry eglctx__take_geometry(struct eglctx__window *window) {
    lock_state(window);
    struct eglctx__geometry geometry = window->state.geometry;
    window->state.geometry_is_new = false;
    unlock_state(window);
    return geometry;
}

static bool is_same_geometry(const struct eglctx__geometry *a, const struct eglctx__geometry *b) {
    return a->width == b->width && a->height == b->height && a->pixel_width == b->pixel_width &&
           a->pixel_height == b->pixel_height && a->scale == b->scale &&
           a->fullscreen == b->fullscreen && a->maximized == b->maximized &&
           a->minimized == b->minimized && a->tiled == b->tiled;
}

static void report_geometry(struct eglctx__window *window, struct eglctx__geometry geometry) {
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

void eglctx__report_window(struct eglctx__window *window,
                           const struct eglctx__window_report *report, struct eglctx__size pixels,
                           float scale) {
    struct eglctx__geometry geometry = {
        .width = report->size.width,
        .height = report->size.height,
        .pixel_width = pixels.width,
        .pixel_height = pixels.height,
        .scale = scale,
        .fullscreen = report->fullscreen,
        .maximized = report->maximized,
        .minimized = report->minimized,
        .tiled = report->tiled,
    };
    eglctx__model_report(&window->model, report, eglctx__os_now_ms());
    report_geometry(window, geometry);
}

void eglctx__report_pixels(struct eglctx__window *window, int width, int height) {
    struct eglctx__geometry geometry = {
        .width = width, .height = height, .pixel_width = width, .pixel_height = height, .scale = 1};
    report_geometry(window, geometry);
}

struct eglctx__size eglctx__size_in_units(struct eglctx__size pixels, float scale) {
    return (struct eglctx__size){eglctx__round_size((float)pixels.width / scale),
                                 eglctx__round_size((float)pixels.height / scale)};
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

static void release_all(struct eglctx__window_state *state) {
    state->held = (struct eglctx__held){0};
    state->releases_pending = true;
    state->modifiers = 0;
}

void eglctx__report_focus(struct eglctx__window *window, bool focused) {
    lock_state(window);
    window->state.has_keyboard = focused;
    if (!focused)
        release_all(&window->state);
    eglctx__send_pending_events(window);
    unlock_state(window);
}

bool eglctx__has_focus(struct eglctx__window *window) {
    lock_state(window);
    bool focused = window->state.has_keyboard && !window->state.hidden;
    unlock_state(window);
    return focused;
}

void eglctx__set_hidden(struct eglctx__window *window, bool hidden) {
    lock_state(window);
    window->state.hidden = hidden;
    if (hidden)
        release_all(&window->state);
    eglctx__send_pending_events(window);
    unlock_state(window);
}

bool eglctx__is_hidden(struct eglctx__window *window) {
    lock_state(window);
    bool hidden = window->state.hidden;
    unlock_state(window);
    return hidden;
}

/* A close event ends even a loop that never looks at what eglctx_swap returns. */
static void lose_window(struct eglctx__window *window) {
    if (!window->state.lost)
        window->state.close_pending = true;
    window->state.lost = true;
    window->state.has_keyboard = false;
    window->state.has_pointer = false;
    release_all(&window->state);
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
