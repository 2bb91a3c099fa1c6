/* A window of eglctx's own, and the interface that each window system's back end implements. */
#ifndef EGLCTX_WINDOW_COMMON_WINDOW_H
#define EGLCTX_WINDOW_COMMON_WINDOW_H

#include "window/common/model.h"

#define EGLCTX_OUTPUT_NAME_SIZE 64

/* Who may still want the text that a program has copied. A time of 0 means never. */
struct eglctx__readers {
    bool manager_is_saving;
    int64_t used_at; /* when the text was copied, or last read */
    int64_t fed_at;  /* when a reader that has not finished was last sent a part */
};

struct eglctx__clip;
struct eglctx__event_queue;
struct eglctx__output_list;
struct eglctx__transfer;

/* The name of an output that a window has been on. Surfaces' infos point at it. */
struct eglctx__output_name {
    struct eglctx__output_name *next;
    char text[EGLCTX_OUTPUT_NAME_SIZE];
};

/* What the windows on one connection share. A back end's own struct starts with this one. */
struct eglctx__desktop {
    const struct eglctx__backend *backend;
    struct eglctx__connection *connection;
    int fd;                         /* readable when `pump` has work; -1 for none */
    int64_t pump_again_at;          /* when `pump` has work although nothing arrives; or 0 */
    struct eglctx__window *windows; /* changes only under both of the connection's locks */
    bool has_copied;
    struct eglctx__output_name *output_names; /* under the state_lock; they stay until it closes */
};

/* What the windows of one context share. */
struct eglctx__context_windows {
    struct eglctx__event_queue *queue; /* the connection's state_lock guards it */
    char *pasted_text;                 /* that eglctx_get_clipboard last returned */
};

/* Which keys and pointer buttons are down. */
struct eglctx__held {
    bool keys[EGLCTX_KEY_MAX + 1];
    bool buttons[EGLCTX_BUTTON_FORWARD + 1];
};

/* What the back end has reported about a window, and how much of it the program has been sent. The
 * connection's state_lock guards it. */
struct eglctx__window_state {
    bool loss_is_reported, retired;
    bool is_opening;  /* it has yet to be shown, as its desc asks */
    bool is_obscured; /* for some other reason than being minimised */
    bool sent_unseen;
    bool has_keyboard;
    bool sent_focused;
    bool has_pointer, sent_has_pointer;
    float entry_x, entry_y;
    bool close_pending, resize_pending, redraw_pending; /* until the queue has room */
    bool releases_pending;                              /* something in `sent_held` may be up */
    uint32_t modifiers;
    float x, y;
    bool position_is_old; /* the pointer has moved unseen, while a lock was wanted */
    struct eglctx__held held, sent_held;
    uint8_t sent_layout_keys[EGLCTX_KEY_MAX + 1]; /* of the keys in `sent_held` */
};

/* A back end's own struct starts with this one. */
struct eglctx__window {
    struct eglctx__drawable drawable;
    struct eglctx__window *next;
    struct eglctx__desktop *desktop;
    eglctx_surface *surface; /* for its events to name */
    struct eglctx__event_queue *queue;
    struct eglctx__window_state state;

    /* The rest is used under the windows_lock. */
    struct eglctx__window_model model;
    bool is_busy; /* a thread is making, changing or destroying it, and may wait without the lock */
    bool is_swapping; /* the driver may commit a frame at any time, so only the cursor may change */
    char title[1001];
    char app_id[256];
    char output[EGLCTX_OUTPUT_NAME_SIZE]; /* for fullscreen, in lower case */
    bool is_unscaled;
    const char *present_output; /* or NULL */
    float refresh_hz;
};

/* A library that a back end can do without. */
struct eglctx__optional_library {
    const char *name;
    const char *loss; /* what the user then does without */
};

/* `open`, `create_window`, `request`, `pump` and the drawable's `destroy` are required, and the
 * rest may be NULL. All from `create_window` on run under the windows_lock. */
struct eglctx__backend {
    bool only_fullscreen; /* its windows have no size of their own */
    bool settles_itself;  /* it calls eglctx__settle_window after each report */
    size_t desktop_size;
    size_t window_size;
    const struct eglctx__optional_library *optional_libraries; /* then one with no name */

    /* These open and close the platform's connection too. `close` follows even if `open` fails. */
    eglctx_result (*open)(struct eglctx__desktop *desktop, const eglctx_desc *desc,
                          const char *node);
    void (*close)(struct eglctx__desktop *desktop);
    void (*shut_down)(void); /* frees what it keeps between connections */
    /* A back end has one of these two. The second gets a connection that was opened for it. */
    eglctx_result (*list_outputs)(struct eglctx__output_list *list);
    eglctx_result (*read_outputs)(struct eglctx__desktop *desktop,
                                  struct eglctx__output_list *list);

    /* Its `destroy` must call eglctx__remove_window. */
    struct eglctx__drawable_ops drawable_ops;
    /* The program has destroyed the window, but another thread may still draw in it. */
    void (*retire_window)(struct eglctx__window *window);

