/* What eglctx asks of the server and the window manager for a window, and what they say of it. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "window/x11/backend.h"

/* ---- Requests ---- */

#define XDND_VERSION 5
#define FROM_APPLICATION 1 /* who makes an EWMH request */

static void set_property(const struct x11_window *window, xcb_atom_t name, xcb_atom_t type,
                         uint8_t bits, size_t count, const void *data) {
    XCB.change_property(x11_desktop_of(window)->xcb, XCB_PROP_MODE_REPLACE, window->id, name, type,
                        bits, (uint32_t)count, data);
}

static void send_to_window_manager(const struct x11_desktop *desktop, const void *event,
                                   size_t size) {
    const uint32_t mask = XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT | XCB_EVENT_MASK_SUBSTRUCTURE_NOTIFY;
    eglctx__xcb_send_event(desktop->xcb, desktop->screen->root, mask, event, size);
}

static int to_pixels(const struct x11_window *window, int units) {
    int pixels = eglctx__round_size((float)units * x11_scale_of(window));
    return pixels < INT16_MAX ? pixels : INT16_MAX;
}

struct eglctx__size eglctx__x11_wanted_pixels(const struct x11_window *window) {
    struct eglctx__size size = window->base.model.size;
    return (struct eglctx__size){to_pixels(window, size.width), to_pixels(window, size.height)};
}

/* With these a window manager can end a program that hangs. */
static void send_process(const struct x11_window *window) {
    char host[256] = "";
    uint32_t process = (uint32_t)getpid();
    if (gethostname(host, sizeof host - 1) != 0)
        return;
    set_property(window, XCB_ATOM_WM_CLIENT_MACHINE, XCB_ATOM_STRING, 8, strlen(host), host);
    set_property(window, x11_desktop_of(window)->atoms[ATOM_NET_WM_PID], XCB_ATOM_CARDINAL, 32, 1,
                 &process);
}

static void send_class(const struct x11_window *window) {
    char names[2 * sizeof window->base.app_id]; /* the instance, then the class */
    size_t size = strlen(window->base.app_id) + 1;
    memcpy(names, window->base.app_id, size);
    memcpy(names + size, window->base.app_id, size);
    set_property(window, XCB_ATOM_WM_CLASS, XCB_ATOM_STRING, 8, 2 * size, names);
}

void eglctx__x11_send_identity(const struct x11_window *window) {
    enum { HINTS_FLAGS, HINTS_INPUT, HINTS_COUNT = 9 }; /* the ICCCM's WM_HINTS */
    enum { HAS_INPUT_HINT = 1 };
    const xcb_atom_t *atoms = x11_desktop_of(window)->atoms;
    const uint32_t hints[HINTS_COUNT] = {[HINTS_FLAGS] = HAS_INPUT_HINT, [HINTS_INPUT] = true};
    const xcb_atom_t protocols[] = {atoms[ATOM_WM_DELETE_WINDOW], atoms[ATOM_NET_WM_PING]};
    send_class(window);
    const uint32_t drop_version = XDND_VERSION;
    send_process(window);
    if (EGLCTX_INPUT)
        set_property(window, atoms[ATOM_XDND_AWARE], XCB_ATOM_ATOM, 32, 1, &drop_version);
    set_property(window, XCB_ATOM_WM_HINTS, XCB_ATOM_WM_HINTS, 32, HINTS_COUNT, hints);
    set_property(window, atoms[ATOM_WM_PROTOCOLS], XCB_ATOM_ATOM, 32, EGLCTX_COUNT(protocols),
                 protocols);
}

/* The property is the size, and then a word for each pixel. It goes out in parts, because a server
 * may take no request over 256 KB. */
