/* Wayland. The protocol headers' inline functions are pointed at the library that we load. */
#ifndef EGLCTX_WAYLAND_H
#define EGLCTX_WAYLAND_H

#include <wayland-client-core.h>

#include "../error.h"
#include "../input_xkb.h"

/* clang-format off */
#define EGLCTX_WL(X) \
    X(wl_, proxy_marshal_flags) X(wl_, proxy_get_version) X(wl_, proxy_add_listener) \
    X(wl_, proxy_destroy) X(wl_, proxy_set_queue) X(wl_, proxy_create_wrapper) \
    X(wl_, proxy_wrapper_destroy) X(wl_, display_connect) X(wl_, display_disconnect) \
    X(wl_, display_get_fd) X(wl_, display_get_error) X(wl_, display_flush) \
    X(wl_, display_create_queue) X(wl_, event_queue_destroy) X(wl_, display_prepare_read) \
    X(wl_, display_prepare_read_queue) X(wl_, display_read_events) X(wl_, display_cancel_read) \
    X(wl_, display_dispatch_pending) X(wl_, display_dispatch_queue_pending) \
    X(wl_, display_roundtrip)
#define EGLCTX_WL_INTERFACES(X) \
    X(registry) X(callback) X(compositor) X(surface) X(region) X(output) X(seat) X(keyboard) \
    X(pointer) X(shm)
/* clang-format on */

extern struct eglctx__wl { EGLCTX_WL(EGLCTX_IMPORT_POINTER) } eglctx__wl;
#define WL eglctx__wl

#define wl_proxy_marshal_flags WL.proxy_marshal_flags
#define wl_proxy_get_version WL.proxy_get_version
#define wl_proxy_add_listener WL.proxy_add_listener
#define wl_proxy_destroy WL.proxy_destroy
#define wl_registry_interface (*eglctx__wl_registry)
#define wl_callback_interface (*eglctx__wl_callback)
#define wl_compositor_interface (*eglctx__wl_compositor)
#define wl_surface_interface (*eglctx__wl_surface)
#define wl_region_interface (*eglctx__wl_region)
#define wl_output_interface (*eglctx__wl_output)
#define wl_seat_interface (*eglctx__wl_seat)
#define wl_keyboard_interface (*eglctx__wl_keyboard)
#define wl_pointer_interface (*eglctx__wl_pointer)
#define wl_shm_interface (*eglctx__wl_shm)

#include <wayland-client.h>

#include "wayland_protocols.h"

/* Listeners get arguments that they have no use for. */
#define EGLCTX_UNUSED __attribute__((unused))

#define MAX_OUTPUTS 16

struct wayland_link {
    struct eglctx__link base;
    struct wl_display *display;

    /* The rest is only on a connection of our own. */
    struct wl_registry *registry;
    struct wl_callback *registry_sync; /* NULL once every global is known */
    struct wl_compositor *compositor;
    struct xdg_wm_base *wm_base;
    struct zxdg_decoration_manager_v1 *decoration_manager;
    struct wp_viewporter *viewporter;
    struct wp_fractional_scale_manager_v1 *scale_manager;
    struct wayland_output {
        struct wayland_link *link;
        struct wl_output *proxy;
        uint32_t name;
        int scale;
    } outputs[MAX_OUTPUTS];
    struct libdecor *libdecor;
    bool tried_libdecor, has_subsurfaces;

    struct wl_seat *seat;
    struct wl_shm *shm;
    struct zwp_pointer_constraints_v1 *constraints;
    struct zwp_relative_pointer_manager_v1 *relative_manager;
    struct wayland_keys {
        struct wl_keyboard *proxy;
        struct wayland_window *focus;
        struct eglctx__keyboard keyboard;
        char *unread_keymap; /* mapped */
        size_t keymap_size;
        uint32_t mask, group, repeating;
        int repeat_rate, repeat_delay;
    } keys;
    struct wayland_pointer {
        struct wl_pointer *proxy;
        struct zwp_relative_pointer_v1 *relative;
        struct wayland_window *focus;
        uint32_t enter_serial;
        int notches;
        struct wl_cursor_theme *theme;
        struct wl_surface *cursor;
        int cursor_scale;
    } pointer;
};

