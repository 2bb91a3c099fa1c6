/* What a platform gives the core: a connection, and something for EGL to draw on. A platform knows
 * nothing of negotiation, and reports a failure with eglctx__fail. */
#ifndef EGLCTX_PLATFORM_PLATFORM_H
#define EGLCTX_PLATFORM_PLATFORM_H

#include "base/os.h"
#include "rules/config.h"

struct eglctx__desktop;
struct eglctx__surface;

/* ---- Connections ---- */

/* A connection to a display server or a device. A platform's own struct starts with this one. */
struct eglctx__connection {
    const struct eglctx__platform *platform;
    void *native;  /* what EGL calls the native display */
    bool borrowed; /* `native` is the caller's, so eglctx neither reads from it nor closes it */

    /* These start as the platform's. Either may be NULL. */
    void (*enter)(struct eglctx__connection *connection);
    void (*leave)(struct eglctx__connection *connection);

    /* Guards eglctx's own windows, and the reading of the server's events. It is released for every
     * wait, and no EGL call is made under it. */
    eglctx__mutex windows_lock;

    /* Both are NULL unless eglctx can open windows of its own on this connection. */
    const struct eglctx__window_maker *maker;
    struct eglctx__desktop *desktop;

    /* Guards what has been reported about each drawable. No driver is called under it. */
    eglctx__mutex state_lock;
    EGLCTX_ATOMIC bool lost;
};

/* `node` is the DRM node to use, or NULL. `maker` may be NULL. */
eglctx_result eglctx__connection_open(const struct eglctx__platform *platform,
                                      const eglctx_desc *desc, const char *node,
                                      const struct eglctx__window_maker *maker,
                                      struct eglctx__connection **out);
void eglctx__connection_close(struct eglctx__connection *connection); /* takes NULL */

/* Whatever may talk to the server, the driver included, goes between these two calls. They take no
 * lock, and do not nest. */
static inline void eglctx__connection_enter(struct eglctx__connection *connection) {
    if (connection->enter)
        connection->enter(connection);
}

static inline void eglctx__connection_leave(struct eglctx__connection *connection) {
    if (connection->leave)
        connection->leave(connection);
}

/* These take and release the windows_lock, and also enter and leave. */
void eglctx__connection_lock(struct eglctx__connection *connection);
bool eglctx__connection_try_lock(struct eglctx__connection *connection);
void eglctx__connection_unlock(struct eglctx__connection *connection);

void eglctx__report_connection_lost(struct eglctx__connection *connection);
/* Fails with EGLCTX_ERROR_DISCONNECTED once the server is gone. */
eglctx_result eglctx__connection_status(struct eglctx__connection *connection);

/* ---- Drawables ---- */

struct eglctx__size {
    int width, height;
};

struct eglctx__geometry {
    int width, height;
    int pixel_width, pixel_height;
    float scale;
    bool fullscreen, maximized, minimized, tiled;
    const char *output; /* or NULL; equal names are one pointer */
    float refresh_hz;
};

/* Whatever an EGL window surface is made on: the caller's window, a window of eglctx's own, or
 * offscreen buffers on a platform that has no pbuffers. A larger struct may start with this one. */
struct eglctx__drawable {
    const struct eglctx__drawable_ops *ops;
    struct eglctx__connection *connection;
    eglctx_surface_kind kind;
    uintptr_t native;         /* the handle that the caller sees */
    uintptr_t egl_native;     /* the handle that EGL gets */
    struct eglctx__size size; /* as it was asked for at creation */
    bool transparent;
    bool needs_vsync; /* it cannot have a swap interval of 0 */
    int swap_interval;
    /* The core sets this for each swap. If the frame is not wanted yet, `present` may wait until
     * this time without holding up another window. It is 0 if it may not wait at all. */
    int64_t rest_until;
    /* Where `resize` reaches into the driver, this is held while EGL swaps or replaces the surface.
     * Other threads only try it, because the driver may be stuck. */
    eglctx__mutex egl_lock;

    EGLCTX_ATOMIC bool hidden;   /* by the program */
    EGLCTX_ATOMIC bool obscured; /* by the system, though the program may want it shown */

    /* The rest is written under the connection's state_lock. */
    struct eglctx__geometry geometry;
    EGLCTX_ATOMIC bool geometry_is_new; /* the surface has not taken it on yet */
    EGLCTX_ATOMIC bool lost;
};

static inline bool eglctx__is_unseen(const struct eglctx__drawable *drawable) {
    return drawable->hidden || drawable->obscured;
}

/* Calls eglSwapBuffers. */
typedef eglctx_result eglctx__swap_function(void *frame);

/* Any of these may be NULL. `present` enters the connection by itself, `resize` runs under
 * the windows_lock, and the others run between `enter` and `leave`. */
struct eglctx__drawable_ops {
    /* Calls `swap`, unless the frame cannot be shown. Without it, the core swaps by itself. */
    eglctx_result (*present)(struct eglctx__drawable *drawable, eglctx__swap_function *swap,
                             void *frame);
    /* Waits, for a limited time, until the driver has sent the last frame. The caller is about to
     * hide its window. */
    void (*await_last_frame)(struct eglctx__drawable *drawable);
    /* The next frame will be drawn with this geometry. */
    void (*resize)(struct eglctx__drawable *drawable, const struct eglctx__geometry *geometry);
    /* The EGL surface is about to be destroyed; or an eglTerminate has taken it and its buffers. */
    void (*drop_buffers)(struct eglctx__drawable *drawable, bool are_gone);
    void (*destroy)(struct eglctx__drawable *drawable);
};

/* Makes the platform's drawable from `draft`, in which the caller has set the fields from
 * `connection` to `swap_interval`. */
