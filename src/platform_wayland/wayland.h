/* The Wayland platform, and the parts of it that a window of eglctx's own is built on. */
#ifndef EGLCTX_PLATFORM_WAYLAND_WAYLAND_H
#define EGLCTX_PLATFORM_WAYLAND_WAYLAND_H

#include "platform/platform.h"
#include "platform_wayland/libwayland.h"

struct wayland_connection {
    struct eglctx__connection base;        /* its `native` is the wl_display */
    struct wl_compositor *compositor;      /* NULL until the first offscreen surface */
    EGLCTX_ATOMIC long reads_near_backlog; /* above 0 if the socket was full a moment ago */
};

/* The platform's `open`, except that it does not wait for the compositor to answer. */
eglctx_result eglctx__wayland_connect(struct eglctx__connection *connection) EGLCTX_COLD;

/* Frees all that the platform has on the wl_display, and leaves that connected. */
void eglctx__wayland_release_display(struct eglctx__connection *connection);

/* ---- Reading the socket, by libwayland's rules for sharing it with the driver and the host ----
 */

/* Waits up to the timeout for what arrives on a queue. It returns false if the connection has died.
 * NULL stands for the default queue, and needs the windows_lock, which is released during the wait.
 */
bool eglctx__wayland_dispatch(struct eglctx__connection *connection, struct wl_event_queue *queue,
                              int timeout_ms);

/* One step of a wait. It returns false once the connection has died, or once the deadline has
 * passed and all that had arrived has been dispatched. So a process that was paused misses no
 * answer. */
bool eglctx__wayland_dispatch_until(struct eglctx__connection *connection,
                                    struct wl_event_queue *queue, int64_t deadline);

/* The platform's `explain_loss`. */
eglctx_result eglctx__wayland_explain_loss(const struct eglctx__connection *connection) EGLCTX_COLD;

/* Dispatches until a listener sets *condition. These two fail with EGLCTX_ERROR_DISCONNECTED if the
 * compositor never answers, where libwayland's own round trip would wait for ever. */
eglctx_result eglctx__wayland_wait_until(struct eglctx__connection *connection,
                                         struct wl_event_queue *queue,
                                         const bool *condition) EGLCTX_COLD;
eglctx_result eglctx__wayland_round_trip(struct eglctx__connection *connection,
                                         struct wl_event_queue *queue) EGLCTX_COLD;

/* ---- Sending frames, at the compositor's pace ---- */

/* A compositor sends no frame callbacks to a window that it does not show. */
#define LOOKS_HIDDEN_MS 200

/* The wl_egl_window on a wl_surface, and the callbacks that pace its frames. It starts as all
 * zeros. */
struct wayland_presenter {
    struct eglctx__drawable *drawable;
    struct wl_egl_window *egl_window;

    /* The drawable's egl_lock guards the rest, which a thread that hides the window uses too. */
    struct wl_event_queue *frame_queue;
    struct wl_surface *frame_source; /* the surface, with its callbacks on frame_queue */
    struct wl_callback *frame_callback;
    int64_t frame_asked_at;
    int64_t frame_patience_ms;         /* before we ask for another callback */
    struct wl_display *sync_source;    /* the display, likewise */
    struct wl_callback *sync_callback; /* sent with the last frame */
    int64_t synced_at;
    int64_t swapped_at;             /* when the last swap returned */
    bool callback_is_of_last_frame; /* so that its answer shows that frame to be committed */
};

/* Sets the drawable's two handles. Finish the presenter even if this fails or was never called. */
eglctx_result eglctx__presenter_init(struct wayland_presenter *presenter,
                                     struct eglctx__drawable *drawable, struct wl_surface *surface);
void eglctx__presenter_finish(struct wayland_presenter *presenter);
void eglctx__presenter_resize(struct wayland_presenter *presenter,
                              const struct eglctx__geometry *geometry);

/* Waits until the compositor wants the next frame, or seems not to show the surface. It returns
 * false if the compositor has stopped, and the frame must be dropped. */
bool eglctx__presenter_wait(struct wayland_presenter *presenter);
/* Asks for the callbacks that go out with a frame, and swaps. `is_first` is for a frame that maps
 * the surface. */
eglctx_result eglctx__presenter_swap(struct wayland_presenter *presenter, bool is_first,
                                     eglctx__swap_function *swap, void *frame);
/* A finished swap is not yet a commit: without explicit sync, NVIDIA commits from a thread once the
 * GPU is done. This waits until the compositor has the last frame, or seems not to show it. */
void eglctx__presenter_await_commit(struct wayland_presenter *presenter) EGLCTX_COLD;

#endif