eglctx_result eglctx__x11_send_icon(const struct x11_window *window,
                                    const eglctx_surface_desc *desc) {
    enum { MOST_WORDS = 60000 };
    const struct x11_desktop *desktop = x11_desktop_of(window);
    xcb_atom_t name = desktop->atoms[ATOM_NET_WM_ICON];
    size_t count = (size_t)desc->icon_width * (size_t)desc->icon_height;
    uint32_t *words = eglctx__alloc(count * sizeof *words);
    if (!words)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    for (size_t i = 0; i < count; i++)
        words[i] = eglctx__icon_argb(desc, i);

    const uint32_t size[] = {(uint32_t)desc->icon_width, (uint32_t)desc->icon_height};
    set_property(window, name, XCB_ATOM_CARDINAL, 32, EGLCTX_COUNT(size), size);
    for (size_t sent = 0; sent < count; sent += MOST_WORDS) {
        size_t part = count - sent < MOST_WORDS ? count - sent : MOST_WORDS;
        XCB.change_property(desktop->xcb, XCB_PROP_MODE_APPEND, window->id, name, XCB_ATOM_CARDINAL,
                            32, (uint32_t)part, words + sent);
    }
    eglctx__free(words);
    return EGLCTX_OK;
}

void eglctx__x11_send_title(const struct x11_window *window) {
    const xcb_atom_t *atoms = x11_desktop_of(window)->atoms;
    const char *title = window->base.title;
    set_property(window, atoms[ATOM_NET_WM_NAME], atoms[ATOM_UTF8_STRING], 8, strlen(title), title);
    set_property(window, XCB_ATOM_WM_NAME, atoms[ATOM_UTF8_STRING], 8, strlen(title), title);
}

/* Window managers refuse fullscreen to a window with a fixed size. */
void eglctx__x11_send_size_limits(const struct x11_window *window) {
    /* The ICCCM's WM_SIZE_HINTS. */
    enum {
        LIMITS_FLAGS,
        MIN_WIDTH = 5,
        MIN_HEIGHT,
        MAX_WIDTH,
        MAX_HEIGHT,
        GRAVITY = 17,
        LIMITS_COUNT
    };
    enum { HAS_USERS_POSITION = 1, HAS_MIN_SIZE = 16, HAS_MAX_SIZE = 32, HAS_GRAVITY = 512 };
    const struct eglctx__window_model *model = &window->base.model;
    struct eglctx__size least = model->resizable ? model->min_size : model->size;
    uint32_t flags = 0;
    if (!model->fullscreen.wanted && (least.width || least.height))
        flags = model->resizable ? HAS_MIN_SIZE : HAS_MIN_SIZE | HAS_MAX_SIZE;
    if (*window->base.output) /* so that a position is that of the window, not of its frame */
        flags |= HAS_GRAVITY;
    if (window->is_away)
        flags |= HAS_USERS_POSITION;
    const uint32_t limits[LIMITS_COUNT] = {
        [LIMITS_FLAGS] = flags,
        [MIN_WIDTH] = (uint32_t)to_pixels(window, least.width),
        [MIN_HEIGHT] = (uint32_t)to_pixels(window, least.height),
        [MAX_WIDTH] = (uint32_t)to_pixels(window, model->size.width),
        [MAX_HEIGHT] = (uint32_t)to_pixels(window, model->size.height),
        [GRAVITY] = XCB_GRAVITY_STATIC,
    };
    set_property(window, XCB_ATOM_WM_NORMAL_HINTS, XCB_ATOM_WM_SIZE_HINTS, 32, LIMITS_COUNT,
                 limits);
}

void eglctx__x11_send_size(const struct x11_window *window) {
    eglctx__x11_send_size_limits(window);
    struct eglctx__size pixels = eglctx__x11_wanted_pixels(window);
    const uint32_t size[] = {(uint32_t)pixels.width, (uint32_t)pixels.height};
    XCB.configure_window(x11_desktop_of(window)->xcb, window->id,
                         XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, size);
}

void eglctx__x11_send_position(const struct x11_window *window, xcb_point_t position) {
    const int32_t values[] = {position.x, position.y};
    eglctx__x11_send_size_limits(window);
    XCB.configure_window(x11_desktop_of(window)->xcb, window->id,
                         XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_Y, values);
}

