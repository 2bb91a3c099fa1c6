/* What the files of the X11 back end share. */
#ifndef EGLCTX_WINDOW_X11_BACKEND_H
#define EGLCTX_WINDOW_X11_BACKEND_H

#include "window/common/input.h"
#include "window/common/transfer.h"
#include "window/x11/libxcb.h"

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
    ATOM_NET_WM_ICON,
    ATOM_NET_WM_STATE,
    ATOM_NET_WM_STATE_FULLSCREEN,
    ATOM_NET_WM_STATE_MAXIMIZED_VERT,
    ATOM_NET_WM_STATE_MAXIMIZED_HORZ,
    ATOM_NET_WM_STATE_HIDDEN,
    ATOM_NET_SUPPORTED,
    ATOM_MANAGER,
    ATOM_XSETTINGS_OF_SCREEN,
    ATOM_XSETTINGS_SETTINGS,
    ATOM_CLIPBOARD,
    ATOM_CLIPBOARD_MANAGER,
    ATOM_INCR,
    ATOM_NULL,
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
    /* The rest are the targets that eglctx serves. */
    ATOM_TARGETS,
    ATOM_TIMESTAMP,
    ATOM_MULTIPLE,
    ATOM_SAVE_TARGETS,
    ATOM_FIRST_TEXT_TYPE, /* one for each of eglctx__text_types */
    ATOM_COUNT = ATOM_FIRST_TEXT_TYPE + EGLCTX_TEXT_TYPE_COUNT
};

/* A selection on its way to us. */
struct x11_receiver {
    struct eglctx__transfer *transfer; /* NULL if there is none */
    xcb_window_t window;
    xcb_atom_t selection;
    xcb_timestamp_t time;
    size_t types_asked; /* of eglctx__text_types */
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
    xcb_timestamp_t owned_since;
    int64_t used_at; /* when it was copied, or last read */
    enum { X11_MANAGER_NOT_ASKED, X11_MANAGER_IS_SAVING, X11_MANAGER_IS_DONE } manager;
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

struct x11_raw_motion {
    uint16_t source;
    float x, y;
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

struct x11_monitor {
    char name[EGLCTX_OUTPUT_NAME_SIZE];
    xcb_rectangle_t area;
    float refresh_hz;
};

struct x11_desktop {
    struct eglctx__desktop base;
    xcb_connection_t *xcb; /* these two are the connection's */
    const xcb_screen_t *screen;

    xcb_intern_atom_cookie_t atom_cookies[ATOM_COUNT];
    xcb_atom_t atoms[ATOM_COUNT];
    float scale;                 /* 0 until the first window */
    xcb_window_t settings_owner; /* of XSETTINGS, or 0 */
    xcb_timestamp_t latest_time; /* of a change to a property */
    bool manager_has_fullscreen, manager_has_maximized, manager_has_hidden;
    struct x11_monitor monitors[EGLCTX_MOST_OUTPUTS];
    size_t monitor_count; /* at least 1, once it has been read */
    bool keeps_awake;
    int64_t idle_reset_at;

