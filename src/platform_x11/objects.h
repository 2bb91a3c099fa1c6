/* What the X11 back end keeps about a connection and about a window. */
#ifndef EGLCTX_X11_OBJECTS_H
#define EGLCTX_X11_OBJECTS_H

#include "platform_x11/libxcb.h"
#include "platform_x11/xinput.h"
#include "window/keyboard.h"

enum x11_atom {
    ATOM_WM_PROTOCOLS,
    ATOM_WM_DELETE_WINDOW,
    ATOM_WM_STATE,
    ATOM_UTF8_STRING,
    ATOM_NET_ACTIVE_WINDOW,
    ATOM_NET_FRAME_EXTENTS,
    ATOM_NET_WM_PID,
    ATOM_NET_WM_PING,
    ATOM_NET_WM_NAME,
    ATOM_NET_WM_STATE,
    ATOM_NET_WM_STATE_FULLSCREEN,
    ATOM_NET_WM_STATE_MAXIMIZED_VERT,
    ATOM_NET_WM_STATE_MAXIMIZED_HORZ,
    ATOM_NET_WM_STATE_HIDDEN,
    ATOM_COUNT
};

/* A pointer that we hold. Positions are on the screen. */
struct x11_lock {
    struct x11_window *window; /* NULL if we hold none */
    unsigned first_sequence;   /* of events from after it was taken */
    xcb_point_t position, unlocked_position;

    uint8_t xinput_opcode; /* 0 without raw motion */
    struct x11_raw_motion raw;
    bool has_raw; /* that has yet to be sent */
    bool source_is_absolute, source_sends_positions;

    /* Without raw motion, it is kept near the window's centre. */
    bool needs_centring;
    bool is_warping; /* the server has yet to move it for warp_sequence */
    uint16_t warp_sequence;
    xcb_point_t warp_target;
};

struct x11_connection {
    struct eglctx__connection base;
    xcb_connection_t *xcb;
    const xcb_screen_t *screen;

    /* The rest is only for windows of ours. */
    xcb_intern_atom_cookie_t atom_cookies[ATOM_COUNT];
    xcb_atom_t atoms[ATOM_COUNT];
    float scale; /* 0 until the first window */
    bool keeps_awake;
    int64_t idle_reset_at;

    struct eglctx__keyboard keyboard;
    bool tried_xkb;
    uint8_t xkb_event; /* 0 without the extension */
    xcb_cursor_t blank_cursor;
    struct x11_lock lock;
};

struct x11_window {
    struct eglctx__window base;
    xcb_window_t id; /* 0 for the caller's window */
    xcb_colormap_t colormap;
    xcb_window_t child; /* that the driver has made in it, or 0 */
    struct eglctx__size pixels;
    struct eglctx__window_report report;
    bool is_exposed;
    bool has_been_fullscreen;
    bool is_managed; /* there was a window manager when it was shown */

    /* The caller's window: the question whether it still exists. */
    bool is_watched;
    xcb_get_geometry_cookie_t watch_cookie;

    uint8_t keys_down[256]; /* by X11's key code */
    unsigned buttons;       /* a bit for each that went down in it, and is still held */
    int64_t next_grab_at;
    bool has_stale_motion; /* from a lock that ended at the sequence number unlocked_at */
    unsigned unlocked_at;
};

static inline struct x11_connection *x11_connection_of(const struct x11_window *window) {
    return (struct x11_connection *)window->base.connection;
}

/* NULL if the window is none of ours. */
static inline struct x11_window *x11_find_window(const struct x11_connection *connection,
                                                 xcb_window_t id) {
    for (struct eglctx__window *base = connection->base.windows; base; base = base->next) {
        struct x11_window *window = (struct x11_window *)base;
        if (id && (window->id == id || window->child == id))
            return window;
    }
    return NULL;
}

#endif
