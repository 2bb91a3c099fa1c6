/* A window's role by way of libdecor, for compositors that draw no decorations. */
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "window/wayland/backend.h"
#include "window/wayland/libdecor.h"

struct eglctx__libdecor eglctx__libdecor;

/* The window is then never configured, which is reported where we wait for that. */
static void on_decor_error(struct libdecor *context EGLCTX_UNUSED, unsigned error EGLCTX_UNUSED,
                           const char *message EGLCTX_UNUSED) {}

/* The GTK plug-in has the whole process ignore SIGPIPE. */
static struct libdecor *new_libdecor(struct wl_display *display) {
    static struct decor_listener listener = {.error = on_decor_error};
    struct sigaction action;
    bool has_action = sigaction(SIGPIPE, NULL, &action) == 0;
    struct libdecor *libdecor = DECOR.libdecor_new(display, (struct libdecor_interface *)&listener);
    if (has_action)
        sigaction(SIGPIPE, &action, NULL);
    return libdecor;
}

bool eglctx__libdecor_start(struct wayland_desktop *desktop) {
    static const char *const names[] = {EGLCTX_DECOR(EGLCTX_DECLARED_NAME) NULL};
    struct eglctx__connection *connection = desktop->base.connection;
    if (desktop->libdecor || desktop->tried_libdecor)
        return desktop->libdecor != NULL;

    /* libdecor 0.1 would crash without subsurfaces, and its own round trip could wait for ever. */
    bool can_start = desktop->has_subsurfaces &&
                     eglctx__import("libdecor-0.so.0", names, &DECOR) == EGLCTX_OK &&
                     eglctx__wayland_round_trip(connection, NULL) == EGLCTX_OK;
    if (can_start &&
        !desktop->tried_libdecor) /* as another thread may have, during the round trip */
        desktop->libdecor = new_libdecor(desktop->display);
    desktop->tried_libdecor = true;
    if (desktop->libdecor) /* it ignores states until it has its globals */
        (void)eglctx__wayland_round_trip(connection, NULL);
    return desktop->libdecor != NULL;
}

/* mutter reports that the pointer has left only after its closing animation. A build without input
 * cannot see that, and waits for all of this time. */
#define POINTER_LEAVE_MS (EGLCTX_INPUT ? 1000 : 250)
#define NEXT_FRAME_MS 500

/* libdecor pins the size of a fixed window when it commits, and would pin a fullscreen one. */
static void set_decor_limits(const struct wayland_window *window, struct eglctx__size size) {
    struct libdecor_frame *frame = window->decor_frame;
    if (window->base.model.resizable)
        return;
    if (window->base.model.fullscreen.wanted || window->report.fullscreen) {
        DECOR.libdecor_frame_set_capabilities(frame, DECOR_CAN_RESIZE);
        return;
    }
    DECOR.libdecor_frame_unset_capabilities(frame, DECOR_CAN_RESIZE);
    /* libdecor 0.1 raises the minimum to fit its buttons, and crashes if that passes the
     * maximum. */
    DECOR.libdecor_frame_set_min_content_size(frame, size.width, size.height);
    DECOR.libdecor_frame_set_max_content_size(frame, size.width, size.height);
}

static void commit_decor(const struct wayland_window *window, struct eglctx__size size,
                         struct libdecor_configuration *configuration) {
    struct libdecor_state *state = DECOR.libdecor_state_new(size.width, size.height);
    if (!state)
        return;
    set_decor_limits(window, size);
    DECOR.libdecor_frame_commit(window->decor_frame, state, configuration);
    DECOR.libdecor_state_free(state);
}

/* libdecor 0.1 takes its title bar off an offered size only if the window has one at that time.
 * weston ends the connection if a maximised window is then too tall. */
static bool gains_title_bar(const struct wayland_window *window) {
    const struct eglctx__window_report *offer = &window->offer.report;
    bool has_title_bar = window->configured && !window->report.fullscreen;
    return !has_title_bar && !offer->fullscreen && (offer->maximized || offer->tiled);
}