    struct eglctx__keyboard keyboard;
    bool has_read_keymap;                          /* since its last change */
    xcb_get_keyboard_mapping_reply_t *core_keymap; /* only where there is no XKB keymap */
    uint8_t xkb_event;                             /* 0 without the extension */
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

static inline float x11_scale_of(const struct x11_window *window) {
    return window->base.is_unscaled ? 1 : x11_desktop_of(window)->scale;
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

/* ---- desktop.c ---- */

/* This only sends the requests. The answers arrive while the driver loads. */
void eglctx__x11_request_atoms(struct x11_desktop *desktop);

/* Once, before the first window or list of outputs: takes the atoms, reads the scale, and listens
 * for changes to it. */
void eglctx__x11_learn_desktop(struct x11_desktop *desktop);

/* The user's setting for a key such as "Xft.dpi:". "" or -1 if there is none. */
void eglctx__x11_read_resource(const struct x11_desktop *desktop, const char *key, char *value,
                               size_t size);
int eglctx__x11_read_number(const struct x11_desktop *desktop, const char *key);

/* NULL if the atom is no type of text. */
const struct eglctx__text_type *eglctx__x11_text_type(const struct x11_desktop *desktop,
                                                      xcb_atom_t atom);

/* Finds the program that publishes XSETTINGS, if there is one, and listens to it. */
void eglctx__x11_watch_settings(struct x11_desktop *desktop);
float eglctx__x11_read_scale(const struct x11_desktop *desktop);

/* Reads which states the window manager says that it supports. */
void eglctx__x11_read_supported_states(struct x11_desktop *desktop);
bool eglctx__x11_has_window_manager(const struct x11_desktop *desktop);

/* Suspends the server's own, and power saving, or lets them run again. */
void eglctx__x11_update_screen_saver(struct x11_desktop *desktop);

/* After each frame. A desktop's screen saver goes by the server's idle time instead. */
void eglctx__x11_reset_idle_time(struct eglctx__desktop *base);

/* ---- outputs.c ---- */

/* At the first window, and whenever the root window is configured, as it is at each change by
 * RandR. */
void eglctx__x11_read_monitors(struct x11_desktop *desktop);
/* Notes the monitor that has most of the window, for its next report. */
void eglctx__x11_locate(struct x11_window *window);

eglctx_result eglctx__x11_read_outputs(struct eglctx__desktop *base,
                                       struct eglctx__output_list *list);

/* The monitor on which the window is to go fullscreen. False if it names none that is there. */
bool eglctx__x11_find_output(const struct x11_window *window, xcb_rectangle_t *area);

/* ---- window_manager.c. Its requests do not flush, unless they say so ---- */

/* The wanted size, as pixels that the protocol has room for. */
struct eglctx__size eglctx__x11_wanted_pixels(const struct x11_window *window);

/* Tells the window manager whose window it is, and that it takes the focus, close requests and
 * pings. */
void eglctx__x11_send_identity(const struct x11_window *window);
eglctx_result eglctx__x11_send_icon(const struct x11_window *window,
                                    const eglctx_surface_desc *desc);
void eglctx__x11_send_title(const struct x11_window *window);
void eglctx__x11_send_size_limits(const struct x11_window *window);
void eglctx__x11_send_size(const struct x11_window *window);
void eglctx__x11_send_position(const struct x11_window *window, xcb_point_t position);

/* Before it is mapped. */
void eglctx__x11_send_first_states(const struct x11_window *window);
/* These need a window manager. */
void eglctx__x11_send_fullscreen(const struct x11_window *window);
void eglctx__x11_send_maximized(const struct x11_window *window);
void eglctx__x11_send_minimize(const struct x11_window *window);
void eglctx__x11_send_restore(const struct x11_window *window);
void eglctx__x11_send_withdrawal(const struct x11_window *window);
/* Makes a window fullscreen where there is no window manager. */
void eglctx__x11_cover(const struct x11_window *window, xcb_rectangle_t area);

/* This one does flush. */
void eglctx__x11_answer_ping(const struct x11_desktop *desktop,
                             const xcb_client_message_event_t *ping);

/* Reports the size and the states that were last noted. */
void eglctx__x11_report(struct x11_window *window);

/* These ask the server. */
void eglctx__x11_read_states(struct x11_window *window);
bool eglctx__x11_is_withdrawn(const struct x11_window *window);
/* Whether another process than the window manager makes its frame, as in mutter 48. */
bool eglctx__x11_has_late_frame(const struct x11_window *window);
void eglctx__x11_hold_first_fullscreen(struct x11_window *window);

/* ---- events.c ---- */

/* The back end's `pump`. */
bool eglctx__x11_pump(struct eglctx__desktop *base);

/* ---- keyboard.c ---- */

/* Before the first window, because the server sends a false release with each repeat until then. */
void eglctx__x11_start_keyboard(struct x11_desktop *desktop);
/* The keymap is read again at the next key. */
void eglctx__x11_forget_keymap(struct x11_desktop *desktop);

void eglctx__x11_handle_key(struct x11_window *window, const xcb_key_press_event_t *event,
                            bool down);

/* Which keys are really down. Another program's grab may have taken the releases of the rest. */
void eglctx__x11_handle_key_states(struct x11_desktop *desktop,
                                   const xcb_keymap_notify_event_t *event);

/* Before the window is destroyed, since its keys' releases will go elsewhere. */
void eglctx__x11_release_keys(struct x11_window *window);

/* The back end's `key_character`. */
uint32_t eglctx__x11_key_character(struct eglctx__desktop *base, unsigned key);

/* ---- pointer.c ---- */

/* Handles a button, motion, enter or leave event. All four have the same fields up to `state`. */
void eglctx__x11_handle_pointer(struct x11_window *window, int type,
                                const xcb_generic_event_t *event);

/* Carries out EGLCTX_REQUEST_CURSOR. */
void eglctx__x11_apply_cursor(struct x11_window *window);

/* The back end's `warp_pointer`. */
void eglctx__x11_warp_pointer(struct eglctx__window *base, int x, int y);

/* The theme or the scale may have changed. */
void eglctx__x11_forget_cursors(struct x11_desktop *desktop);

/* ---- lock.c ---- */

/* Takes the lock or lets it go, as the window's cursor says. One that cannot be had is tried again
 * by the next function. */
void eglctx__x11_update_lock(struct x11_window *window);
void eglctx__x11_unlock(struct x11_window *window);

/* The server ends a grab by itself if the window is unmapped, or moves off the screen. */
void eglctx__x11_renew_lock(struct x11_window *window);

/* At the end of each pump. */
void eglctx__x11_keep_lock(struct x11_desktop *desktop);

/* Sees every event before the others do. True if it was motion of the locked pointer. */
bool eglctx__x11_lock_handles(struct x11_desktop *desktop, const xcb_generic_event_t *event);

/* ---- copy.c ---- */

eglctx_result eglctx__x11_copy(struct eglctx__desktop *base, struct eglctx__clip *clip);
struct eglctx__readers eglctx__x11_hand_over(struct eglctx__desktop *base);

/* Sees every event. */
void eglctx__x11_serve_clipboard(struct x11_desktop *desktop, const xcb_generic_event_t *event);
void eglctx__x11_finish_clipboard(struct x11_desktop *desktop);

/* ---- paste.c ---- */

/* An unmapped window that hears of changes to its properties. */
xcb_window_t eglctx__x11_create_helper(const struct x11_desktop *desktop);
/* The server's time. It takes all events meanwhile. */
xcb_timestamp_t eglctx__x11_read_time(struct x11_desktop *desktop, xcb_window_t helper);

void eglctx__x11_start_paste(struct eglctx__desktop *base, struct eglctx__transfer *transfer);
void eglctx__x11_end_paste(struct eglctx__desktop *base, const struct eglctx__transfer *transfer);

/* These two see every event. */
void eglctx__x11_feed_paste(struct x11_desktop *desktop, const xcb_generic_event_t *event);
void eglctx__x11_handle_drag(struct x11_desktop *desktop, const xcb_generic_event_t *event);

/* At the end of each pump: reports a list that has come, or gives up on one. */
void eglctx__x11_finish_drop(struct x11_desktop *desktop);

#endif
