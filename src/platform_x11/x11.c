#include "platform_x11/x11.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <xcb/xcbext.h>

#include "base/error.h"
#include "base/loader.h"
#include "base/text.h"

/* clang-format off */
#define EGLCTX_CORE_XCB(X) \
    X(xcb_, connection_has_error) X(xcb_, get_setup) X(xcb_, flush) X(xcb_, poll_for_event) \
    X(xcb_, wait_for_reply) X(xcb_, setup_roots_iterator) \
    X(xcb_, screen_next) X(xcb_, screen_allowed_depths_iterator) X(xcb_, depth_next) \
    X(xcb_, depth_visuals) X(xcb_, intern_atom) X(xcb_, get_geometry) \
    X(xcb_, get_window_attributes) X(xcb_, get_selection_owner)
/* clang-format on */

static struct { EGLCTX_CORE_XCB(EGLCTX_IMPORT_POINTER) } libxcb;

void *eglctx__xcb_reply(xcb_connection_t *xcb, unsigned sequence) {
    xcb_generic_error_t *error = NULL; /* taken, so that it never reaches the host's handler */
    void *reply = libxcb.wait_for_reply(xcb, sequence, &error);
    free(error);
    return reply;
}

eglctx_result eglctx__xcb_status(xcb_connection_t *xcb) {
    if (libxcb.connection_has_error(xcb))
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the connection to the X server is gone");
    return EGLCTX_OK;
}

/* ---- The connection ---- */

/* A server resets when its last client leaves, unless it has -noreset, and drops whoever connects
 * just then. So one on this machine is tried again. Asking another machine could take minutes. */
static eglctx_result connect_to_x_server(struct eglctx__connection *connection) {
    const char *name = getenv("DISPLAY");
    if (!name || !*name)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "DISPLAY is not set");
    int most_tries = name[0] == ':' || strncmp(name, "localhost:", 10) == 0 ? 3 : 1;
    for (int tries = 0; tries < most_tries && !connection->native; tries++) {
        errno = 0;
        connection->native = eglctx__xlib_open();
    }
    if (connection->native)
        return EGLCTX_OK;

    if (errno == EMFILE || errno == ENFILE || !strchr(name, ':'))
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "cannot connect to DISPLAY=%s (%s)", name,
                            strchr(name, ':') ? strerror(errno) : "a display is named like :0");
    const char *cookies = getenv("XAUTHORITY");
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                        "cannot connect to DISPLAY=%s (Xlib does not say whether there is no such "
                        "server or screen, or no authorisation; XAUTHORITY is %s)",
                        name, cookies ? cookies : "not set");
}

static bool server_is_dead(const struct eglctx__connection *base) {
    return libxcb.connection_has_error(((const struct x11_connection *)base)->xcb);
}

static void x11_enter(struct eglctx__connection *base) {
    (void)base;
    eglctx__block_sigpipe();
}

static void x11_leave(struct eglctx__connection *base) {
    bool is_dead = server_is_dead(base);
    eglctx__unblock_sigpipe(is_dead);
    if (is_dead)
        eglctx__report_connection_lost(base);
}

static const xcb_screen_t *default_screen(const struct x11_connection *connection) {
    xcb_screen_iterator_t screens = libxcb.setup_roots_iterator(libxcb.get_setup(connection->xcb));
    int number = eglctx__xlib_default_screen(connection->base.native);
    for (int i = 0; i < number; i++)
        libxcb.screen_next(&screens);
    return screens.data;
}

static eglctx_result x11_open(struct eglctx__connection *base, const char *node) {
    struct x11_connection *connection = (struct x11_connection *)base;
    static const char *const names[] = {EGLCTX_CORE_XCB(EGLCTX_IMPORT_NAME) NULL};
    (void)node;
    if (eglctx__xlib_load() || eglctx__import("libxcb.so.1", names, &libxcb))
        return EGLCTX_ERROR_NO_PLATFORM;
    if (!base->borrowed && connect_to_x_server(base))
        return EGLCTX_ERROR_NO_PLATFORM;
    connection->xcb = eglctx__xlib_connection(base->native);
    if (eglctx__xcb_status(connection->xcb))
        return EGLCTX_ERROR_DISCONNECTED;
    connection->screen = default_screen(connection);

    return EGLCTX_OK;
}

static void x11_close(struct eglctx__connection *base) {
    struct x11_connection *connection = (struct x11_connection *)base;
    if (base->borrowed || !connection->xcb)
        return;
    eglctx__block_sigpipe();
    if (connection->screen) { /* a round trip, to learn whether the server is still there */
        xcb_get_geometry_cookie_t cookie =
            libxcb.get_geometry(connection->xcb, connection->screen->root);
        free(eglctx__xcb_reply(connection->xcb, cookie.sequence));
    }
    bool is_dead = server_is_dead(base);
    eglctx__xlib_close(base->native, is_dead);
    eglctx__unblock_sigpipe(is_dead);
}

