/* What the files of the Wayland back end share. */
#ifndef EGLCTX_WINDOW_WAYLAND_BACKEND_H
#define EGLCTX_WINDOW_WAYLAND_BACKEND_H

#include "platform_wayland/wayland.h"
#include "window/common/input.h"
#include "window/common/transfer.h"
#include "window/wayland/offers.h"
#include "window/wayland/states.h"

#define WAYLAND_MAX_OUTPUTS 16
#define WAYLAND_MAX_SEATS 8
#define WAYLAND_SOCKET_PATH_SIZE 256

/* It defines EGLCTX_HAS_VIEWPORTER and the like as 0 or 1, for each protocol that is optional. */
#include "wayland_protocols.h"

#define WAYLAND_HAS_FRACTIONS (EGLCTX_HAS_VIEWPORTER && EGLCTX_HAS_FRACTIONAL_SCALE)
#define WAYLAND_HAS_LOCK (EGLCTX_HAS_POINTER_CONSTRAINTS && EGLCTX_HAS_RELATIVE_POINTER)

struct wayland_output {
    struct wayland_desktop *desktop;
    struct wl_output *proxy; /* NULL if this slot is free */
    struct zxdg_output_v1 *logical;
    uint32_t name;
    int scale;
    char label[EGLCTX_OUTPUT_NAME_SIZE]; /* what users call its name */
    struct eglctx__size mode, logical_size;
    int refresh_millihertz;
    bool is_turned; /* by a quarter or three */
};

struct wayland_keyboard {
    struct wl_keyboard *proxy;
    struct wayland_window *focus;
    struct eglctx__keyboard xkb;
    char *unread_keymap; /* mapped */
    size_t keymap_size;
    uint32_t mask, group;

    uint32_t repeating_key; /* or 0 */
    int64_t repeat_at;
    struct wl_callback *repeat_sync; /* while a repeat waits for it */
    int repeat_rate, repeat_delay;
};

struct wayland_pointer {
    struct wl_pointer *proxy;
    struct wayland_window *focus;
    const void *on_frame; /* the libdecor_frame whose decorations it is on; only to compare */
    uint32_t enter_serial;
    int notches; /* of the axis event to come, if a wheel makes it */
    struct wp_cursor_shape_device_v1 *shape_device;
    struct wl_cursor_theme *theme;
    int theme_scale;
    struct wl_surface *cursor;
    int cursor_scale; /* of the window, when the cursor was last drawn */

    struct wayland_window *locked_in;
    struct zwp_locked_pointer_v1 *lock;
    struct zwp_relative_pointer_v1 *relative;
};

/* Data on its way to us. */
struct wayland_receiver {
    struct eglctx__transfer *transfer; /* NULL if there is none */
    int fd;
};

/* Our text on its way to a reader. */
struct wayland_sending {
    struct eglctx__clip *clip; /* NULL if this slot is free */
    size_t sent;
    int64_t fed_at;
    int fd;
};

struct wayland_offer {
    struct wl_data_offer *proxy;
    const struct eglctx__text_type *text_type; /* the best that it has, or NULL */
    uint64_t token;
    bool has_files;

    /* Of a drag. */
    bool is_copy;
    struct wayland_window *window; /* NULL if it is refused */
    float x, y;
};

struct wayland_data_device {
    struct wl_data_device *proxy;
    struct wayland_offer newest, selection, drag, dropped;
    struct wayland_receiver receiver; /* of `dropped` */
    struct eglctx__transfer transfer;
};

struct wayland_seat {
    struct wayland_desktop *desktop;
    struct wl_seat *proxy; /* NULL if this slot is free */
    uint32_t name;
    struct wayland_keyboard keyboard;
    struct wayland_pointer pointer;
    struct wayland_data_device data;
    uint32_t serial; /* of the last key, click or focus */
};

struct wayland_desktop {
    struct eglctx__desktop base;
    struct wl_display *display;            /* the connection's */
    char socket[WAYLAND_SOCKET_PATH_SIZE]; /* "" for an inherited one */
    struct wl_registry *registry;

    bool is_closing;
    struct wl_compositor *compositor;
    struct xdg_wm_base *wm_base;
    struct zxdg_decoration_manager_v1 *decoration_manager;
    struct wp_viewporter *viewporter;
    struct wp_fractional_scale_manager_v1 *scale_manager;
    struct zwp_idle_inhibit_manager_v1 *idle_manager;
    struct zxdg_output_manager_v1 *output_manager;
    struct xdg_toplevel_icon_manager_v1 *icon_manager;
    struct wl_shm *shm;
    struct wayland_output outputs[WAYLAND_MAX_OUTPUTS];
    struct libdecor *libdecor;
    bool tried_libdecor;
    bool has_subsurfaces;
    bool is_weston, is_wlroots;

    struct wayland_seat seats[WAYLAND_MAX_SEATS];
    struct wp_cursor_shape_manager_v1 *shape_manager;
    struct zwp_pointer_constraints_v1 *constraints;
    struct zwp_relative_pointer_manager_v1 *relative_manager;
    struct wl_data_device_manager *data_manager;
    struct wl_data_source *source; /* while the clipboard is ours */
    struct eglctx__clip *clip;
    int64_t clip_used_at; /* when it was copied, or last read */
    uint32_t selection_serial;
    struct wayland_sending sendings[8];
    struct wayland_receiver paste;
};

