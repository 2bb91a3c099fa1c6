/* The one interface that a platform implements. A platform knows nothing of negotiation: it opens a
 * connection, makes windows on it, and reports a failure with eglctx__fail. */
#ifndef EGLCTX_WINDOW_PLATFORM_H
#define EGLCTX_WINDOW_PLATFORM_H

#include "base/os.h"
#include "rules/config.h"
#include "rules/window_model.h"

/* No vsync paces a window that is not on the screen, so each of its swaps takes this long. */
#define EGLCTX_UNSEEN_REST_MS 20

#define EGLCTX_OUTPUT_NAME_SIZE 64

struct eglctx__clip;
struct eglctx__event_queue;
struct eglctx__output_list;
struct eglctx__transfer;

/* To a display server or a device. A platform's own struct starts with this one. */
struct eglctx__connection {
    const struct eglctx__platform *platform;
    void *native;          /* what EGL calls the native display */
    bool borrowed;         /* `native` is the caller's: never read its events, never close it */
    bool for_window;       /* the request is for a window of ours */
    int fd;                /* readable when `pump` has work; -1 for none */
    int64_t pump_again_at; /* when it has work without that; or 0 */
    eglctx__mutex in_use;  /* for `enter` and `leave` */

    /* Guards `lost`, the event queues, and each window's `state`. Nothing is called under it. */
    eglctx__mutex state_lock;
    bool lost;
    struct eglctx__window *windows; /* changes only between `enter` and `leave`, under state_lock */
};

struct eglctx__geometry {
    int width, height;
    int pixel_width, pixel_height;
    float scale;
    bool fullscreen, maximized, minimized, tiled;
};

/* Which keys and pointer buttons are down. */
struct eglctx__held {
    bool keys[EGLCTX_KEY_MAX + 1];
    bool buttons[EGLCTX_BUTTON_FORWARD + 1];
};

/* What the platform has reported about a window, and how much of it the program has been sent. */
struct eglctx__window_state {
    struct eglctx__geometry geometry;
    bool geometry_is_new; /* the surface does not have it yet */
    bool lost, retired;
    bool hidden; /* of the caller's window too, if it has told us */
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
};

/* Whatever an EGL window surface is made on. A platform's own struct starts with this one. */
struct eglctx__window {
    struct eglctx__window *next;
    struct eglctx__connection *connection;
    eglctx_surface *surface;           /* for its events to name */
    struct eglctx__event_queue *queue; /* NULL unless it is a window of ours */
    eglctx_surface_kind kind;
    uintptr_t native;     /* what the caller sees */
    uintptr_t egl_native; /* what EGL gets */
    bool transparent;
    int swap_interval;
    struct eglctx__window_state state;

    /* Used between `enter` and `leave`. Of other windows than ours, only model.size counts. */
    struct eglctx__window_model model;
    bool is_settling;
    char title[1001];
    char app_id[256];
    char output[EGLCTX_OUTPUT_NAME_SIZE]; /* in lower case */
};

/* Calls eglSwapBuffers. */
typedef eglctx_result eglctx__swap_function(void *frame);

/* Any function may be NULL. All from `has_compositor` on run between `enter` and `leave`, except
 * `present`, which may sleep and so enters by itself, `retire_window`, and the two for frames. */
struct eglctx__platform {
    eglctx_platform id;
    EGLenum egl_platform;
    const char *extensions[2]; /* either of these client extensions will do */
    bool process_wide;         /* any code in the process can reach its displays */
    bool lacks_pbuffers;       /* an offscreen surface is a window that is never shown */
    bool paces_swaps;          /* `present` waits for vsync, so EGL must not */
    bool needs_vsync;          /* with paces_swaps: our windows cannot have interval 0 */
    bool sizes_come_from_egl;  /* it cannot ask a window for its size */
    bool only_fullscreen;      /* our windows have no size of their own */
    bool minimizes_blindly;    /* see the model */
    bool settles_itself;       /* it calls eglctx__settle_window after each report */
    size_t connection_size;
    size_t window_size;

    /* `node` is the DRM node to use, or NULL. `close` follows even if this fails. */
    eglctx_result (*open)(struct eglctx__connection *connection, const char *node);
    void (*close)(struct eglctx__connection *connection);
    void (*shut_down)(void); /* frees what it keeps between connections */
    eglctx_result (*list_outputs)(struct eglctx__output_list *list);
    void (*enter)(struct eglctx__connection *connection);
    void (*leave)(struct eglctx__connection *connection);

    void (*describe_config)(struct eglctx__connection *connection, struct eglctx__config *config);
    /* Whether anything would blend a transparent window now. NULL: always. */
    bool (*has_compositor)(struct eglctx__connection *connection);
    /* Checks the caller's window, and notes its layout and visual. */
    eglctx_result (*inspect)(struct eglctx__connection *connection, const eglctx_surface_desc *desc,
                             struct eglctx__config_request *request);
    /* Sets the two handles and reports a geometry, but shows nothing: the attempt may yet fail.
     * `destroy_window` follows even if this fails. */
    eglctx_result (*create_window)(struct eglctx__window *window, const eglctx_surface_desc *desc,
                                   const struct eglctx__config *config);
    /* The EGL surface is about to go; or has gone, with its buffers, at an eglTerminate. */
    void (*drop_buffers)(struct eglctx__window *window, bool are_gone);
    void (*destroy_window)(struct eglctx__window *window);
    /* The program has destroyed the window, but another thread may yet draw in it. */
    void (*retire_window)(struct eglctx__window *window);
    eglctx_result (*request)(struct eglctx__window *window, enum eglctx__window_request request);
    void (*send_title)(struct eglctx__window *window);
    /* The next frame is drawn with this geometry. */
    void (*resize)(struct eglctx__window *window, const struct eglctx__geometry *geometry);
    /* Calls `swap`, unless the frame cannot be shown. */
    eglctx_result (*present)(struct eglctx__window *window, eglctx__swap_function *swap,
                             void *frame);
    /* Turns what has arrived into events, without blocking. True if it left some for later. */
    bool (*pump)(struct eglctx__connection *connection);
    /* After `pump`, in eglctx_poll_event alone: what else the thread has waiting. Returns when to
     * come again though nothing arrives, or 0. */
    int64_t (*serve_thread)(struct eglctx__connection *connection);

    /* To a place in pixels. */
    void (*warp_pointer)(struct eglctx__window *window, int x, int y);
    /* A platform with `copy` has the next two as well. It holds the clip if it needs it. */
    eglctx_result (*copy)(struct eglctx__connection *connection, struct eglctx__clip *clip);
    uint32_t (*key_character)(struct eglctx__connection *connection, unsigned key);
    /* Ends the transfer, at once or in later pumps. After `end_paste` it is the core's again. */
    void (*start_paste)(struct eglctx__connection *connection, struct eglctx__transfer *transfer);
    void (*end_paste)(struct eglctx__connection *connection,
                      const struct eglctx__transfer *transfer);

    /* Calls `swap` and hands out the result. The platform closes `fence_fd` with the frame. */
    eglctx_result (*export_frame)(struct eglctx__window *window, eglctx__swap_function *swap,
                                  void *frame, eglctx_frame **out);
    bool (*release_frame)(struct eglctx__window *window, const eglctx_frame *frame);
};

#endif