/* ---- Visuals ---- */

#define ALPHA_DEPTH 32

struct x11_visual {
    xcb_visualid_t id; /* 0 if there is none */
    uint8_t depth;
    bool is_true_color;
};

/* By its id, or with id 0 the first TrueColor one of a depth. SDL makes DirectColor windows, whose
 * pixels are laid out as TrueColor ones are, so an id may name one of those too. */
static struct x11_visual find_visual(const struct x11_connection *connection, xcb_visualid_t id,
                                     uint8_t depth) {
    xcb_depth_iterator_t depths = libxcb.screen_allowed_depths_iterator(connection->screen);
    for (; depths.rem; libxcb.depth_next(&depths)) {
        const xcb_visualtype_t *visuals = libxcb.depth_visuals(depths.data);
        for (int i = 0; i < depths.data->visuals_len; i++) {
            bool is_true_color = visuals[i]._class == XCB_VISUAL_CLASS_TRUE_COLOR;
            bool is_direct_color = visuals[i]._class == XCB_VISUAL_CLASS_DIRECT_COLOR;
            bool has_id = visuals[i].visual_id == id && (is_true_color || is_direct_color);
            bool has_depth = !id && depths.data->depth == depth && is_true_color;
            if (has_id || has_depth)
                return (struct x11_visual){visuals[i].visual_id, depths.data->depth, is_true_color};
        }
    }
    return (struct x11_visual){0};
}

uint8_t eglctx__x11_depth_of(const struct eglctx__connection *connection, xcb_visualid_t visual) {
    return find_visual((const struct x11_connection *)connection, visual, 0).depth;
}

static void x11_describe_config(struct eglctx__connection *base, struct eglctx__config *config) {
    const struct x11_connection *connection = (struct x11_connection *)base;
    struct x11_visual visual = find_visual(connection, config->visual, 0);
    /* Without alpha, Mesa leaves zeros in the visual's alpha bits, and the window is see-through.
     */
    bool lacks_alpha =
        config->format.color == EGLCTX_COLOR_RGB8 || config->format.color == EGLCTX_COLOR_RGB565;
    if (!visual.is_true_color || (visual.depth == ALPHA_DEPTH && lacks_alpha)) {
        config->surface_types &= ~EGL_WINDOW_BIT;
        return;
    }
    config->opaque_layout = visual.depth == ALPHA_DEPTH ? 0 : visual.depth;
    if (config->format.color != EGLCTX_COLOR_RGBA8)
        return;
    /* Mesa before 24.1 names no 32-bit visual in any config, but draws RGBA8 into one. */
    if (visual.depth != ALPHA_DEPTH)
        visual = find_visual(connection, 0, ALPHA_DEPTH);
    config->blended_layout = visual.depth;
    config->blended_visual = visual.id;
}

/* A compositing manager owns this selection of its screen (EWMH). */
static bool x11_has_compositor(struct eglctx__connection *base) {
    xcb_connection_t *xcb = ((struct x11_connection *)base)->xcb;
    char name[32] = "";
    eglctx__append(name, sizeof name, "_NET_WM_CM_S%d", eglctx__xlib_default_screen(base->native));
    xcb_intern_atom_cookie_t atom_cookie = libxcb.intern_atom(xcb, 0, (uint16_t)strlen(name), name);
    xcb_intern_atom_reply_t *atom = eglctx__xcb_reply(xcb, atom_cookie.sequence);
    if (!atom)
        return false;
    xcb_get_selection_owner_cookie_t cookie = libxcb.get_selection_owner(xcb, atom->atom);
    free(atom);
    xcb_get_selection_owner_reply_t *selection = eglctx__xcb_reply(xcb, cookie.sequence);
    bool is_owned = selection && selection->owner != XCB_NONE;
    free(selection);
    return is_owned;
}

/* ---- The caller's window ---- */

/* The server sends eglctx no events for the caller's window. */
struct x11_drawable {
    struct eglctx__drawable base;
    bool is_watched; /* the question whether it still exists is on its way */
    xcb_get_geometry_cookie_t watch_cookie;
};

static eglctx_result fail_no_window(const struct x11_connection *connection, uintptr_t id) {
    if (eglctx__xcb_status(connection->xcb))
        return EGLCTX_ERROR_DISCONNECTED;
    return eglctx__fail(EGLCTX_ERROR_INVALID,
                        "surface.native_window: there is no X11 window %#lx to draw in",
                        (unsigned long)id);
}

