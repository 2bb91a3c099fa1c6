/* X11. Xlib only opens the connection, because EGL drivers want a Display. All else goes through
 * XCB, which has no process-wide error handler to fight the host for, and never calls exit. */
#ifndef EGLCTX_X11_H
#define EGLCTX_X11_H

#include <xcb/xcb.h>

#include "../error.h"
#include "../input_xkb.h"

/* clang-format off */
#define EGLCTX_XCB(X) \
    X(xcb_, connection_has_error) X(xcb_, get_file_descriptor) X(xcb_, get_setup) X(xcb_, flush) \
    X(xcb_, generate_id) X(xcb_, request_check) X(xcb_, poll_for_event) X(xcb_, send_event) \
    X(xcb_, setup_roots_iterator) X(xcb_, screen_next) X(xcb_, screen_allowed_depths_iterator) \
    X(xcb_, depth_next) X(xcb_, depth_visuals) X(xcb_, intern_atom) X(xcb_, get_property) \
    X(xcb_, change_property) X(xcb_, get_geometry) X(xcb_, get_window_attributes) \
    X(xcb_, change_window_attributes) X(xcb_, create_colormap) X(xcb_, free_colormap) \
    X(xcb_, create_window_checked) X(xcb_, destroy_window) X(xcb_, configure_window) \
    X(xcb_, map_window) X(xcb_, unmap_window) X(xcb_, set_input_focus) X(xcb_, wait_for_reply) \
    X(xcb_, create_pixmap) X(xcb_, free_pixmap) X(xcb_, create_gc) X(xcb_, free_gc) \
    X(xcb_, poly_point) X(xcb_, create_cursor) X(xcb_, grab_pointer) X(xcb_, ungrab_pointer) \
    X(xcb_, warp_pointer)
/* clang-format on */

#include <xcb/xcbext.h>

extern struct eglctx__xcb { EGLCTX_XCB(EGLCTX_IMPORT_POINTER) } eglctx__xcb;
#define XCB eglctx__xcb

enum x11_atom { /* in the order of their names in connection.c */
                ATOM_PROTOCOLS,
                ATOM_DELETE,
                ATOM_UTF8,
                ATOM_NAME,
                ATOM_STATE,
                ATOM_FULLSCREEN,
                ATOM_COUNT
};

struct x11_link {
    struct eglctx__link base;
    xcb_connection_t *xcb;
    const xcb_screen_t *screen;

    /* The rest is only for windows of ours. */
    unsigned atom_requests[ATOM_COUNT];
    xcb_atom_t atoms[ATOM_COUNT];
    float scale; /* 0 until the first window */

    struct eglctx__keyboard keyboard;
    bool tried_xkb;
    uint8_t xkb_event;
    xcb_cursor_t blank_cursor;
};

struct x11_window {
    struct eglctx__window base;
    xcb_window_t id;
    xcb_colormap_t colormap;
    int pixel_width, pixel_height;
    bool exposed, is_fullscreen;
    bool watching;
    unsigned watch_request;

    bool focused, grabbed, warping;
    bool settling; /* motion until the first warp is the grab's doing, not the user's */
    uint16_t warp_sequence;
    int16_t pointer_x, pointer_y, rest_x, rest_y;
};

static inline struct x11_link *x11_link_of(const struct x11_window *window) {
    return (struct x11_link *)window->base.link;
}

/* connection.c */
void *eglctx__x11_reply(const struct x11_link *link, unsigned sequence); /* free it; may be NULL */
uint8_t eglctx__x11_depth_of(const struct x11_link *link, xcb_visualid_t visual);
void eglctx__x11_learn_desktop(struct x11_link *link);
void eglctx__x11_read_scale(struct x11_link *link);

/* window.c */
eglctx_result eglctx__x11_inspect(struct eglctx__link *base, const eglctx_surface_desc *desc,
                                  struct eglctx__config_want *want);
eglctx_result eglctx__x11_create_window(struct eglctx__window *base,
                                        const eglctx_surface_desc *desc,
                                        const struct eglctx__config *config);
void eglctx__x11_destroy_window(struct eglctx__window *base);
eglctx_result eglctx__x11_change(struct eglctx__window *base, enum eglctx__change what);
void eglctx__x11_report_size(struct x11_window *window);
void eglctx__x11_watch_window(struct x11_window *window);

/* events.c */
bool eglctx__x11_pump(struct eglctx__link *base);
struct x11_window *eglctx__x11_find_window(const struct x11_link *link, xcb_window_t id);

/* input.c */
void eglctx__x11_handle_input(struct x11_link *link, const xcb_generic_event_t *event);
void eglctx__x11_apply_cursor(struct x11_window *window);

#endif