    /* Sets the drawable's two handles and reports a geometry, but shows nothing. `destroy` follows
     * even if this fails. */
    eglctx_result (*create_window)(struct eglctx__window *window, const eglctx_surface_desc *desc,
                                   const struct eglctx__config *config);
    eglctx_result (*request)(struct eglctx__window *window, enum eglctx__window_request request);
    /* Until this time, the system would ignore or undo a request to change fullscreen or maximised.
     */
    int64_t (*states_held_until)(const struct eglctx__window *window);
    /* Whether the window can be restored only by hiding it and showing it again. */
    bool (*restores_by_showing_anew)(const struct eglctx__window *window);
    void (*send_title)(struct eglctx__window *window);

    /* Turns what has arrived into events, without blocking. It returns true if it left some. */
    bool (*pump)(struct eglctx__desktop *desktop);
    void (*after_swap)(struct eglctx__desktop *desktop);
    /* Serves what else the thread has waiting, after `pump` and in eglctx_poll_event alone. It
     * returns when it must run again although nothing arrives, or 0. */
    int64_t (*serve_thread)(struct eglctx__desktop *desktop);

    /* The position is in pixels. */
    void (*warp_pointer)(struct eglctx__window *window, int x, int y);
    /* A back end with `copy` has the next two as well. It holds the clip if it needs it. */
    eglctx_result (*copy)(struct eglctx__desktop *desktop, struct eglctx__clip *clip);
    uint32_t (*key_character)(struct eglctx__desktop *desktop, unsigned key);
    /* Ends the transfer, at once or in later pumps. After `end_paste` it no longer touches it. */
    void (*start_paste)(struct eglctx__desktop *desktop, struct eglctx__transfer *transfer);
    void (*end_paste)(struct eglctx__desktop *desktop, const struct eglctx__transfer *transfer);
    /* It runs again and again before `close`, with a pump between. It offers the copied text to the
     * desktop's clipboard manager. */
    struct eglctx__readers (*hand_over)(struct eglctx__desktop *desktop);
};

/* Each subfolder defines its own, in the builds that have it. */
extern const struct eglctx__backend eglctx__wayland_backend;
extern const struct eglctx__backend eglctx__x11_backend;
extern const struct eglctx__backend eglctx__kms_backend;
extern const struct eglctx__backend eglctx__win32_backend;

/* ---- Events ---- */

/* What must not be lost is kept as state, and becomes an event as soon as the queue has room. Call
 * these under the connection's state_lock. */

/* False if the queue is full. */
bool eglctx__send_event(struct eglctx__window *window, eglctx_event event);

void eglctx__send_pending_events(struct eglctx__window *window);

/* ---- Reports ---- */

/* Back ends report through these, on any thread. */

/* These two must come under the windows_lock, unlike the others. The first notes the output that
 * the window is on, and the second reports that, with its size and states. */
void eglctx__note_output(struct eglctx__window *window, const char *name, float refresh_hz);
void eglctx__report_window(struct eglctx__window *window,
                           const struct eglctx__window_report *report, struct eglctx__size pixels,
                           float scale);
void eglctx__report_close(struct eglctx__window *window);
void eglctx__report_redraw(struct eglctx__window *window);
void eglctx__report_focus(struct eglctx__window *window, bool focused);
/* Whether the system keeps the window out of sight. */
void eglctx__report_obscured(struct eglctx__window *window, bool is_obscured);

bool eglctx__has_focus(struct eglctx__window *window);

/* Rounds a product or quotient of sizes, to at least 1. */
int eglctx__round_size(float size);
struct eglctx__size eglctx__size_in_units(struct eglctx__size pixels, float scale);

/* A pixel of the icon as 0xAARRGGBB, which is what every system wants. */
uint32_t eglctx__icon_argb(const eglctx_surface_desc *desc, size_t index);

/* The window maker's `on_lost`. */
void eglctx__close_lost_windows(struct eglctx__connection *connection);

/* For a back end's `destroy`. It drops the window's queued events too. */
void eglctx__remove_window(struct eglctx__window *window);

/* ---- Requests ---- */

/* These bring windows to what the program wants. Call them under the windows_lock. */

/* Makes each request that the window's model has due, and stops at the first that fails. */
eglctx_result eglctx__settle_window(struct eglctx__window *window);

/* Runs the back end's `pump`, and returns true if events are left for later. Only when none are
 * left does it make the requests that are due, because an answer may still lie among them. */
bool eglctx__pump(struct eglctx__desktop *desktop);
void eglctx__pump_all(struct eglctx__desktop *desktop);
/* The same, but it makes no requests. It is for a back end that waits for an answer. */
void eglctx__take_all_events(struct eglctx__desktop *desktop);

/* From inside a back end's `pump` or `request`: there will be work then, though nothing arrives. */
void eglctx__pump_again_at(struct eglctx__desktop *desktop, int64_t time_ms);

/* ---- Outputs ---- */

#define EGLCTX_MOST_OUTPUTS 32

struct eglctx__output_list {
    eglctx_output outputs[EGLCTX_MOST_OUTPUTS]; /* first: the program frees the list by these */
    char names[EGLCTX_MOST_OUTPUTS][EGLCTX_OUTPUT_NAME_SIZE];
    size_t count;
};

/* Copies the name. An output that does not fit in the list is left out. */
void eglctx__add_output(struct eglctx__output_list *list, eglctx_output output);

/* Whether the window is to go fullscreen on the output of this name. */
bool eglctx__wants_output(const struct eglctx__window *window, const char *name);

#endif