/* weston ignores a request to go back to the state of the last frame, and then applies the one that
 * was acknowledged. So requests wait for the next frame, but not for long, because a program need
 * not draw. */
static void hold_requests_for_frame(struct wayland_window *window) {
    bool was_fullscreen = window->configured && window->report.fullscreen;
    bool was_maximized = window->configured && window->report.maximized;
    const struct eglctx__window_report *offer = &window->offer.report;
    if (!wayland_desktop_of(window)->is_weston)
        return;
    if (offer->fullscreen != was_fullscreen || offer->maximized != was_maximized)
        window->states.held_until = eglctx__os_now_ms() + NEXT_FRAME_MS;
}

/* libdecor's configuration lasts only for this call, so it is acknowledged at once. */
static void on_decor_configure(struct libdecor_frame *frame,
                               struct libdecor_configuration *configuration, void *data) {
    struct wayland_window *window = data;
    struct eglctx__window_report *offer = &window->offer.report;
    if (window->is_leaving)
        return;
    unsigned states = 0;
    if (DECOR.libdecor_configuration_get_window_state(configuration, &states)) {
        offer->fullscreen = states & DECOR_STATE_FULLSCREEN;
        offer->maximized = states & DECOR_STATE_MAXIMIZED;
        offer->tiled = states & DECOR_STATES_TILED;
        offer->dragged = states & DECOR_STATE_RESIZING;
        window->offer.state_bits = states;
    }
    hold_requests_for_frame(window);
    bool commits_twice = gains_title_bar(window);
    if (commits_twice)
        commit_decor(window, window->base.model.size, configuration);
    if (!DECOR.libdecor_configuration_get_content_size(configuration, frame, &offer->size.width,
                                                       &offer->size.height))
        offer->size = (struct eglctx__size){0};
    eglctx__wayland_take_configure(window);
    commit_decor(window, window->report.size, commits_twice ? NULL : configuration);
}

static void on_decor_close(struct libdecor_frame *frame EGLCTX_UNUSED, void *data) {
    struct wayland_window *window = data;
    eglctx__report_close(&window->base);
}

/* The decorations show with our next commit, which must not pair a new size with the old frame. */
static void on_decor_commit(struct libdecor_frame *frame EGLCTX_UNUSED, void *data) {
    struct wayland_window *window = data;
    struct eglctx__size shown = {window->shown.width, window->shown.height};
    window->decor_needs_commit = window->base.is_swapping;
    if (window->base.is_swapping)
        return;
    if (window->mapped && !window->is_leaving && eglctx__is_same_size(shown, window->report.size))
        wl_surface_commit(window->surface);
}

/* The answer to size_sync goes along, because its order among the configure events matters. */
static void send_configures_to(const struct wayland_window *window, struct wl_event_queue *queue) {
    void *proxies[] = {DECOR.libdecor_frame_get_xdg_surface(window->decor_frame),
                       DECOR.libdecor_frame_get_xdg_toplevel(window->decor_frame),
                       window->size_sync};
    for (size_t i = 0; i < EGLCTX_COUNT(proxies); i++) {
        if (proxies[i])
            WL.proxy_set_queue(proxies[i], queue);
    }
}

/* libdecor acknowledges a configure event at once, and the frame that is under way would then
 * answer it with the wrong size. So during a swap these events wait in the swapping thread's queue.
 */
void eglctx__decor_begin_frame(struct wayland_window *window) {
    if (!window->decor_frame)
        return;
    send_configures_to(window, window->presenter.frame_queue);
    WL.display_dispatch_pending(wayland_desktop_of(window)->display);
}

/* If the limits went out with a frame of the old size, mutter has added the difference to them. */
void eglctx__decor_before_frame(struct wayland_window *window) {
    struct eglctx__size least = window->base.model.min_size;
    struct eglctx__size drawn = {window->drawn.width, window->drawn.height};
    struct eglctx__size shown = {window->shown.width, window->shown.height};
    if (!window->mapped || (!least.width && !least.height))
        return;
    if (!eglctx__is_same_size(drawn, shown) && eglctx__is_same_size(drawn, window->report.size))
        commit_decor(window, drawn, NULL);
}