/* Mesa crashes on a window that does not exist, so this comes before any EGL call. */
static eglctx_result x11_inspect(struct eglctx__connection *base, const eglctx_surface_desc *desc,
                                 struct eglctx__config_request *request) {
    const struct x11_connection *connection = (struct x11_connection *)base;
    xcb_window_t id = (xcb_window_t)desc->native_window;
    xcb_get_window_attributes_cookie_t cookie = libxcb.get_window_attributes(connection->xcb, id);
    xcb_get_window_attributes_reply_t *reply = eglctx__xcb_reply(connection->xcb, cookie.sequence);
    bool is_drawable =
        reply && id == desc->native_window && reply->_class == XCB_WINDOW_CLASS_INPUT_OUTPUT;
    if (is_drawable)
        request->visual = reply->visual;
    free(reply);
    if (!is_drawable)
        return fail_no_window(connection, desc->native_window);
    request->layout = eglctx__x11_depth_of(base, request->visual);
    if (!request->layout)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "the window's visual has a palette; use a TrueColor visual");
    return EGLCTX_OK;
}

static eglctx_result create_x11_drawable(struct eglctx__drawable *drawable,
                                         const eglctx_surface_desc *desc,
                                         const struct eglctx__config *config) {
    const struct x11_connection *connection = (struct x11_connection *)drawable->connection;
    (void)config;
    xcb_get_geometry_cookie_t cookie =
        libxcb.get_geometry(connection->xcb, (xcb_window_t)desc->native_window);
    xcb_get_geometry_reply_t *reply = eglctx__xcb_reply(connection->xcb, cookie.sequence);
    if (!reply)
        return fail_no_window(connection, desc->native_window);
    eglctx__report_pixels(drawable, reply->width, reply->height);
    free(reply);
    return EGLCTX_OK;
}

static void stop_watching_drawable(struct eglctx__drawable *base) {
    struct x11_drawable *drawable = (struct x11_drawable *)base;
    xcb_connection_t *xcb = ((struct x11_connection *)base->connection)->xcb;
    if (!drawable->is_watched)
        return;
    void *reply = eglctx__xcb_reply(xcb, drawable->watch_cookie.sequence);
    if (!reply)
        eglctx__report_drawable_lost(base);
    free(reply);
    drawable->is_watched = false;
}

/* Mesa reports no error when it swaps into a destroyed window. So each swap asks the server about
 * the window, and reads the answer to the swap before, which costs no round trip. */
static void watch_drawable(struct eglctx__drawable *base) {
    struct x11_drawable *drawable = (struct x11_drawable *)base;
    xcb_connection_t *xcb = ((struct x11_connection *)base->connection)->xcb;
    stop_watching_drawable(base);
    drawable->watch_cookie = libxcb.get_geometry(xcb, (xcb_window_t)base->native);
    drawable->is_watched = true;
    libxcb.flush(xcb);
}

/* ---- Presenting ---- */

/* XCB would keep unread events for ever, and the errors of the driver's requests with them. */
static void discard_x11_events(const struct x11_connection *connection) {
    for (;;) {
        xcb_generic_event_t *event = libxcb.poll_for_event(connection->xcb);
        if (!event)
            return;
        free(event);
    }
}

eglctx_result eglctx__x11_present(struct eglctx__drawable *drawable, eglctx__swap_function *swap,
                                  void *frame) {
    struct eglctx__connection *connection = drawable->connection;
    x11_enter(connection);
    /* On a dead connection, Mesa 22.3 sends the picture again and again. */
    eglctx_result result = server_is_dead(connection) ? EGLCTX_OK : swap(frame);
    if (drawable->kind == EGLCTX_SURFACE_NATIVE)
        watch_drawable(drawable);
    if (!connection->maker && !connection->borrowed)
        discard_x11_events((struct x11_connection *)connection);
    x11_leave(connection);

    /* A thread that has the lock is awake, and will read the events soon enough. */
    if (connection->maker && eglctx__connection_try_lock(connection)) {
        connection->maker->after_swap(connection);
        eglctx__connection_unlock(connection);
    }
    return result;
}

const struct eglctx__platform eglctx__x11_platform = {
    .id = EGLCTX_PLATFORM_X11,
    .egl_platform = EGL_PLATFORM_X11_KHR,
    .extensions = {"EGL_KHR_platform_x11", "EGL_EXT_platform_x11"},
    .connection_size = sizeof(struct x11_connection),
    .drawable_size = sizeof(struct x11_drawable),
    .open = x11_open,
    .close = x11_close,
    .enter = x11_enter,
    .leave = x11_leave,
    .describe_config = x11_describe_config,
    .has_compositor = x11_has_compositor,
    .inspect = x11_inspect,
    .create_drawable = create_x11_drawable,
    .drawable_ops = {.present = eglctx__x11_present, .destroy = stop_watching_drawable},
};
