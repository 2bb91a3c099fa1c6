/* What the X11 back end keeps about a connection and about a window. */
#ifndef EGLCTX_X11_OBJECTS_H
#define EGLCTX_X11_OBJECTS_H

#include "platform_x11/libxcb.h"
#include "window/keyboard.h"

enum x11_atom {
    ATOM_WM_PROTOCOLS,
    ATOM_WM_DELETE_WINDOW,
    ATOM_UTF8_STRING,
    ATOM_NET_WM_NAME,
    ATOM_NET_WM_STATE,
    ATOM_NET_WM_STATE_FULLSCREEN,
    ATOM_COUNT
};

struct x11_connection {
    struct eglctx__connection base;
    xcb_connection_t *xcb;
    const xcb_screen_t *screen;

    /* The rest is only for windows of ours. */
    xcb_intern_atom_cookie_t atom_cookies[ATOM_COUNT];
    xcb_atom_t atoms[ATOM_COUNT];
    float scale; /* 0 until the first window */

    struct eglctx__keyboard keyboard;
    bool tried_xkb;
    uint8_t xkb_event; /* 0 without the extension */
    xcb_cursor_t blank_cursor;
};

struct x11_window {
    struct eglctx__window base;
    xcb_window_t id; /* 0 for the caller's window */
    xcb_colormap_t colormap;
    int pixel_width, pixel_height;
    bool is_exposed;
    bool is_fullscreen;
    bool is_focused;

    /* The caller's window: the question whether it still exists. */
    bool is_watched;
    xcb_get_geometry_cookie_t watch_cookie;

    bool is_grabbed;
    bool is_warping;  /* the server has yet to move the pointer for warp_sequence */
    bool is_settling; /* motion until the first warp is the grab's doing, not the user's */
    uint16_t warp_sequence;
    int16_t pointer_x, pointer_y;
    int16_t unlocked_x, unlocked_y; /* where the pointer goes back to after a lock */
};

static inline struct x11_connection *x11_connection_of(const struct x11_window *window) {
    return (struct x11_connection *)window->base.connection;
}

/* NULL if the window is none of ours. */
static inline struct x11_window *x11_find_window(const struct x11_connection *connection,
                                                 xcb_window_t id) {
    for (struct eglctx__window *base = connection->base.windows; base; base = base->next) {
        struct x11_window *window = (struct x11_window *)base;
        if (id && window->id == id)
            return window;
    }
    return NULL;
}

#endif