void eglctx__decor_end_frame(struct wayland_window *window) {
    if (!window->decor_frame)
        return;
    if (window->decor_needs_commit)
        on_decor_commit(window->decor_frame, window);
    send_configures_to(window, NULL);
    WL.display_dispatch_queue_pending(wayland_desktop_of(window)->display,
                                      window->presenter.frame_queue);
}

static void on_decor_dismiss(struct libdecor_frame *frame EGLCTX_UNUSED,
                             const char *seat EGLCTX_UNUSED, void *window EGLCTX_UNUSED) {}

void eglctx__decor_send_title(struct wayland_window *window) {
    DECOR.libdecor_frame_set_title(window->decor_frame, window->base.title);
}

void eglctx__decor_request(struct wayland_window *window, enum eglctx__window_request request) {
    const struct eglctx__window_model *model = &window->base.model;
    struct libdecor_frame *frame = window->decor_frame;
    bool limits_change = request == EGLCTX_REQUEST_FULLSCREEN && !model->resizable;
    if (window->configured && (request == EGLCTX_REQUEST_SIZE || limits_change))
        commit_decor(window, window->report.size, NULL);
    /* mutter 43 fits fullscreen to the limits that were last committed. */
    if (window->configured && limits_change && model->fullscreen.wanted &&
        eglctx__model_is_floating(model))
        wl_surface_commit(window->surface);
    if (request == EGLCTX_REQUEST_FULLSCREEN && model->fullscreen.wanted)
        DECOR.libdecor_frame_set_fullscreen(frame, eglctx__wayland_wanted_output(window));
    else if (request == EGLCTX_REQUEST_FULLSCREEN)
        DECOR.libdecor_frame_unset_fullscreen(frame);
    else if (request == EGLCTX_REQUEST_MAXIMIZED && model->maximized.wanted)
        DECOR.libdecor_frame_set_maximized(frame);
    else if (request == EGLCTX_REQUEST_MAXIMIZED)
        DECOR.libdecor_frame_unset_maximized(frame);
    else if (request == EGLCTX_REQUEST_MINIMIZED && model->minimized.wanted)
        DECOR.libdecor_frame_set_minimized(frame);
}

bool eglctx__decor_create(struct wayland_window *window) {
    static struct decor_frame_listener listener = {.configure = on_decor_configure,
                                                   .close = on_decor_close,
                                                   .commit = on_decor_commit,
                                                   .dismiss_popup = on_decor_dismiss};
    struct wayland_desktop *desktop = wayland_desktop_of(window);
    if (!eglctx__libdecor_start(desktop))
        return false;
    window->decor_frame = DECOR.libdecor_decorate(
        desktop->libdecor, window->surface, (struct libdecor_frame_interface *)&listener, window);
    if (!window->decor_frame)
        return false;
    DECOR.libdecor_frame_set_app_id(window->decor_frame, window->base.app_id);
    struct eglctx__size least = window->base.model.min_size;
    if (window->base.model.resizable && (least.width || least.height)) /* it ignores a lone one */
        DECOR.libdecor_frame_set_min_content_size(
            window->decor_frame, least.width ? least.width : 1, least.height ? least.height : 1);
    eglctx__decor_send_title(window);
    if (window->base.model.fullscreen.wanted)
        eglctx__decor_request(window, EGLCTX_REQUEST_FULLSCREEN);
    else if (window->base.model.maximized.wanted)
        eglctx__decor_request(window, EGLCTX_REQUEST_MAXIMIZED);
    DECOR.libdecor_frame_map(window->decor_frame);
    eglctx__wayland_send_icon(window, DECOR.libdecor_frame_get_xdg_toplevel(window->decor_frame));
    return true;
}

