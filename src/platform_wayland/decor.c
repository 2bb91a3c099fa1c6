/* Decorations drawn by libdecor, for compositors that draw none. */
#include "wayland.h"

#include "decor.h"

static struct { EGLCTX_DECOR(EGLCTX_DECLARED_POINTER) } decor;

/* libdecor pins the size of a fixed window when it commits, and would pin a fullscreen one. */
static void commit_decor(const struct wayland_window *window,
                         struct libdecor_configuration *configuration) {
    struct libdecor_state *state = decor.libdecor_state_new(window->width, window->height);
    if (!state)
        return;
    if (!window->base.resizable && (window->base.fullscreen || window->is_fullscreen)) {
        decor.libdecor_frame_set_capabilities(window->decor_frame, DECOR_CAN_RESIZE);
    } else if (!window->base.resizable) {
        decor.libdecor_frame_unset_capabilities(window->decor_frame, DECOR_CAN_RESIZE);
        /* libdecor 0.1 raises the minimum to fit its buttons, and crashes if that passes the
         * maximum. */
        decor.libdecor_frame_set_min_content_size(window->decor_frame, window->width,
                                                  window->height);
        decor.libdecor_frame_set_max_content_size(window->decor_frame, window->width,
                                                  window->height);
    }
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
                                                       &window->offered_height))
        window->offered_width = window->offered_height = 0;
    window->configured = true;
    eglctx__wayland_configured(window);
    commit_decor(window, configuration);
}

static void on_decor_close(struct libdecor_frame *frame EGLCTX_UNUSED, void *window) {
    eglctx__report(window, EGLCTX_EVENT_CLOSE);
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

static void start_decor(struct wayland_link *link) {
    static struct decor_listener listener = {.error = on_decor_error};
    link->tried_libdecor = true;
    /* libdecor 0.1 crashes on a compositor without subsurfaces. */
    if (link->has_subsurfaces &&
        !eglctx__import("libdecor-0.so.0", EGLCTX_DECOR(EGLCTX_DECLARED_NAME), &decor) &&
        (link->libdecor =
             decor.libdecor_new(link->display, (struct libdecor_interface *)&listener)))
        WL.display_roundtrip(link->display); /* until it has its globals, it ignores fullscreen */
}

void eglctx__wayland_change_decor(struct wayland_window *window, enum eglctx__change what) {
    if (what == EGLCTX_CHANGE_TITLE)
        decor.libdecor_frame_set_title(window->decor_frame, window->base.title);
    else if (window->configured)
        commit_decor(window, NULL);
    if (what == EGLCTX_CHANGE_FULLSCREEN && window->base.fullscreen)
        decor.libdecor_frame_set_fullscreen(window->decor_frame, NULL);
    else if (what == EGLCTX_CHANGE_FULLSCREEN)
        decor.libdecor_frame_unset_fullscreen(window->decor_frame);
}

bool eglctx__wayland_decorate(struct wayland_window *window) {
    static struct decor_frame_listener frame_listener = {.configure = on_decor_configure,
                                                         .close = on_decor_close,
                                                         .commit = on_decor_commit,
                                                         .dismiss_popup = on_decor_dismiss};
    struct wayland_link *link = wayland_link_of(window);
    if (!link->tried_libdecor)
        start_decor(link);
    if (!link->libdecor || !(window->decor_frame = decor.libdecor_decorate(
                                 link->libdecor, window->surface,
                                 (struct libdecor_frame_interface *)&frame_listener, window)))
        return false;
    if (*window->base.app_id)
        decor.libdecor_frame_set_app_id(window->decor_frame, window->base.app_id);
    eglctx__wayland_change_decor(window, EGLCTX_CHANGE_TITLE);
    if (window->base.fullscreen)
        eglctx__wayland_change_decor(window, EGLCTX_CHANGE_FULLSCREEN);
    decor.libdecor_frame_map(window->decor_frame);
    return true;
}

void eglctx__wayland_undecorate(struct wayland_window *window) {
    if (window->decor_frame)
        decor.libdecor_frame_unref(window->decor_frame);
    window->decor_frame = NULL;
}

void eglctx__wayland_close_decor(struct wayland_link *link) {
    if (link->libdecor)
        decor.libdecor_unref(link->libdecor);
}