struct wayland_configure {
    uint32_t serial;
    bool is_pending; /* it has yet to be acknowledged */
};

struct wayland_window {
    struct eglctx__window base;
    struct wl_surface *surface;
    struct wayland_presenter presenter;
    struct wayland_states states;

    /* The role: either `decor_frame`, or the three that follow. */
    struct libdecor_frame *decor_frame;
    struct xdg_surface *xdg_surface;
    struct xdg_toplevel *toplevel;
    struct zxdg_toplevel_decoration_v1 *decoration;
    bool is_undecorated;                       /* the compositor has refused to draw decorations */
    struct eglctx__size least_size, most_size; /* the limits that it has been sent */
    bool decor_needs_commit;                   /* once the swap that is under way has ended */
    bool configured;
    bool is_leaving; /* it has been taken off the screen, and its role is about to go */
    bool mapped, has_been_mapped;
    struct zwp_idle_inhibitor_v1 *idle_inhibitor;
    struct xdg_toplevel_icon_v1 *icon;
    struct wl_buffer *icon_buffer;

    struct wayland_configuration offer;
    struct wayland_offers offers;
    struct eglctx__window_report report; /* what we have made of the offer */
    struct wl_callback *size_sync;       /* sent after the first frame of a size that we chose */
    struct wayland_configure newest_configure;
    struct wayland_configure drawn_configure; /* the one that the frame in progress answers */

    struct wp_viewport *viewport;
    struct wp_fractional_scale_v1 *fractional_scale;
    bool is_on_output[WAYLAND_MAX_OUTPUTS];
    size_t newest_output;          /* the one that it entered last */
    int scale;                     /* whole */
    int scale_120;                 /* in 120ths, or 0 */
    struct eglctx__geometry drawn; /* of the frame in progress */
    struct eglctx__geometry shown; /* of the last frame that was sent */
};

static inline EGLCTX_UNUSED float wayland_from_fixed(wl_fixed_t value) {
    return (float)value / 256;
}

static inline struct wayland_desktop *wayland_desktop_of(const struct wayland_window *window) {
    return (struct wayland_desktop *)window->base.desktop;
}

/* sway 1.7 ends the connection at the release of anything of a seat that has gone, and a seat loses
 * its devices just before it goes. */
static inline EGLCTX_UNUSED bool wayland_may_release(const struct wayland_seat *seat,
                                                     uint32_t since_version) {
    return seat->desktop->is_closing && wl_seat_get_version(seat->proxy) >= since_version;
}

/* NULL if the surface is none of ours. */
static inline EGLCTX_UNUSED struct wayland_window *
wayland_find_window(const struct wayland_desktop *desktop, const struct wl_surface *surface) {
    for (struct eglctx__window *base = desktop->base.windows; base; base = base->next) {
        struct wayland_window *window = (struct wayland_window *)base;
        if (surface && window->surface == surface)
            return window;
    }
    return NULL;
}

/* Sends the destructor request that has opcode 0, as all of the extensions' objects have. It takes
 * NULL. */
static inline EGLCTX_UNUSED void wayland_destroy(void *proxy) {
    if (proxy)
        WL.proxy_marshal_flags(proxy, 0, NULL, 0, WL_MARSHAL_FLAG_DESTROY);
}

/* ---- registry.c ---- */

/* Its round trip also shows that the compositor answers, before the driver waits for it. */
eglctx_result eglctx__wayland_read_globals(struct wayland_desktop *desktop);
void eglctx__wayland_forget_globals(struct wayland_desktop *desktop);

/* ---- outputs.c ---- */

/* `name` and `version` are those of a wl_output global. */
void eglctx__wayland_add_output(struct wayland_desktop *desktop, uint32_t name, uint32_t version);
/* Does nothing if the global is no output. */
void eglctx__wayland_remove_output(struct wayland_desktop *desktop, uint32_t name);

/* Asks xdg-output about each output that it has not been asked about, if the compositor has that.
 */
void eglctx__wayland_watch_outputs(struct wayland_desktop *desktop);
void eglctx__wayland_forget_output(struct wayland_output *output);

void eglctx__wayland_list_outputs(const struct wayland_desktop *desktop,
                                  struct eglctx__output_list *list);

/* Where the window is to go fullscreen. NULL leaves that to the compositor. */
struct wl_output *eglctx__wayland_wanted_output(const struct wayland_window *window);

/* ---- geometry.c ---- */

/* Starts following the scale of window->surface. */
void eglctx__wayland_follow_scale(struct wayland_window *window);

/* Reports window->report, at the present scale. */
void eglctx__wayland_report(struct wayland_window *window);

/* Takes on window->offer, whichever kind of role has filled it in. */
void eglctx__wayland_take_configure(struct wayland_window *window);

/* Gives a floating window the size that the model wants. */
void eglctx__wayland_take_wanted_size(struct wayland_window *window);