static bool pointer_may_be_on_frame(const struct wayland_window *window) {
    const struct wayland_desktop *desktop = wayland_desktop_of(window);
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        if (desktop->seats[i].pointer.on_frame == window->decor_frame)
            return true;
    }
    return !EGLCTX_INPUT; /* with no seats of our own, we cannot tell */
}

/* libdecor 0.2 ignores the pointer's leaving a surface that it has destroyed, and reads the freed
 * surface at each later motion. So it must see the pointer leave first. A button that is held for
 * longer than this wait defeats that. */
static void await_pointer_leaving(struct wayland_window *window) {
    struct wayland_desktop *desktop = wayland_desktop_of(window);
    int64_t deadline = eglctx__os_now_ms() + POINTER_LEAVE_MS;
    window->is_leaving = true;
    bool may_wait = true;
    while (may_wait && pointer_may_be_on_frame(window))
        may_wait = eglctx__wayland_dispatch_until(desktop->base.connection, NULL, deadline);
    window->is_leaving = false;
}

void eglctx__decor_destroy(struct wayland_window *window) {
    if (!window->decor_frame)
        return;
    if (window->mapped)
        await_pointer_leaving(window);
    DECOR.libdecor_frame_unref(window->decor_frame);
    window->decor_frame = NULL;
}

/* ---- The spare connection ---- */

/* libdecor's GTK plug-in prints a warning each time that it starts, after the first. So one
 * connection that has it is not closed, but kept for the next context. */

struct spare_connection {
    struct wl_display *display;
    struct libdecor *libdecor;
    pid_t process;
    char socket[WAYLAND_SOCKET_PATH_SIZE];
};

static struct spare_connection spare;
static eglctx__mutex spare_lock;

/* One that a parent process kept is not ours to use, or to close. */
static struct spare_connection exchange_spare(struct spare_connection next) {
    eglctx__os_lock(&spare_lock);
    struct spare_connection previous = spare;
    spare = next;
    eglctx__os_unlock(&spare_lock);
    return previous.process == getpid() ? previous : (struct spare_connection){0};
}

static void close_connection(struct spare_connection connection) {
    if (connection.libdecor)
        DECOR.libdecor_unref(connection.libdecor);
    if (connection.display)
        WL.display_disconnect(connection.display);
}

static bool has_hung_up(struct wl_display *display) {
    struct pollfd socket = {.fd = WL.display_get_fd(display)};
    return WL.display_get_error(display) || poll(&socket, 1, 0) != 0;
}

/* The name stays empty for an inherited socket, which cannot be connected to again. */
static void name_socket(struct wayland_desktop *desktop) {
    const char *name = getenv("WAYLAND_DISPLAY");
    if (!name)
        name = "wayland-0";
    const char *folder = *name == '/' ? "" : getenv("XDG_RUNTIME_DIR");
    if (folder && !getenv("WAYLAND_SOCKET"))
        eglctx__append(desktop->socket, sizeof desktop->socket, "%s/%s", folder, name);
}

void eglctx__wayland_take_spare(struct wayland_desktop *desktop) {
    name_socket(desktop);
    struct spare_connection kept = exchange_spare((struct spare_connection){0});
    if (!kept.display)
        return;
    if (strcmp(kept.socket, desktop->socket) != 0 || has_hung_up(kept.display)) {
        close_connection(kept);
        return;
    }
    desktop->base.connection->native = kept.display;
    desktop->libdecor = kept.libdecor;
}

void eglctx__wayland_disconnect(struct wayland_desktop *desktop) {
    static struct eglctx__watched_library gtk = {.name = "libgtk-3.so.0"};
    struct spare_connection ending = {
        .display = desktop->display, .libdecor = desktop->libdecor, .process = getpid()};
    memcpy(ending.socket, desktop->socket, sizeof ending.socket);
    if (ending.libdecor && *ending.socket && eglctx__find_loaded(&gtk)) {
        WL.display_flush(ending.display);
        ending = exchange_spare(ending);
    }
    close_connection(ending);
}

void eglctx__wayland_close_spare(void) {
    close_connection(exchange_spare((struct spare_connection){0}));
}
