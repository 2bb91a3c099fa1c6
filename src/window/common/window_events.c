#include "window/common/window_events.h"

#include <string.h>

#include "platform/platform.h"
#include "window/common/event_queue.h"
#include "window/common/objects.h"

bool eglctx__send_event(struct eglctx__window *window, eglctx_event event) {

    event.surface = window->surface;
    return eglctx__queue_push(window->queue, event);
}

static bool send_key_releases(struct eglctx__window *window) {
    struct eglctx__window_state *state = &window->state;
    for (int key = 0; key <= EGLCTX_KEY_MAX; key++) {
        if (!state->sent_held.keys[key] || state->held.keys[key])
            continue;
        eglctx_event event = {
            .type = EGLCTX_EVENT_KEY_UP, .modifiers = state->modifiers, .key = (eglctx_key)key};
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

static bool send_resize_event(struct eglctx__window *window) {
    const struct eglctx__geometry *geometry = &window->drawable.geometry;
    eglctx_event event = {.type = EGLCTX_EVENT_RESIZE,
                          .width = geometry->width,
                          .height = geometry->height,
                          .pixel_width = geometry->pixel_width,
                          .pixel_height = geometry->pixel_height,
                          .scale = geometry->scale};
    return eglctx__send_event(window, event);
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
    if (state->resize_pending && send_resize_event(window))
        state->resize_pending = false;
    if (state->redraw_pending && send_plain_event(window, EGLCTX_EVENT_REDRAW))
        state->redraw_pending = false;
}