void eglctx__x11_cover(const struct x11_window *window, xcb_rectangle_t area) {
    const uint16_t fields = XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_Y | XCB_CONFIG_WINDOW_WIDTH |
                            XCB_CONFIG_WINDOW_HEIGHT | XCB_CONFIG_WINDOW_STACK_MODE;
    const int32_t values[] = {area.x, area.y, area.width, area.height, XCB_STACK_MODE_ABOVE};
    XCB.configure_window(x11_desktop_of(window)->xcb, window->id, fields, values);
}

static void ask_for_states(const struct x11_window *window, bool is_on, xcb_atom_t first,
                           xcb_atom_t second) {
    enum { STATE_REMOVE, STATE_ADD };
    const struct x11_desktop *desktop = x11_desktop_of(window);
    xcb_client_message_event_t message = {
        .response_type = XCB_CLIENT_MESSAGE,
        .format = 32,
        .window = window->id,
        .type = desktop->atoms[ATOM_NET_WM_STATE],
        .data.data32 = {is_on ? STATE_ADD : STATE_REMOVE, first, second, FROM_APPLICATION},
    };
    send_to_window_manager(desktop, &message, sizeof message);
}

void eglctx__x11_send_first_states(const struct x11_window *window) {
    const struct eglctx__window_model *model = &window->base.model;
    const xcb_atom_t *atoms = x11_desktop_of(window)->atoms;
    xcb_atom_t states[2] = {0};
    size_t count = 0;
    if (model->fullscreen.wanted && x11_desktop_of(window)->manager_has_fullscreen) {
        states[0] = atoms[ATOM_NET_WM_STATE_FULLSCREEN];
        count = 1;
    } else if (model->maximized.wanted && x11_desktop_of(window)->manager_has_maximized) {
        states[0] = atoms[ATOM_NET_WM_STATE_MAXIMIZED_VERT];
        states[1] = atoms[ATOM_NET_WM_STATE_MAXIMIZED_HORZ];
        count = 2;
    }
    set_property(window, atoms[ATOM_NET_WM_STATE], XCB_ATOM_ATOM, 32, count, states);
}

void eglctx__x11_send_fullscreen(const struct x11_window *window) {
    const xcb_atom_t *atoms = x11_desktop_of(window)->atoms;
    bool fullscreen = window->base.model.fullscreen.wanted;
    if (fullscreen)
        eglctx__x11_send_size_limits(window);
    ask_for_states(window, fullscreen, atoms[ATOM_NET_WM_STATE_FULLSCREEN], XCB_NONE);
}

void eglctx__x11_send_maximized(const struct x11_window *window) {
    const xcb_atom_t *atoms = x11_desktop_of(window)->atoms;
    ask_for_states(window, window->base.model.maximized.wanted,
                   atoms[ATOM_NET_WM_STATE_MAXIMIZED_VERT],
                   atoms[ATOM_NET_WM_STATE_MAXIMIZED_HORZ]);
}

void eglctx__x11_send_minimize(const struct x11_window *window) {
    enum { ICONIC_STATE = 3 };
    const struct x11_desktop *desktop = x11_desktop_of(window);
    xcb_client_message_event_t message = {
        .response_type = XCB_CLIENT_MESSAGE,
        .format = 32,
        .window = window->id,
        .type = desktop->atoms[ATOM_WM_CHANGE_STATE],
        .data.data32 = {ICONIC_STATE},
    };
    send_to_window_manager(desktop, &message, sizeof message);
}

/* Mapping is the ICCCM's way, but mutter leaves a minimised window mapped. */
void eglctx__x11_send_restore(const struct x11_window *window) {
    const struct x11_desktop *desktop = x11_desktop_of(window);
    xcb_client_message_event_t message = {
        .response_type = XCB_CLIENT_MESSAGE,
        .format = 32,
        .window = window->id,
        .type = desktop->atoms[ATOM_NET_ACTIVE_WINDOW],
        .data.data32 = {FROM_APPLICATION, XCB_CURRENT_TIME},
    };
    XCB.map_window(desktop->xcb, window->id);
    send_to_window_manager(desktop, &message, sizeof message);
}