struct wayland_window {
    struct eglctx__window base;
    struct wl_surface *surface;
    struct wl_egl_window *egl_window;

    /* Pacing. Only the thread that swaps touches these. */
    struct wl_event_queue *frame_queue;
    struct wl_surface *frame_source;
    struct wl_callback *frame;
    int64_t frame_asked_at;

    /* The role: either `decor_frame`, or the three that follow. */
    struct libdecor_frame *decor_frame;
    struct xdg_surface *xdg_surface;
    struct xdg_toplevel *toplevel;
    struct zxdg_toplevel_decoration_v1 *decoration;
    bool configured, mapped, floating, is_fullscreen;
    int offered_width, offered_height, width, height;

    struct wp_viewport *viewport;
    struct wp_fractional_scale_v1 *fractional_scale;
    uint32_t outputs;     /* a bit for each that it is on */
    int scale, scale_120; /* whole; and in 120ths, or 0 */
    struct eglctx__geometry drawn, shown;

    struct zwp_locked_pointer_v1 *lock;
};

static inline struct wayland_link *wayland_link_of(const struct wayland_window *window) {
    return (struct wayland_link *)window->base.link;
}

/* Sends the destructor request that has opcode 0, as all of the extensions' objects do. */
void eglctx__wayland_destroy(void *proxy);
void eglctx__wayland_forget(void *proxy); /* on our side only; both take NULL */

/* connection.c */
/* Waits up to the timeout for events of a queue, or of the default one. False if the link died. */
bool eglctx__wayland_dispatch(struct wayland_link *link, struct wl_event_queue *queue,
                              int timeout_ms);
bool eglctx__wayland_pump(struct eglctx__link *base);
struct wayland_window *eglctx__wayland_find_window(const struct wayland_link *link,
                                                   const struct wl_surface *surface);

/* registry.c */
eglctx_result eglctx__wayland_listen_for_globals(struct wayland_link *link);
eglctx_result eglctx__wayland_await_globals(struct wayland_link *link);
void eglctx__wayland_forget_globals(struct wayland_link *link);

/* surface.c */
eglctx_result eglctx__wayland_create_window(struct eglctx__window *base,
                                            const eglctx_surface_desc *desc,
                                            const struct eglctx__config *config);
void eglctx__wayland_destroy_window(struct eglctx__window *base);
void eglctx__wayland_resize(struct eglctx__window *base, const struct eglctx__geometry *geometry);
eglctx_result eglctx__wayland_present(struct eglctx__window *base, eglctx__swap_function *swap,
                                      void *frame);
void eglctx__wayland_report_size(struct wayland_window *window);

/* toplevel.c */
eglctx_result eglctx__wayland_show(struct wayland_window *window);
void eglctx__wayland_drop_role(struct wayland_window *window);
eglctx_result eglctx__wayland_change(struct eglctx__window *base, enum eglctx__change what);
/* Takes on offered_width, offered_height and the states. */
void eglctx__wayland_configured(struct wayland_window *window);

/* decor.c */
bool eglctx__wayland_decorate(struct wayland_window *window);
void eglctx__wayland_change_decor(struct wayland_window *window, enum eglctx__change what);
void eglctx__wayland_undecorate(struct wayland_window *window);
void eglctx__wayland_close_decor(struct wayland_link *link);

/* input_keys.c and input_pointer.c */
void eglctx__wayland_set_keyboard(struct wayland_link *link, bool present);
void eglctx__wayland_repeat_keys(struct wayland_link *link);
void eglctx__wayland_set_pointer(struct wayland_link *link, bool present);
eglctx_result eglctx__wayland_apply_cursor(struct wayland_window *window);

#endif
