/* What the X11 back end keeps about a connection and about a window. */
#ifndef EGLCTX_WINDOW_X11_OBJECTS_H
#define EGLCTX_WINDOW_X11_OBJECTS_H

#include "platform/platform.h"
#include "window/common/clip.h"
#include "window/common/keyboard.h"
#include "window/common/model.h"
#include "window/common/objects.h"
#include "window/common/transfer.h"
#include "window/x11/libxcb.h"
#include "window/x11/xinput.h"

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
    ATOM_CLIPBOARD,
    ATOM_TARGETS,
    ATOM_INCR,
    ATOM_TEXT,
    ATOM_PLAIN_TEXT,
    ATOM_URI_LIST,
    ATOM_XDND_AWARE,
    ATOM_XDND_ENTER,
    ATOM_XDND_POSITION,
    ATOM_XDND_STATUS,
    ATOM_XDND_DROP,
    ATOM_XDND_FINISHED,
    ATOM_XDND_SELECTION,
    ATOM_XDND_TYPE_LIST,
    ATOM_XDND_ACTION_COPY,
    ATOM_WM_CHANGE_STATE,
    ATOM_MUTTER_NEEDS_FRAME,
    ATOM_COUNT
};

/* A selection on its way to us. */
struct x11_receiver {
    struct eglctx__transfer *transfer; /* NULL if there is none */
    xcb_window_t window;
    xcb_atom_t target;
    bool is_incremental;
};

/* Our text on its way to a reader, in increments. */
struct x11_sending {
    struct eglctx__clip *clip; /* NULL if this slot is free */
    size_t sent;
    int64_t fed_at;
    xcb_window_t reader;
    xcb_atom_t property, type;
};

struct x11_clipboard {
    struct eglctx__clip *clip; /* while we own it */
    xcb_window_t owner;
    struct x11_sending sendings[8];
    struct x11_receiver paste;
};

struct x11_drag {
    xcb_window_t source, target;
    xcb_point_t position; /* on the screen */
    bool has_files;
};

struct x11_drop {
    struct x11_drag drag;
    struct x11_receiver receiver;
    struct eglctx__transfer transfer;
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

struct x11_desktop {
    struct eglctx__desktop base;
    xcb_connection_t *xcb; /* these two are the connection's */
    const xcb_screen_t *screen;

    xcb_intern_atom_cookie_t atom_cookies[ATOM_COUNT];
    xcb_atom_t atoms[ATOM_COUNT];
    float scale; /* 0 until the first window */
    bool keeps_awake;
    int64_t idle_reset_at;

    struct eglctx__keyboard keyboard;
    bool tried_xkb;
    uint8_t xkb_event; /* 0 without the extension */
    xcb_cursor_t cursors[EGLCTX_CURSOR_RESIZE_NESW + 1];
    struct x11_lock lock;
    struct x11_clipboard clipboard;
    struct x11_drag drag;
    struct x11_drop drop;
};

struct x11_window {
    struct eglctx__window base;
    xcb_window_t id; /* 0 until it has been made */
    xcb_colormap_t colormap;
    xcb_window_t child; /* that the driver has made in it, or 0 */
    struct eglctx__size pixels;
    struct eglctx__window_report report;
    bool is_exposed;
    bool is_mapping; /* its states are our own wish, or the window manager's first draft */
    bool has_been_fullscreen;
    int64_t states_held_until; /* see eglctx__x11_hold_first_fullscreen */
    bool is_away;              /* moved to its output for fullscreen, from `home` */
    xcb_point_t home;
    bool is_managed; /* there was a window manager when it was shown */

    uint8_t keys_down[256]; /* by X11's key code */
    unsigned buttons;       /* a bit for each that went down in it, and is still held */
    int64_t next_grab_at;
    bool has_stale_motion; /* from before a warp or the end of a lock, at warped_at */
    unsigned warped_at;
};

static inline int x11_type_of(const xcb_generic_event_t *event) {
    enum { SENT_BY_A_CLIENT = 0x80 };
    return event->response_type & ~SENT_BY_A_CLIENT;
}

static inline struct x11_desktop *x11_desktop_of(const struct x11_window *window) {
    return (struct x11_desktop *)window->base.desktop;
}

/* NULL if the window is none of ours. */
static inline struct x11_window *x11_find_window(const struct x11_desktop *desktop,
                                                 xcb_window_t id) {
    for (struct eglctx__window *base = desktop->base.windows; base; base = base->next) {
        struct x11_window *window = (struct x11_window *)base;
        if (id && (window->id == id || window->child == id))
            return window;
    }
    return NULL;
}

#endif
