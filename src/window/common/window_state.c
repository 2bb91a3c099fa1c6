#include "window/common/window_state.h"

#include "base/os.h"
#include "platform/platform.h"
#include "window/common/model.h"
#include "window/common/objects.h"
#include "window/common/window_events.h"

#define LARGEST_ROUNDED_SIZE 1000000

int eglctx__round_size(float size) {
    if (size < 1)
        return 1;
    if (size > LARGEST_ROUNDED_SIZE)
        return LARGEST_ROUNDED_SIZE;
    return (int)(size + 0.5F);
}

static void lock_state(struct eglctx__window *window) {
    eglctx__os_lock(&window->drawable.connection->state_lock);
}

static void unlock_state(struct eglctx__window *window) {
    eglctx__os_unlock(&window->drawable.connection->state_lock);
}

static void report_geometry(struct eglctx__window *window,
                            const struct eglctx__geometry *geometry) {
    lock_state(window);
    bool had_size = window->drawable.geometry.width != 0; /* the first size is no change */
    if (eglctx__update_geometry(&window->drawable, geometry) && had_size)
        window->state.resize_pending = true;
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
    report_geometry(window, &geometry);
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
    bool focused = window->state.has_keyboard && !window->drawable.hidden;
    unlock_state(window);
    return focused;
}

void eglctx__set_window_hidden(struct eglctx__window *window, bool hidden) {
    lock_state(window);
    window->drawable.hidden = hidden;
    if (hidden)
        release_all(&window->state);
    eglctx__send_pending_events(window);
    unlock_state(window);
}

/* A close event ends even a loop that never looks at what eglctx_swap returns. */
static void lose_window(struct eglctx__window *window) {
    if (!window->state.loss_is_reported)
        window->state.close_pending = true;
    window->state.loss_is_reported = true;
    window->state.has_keyboard = false;
    window->state.has_pointer = false;
    release_all(&window->state);
    eglctx__send_pending_events(window);
}

void eglctx__close_lost_windows(struct eglctx__connection *connection) {
    for (struct eglctx__window *window = connection->desktop->windows; window;
         window = window->next) {
        if (connection->lost || window->drawable.lost)
            lose_window(window);
    }
}
