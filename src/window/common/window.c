/* What every back end does with a window: reporting its state, turning that into events, and making
 * the requests that are due. */
#include "window/common/window.h"

#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "window/common/event_queue.h"

/* ---- From state to events ---- */

bool eglctx__send_event(struct eglctx__window *window, eglctx_event event) {
    event.surface = window->surface;
    return eglctx__queue_push(window->queue, event);
}

static bool send_key_releases(struct eglctx__window *window) {
    struct eglctx__window_state *state = &window->state;
    for (int key = 0; key <= EGLCTX_KEY_MAX; key++) {
        if (!state->sent_held.keys[key] || state->held.keys[key])
            continue;
        eglctx_event event = {.type = EGLCTX_EVENT_KEY_UP,
                              .modifiers = state->modifiers,
                              .key = (eglctx_key)key,
                              .layout_key = (eglctx_key)state->sent_layout_keys[key]};
        if (!eglctx__send_event(window, event))
            return false;
        state->sent_held.keys[key] = false;
    }
    return true;
}

static bool send_button_releases(struct eglctx__window *window) {
    struct eglctx__window_state *state = &window->state;
    for (int button = EGLCTX_BUTTON_LEFT; button <= EGLCTX_BUTTON_FORWARD; button++) {
        if (!state->sent_held.buttons[button] || state->held.buttons[button])
            continue;
        eglctx_event event = {.type = EGLCTX_EVENT_BUTTON_UP,
                              .modifiers = state->modifiers,
                              .button = (eglctx_button)button,
                              .x = state->x,
                              .y = state->y};
        if (!eglctx__send_event(window, event))
            return false;
        state->sent_held.buttons[button] = false;
    }
    return true;
}

static bool send_plain_event(struct eglctx__window *window, eglctx_event_type type) {
    return eglctx__send_event(window, (eglctx_event){.type = type});
}

static bool is_unseen(const struct eglctx__window *window) {
    return eglctx__is_unseen(&window->drawable) && !window->state.is_opening;
}

static void send_resize_event(struct eglctx__window *window) {
    const struct eglctx__geometry *geometry = &window->drawable.geometry;
    eglctx_event event = {.type = EGLCTX_EVENT_RESIZE,
                          .width = geometry->width,
                          .height = geometry->height,
                          .pixel_width = geometry->pixel_width,
                          .pixel_height = geometry->pixel_height,
                          .scale = geometry->scale,
                          .fullscreen = geometry->fullscreen,
                          .maximized = geometry->maximized,
                          .minimized = geometry->minimized,
                          .unseen = is_unseen(window)};
    if (!eglctx__send_event(window, event))
        return;
    window->state.resize_pending = false;
    window->state.sent_unseen = event.unseen;
}

/* The systems differ on whether a pointer can leave during a drag. Here it cannot. */
static void send_pointer_crossing(struct eglctx__window *window) {
    struct eglctx__window_state *state = &window->state;
    bool is_inside = state->has_pointer && !window->drawable.hidden;
    if (is_inside == state->sent_has_pointer)
        return;
    if (!is_inside && memchr(state->sent_held.buttons, true, sizeof state->sent_held.buttons))
        return;
    eglctx_event event = {.type = EGLCTX_EVENT_POINTER_LEAVE, .x = state->x, .y = state->y};
    if (is_inside)
        event = (eglctx_event){
            .type = EGLCTX_EVENT_POINTER_ENTER, .x = state->entry_x, .y = state->entry_y};
    event.modifiers = state->modifiers;
    if (eglctx__send_event(window, event))
        state->sent_has_pointer = is_inside;
}

void eglctx__send_pending_events(struct eglctx__window *window) {
    struct eglctx__window_state *state = &window->state;
    if (state->releases_pending && send_key_releases(window) && send_button_releases(window))
        state->releases_pending = false;
    send_pointer_crossing(window);
    bool focused = state->has_keyboard && !window->drawable.hidden;
    eglctx_event_type focus = focused ? EGLCTX_EVENT_FOCUS_IN : EGLCTX_EVENT_FOCUS_OUT;
    if (focused != state->sent_focused && send_plain_event(window, focus))
        state->sent_focused = focused;
    if (state->close_pending && send_plain_event(window, EGLCTX_EVENT_CLOSE))
        state->close_pending = false;
    if (state->resize_pending || is_unseen(window) != state->sent_unseen)
        send_resize_event(window);
    if (state->redraw_pending && send_plain_event(window, EGLCTX_EVENT_REDRAW))
        state->redraw_pending = false;
}

/* ---- Reports from a back end ---- */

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

static void update_obscured(struct eglctx__window *window) {
    window->drawable.obscured = window->state.is_obscured || window->drawable.geometry.minimized;
}

static void report_geometry(struct eglctx__window *window,
                            const struct eglctx__geometry *geometry) {
    lock_state(window);
    bool had_size = window->drawable.geometry.width != 0; /* the first size is no change */
    if (eglctx__update_geometry(&window->drawable, geometry) && had_size)
        window->state.resize_pending = true;
    update_obscured(window);
    eglctx__send_pending_events(window);
    unlock_state(window);
}

