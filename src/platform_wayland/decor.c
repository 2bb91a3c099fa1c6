#include "platform_wayland/decor.h"

#include "platform_wayland/geometry.h"
#include "platform_wayland/libdecor.h"
#include "window/window_state.h"

static struct { EGLCTX_DECOR(EGLCTX_DECLARED_POINTER) } decor;

/* libdecor pins the size of a fixed window when it commits, and would pin a fullscreen one. */
static void set_decor_limits(const struct wayland_window *window) {
    struct libdecor_frame *frame = window->decor_frame;
    if (window->base.resizable)
        return;
    if (window->base.fullscreen || window->is_fullscreen) {
        decor.libdecor_frame_set_capabilities(frame, DECOR_CAN_RESIZE);
        return;
    }
    decor.libdecor_frame_unset_capabilities(frame, DECOR_CAN_RESIZE);
    /* libdecor 0.1 raises the minimum to fit its buttons, and crashes if that passes the maximum.
     */
    decor.libdecor_frame_set_min_content_size(frame, window->width, window->height);
    decor.libdecor_frame_set_max_content_size(frame, window->width, window->height);
}

static void commit_decor(const struct wayland_window *window,
                         struct libdecor_configuration *configuration) {
    struct libdecor_state *state = decor.libdecor_state_new(window->width, window->height);
    if (!state)
        return;
    set_decor_limits(window);
    decor.libdecor_frame_commit(window->decor_frame, state, configuration);
    decor.libdecor_state_free(state);
}

static void on_decor_configure(struct libdecor_frame *frame,
                               struct libdecor_configuration *configuration, void *data) {
    struct wayland_window *window = data;
    unsigned states = 0;
    if (decor.libdecor_configuration_get_window_state(configuration, &states)) {
        window->is_fullscreen = states & DECOR_STATE_FULLSCREEN;
        window->floating = !(states & DECOR_STATES_NOT_FLOATING);
    }
    if (!decor.libdecor_configuration_get_content_size(configuration, frame, &window->offered_width,
                                                       &window->offered_height)) {
        window->offered_width = 0;
        window->offered_height = 0;
    }
    window->configured = true;
    eglctx__wayland_apply_configure(window);
    commit_decor(window, configuration);
}

static void on_decor_close(struct libdecor_frame *frame EGLCTX_UNUSED, void *data) {
    struct wayland_window *window = data;
    eglctx__report_close(&window->base);
}

/* The decorations show with our next commit, which must not pair a new size with the old frame. */
static void on_decor_commit(struct libdecor_frame *frame EGLCTX_UNUSED, void *data) {
    struct wayland_window *window = data;
    if (window->mapped && window->shown.width == window->width &&
        window->shown.height == window->height)
        wl_surface_commit(window->surface);
}

static void on_decor_dismiss(struct libdecor_frame *frame EGLCTX_UNUSED,
                             const char *seat EGLCTX_UNUSED, void *window EGLCTX_UNUSED) {}

/* The window is then never configured, which is reported where we wait for that. */
static void on_decor_error(struct libdecor *context EGLCTX_UNUSED, unsigned error EGLCTX_UNUSED,
                           const char *message EGLCTX_UNUSED) {}

static void start_decor(struct wayland_connection *connection) {
    static const char *const names[] = {EGLCTX_DECOR(EGLCTX_DECLARED_NAME) NULL};
    static struct decor_listener listener = {.error = on_decor_error};
    connection->tried_libdecor = true;
    if (!connection->has_subsurfaces) /* libdecor 0.1 would crash */
        return;
    if (eglctx__import("libdecor-0.so.0", names, &decor))
        return;
    connection->libdecor =
        decor.libdecor_new(connection->display, (struct libdecor_interface *)&listener);
    if (connection->libdecor) /* until it has its globals, it ignores fullscreen */
        WL.display_roundtrip(connection->display);
}

void eglctx__decor_send_title(struct wayland_window *window) {
    decor.libdecor_frame_set_title(window->decor_frame, window->base.title);
}

void eglctx__decor_send_size(struct wayland_window *window) {
    if (window->configured)
        commit_decor(window, NULL);
}

void eglctx__decor_send_fullscreen(struct wayland_window *window) {
    eglctx__decor_send_size(window);
    if (window->base.fullscreen)
        decor.libdecor_frame_set_fullscreen(window->decor_frame, NULL);
    else
        decor.libdecor_frame_unset_fullscreen(window->decor_frame);
}

bool eglctx__decor_create(struct wayland_window *window) {
    static struct decor_frame_listener listener = {.configure = on_decor_configure,
                                                   .close = on_decor_close,
                                                   .commit = on_decor_commit,
                                                   .dismiss_popup = on_decor_dismiss};
    struct wayland_connection *connection = wayland_connection_of(window);
    if (!connection->tried_libdecor)
        start_decor(connection);
    if (!connection->libdecor)
        return false;
    window->decor_frame =
        decor.libdecor_decorate(connection->libdecor, window->surface,
                                (struct libdecor_frame_interface *)&listener, window);
    if (!window->decor_frame)
        return false;
    if (*window->base.app_id)
        decor.libdecor_frame_set_app_id(window->decor_frame, window->base.app_id);
    eglctx__decor_send_title(window);
    if (window->base.fullscreen)
        eglctx__decor_send_fullscreen(window);
    decor.libdecor_frame_map(window->decor_frame);
    return true;
}

void eglctx__decor_destroy(struct wayland_window *window) {
    if (window->decor_frame)
        decor.libdecor_frame_unref(window->decor_frame);
    window->decor_frame = NULL;
}

void eglctx__decor_finish(struct wayland_connection *connection) {
    if (connection->libdecor)
        decor.libdecor_unref(connection->libdecor);
}