void eglctx__x11_answer_ping(const struct x11_desktop *desktop,
                             const xcb_client_message_event_t *ping) {
    xcb_client_message_event_t answer = *ping;
    answer.response_type = XCB_CLIENT_MESSAGE;
    answer.window = desktop->screen->root;
    send_to_window_manager(desktop, &answer, sizeof answer);
    XCB.flush(desktop->xcb);
}

/* The made-up event is how the ICCCM withdraws a window that is iconified. */
void eglctx__x11_send_withdrawal(const struct x11_window *window) {
    const struct x11_desktop *desktop = x11_desktop_of(window);
    xcb_unmap_notify_event_t event = {
        .response_type = XCB_UNMAP_NOTIFY, .event = desktop->screen->root, .window = window->id};
    XCB.unmap_window(desktop->xcb, window->id);
    send_to_window_manager(desktop, &event, sizeof event);
}

/* ---- Answers ---- */

#define MOST_WINDOW_STATES 64
#define FRAME_ECHO_MS 500

void eglctx__x11_report(struct x11_window *window) {
    float scale = x11_scale_of(window);
    window->report.size = eglctx__size_in_units(window->pixels, scale);
    eglctx__report_window(&window->base, &window->report, window->pixels, scale);
    eglctx__x11_update_screen_saver(x11_desktop_of(window));
}

static xcb_get_property_reply_t *read_words(const struct x11_window *window, enum x11_atom name,
                                            uint32_t most) {
    const struct x11_desktop *desktop = x11_desktop_of(window);
    return eglctx__xcb_read_words(desktop->xcb, window->id, desktop->atoms[name], most);
}

/* A window manager leaves a state that it does not know in the property, whoever put it there. */
void eglctx__x11_read_states(struct x11_window *window) {
    const struct x11_desktop *desktop = x11_desktop_of(window);
    const xcb_atom_t *atoms = desktop->atoms;
    if (window->is_mapping)
        return;
    xcb_get_property_reply_t *states = read_words(window, ATOM_NET_WM_STATE, MOST_WINDOW_STATES);
    bool is_tall = eglctx__xcb_has_word(states, atoms[ATOM_NET_WM_STATE_MAXIMIZED_VERT]);
    bool is_wide = eglctx__xcb_has_word(states, atoms[ATOM_NET_WM_STATE_MAXIMIZED_HORZ]);
    bool is_full = eglctx__xcb_has_word(states, atoms[ATOM_NET_WM_STATE_FULLSCREEN]);
    bool is_hidden = eglctx__xcb_has_word(states, atoms[ATOM_NET_WM_STATE_HIDDEN]);
    free(states);
    window->report.fullscreen = desktop->manager_has_fullscreen && is_full;
    window->report.minimized = desktop->manager_has_hidden && is_hidden;
    window->report.maximized = desktop->manager_has_maximized && is_tall && is_wide;
    window->report.tiled = desktop->manager_has_maximized && is_tall != is_wide;
    window->has_been_fullscreen |= window->report.fullscreen;
}

bool eglctx__x11_has_late_frame(const struct x11_window *window) {
    xcb_get_property_reply_t *needs_frame = read_words(window, ATOM_MUTTER_NEEDS_FRAME, 1);
    bool is_late = eglctx__xcb_has_word(needs_frame, true);
    free(needs_frame);
    return is_late;
}

/* In mutter 48 another process makes the frame. If it finds the window fullscreen, it asks for that
 * again just after the window appears, and so undoes a request to leave. */
void eglctx__x11_hold_first_fullscreen(struct x11_window *window) {
    const struct eglctx__window_model *model = &window->base.model;
    if (!model->fullscreen.wanted && !model->fullscreen.reported)
        return;
    if (eglctx__x11_has_late_frame(window))
        window->states_held_until = eglctx__os_now_ms() + FRAME_ECHO_MS;
}

bool eglctx__x11_is_withdrawn(const struct x11_window *window) {
    enum { WITHDRAWN_STATE = 0 };
    xcb_get_property_reply_t *state = read_words(window, ATOM_WM_STATE, 1);
    bool is_withdrawn = !state || eglctx__xcb_has_word(state, WITHDRAWN_STATE);
    free(state);
    return is_withdrawn;
}