eglctx_result eglctx__drawable_open(const struct eglctx__drawable *draft,
                                    const eglctx_surface_desc *desc,
                                    const struct eglctx__config *config,
                                    struct eglctx__drawable **out);
void eglctx__drawable_close(struct eglctx__drawable *drawable); /* takes NULL */

/* Call this under the state_lock. It returns whether the geometry differs from the last one. */
bool eglctx__update_geometry(struct eglctx__drawable *drawable,
                             const struct eglctx__geometry *geometry);

/* Any thread may call the rest. */
void eglctx__report_pixels(struct eglctx__drawable *drawable, int width, int height);
/* Returns the latest geometry, which then counts as taken on. */
struct eglctx__geometry eglctx__take_geometry(struct eglctx__drawable *drawable);

void eglctx__report_drawable_lost(struct eglctx__drawable *drawable);
/* Fails with EGLCTX_ERROR_DISCONNECTED once the window or its server is gone. */
eglctx_result eglctx__drawable_status(struct eglctx__drawable *drawable);

/* ---- Platforms ---- */

/* Any function may be NULL. */
struct eglctx__platform {
    eglctx_platform id;
    EGLenum egl_platform;
    const char *extensions[2]; /* either of these client extensions will do */
    bool process_wide;         /* any code in the process can reach its displays */
    bool lacks_pbuffers;       /* an offscreen surface is a drawable that is never shown */
    bool paces_swaps;          /* `present` waits for vsync, so EGL must not */
    bool calls_back; /* its calls run window procedures, so the windows_lock is never taken */
    bool sizes_come_from_egl; /* it cannot ask a window for its size */
    size_t connection_size;
    size_t drawable_size;

    /* `node` is the DRM node to use, or NULL. `close` follows even if `open` fails. */
    eglctx_result (*open)(struct eglctx__connection *connection, const char *node);
    void (*close)(struct eglctx__connection *connection);
    void (*enter)(struct eglctx__connection *connection);
    void (*leave)(struct eglctx__connection *connection);
    /* Fails with EGLCTX_ERROR_DISCONNECTED, and with all that is known of why the server has gone.
     */
    eglctx_result (*explain_loss)(const struct eglctx__connection *connection);
    void (*describe_config)(struct eglctx__connection *connection, struct eglctx__config *config);

    /* The next three run between `enter` and `leave`. */
    /* Whether anything would blend a transparent window now. NULL means that something always does.
     */
    bool (*has_compositor)(struct eglctx__connection *connection);
    /* Checks the caller's window, and notes its layout and visual. */
    eglctx_result (*inspect)(struct eglctx__connection *connection, const eglctx_surface_desc *desc,
                             struct eglctx__config_request *request);
    /* Sets the two handles and reports a size. `destroy` follows even if this fails. It is NULL on
     * a platform that has no windows. */
    eglctx_result (*create_drawable)(struct eglctx__drawable *drawable,
                                     const eglctx_surface_desc *desc,
                                     const struct eglctx__config *config);
    struct eglctx__drawable_ops drawable_ops;

    /* Calls `swap` and hands out the result. The platform closes `fence_fd` with the frame. */
    eglctx_result (*export_frame)(struct eglctx__drawable *drawable, eglctx__swap_function *swap,
                                  void *frame, eglctx_frame **out);
    bool (*release_frame)(struct eglctx__drawable *drawable, const eglctx_frame *frame);
};

/* Each platform_* folder defines its own, in the builds that have it. */
extern const struct eglctx__platform eglctx__generic_platform, eglctx__foreign_platform;
extern const struct eglctx__platform eglctx__surfaceless_platform;
extern const struct eglctx__platform eglctx__device_platform;
extern const struct eglctx__platform eglctx__wayland_platform;
extern const struct eglctx__platform eglctx__x11_platform;
extern const struct eglctx__platform eglctx__gbm_platform;
extern const struct eglctx__platform eglctx__win32_platform;

/* ---- Windows of eglctx's own ---- */

/* All that the core knows of src/window/. entry.c hands it to the core, or NULL in a build without
 * that folder. */
struct eglctx__window_maker {
    /* These two run in place of the platform's `open` and `close`, so that the preparations for a
     * window can overlap with the loading of the driver. If the platform can have windows, the
     * first sets the connection's `maker` and `desktop`; only then does the core call any of the
     * others.
     */
    eglctx_result (*open_connection)(struct eglctx__connection *connection, const eglctx_desc *desc,
                                     const char *node);
    void (*close_connection)(struct eglctx__connection *connection);
    /* Reads what the server has sent. It runs after a swap, under the windows_lock. */
    void (*after_swap)(struct eglctx__connection *connection);
    /* The connection or a drawable has been marked as lost. It runs under the state_lock. */
    void (*on_lost)(struct eglctx__connection *connection);

    /* As eglctx__drawable_open, and it sets surface->drawable. It shows nothing, because the
     * attempt may yet fail. */
    eglctx_result (*create_window)(struct eglctx__surface *surface,
                                   const struct eglctx__drawable *draft,
                                   const eglctx_surface_desc *desc);
    eglctx_result (*set_visible)(struct eglctx__surface *surface, bool visible);
    eglctx_result (*set_size)(struct eglctx__surface *surface, struct eglctx__size size);
    /* The program has destroyed a window, but another thread may still draw in it and free it. */
    void (*retire_window)(struct eglctx__drawable *drawable);
    void (*destroy_window)(struct eglctx__drawable *drawable);

    void (*free_windows)(eglctx_context *context); /* frees context->windows */
    void (*shut_down)(void);                       /* frees what is kept between connections */
};

/* src/window/ defines this. Outside that folder, only entry.c refers to it. */
extern const struct eglctx__window_maker eglctx__own_windows;

#endif