/* NULL if memory runs out. */
static const char *keep_output_name(struct eglctx__desktop *desktop, const char *name) {
    char text[EGLCTX_OUTPUT_NAME_SIZE];
    eglctx__utf8_copy(text, sizeof text, name);
    struct eglctx__output_name *kept = desktop->output_names;
    while (kept && strcmp(kept->text, text) != 0)
        kept = kept->next;
    if (kept)
        return kept->text;
    kept = eglctx__alloc(sizeof *kept);
    if (!kept)
        return NULL;
    memcpy(kept->text, text, strlen(text) + 1);
    kept->next = desktop->output_names;
    desktop->output_names = kept;
    return kept->text;
}

void eglctx__note_output(struct eglctx__window *window, const char *name, float refresh_hz) {
    lock_state(window);
    window->present_output = keep_output_name(window->desktop, name);
    unlock_state(window);
    window->refresh_hz = refresh_hz;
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
        .output = window->present_output,
        .refresh_hz = window->refresh_hz,
    };
    eglctx__model_report(&window->model, report);
    report_geometry(window, &geometry);
}

struct eglctx__size eglctx__size_in_units(struct eglctx__size pixels, float scale) {
    return (struct eglctx__size){eglctx__round_size((float)pixels.width / scale),
                                 eglctx__round_size((float)pixels.height / scale)};
}

uint32_t eglctx__icon_argb(const eglctx_surface_desc *desc, size_t index) {
    const uint8_t *rgba = desc->icon_pixels + 4 * index;
    return (uint32_t)rgba[3] << 24 | (uint32_t)rgba[0] << 16 | (uint32_t)rgba[1] << 8 | rgba[2];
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

void eglctx__report_obscured(struct eglctx__window *window, bool is_obscured) {
    lock_state(window);
    window->state.is_obscured = is_obscured;
    update_obscured(window);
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

/* A hidden window has no focus, although weston 10 leaves it there. */
static void set_window_hidden(struct eglctx__window *window, bool hidden) {
    lock_state(window);
    window->drawable.hidden = hidden;
    if (hidden)
        release_all(&window->state);
    else
        window->state.is_opening = false;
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

void eglctx__remove_window(struct eglctx__window *window) {
    struct eglctx__desktop *desktop = window->desktop;
    eglctx__os_lock(&desktop->connection->state_lock);
    struct eglctx__window **at = &desktop->windows;
    while (*at != window)
        at = &(*at)->next;
    *at = window->next;
    eglctx__queue_purge(window->queue, window->surface);
    eglctx__os_unlock(&desktop->connection->state_lock);
}

/* ---- Requests to a back end ---- */

static eglctx_result make_request(struct eglctx__window *window,
                                  enum eglctx__window_request request) {
    eglctx_result result = window->desktop->backend->request(window, request);
    if (result)
        eglctx__model_refuse(&window->model, request);
    set_window_hidden(window, !window->model.is_shown);
    return result;
}

static int64_t states_held_until(const struct eglctx__window *window) {
    const struct eglctx__backend *backend = window->desktop->backend;
    return backend->states_held_until ? backend->states_held_until(window) : 0;
}

eglctx_result eglctx__settle_window(struct eglctx__window *window) {
    if (window->is_busy)
        return EGLCTX_OK;
    window->is_busy = true;
    eglctx_result result = EGLCTX_OK;
    bool may_change_state = true;
    while (!result) {
        int64_t now = eglctx__os_now_ms();
        may_change_state = now >= states_held_until(window);
        bool focused = eglctx__has_focus(window);
        enum eglctx__window_request request =
            window->is_swapping
                ? eglctx__model_next_cursor_request(&window->model, focused)
                : eglctx__model_next_request(&window->model, focused, may_change_state, now);
        if (!request)
            break;
        result = make_request(window, request);
    }
    window->is_busy = false;
    if (!may_change_state && eglctx__model_has_state_due(&window->model))
        eglctx__pump_again_at(window->desktop, states_held_until(window));
    return result;
}

bool eglctx__pump(struct eglctx__desktop *desktop) {
    if (desktop->backend->settles_itself)
        return desktop->backend->pump(desktop);
    desktop->pump_again_at = 0;
    if (desktop->backend->pump(desktop))
        return true;
    for (struct eglctx__window *window = desktop->windows; window; window = window->next)
        (void)eglctx__settle_window(window);
    return false;
}

void eglctx__pump_all(struct eglctx__desktop *desktop) {
    bool has_more = true;
    while (has_more)
        has_more = eglctx__pump(desktop);
}

void eglctx__take_all_events(struct eglctx__desktop *desktop) {
    bool has_more = true;
    while (has_more)
        has_more = desktop->backend->pump(desktop);
}

void eglctx__pump_again_at(struct eglctx__desktop *desktop, int64_t time_ms) {
    if (!desktop->pump_again_at || time_ms < desktop->pump_again_at)
        desktop->pump_again_at = time_ms;
}

/* ---- Outputs ---- */

void eglctx__add_output(struct eglctx__output_list *list, eglctx_output output) {
    size_t at = list->count;
    if (at == EGLCTX_MOST_OUTPUTS)
        return;
    eglctx__utf8_copy(list->names[at], sizeof list->names[at], output.name);
    output.name = list->names[at];
    list->outputs[at] = output;
    if (at > 0)
        list->outputs[at - 1].next = &list->outputs[at];
    list->count++;
}

bool eglctx__wants_output(const struct eglctx__window *window, const char *name) {
    return *window->output && eglctx__is_name(name, window->output);
}
