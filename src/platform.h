/* The one interface that a platform implements. A platform knows nothing of negotiation: it opens a
 * link, makes windows on it, and reports a failure with eglctx__fail. */
#ifndef EGLCTX_PLATFORM_H
#define EGLCTX_PLATFORM_H

#include "backends.h"
#include "config.h"

struct eglctx__queue;

/* A connection to a display server or device. A platform's own struct starts with this one. */
struct eglctx__link {
    const struct eglctx__platform *platform;
    void *native;         /* what EGL calls the native display */
    bool borrowed;        /* `native` is the caller's: never read its events, never close it */
    bool for_window;      /* the request is for a window of ours */
    int fds[2];           /* readable when `pump` has work; -1 for none */
    eglctx__mutex in_use; /* for `enter` and `leave` */

    /* Guards `lost`, the event queues, and each window's `news`. Nothing is called under it. */
    eglctx__mutex news_lock;
    bool lost;
    struct eglctx__window *windows; /* changes only between `enter` and `leave`, under news_lock */
};

struct eglctx__geometry {
    int width, height, pixel_width, pixel_height;
    float scale;
    bool fullscreen;
};

/* Keys, then pointer buttons. */
#define EGLCTX_SWITCH_COUNT (EGLCTX_KEY_MAX + 1 + 8)

/* What the platform has reported about a window, and what the program has been told of it. */
struct eglctx__news {
    struct eglctx__geometry geometry;
    bool unapplied; /* the surface does not have `geometry` yet */
    bool lost, focused, told_focused;
    uint32_t owed; /* a bit for each event type that found the queue full */
    uint32_t modifiers;
    float x, y;
    uint8_t held[EGLCTX_SWITCH_COUNT / 8], told_held[EGLCTX_SWITCH_COUNT / 8];
};

/* Whatever an EGL window surface is made on. A platform's own struct starts with this one. */
struct eglctx__window {
    struct eglctx__window *next;
    struct eglctx__link *link;
    eglctx_surface *surface;
    struct eglctx__queue *queue; /* NULL unless it is a window of ours */
    eglctx_surface_kind kind;
    uintptr_t native;     /* what the caller sees */
    uintptr_t egl_native; /* what EGL gets */
    bool transparent, resizable;
    int swap_interval;
    struct eglctx__news news;

    /* What the program wants; `change` says which of them is new. */
    int width, height;
    bool fullscreen, visible;
    eglctx_cursor cursor;
    char title[1001], app_id[256];
};

enum eglctx__change {
    EGLCTX_CHANGE_TITLE,
    EGLCTX_CHANGE_SIZE,
    EGLCTX_CHANGE_FULLSCREEN,
    EGLCTX_CHANGE_VISIBLE,
    EGLCTX_CHANGE_CURSOR
};

/* Calls eglSwapBuffers. */
typedef eglctx_result eglctx__swap_function(void *frame);

/* Any function may be NULL. All from `inspect` on run between `enter` and `leave`, except
 * `present`, which may sleep and so enters by itself, and the two for frames. */
struct eglctx__platform {
    eglctx_platform id;
    EGLenum egl_platform;
    const char *extensions; /* name list: any one of these client extensions will do */
    enum { EGLCTX_PICKS_ITS_DEVICE, EGLCTX_TAKES_EGL_DEVICE, EGLCTX_TAKES_DRM_NODE } device_use;
    bool process_wide;   /* any code in the process can reach its displays */
    bool lacks_pbuffers; /* an offscreen surface is a window that is never shown */
    bool paces_swaps;    /* `present` waits for vsync, so EGL must not */
    bool needs_vsync;    /* with paces_swaps: our windows cannot have interval 0 */
    size_t link_size, window_size;

    /* `node` is the DRM node to use, or NULL. `close` follows even if this fails. */
    eglctx_result (*open)(struct eglctx__link *link, const char *node);
    void (*close)(struct eglctx__link *link);
    void (*enter)(struct eglctx__link *link);
    void (*leave)(struct eglctx__link *link);

    void (*describe_config)(struct eglctx__link *link, struct eglctx__config *config);
    /* Checks the caller's window, and notes its layout and visual. */
    eglctx_result (*inspect)(struct eglctx__link *link, const eglctx_surface_desc *desc,
                             struct eglctx__config_want *want);
    /* Sets the two handles and reports a geometry, but shows nothing: the attempt may yet fail.
     * `destroy_window` follows even if this fails. */
    eglctx_result (*create_window)(struct eglctx__window *window, const eglctx_surface_desc *desc,
                                   const struct eglctx__config *config);
    void (*drop_buffers)(struct eglctx__window *window); /* the EGL surface is about to go */
    void (*destroy_window)(struct eglctx__window *window);
    eglctx_result (*change)(struct eglctx__window *window, enum eglctx__change what);
    /* The next frame is drawn with this geometry. */
    void (*resize)(struct eglctx__window *window, const struct eglctx__geometry *geometry);
    /* Calls `swap`, unless the frame cannot be shown. */
    eglctx_result (*present)(struct eglctx__window *window, eglctx__swap_function *swap,
                             void *frame);
    /* Turns what has arrived into events, without blocking. True if it left some for later. */
    bool (*pump)(struct eglctx__link *link);

    /* Calls `swap` and hands out the result. The platform closes `fence_fd` with the frame. */
    eglctx_result (*export_frame)(struct eglctx__window *window, eglctx__swap_function *swap,
                                  void *frame, eglctx_frame **out);
    bool (*release_frame)(struct eglctx__window *window, const eglctx_frame *frame);
};

/* NULL if this build does not have it. */
const struct eglctx__platform *eglctx__find_platform(eglctx_platform id);

void eglctx__link_enter(struct eglctx__link *link);
void eglctx__link_leave(struct eglctx__link *link);
/* An `enter` and a `leave` that only take `in_use`. */
void eglctx__link_lock(struct eglctx__link *link);
void eglctx__link_unlock(struct eglctx__link *link);

extern const struct eglctx__platform eglctx__surfaceless, eglctx__egl_device, eglctx__wayland,
    eglctx__x11, eglctx__gbm, eglctx__win32;

#endif
