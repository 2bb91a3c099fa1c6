/* Keys, text and the pointer, as back ends report them. Each function takes a NULL window. */
#include "window/common/input.h"

#include <string.h>

#include "base/alloc.h"
#include "base/text.h"

/* Pending events are sent first, so that a release never comes after the next press. */
static void begin_input(struct eglctx__window *window) {
    eglctx__os_lock(&window->drawable.connection->state_lock);
    eglctx__send_pending_events(window);
}

static void end_input(struct eglctx__window *window) {
    eglctx__os_unlock(&window->drawable.connection->state_lock);
}

static bool send_input(struct eglctx__window *window, eglctx_event event) {
    event.modifiers = window->state.modifiers;
    if (window->drawable.hidden) /* it was on its way, or the system has yet to move the focus */
        return false;
    return eglctx__send_event(window, event);
}

static bool send_pointer_input(struct eglctx__window *window, eglctx_event event) {
    event.x = window->state.x;
    event.y = window->state.y;
    return send_input(window, event);
}

/* A release is only noted as state, so that exactly one is sent for each press that was sent. */
static void send_releases(struct eglctx__window *window) {
    window->state.releases_pending = true;
    eglctx__send_pending_events(window);
}

void eglctx__input_change_modifiers(struct eglctx__window *window, uint32_t off, uint32_t on) {
    if (!window)
        return;
    begin_input(window);
    window->state.modifiers = (window->state.modifiers & ~off) | on;
    end_input(window);
}

void eglctx__input_modifiers(struct eglctx__window *window, uint32_t modifiers) {
    eglctx__input_change_modifiers(window, UINT32_MAX, modifiers);
}

void eglctx__input_key_down(struct eglctx__window *window, unsigned key, unsigned layout_key) {
    if (!window || key == 0 || key > EGLCTX_KEY_MAX)
        return;
    struct eglctx__window_state *state = &window->state;
    begin_input(window);
    state->held.keys[key] = true;
    bool is_repeat = state->sent_held.keys[key];
    if (!is_repeat)
        state->sent_layout_keys[key] = (uint8_t)(layout_key ? layout_key : key);
    eglctx_event event = {.type = is_repeat ? EGLCTX_EVENT_KEY_REPEAT : EGLCTX_EVENT_KEY_DOWN,
                          .key = (eglctx_key)key,
                          .layout_key = (eglctx_key)state->sent_layout_keys[key]};
    if (send_input(window, event))
        state->sent_held.keys[key] = true;
    end_input(window);
}

void eglctx__input_key_up(struct eglctx__window *window, unsigned key) {
    if (!window || key == 0 || key > EGLCTX_KEY_MAX)
        return;
    begin_input(window);
    window->state.held.keys[key] = false;
    send_releases(window);
    end_input(window);
}

void eglctx__input_button(struct eglctx__window *window, eglctx_button button, bool down) {
    if (!window)
        return;
    struct eglctx__window_state *state = &window->state;
    begin_input(window);
    state->held.buttons[button] = down;
    eglctx_event event = {.type = EGLCTX_EVENT_BUTTON_DOWN, .button = button};
    if (!down)
        send_releases(window);
    else if (!state->sent_held.buttons[button])
        state->sent_held.buttons[button] = send_pointer_input(window, event);
    end_input(window);
}

void eglctx__input_text(struct eglctx__window *window, const char *text) {
    if (!window)
        return;
    begin_input(window);
    while (*text) {
        size_t length = eglctx__utf8_length(text);
        if (length == 0)
            break;
        eglctx_event event = {.type = EGLCTX_EVENT_TEXT};
        memcpy(event.text, text, length);
        bool is_control = (unsigned char)*text < ' ' || *text == 0x7f;
        if (!is_control)
            (void)send_input(window, event);
        text += length;
    }
    end_input(window);
}

void eglctx__input_position(struct eglctx__window *window, float x, float y, bool moved) {
    if (!window)
        return;
    struct eglctx__window_state *state = &window->state;
    bool is_locked = window->model.cursor == EGLCTX_CURSOR_LOCKED;
    begin_input(window);
    if (!is_locked && (x != state->x || y != state->y)) {
        eglctx_event event = {.type = EGLCTX_EVENT_MOTION};
        if (moved && !state->position_is_old) {
            event.dx = x - state->x;
            event.dy = y - state->y;
        }
        state->x = x;
        state->y = y;
        (void)send_pointer_input(window, event);
    }
    state->position_is_old = is_locked;
    end_input(window);
}

void eglctx__input_enter(struct eglctx__window *window, float x, float y) {
    if (!window)
        return;
    begin_input(window);
    window->state.has_pointer = true;
    window->state.entry_x = x;
    window->state.entry_y = y;
    eglctx__send_pending_events(window);
    end_input(window);
}

void eglctx__input_leave(struct eglctx__window *window) {
    if (!window)
        return;
    begin_input(window);
    window->state.has_pointer = false;
    eglctx__send_pending_events(window);
    end_input(window);
}

/* NULL if there are none, or memory runs out. */
static char *copy_paths(const char *paths) {
    size_t size = 0;
    while (paths[size])
        size += strlen(paths + size) + 1;
    char *copy = size > 0 ? eglctx__alloc(size + 1) : NULL;
    if (copy)
        memcpy(copy, paths, size);
    return copy;
}

void eglctx__input_drop(struct eglctx__window *window, float x, float y, const char *paths) {
    char *copy = window ? copy_paths(paths) : NULL;
    if (!copy)
        return;
    begin_input(window);
    bool is_queued =
        send_input(window, (eglctx_event){.type = EGLCTX_EVENT_DROP, .x = x, .y = y, .path = copy});
    end_input(window);
    if (!is_queued)
        eglctx__free(copy);
}

static void send_delta(struct eglctx__window *window, eglctx_event_type type, float dx, float dy) {
    if (dx == 0 && dy == 0)
        return;
    begin_input(window);
    (void)send_pointer_input(window, (eglctx_event){.type = type, .dx = dx, .dy = dy});
    end_input(window);
}

void eglctx__input_locked_motion(struct eglctx__window *window, float dx, float dy) {
    if (!window || window->model.cursor_in_force != EGLCTX_CURSOR_LOCKED ||
        !eglctx__has_focus(window))
        return;
    window->state.position_is_old = true;
    send_delta(window, EGLCTX_EVENT_MOTION, dx, dy);
}

void eglctx__input_wheel(struct eglctx__window *window, float dx, float dy) {
    if (window)
        send_delta(window, EGLCTX_EVENT_WHEEL, dx, dy);
}
