/* From libdecor. Declared here so that a build without its development package still gets
 * decorations on the user's machine. A test checks all of this against the real header. */
#ifndef EGLCTX_WINDOW_WAYLAND_LIBDECOR_H
#define EGLCTX_WINDOW_WAYLAND_LIBDECOR_H

#include <stdbool.h>

#include "platform_wayland/libwayland.h"

struct wayland_desktop;
struct wl_display;
struct wl_output;
struct wl_surface;
struct xdg_surface;
struct xdg_toplevel;
struct libdecor;
struct libdecor_configuration;
struct libdecor_frame;
struct libdecor_frame_interface;
struct libdecor_interface;
struct libdecor_state;

enum { DECOR_CAN_RESIZE = 2 };
enum {
    DECOR_STATE_MAXIMIZED = 2,
    DECOR_STATE_FULLSCREEN = 4,
    DECOR_STATES_TILED = 0x78,
    DECOR_STATE_RESIZING = 0x100 /* not before libdecor 0.3 */
};

struct decor_listener {
    void (*error)(struct libdecor *context, unsigned error, const char *message);
    void (*reserved[10])(void);
};

struct decor_frame_listener {
    void (*configure)(struct libdecor_frame *frame, struct libdecor_configuration *configuration,
                      void *data);
    void (*close)(struct libdecor_frame *frame, void *data);
    void (*commit)(struct libdecor_frame *frame, void *data);
    void (*dismiss_popup)(struct libdecor_frame *frame, const char *seat, void *data);
    void (*reserved[10])(void);
};

/* clang-format off */
#define EGLCTX_DECOR(X) \
    X(struct libdecor *, libdecor_new, (struct wl_display *, struct libdecor_interface *)) \
    X(void, libdecor_unref, (struct libdecor *)) \
    X(struct libdecor_frame *, libdecor_decorate, \
      (struct libdecor *, struct wl_surface *, struct libdecor_frame_interface *, void *)) \
    X(void, libdecor_frame_unref, (struct libdecor_frame *)) \
    X(void, libdecor_frame_map, (struct libdecor_frame *)) \
    X(struct xdg_surface *, libdecor_frame_get_xdg_surface, (struct libdecor_frame *)) \
    X(struct xdg_toplevel *, libdecor_frame_get_xdg_toplevel, (struct libdecor_frame *)) \
    X(void, libdecor_frame_set_title, (struct libdecor_frame *, const char *)) \
    X(void, libdecor_frame_set_app_id, (struct libdecor_frame *, const char *)) \
    X(void, libdecor_frame_set_capabilities, (struct libdecor_frame *, unsigned)) \
    X(void, libdecor_frame_unset_capabilities, (struct libdecor_frame *, unsigned)) \
    X(void, libdecor_frame_set_min_content_size, (struct libdecor_frame *, int, int)) \
    X(void, libdecor_frame_set_max_content_size, (struct libdecor_frame *, int, int)) \
    X(void, libdecor_frame_set_fullscreen, (struct libdecor_frame *, struct wl_output *)) \
    X(void, libdecor_frame_unset_fullscreen, (struct libdecor_frame *)) \
    X(void, libdecor_frame_set_maximized, (struct libdecor_frame *)) \
    X(void, libdecor_frame_unset_maximized, (struct libdecor_frame *)) \
    X(void, libdecor_frame_set_minimized, (struct libdecor_frame *)) \
    X(void, libdecor_frame_commit, \
      (struct libdecor_frame *, struct libdecor_state *, struct libdecor_configuration *)) \
    X(struct libdecor_state *, libdecor_state_new, (int, int)) \
    X(void, libdecor_state_free, (struct libdecor_state *)) \
    X(bool, libdecor_configuration_get_content_size, \
      (struct libdecor_configuration *, struct libdecor_frame *, int *, int *)) \
    X(bool, libdecor_configuration_get_window_state, (struct libdecor_configuration *, unsigned *))
/* clang-format on */

struct eglctx__libdecor {
    EGLCTX_DECOR(EGLCTX_DECLARED_POINTER)
};
extern struct eglctx__libdecor eglctx__libdecor;
#define DECOR eglctx__libdecor

/* Loads it and makes connection->libdecor, at the first call. False if it cannot be had. */
bool eglctx__libdecor_start(struct wayland_desktop *desktop);

#endif