/* After each frame of a window of ours. */
void eglctx__wayland_note_frame(struct wayland_window *window);

/* Its role has gone, and with it all that the compositor said. */
void eglctx__wayland_forget_configure(struct wayland_window *window);

/* ---- role.c ---- */

/* Gives it a role, and waits to be told its size. Nothing shows until there is a buffer. */
eglctx_result eglctx__wayland_show(struct wayland_window *window);
void eglctx__wayland_hide(struct wayland_window *window);
eglctx_result eglctx__wayland_request_maximized(struct wayland_window *window);

/* These do nothing while it has no role. The first is the back end's `send_title`. */
void eglctx__wayland_send_title(struct eglctx__window *base);
void eglctx__wayland_request_of_role(struct wayland_window *window,
                                     enum eglctx__window_request request);

/* Sends what must go out in one commit with the frame that has been drawn. */
void eglctx__toplevel_before_frame(struct wayland_window *window);

/* ---- icon.c ---- */

/* These do nothing unless the desc has an icon, and the compositor takes one. */
eglctx_result eglctx__wayland_create_icon(struct wayland_window *window,
                                          const eglctx_surface_desc *desc);
/* Each new role needs it again. */
void eglctx__wayland_send_icon(const struct wayland_window *window, struct xdg_toplevel *toplevel);

/* ---- decor.c ---- */

/* False if libdecor cannot be had. */
bool eglctx__decor_create(struct wayland_window *window);
/* A window that has been on the screen must have lost its buffer first. */
void eglctx__decor_destroy(struct wayland_window *window);

/* These go around a frame. They do nothing for a window that libdecor does not decorate. */
void eglctx__decor_begin_frame(struct wayland_window *window);
void eglctx__decor_end_frame(struct wayland_window *window);

/* The same as eglctx__toplevel_before_frame. */
void eglctx__decor_before_frame(struct wayland_window *window);

void eglctx__decor_send_title(struct wayland_window *window);
void eglctx__decor_request(struct wayland_window *window, enum eglctx__window_request request);

/* Sets the connection's `native` and the desktop's `libdecor`, if a live connection to the socket
 * that the environment names was kept. */
void eglctx__wayland_take_spare(struct wayland_desktop *desktop);

/* Closes those two, or keeps them. */
void eglctx__wayland_disconnect(struct wayland_desktop *desktop);

/* The back end's `shut_down`. */
void eglctx__wayland_close_spare(void);

/* ---- seat.c ---- */

/* `name` and `version` are those of a wl_seat global. */
void eglctx__wayland_add_seat(struct wayland_desktop *desktop, uint32_t name, uint32_t version);
/* Does nothing if the global is no seat. */
void eglctx__wayland_remove_seat(struct wayland_desktop *desktop, uint32_t name);
void eglctx__wayland_remove_seats(struct wayland_desktop *desktop);

/* Before a window is destroyed. */
void eglctx__wayland_forget_window(struct wayland_window *window);

/* ---- keyboard.c ---- */

/* The seat has gained or lost its keyboard. */
void eglctx__wayland_set_keyboard(struct wayland_seat *seat, bool present);
void eglctx__wayland_lose_keyboard_focus(struct wayland_seat *seat);

/* A Wayland client repeats held keys itself. This starts the repeat that is due, if any. */
void eglctx__wayland_repeat_key(struct wayland_seat *seat);

/* The back end's `key_character`. */
uint32_t eglctx__wayland_key_character(struct eglctx__desktop *base, unsigned key);

/* ---- pointer.c ---- */

/* The seat has gained or lost its pointer. */
void eglctx__wayland_set_pointer(struct wayland_seat *seat, bool present);

/* Carries out EGLCTX_REQUEST_CURSOR. */
eglctx_result eglctx__wayland_apply_cursor(struct wayland_window *window);

/* Draws the cursor again if the scale of the window under it has changed. */
void eglctx__wayland_rescale_cursor(struct wayland_seat *seat);

void eglctx__wayland_unlock(struct wayland_seat *seat);

/* ---- clipboard.c ---- */

eglctx_result eglctx__wayland_copy(struct eglctx__desktop *base, struct eglctx__clip *clip);
void eglctx__wayland_start_paste(struct eglctx__desktop *base, struct eglctx__transfer *transfer);
void eglctx__wayland_end_paste(struct eglctx__desktop *base,
                               const struct eglctx__transfer *transfer);

struct eglctx__readers eglctx__wayland_hand_over(struct eglctx__desktop *base);
void eglctx__wayland_finish_clipboard(struct wayland_desktop *desktop);

/* Does nothing until both the seat and the manager are there. */
void eglctx__wayland_add_data_device(struct wayland_seat *seat);
void eglctx__wayland_remove_data_device(struct wayland_seat *seat);

/* In each pump: reads a dropped list, and reports it once it is whole. */
void eglctx__wayland_feed_drop(struct wayland_seat *seat);

void eglctx__wayland_feed_receiver(struct wayland_desktop *desktop,
                                   struct wayland_receiver *receiver);

void eglctx__wayland_feed_readers(struct wayland_desktop *desktop);

#endif
