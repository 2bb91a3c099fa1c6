/* eglctx: one struct in, a current and verified OpenGL or OpenGL ES context out.
 * SPDX-License-Identifier: Zlib
 *
 * Rules that hold for every function, unless its comment says otherwise:
 *
 *   Errors    A NULL or out-of-range argument is EGLCTX_ERROR_INVALID. A function that returns no
 *             eglctx_result gives NULL, false or -1 instead. eglctx_error_message says why.
 *   Threads   "Any" is any thread at any time. "Current" is the thread on which the context is
 *             current. "Window" is one thread at a time for each context, which need not be the
 *             current one; on Windows it is the thread that made the window.
 *   Fork      In a child forked while a display was initialised, whatever could draw or start a
 *             driver is EGLCTX_ERROR_SYSTEM. Contexts of a driver with no threads go on working.
 *   Pointers  Nothing that you pass in is read after the call returns. Structs returned as const
 *             belong to the library and may grow at their end. Structs that you allocate never
 *             change size: start them from all zeros, which asks for the defaults.
 */
#ifndef EGLCTX_H
#define EGLCTX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define EGLCTX_VERSION_MAJOR 1
#define EGLCTX_VERSION_MINOR 1
#define EGLCTX_VERSION_PATCH 0

/* Marks the public functions. Define it yourself to export or hide a vendored copy. */
#ifndef EGLCTX_API
#if !defined(EGLCTX_BUILDING_SHARED)
#define EGLCTX_API
#elif defined(_WIN32)
#define EGLCTX_API __declspec(dllexport)
#else
#define EGLCTX_API __attribute__((visibility("default")))
#endif
#endif

/* The calling convention of GL and EGL functions, for casting an eglctx_proc. */
#ifdef _WIN32
#define EGLCTX_CALL __stdcall
#else
#define EGLCTX_CALL
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct eglctx_context eglctx_context;
typedef struct eglctx_surface eglctx_surface;
typedef void (*eglctx_proc)(void);

typedef enum eglctx_result {
    EGLCTX_OK = 0,
    EGLCTX_ERROR_INVALID,      /* wrong on every machine */
    EGLCTX_ERROR_NO_DRIVER,    /* no EGL library, or one with no driver behind it */
    EGLCTX_ERROR_NO_PLATFORM,  /* no such display server or device */
    EGLCTX_ERROR_UNSUPPORTED,  /* a driver works, but cannot meet the request */
    EGLCTX_ERROR_BUSY,         /* in use: by another thread, by GLX, by another DRM master */
    EGLCTX_ERROR_CONTEXT_LOST, /* a GPU reset, or an eglTerminate by other code */
    EGLCTX_ERROR_DISCONNECTED, /* the display server, window or output went away */
    EGLCTX_ERROR_OUT_OF_MEMORY,
    EGLCTX_ERROR_SYSTEM
} eglctx_result;

/* ---- The request ---------------------------------------------------------------------------- */

/* API and profile in one value. 0 ends a list. */
typedef enum eglctx_api {
    EGLCTX_GL_CORE = 1, /* below 3.2, only says that you need no deprecated function */
    EGLCTX_GL_COMPAT,   /* has the deprecated functions */
    EGLCTX_GLES         /* 1.x never stands for 2.0 or later, nor the reverse */
} eglctx_api;

/* Asking: at least this version, in this profile. */
typedef struct eglctx_version {
    eglctx_api api;
    int major, minor; /* major 0: the highest that the driver has */
} eglctx_version;

typedef uint32_t eglctx_flags;
enum {
    EGLCTX_DEBUG = 1 << 0,
    EGLCTX_FORWARD_COMPATIBLE = 1 << 1, /* EGLCTX_GL_CORE only */
    EGLCTX_ROBUST_ACCESS = 1 << 2,
    EGLCTX_LOSE_ON_RESET = 1 << 3, /* see eglctx_check_reset */
    EGLCTX_ROBUST_INIT = 1 << 4,   /* the driver initialises all resources; GLES on ANGLE only */
    EGLCTX_ZERO_SURFACE = 1 << 5,  /* colour, depth and stencil are 0 at first bind, after a swap
                                      and after a resize; on every driver */
    EGLCTX_NO_ERROR = 1 << 6,      /* excludes EGLCTX_DEBUG and EGLCTX_ROBUST_ACCESS */
    EGLCTX_HIGH_PRIORITY = 1 << 7,
    EGLCTX_LOW_PRIORITY = 1 << 8,
    EGLCTX_NO_FLUSH_ON_RELEASE = 1 << 9,
    EGLCTX_HARDWARE = 1 << 10,    /* not a software rasteriser */
    EGLCTX_SRGB = 1 << 11,        /* sRGB surfaces; desktop GL needs GL_FRAMEBUFFER_SRGB enabled */
    EGLCTX_TRANSPARENT = 1 << 12, /* a running compositor blends windows by premultiplied alpha */
    EGLCTX_EXACT_FORMAT = 1 << 13 /* the format as asked, not the closest one */
};

typedef enum eglctx_platform {
    EGLCTX_PLATFORM_AUTO = 0,
    EGLCTX_PLATFORM_SURFACELESS,
    EGLCTX_PLATFORM_DEVICE,
    EGLCTX_PLATFORM_WAYLAND,
    EGLCTX_PLATFORM_X11,
    EGLCTX_PLATFORM_GBM,
    EGLCTX_PLATFORM_WIN32,
    /* Since 1.1. Whatever eglGetDisplay gives: Android, ANGLE on macOS, a board's own EGL. It has
     * no windows of ours; yours goes to EGL as it is. */
    EGLCTX_PLATFORM_GENERIC
} eglctx_platform;

typedef enum eglctx_color {
    EGLCTX_COLOR_DEFAULT = 0, /* 8 bits a channel; with alpha, except in an opaque window */
    EGLCTX_COLOR_RGBA8,
    EGLCTX_COLOR_RGB8,
    EGLCTX_COLOR_RGB565,
    EGLCTX_COLOR_RGB10_A2,
    EGLCTX_COLOR_RGBA16F
} eglctx_color;

#define EGLCTX_NONE (-1)

typedef struct eglctx_format {
    eglctx_color color;
    int depth_bits, stencil_bits; /* asking: 0 means 24 and 8, EGLCTX_NONE means none */
    int samples;                  /* asking: 0, 1 and EGLCTX_NONE mean no multisampling */
} eglctx_format;

typedef enum eglctx_surface_kind {
    EGLCTX_SURFACE_NONE = 0,  /* surfaceless */
    EGLCTX_SURFACE_OFFSCREEN, /* a default framebuffer that no one sees */
    EGLCTX_SURFACE_WINDOW,    /* a window of ours; on GBM, a whole output */
    EGLCTX_SURFACE_NATIVE     /* the caller's window */
} eglctx_surface_kind;

typedef struct eglctx_surface_desc {
    eglctx_surface_kind kind;
    /* Up to 32767. A window's size is in window units, any other in pixels. 0: 640 and 480; on
     * KMS, the preferred mode. Your wl_surface or gbm_surface cannot be asked, so give its size. */
    int width, height;
    const char *title;       /* UTF-8; bad bytes are replaced, and it is cut at 1,000 bytes */
    uintptr_t native_window; /* X11 Window, wl_surface *, gbm_surface *, HWND; or any EGL's own */
    const char *app_id;      /* Wayland app id and X11 WM_CLASS; default: the program's name */
    bool resizable, fullscreen;
    bool hidden; /* until eglctx_surface_set_visible */
    /* A name from eglctx_list_outputs. On KMS: the output to use; default: the first. On a desktop:
     * where the window goes fullscreen; default, or if there is no such output: where it is. */
    const char *output;
    int refresh_hz;             /* KMS; default: any */
    uint32_t native_format;     /* of the caller's gbm_surface; default: one the driver accepts */
    const int32_t *egl_attribs; /* up to 16 more pairs for the EGLSurface, then EGL_NONE */
    uint64_t reserved[7 - sizeof(void *) / 4]; /* 64 bytes, with the four below */
    /* Since 1.1. Of a window; a smaller size is raised to this. Default: none. */
    int min_width, min_height;
    /* Since 1.1. Offscreen, on GBM: up to 64 DRM format modifiers that the reader of its frames
     * accepts. Each frame has one of them. Default: the driver's choice, which may suit no other
     * device. */
    const uint64_t *modifiers;
    size_t modifier_count;
} eglctx_surface_desc;

#define EGLCTX_MAX_VERSIONS 16
#define EGLCTX_SYSTEM_EGL ""

/* EGLCTX_PLATFORM, EGLCTX_DEVICE and EGLCTX_EGL_LIBRARY in the environment fill the fields of those
 * names where they are zero. Whatever is named is used, or the call fails. */
typedef struct eglctx_desc {
    /* Tried in order. None: the highest GL core, else GLES, else compatibility version. */
    eglctx_version versions[EGLCTX_MAX_VERSIONS];
    /* A required flag is granted or the call fails. A preferred one never costs a version. */
    eglctx_flags require, prefer;
    eglctx_format format; /* of every surface of the context; matched by closeness */
    eglctx_surface_desc surface;
    eglctx_platform platform;
    /* An index or node path from eglctx_list_devices, "pci:0000:01:00.0", "uuid:GPU-...", "cuda:0",
     * "software", or a back end of ANGLE: "angle:d3d11", "angle:vulkan", "angle:opengl",
     * "angle:metal", "angle:warp", "angle:swiftshader". A GPU's ids also work bare, as nvidia-smi
     * and lspci print them. Default, or "auto": each in turn, hardware first. */
    const char *device;
    const char *egl_libraries[4]; /* names or paths, tried in order; none: the system's */
    /* Your Display *, wl_display * or gbm_device *, or what eglGetDisplay takes, which must outlive
     * the context. Needs `platform`. It rules out windows of ours, because we never read its
     * events. */
    void *native_display;
    /* Shares objects with this context, and takes its display, its API, and its
     * EGLCTX_LOSE_ON_RESET, EGLCTX_NO_ERROR and EGLCTX_ROBUST_INIT. */
    eglctx_context *share;
    const intptr_t *egl_display_attribs; /* up to 16 more pairs, then EGL_NONE */
    const int32_t *egl_context_attribs;  /* likewise */
    /* Hears one line for each attempt, during eglctx_create only. It must not call eglctx. */
    void (*log)(void *user, const char *line);
    void *log_user;
    /* Since 1.1. Makes and verifies the context, but leaves the thread as it was, also under a GLX
     * context. For plug-ins; see eglctx_push_current. */
    bool keep_current;
    uint8_t reserved_bytes[7];
    uint64_t reserved[15];
} eglctx_desc;

/* ---- Contexts ------------------------------------------------------------------------------- */

/* What the driver really gave. */
typedef struct eglctx_info {
    eglctx_version version;
    eglctx_flags flags;
    eglctx_format format;     /* of the surface made with it, else all zeros; 0 bits means none */
    eglctx_platform platform; /* AUTO on a display that only eglctx_adopt_current has seen */
    const char *gl_version, *gl_vendor, *gl_renderer;
    const char *egl_version, *egl_vendor;
    const char *egl_library; /* the name that was loaded */
    const char *device;      /* as eglctx_desc.device spells it; "" if the platform chose */
    void *egl_display, *egl_context;
    void *egl_config;       /* NULL for a config-less context */
    void *native_display;   /* Display *, wl_display *, gbm_device *, or NULL */
    uint32_t native_visual; /* the X11 visual or GBM format to give a window of your own */
    bool stand_in_surface;  /* a hidden 1x1 surface is bound wherever you ask for none */
} eglctx_info;

/* Negotiates a context and makes it current, with no GL error pending and the viewport and scissor
 * box covering its surface. `desc` may be NULL. On failure *out is NULL. Then, and with
 * keep_current, the thread's earlier context and bound API are back. Errors: any. Threads: any. */
EGLCTX_API eglctx_result eglctx_create(const eglctx_desc *desc, eglctx_context **out);

/* Destroys the context and closes its surfaces. If it is current on another thread, that happens
 * when the thread lets go of it. Contexts that share with it live on. Takes NULL.
 * Errors: none. Threads: window. */
EGLCTX_API void eglctx_destroy(eglctx_context *context);

/* Valid until eglctx_destroy; eglctx_recreate rewrites it, strings included. Threads: any. */
EGLCTX_API const eglctx_info *eglctx_get_info(const eglctx_context *context);

/* Binds the context to this thread, with one of its own surfaces or with NULL for none. The first
 * surface that it ever meets sets the viewport and scissor box, unless you have set them.
 * Errors: BUSY (current on another thread), CONTEXT_LOST, DISCONNECTED, SYSTEM. Threads: any. */
EGLCTX_API eglctx_result eglctx_make_current(eglctx_context *context, eglctx_surface *surface);

/* Lets go of this thread's eglctx context, if any. Call it before another thread takes the context;
 * on Windows, also before the thread ends. A context that other code bound is left alone.
 * Errors: SYSTEM. Threads: any. */
EGLCTX_API eglctx_result eglctx_release_current(void);

/* Since 1.1. eglctx_make_current, which first remembers what was bound: a context of ours, or
 * another's EGL, GLX or WGL context, with its surfaces and the bound API. Pushes nest 16 deep. No
 * other thread can take a context of ours while it is remembered. After a failure there is nothing
 * to pop. Errors: as eglctx_make_current; INVALID (too deep). Threads: any. */
EGLCTX_API eglctx_result eglctx_push_current(eglctx_context *context, eglctx_surface *surface);

/* Since 1.1. Binds again what this thread's last push remembered, less any context or surface of
 * ours that has been destroyed since. The push is over even if that fails. Errors: INVALID (no
 * push), CONTEXT_LOST, DISCONNECTED, SYSTEM. Threads: any. */
EGLCTX_API eglctx_result eglctx_pop_current(void);

/* Since 1.1. A handle on the EGL context that other code has current, for eglctx_get_info,
 * eglctx_has_extension and `share`; it cannot be bound. eglctx never destroys that context or
 * terminates its display: eglctx_destroy frees the handle alone. `desc` may be NULL; only its
 * libraries count. Errors: INVALID (none is current), UNSUPPORTED (it is of GLX or WGL), NO_DRIVER,
 * CONTEXT_LOST, OUT_OF_MEMORY, SYSTEM. Threads: any. */
EGLCTX_API eglctx_result eglctx_adopt_current(const eglctx_desc *desc, eglctx_context **out);

/* A GL or EGL function of the current context's library, valid for the life of the process. Drivers
 * return a pointer for made-up names too: check the version or the extension first.
 * Threads: current. */
EGLCTX_API eglctx_proc eglctx_get_proc_address(const char *name);

/* Whether an "EGL_..." or "GL_..." extension is there, by its whole name.
 * Threads: any for EGL names, current for GL names. */
EGLCTX_API bool eglctx_has_extension(const eglctx_context *context, const char *name);

typedef enum eglctx_reset {
    EGLCTX_RESET_NONE = 0,
    EGLCTX_RESET_GUILTY, /* this context caused it */
    EGLCTX_RESET_INNOCENT,
    EGLCTX_RESET_UNKNOWN
} eglctx_reset;

/* Asks whether the GPU was reset. The answer stays until eglctx_recreate. `cause` may be NULL.
 * Errors: CONTEXT_LOST, UNSUPPORTED (no EGLCTX_LOSE_ON_RESET). Threads: current. */
EGLCTX_API eglctx_result eglctx_check_reset(eglctx_context *context, eglctx_reset *cause);

/* Replaces the GL context by a new, empty one with the same version and flags, and makes it
 * current. The handle and its surfaces stay. `share` is NULL, or a context to share with: recreate
 * a parent before its children. It also starts a display again that other code has terminated.
 * After a failure you can try again or destroy the context.
 * Errors: BUSY (current on another thread), UNSUPPORTED, CONTEXT_LOST, OUT_OF_MEMORY.
 * Threads: window. */
EGLCTX_API eglctx_result eglctx_recreate(eglctx_context *context, eglctx_context *share);

/* ---- Surfaces ------------------------------------------------------------------------------- */

typedef struct eglctx_surface_info {
    eglctx_surface_kind kind;
    int width, height;             /* in window units, as pointer positions are */
    int pixel_width, pixel_height; /* for glViewport */
    float scale;                   /* pixels for each window unit */
    eglctx_format format;
    eglctx_flags flags; /* of ROBUST_INIT, ZERO_SURFACE, SRGB, TRANSPARENT and EXACT_FORMAT */
    int swap_interval;
    bool fullscreen;
    void *egl_surface;       /* may change when the size does */
    uintptr_t native_window; /* X11 Window, wl_surface *, gbm_surface *, HWND, or 0 */
    bool maximized;          /* Since 1.1 */
    bool minimized;          /* Since 1.1. Wayland does not tell, so there it stays false */
} eglctx_surface_info;

/* The surface made with the context, or NULL. Valid until either is destroyed. Threads: any. */
EGLCTX_API eglctx_surface *eglctx_get_surface(const eglctx_context *context);

/* Adds a surface with the context's format and flags. It is not bound. A window needs a context on
 * a platform that has windows: name one, or start with a hidden window.
 * Errors: UNSUPPORTED, NO_PLATFORM, BUSY, DISCONNECTED, OUT_OF_MEMORY, SYSTEM. Threads: window. */
EGLCTX_API eglctx_result eglctx_surface_create(eglctx_context *context,
                                               const eglctx_surface_desc *desc,
                                               eglctx_surface **out);

/* Destroys a surface, before or after its context. Bound on this thread, it leaves the context
 * current with no surface; bound on another, it goes when that thread lets go of it. Takes NULL.
 * Errors: none. Threads: window. */
EGLCTX_API void eglctx_surface_destroy(eglctx_surface *surface);

/* Valid as long as the surface; NULL once that is gone. The size is that of the frame to draw next;
 * it changes only inside eglctx calls on the current thread.
 * Threads: current, or any while the context is not current. */
EGLCTX_API const eglctx_surface_info *eglctx_surface_get_info(const eglctx_surface *surface);

/* Shows the frame in the bound surface; offscreen, it flushes. With EGLCTX_ZERO_SURFACE or
 * EGLCTX_ROBUST_INIT it then wipes the surface, so read an offscreen one first. A hidden window
 * takes up to 50 ms. On KMS, DISCONNECTED lasts only until the monitor is plugged in again.
 * Errors: CONTEXT_LOST, DISCONNECTED, OUT_OF_MEMORY, SYSTEM. Threads: current. */
EGLCTX_API eglctx_result eglctx_swap(eglctx_surface *surface);

/* eglctx_swap, with a hint of what changed: `count` times x, y, width and height, in pixels from
 * the bottom left. A count of 0 means everything. Errors and threads: as eglctx_swap. */
EGLCTX_API eglctx_result eglctx_swap_with_damage(eglctx_surface *surface, const int32_t *rects,
                                                 int count);

/* How many swaps old the bound surface's contents are; 0 means redraw it all. Threads: current. */
EGLCTX_API int eglctx_surface_get_buffer_age(eglctx_surface *surface);

/* Refreshes to wait for in each swap: 1 by default where the driver has vsync, 0 for none.
 * Errors: UNSUPPORTED (the message gives the range). Threads: current. */
EGLCTX_API eglctx_result eglctx_surface_set_swap_interval(eglctx_surface *surface, int interval);

/* Our window: asks for a size in window units, and a resize event follows if it is granted. That
 * ends being maximised; in fullscreen it is the size to come back to. The caller's window: tells us
 * its new size in pixels. Offscreen: replaces the pixels.
 * Errors: UNSUPPORTED, BUSY (frames are held), DISCONNECTED, OUT_OF_MEMORY, SYSTEM.
 * Threads: window; for an offscreen surface, current. */
EGLCTX_API eglctx_result eglctx_surface_set_size(eglctx_surface *surface, int width, int height);

/* ---- Our windows and their events ----------------------------------------------------------- */

/* The same holds on every desktop:
 *
 *   State    Calls in any order, back to back or racing the system's own messages, end in the state
 *            last asked for. What the user has done since (resized, maximised, minimised, left
 *            fullscreen) is kept until you ask otherwise, also across hiding. Leaving fullscreen
 *            restores the window as it was. No screen saver starts over a fullscreen window.
 *   Lock     A locked pointer gives the mouse's own movement, in its counts, unaccelerated: at any
 *            speed, through clicks and changes of size or mode, and wherever the window is. Without
 *            the focus it gives none. A lock that cannot be had now is taken as soon as it can be,
 *            and never during a drag of the title bar.
 *   Keys     Focus events follow the real focus, on any seat; a hidden window has none. Every key
 *            has its code, each down gets its up, and no key is invented.
 *   Waiting  A render thread goes on showing frames during a resize. No call waits for ever on a
 *            dead server, and another reader of the connection cannot steal a wake-up.
 */

typedef enum eglctx_cursor {
    EGLCTX_CURSOR_SHOWN = 0,
    EGLCTX_CURSOR_HIDDEN,
    EGLCTX_CURSOR_LOCKED, /* hidden and held in place while focused; only dx and dy move */
    /* Since 1.1: shapes from the user's theme, in place of the arrow. */
    EGLCTX_CURSOR_TEXT,
    EGLCTX_CURSOR_HAND,
    EGLCTX_CURSOR_CROSSHAIR,
    EGLCTX_CURSOR_MOVE,
    EGLCTX_CURSOR_NOT_ALLOWED,
    EGLCTX_CURSOR_RESIZE_EW,
    EGLCTX_CURSOR_RESIZE_NS,
    EGLCTX_CURSOR_RESIZE_NWSE,
    EGLCTX_CURSOR_RESIZE_NESW
} eglctx_cursor;

/* These four take an EGLCTX_SURFACE_WINDOW. Showing one also restores it if it is minimised, unless
 * the user did that on Wayland. On KMS, hiding a window gives up the screen and DRM master, and
 * showing it takes them back. There it has the focus while it is on the screen. Since 1.1,
 * eglctx_surface_set_visible also takes the caller's window. It then only tells us whether that is
 * hidden, so that swaps present nothing. Errors: UNSUPPORTED, BUSY (KMS), DISCONNECTED,
 * OUT_OF_MEMORY. Threads: window. */
EGLCTX_API eglctx_result eglctx_surface_set_title(eglctx_surface *surface, const char *title);
EGLCTX_API eglctx_result eglctx_surface_set_fullscreen(eglctx_surface *surface, bool fullscreen);
EGLCTX_API eglctx_result eglctx_surface_set_visible(eglctx_surface *surface, bool visible);
EGLCTX_API eglctx_result eglctx_surface_set_cursor(eglctx_surface *surface, eglctx_cursor cursor);

typedef enum eglctx_window_state {
    EGLCTX_WINDOW_NORMAL = 0, /* restored: neither of the next two */
    EGLCTX_WINDOW_MAXIMIZED,  /* needs surface.resizable */
    EGLCTX_WINDOW_MINIMIZED   /* eglctx_surface_set_visible brings it back as it was */
} eglctx_window_state;

/* Since 1.1. Asks for a state, which a desktop may refuse; a resize event tells of a change. A
 * hidden window takes it on when it is shown, and a fullscreen one is maximised when it leaves
 * fullscreen. Errors: UNSUPPORTED (KMS, or no window manager), DISCONNECTED. Threads: window. */
EGLCTX_API eglctx_result eglctx_surface_set_state(eglctx_surface *surface,
                                                  eglctx_window_state state);

/* Since 1.1. Puts the pointer at a place inside a window of ours, in window units. The motion event
 * for that has a dx and dy of 0. Errors: UNSUPPORTED (Wayland, KMS), BUSY (the window is hidden or
 * minimised, or has the pointer locked), DISCONNECTED. Threads: window. */
EGLCTX_API eglctx_result eglctx_surface_warp_pointer(eglctx_surface *surface, float x, float y);

/* Since 1.1. The clipboard's text, as UTF-8 of up to 64 MB; bad bytes are replaced. The context
 * needs a window of ours, and on Wayland the focus. On X11 and Wayland, other programs can read
 * your text only while the context lives and you poll or swap. *text is "" if there is none or the
 * call fails, and is valid until the next of these two calls or the context's end. An owner that
 * stalls costs up to 2 seconds. Errors: BUSY (another program stalls, or there is no focus),
 * UNSUPPORTED (KMS, or too much to get), DISCONNECTED, OUT_OF_MEMORY, SYSTEM. Threads: window. */
EGLCTX_API eglctx_result eglctx_set_clipboard(eglctx_context *context, const char *text);
EGLCTX_API eglctx_result eglctx_get_clipboard(eglctx_context *context, const char **text);

/* A key's place on the keyboard, named after the US layout. The values are Linux's evdev codes on
 * every system, and keys with no name here arrive with theirs. */
/* clang-format off */
typedef enum eglctx_key {
    EGLCTX_KEY_ESCAPE = 1, EGLCTX_KEY_1, EGLCTX_KEY_2, EGLCTX_KEY_3, EGLCTX_KEY_4, EGLCTX_KEY_5,
    EGLCTX_KEY_6, EGLCTX_KEY_7, EGLCTX_KEY_8, EGLCTX_KEY_9, EGLCTX_KEY_0, EGLCTX_KEY_MINUS,
    EGLCTX_KEY_EQUAL, EGLCTX_KEY_BACKSPACE,
    EGLCTX_KEY_TAB = 15, EGLCTX_KEY_Q, EGLCTX_KEY_W, EGLCTX_KEY_E, EGLCTX_KEY_R, EGLCTX_KEY_T,
    EGLCTX_KEY_Y, EGLCTX_KEY_U, EGLCTX_KEY_I, EGLCTX_KEY_O, EGLCTX_KEY_P, EGLCTX_KEY_LEFT_BRACKET,
    EGLCTX_KEY_RIGHT_BRACKET, EGLCTX_KEY_ENTER,
    EGLCTX_KEY_LEFT_CTRL = 29, EGLCTX_KEY_A, EGLCTX_KEY_S, EGLCTX_KEY_D, EGLCTX_KEY_F,
    EGLCTX_KEY_G, EGLCTX_KEY_H, EGLCTX_KEY_J, EGLCTX_KEY_K, EGLCTX_KEY_L, EGLCTX_KEY_SEMICOLON,
    EGLCTX_KEY_APOSTROPHE, EGLCTX_KEY_GRAVE,
    EGLCTX_KEY_LEFT_SHIFT = 42, EGLCTX_KEY_BACKSLASH, EGLCTX_KEY_Z, EGLCTX_KEY_X, EGLCTX_KEY_C,
    EGLCTX_KEY_V, EGLCTX_KEY_B, EGLCTX_KEY_N, EGLCTX_KEY_M, EGLCTX_KEY_COMMA, EGLCTX_KEY_PERIOD,
    EGLCTX_KEY_SLASH, EGLCTX_KEY_RIGHT_SHIFT, EGLCTX_KEY_PAD_MULTIPLY, EGLCTX_KEY_LEFT_ALT,
    EGLCTX_KEY_SPACE, EGLCTX_KEY_CAPS_LOCK,
    EGLCTX_KEY_F1 = 59, EGLCTX_KEY_F2, EGLCTX_KEY_F3, EGLCTX_KEY_F4, EGLCTX_KEY_F5, EGLCTX_KEY_F6,
    EGLCTX_KEY_F7, EGLCTX_KEY_F8, EGLCTX_KEY_F9, EGLCTX_KEY_F10, EGLCTX_KEY_NUM_LOCK,
    EGLCTX_KEY_SCROLL_LOCK,
    EGLCTX_KEY_PAD_7 = 71, EGLCTX_KEY_PAD_8, EGLCTX_KEY_PAD_9, EGLCTX_KEY_PAD_MINUS,
    EGLCTX_KEY_PAD_4, EGLCTX_KEY_PAD_5, EGLCTX_KEY_PAD_6, EGLCTX_KEY_PAD_PLUS, EGLCTX_KEY_PAD_1,
    EGLCTX_KEY_PAD_2, EGLCTX_KEY_PAD_3, EGLCTX_KEY_PAD_0, EGLCTX_KEY_PAD_PERIOD,
    EGLCTX_KEY_ISO_BACKSLASH = 86, EGLCTX_KEY_F11, EGLCTX_KEY_F12,
    EGLCTX_KEY_PAD_ENTER = 96, EGLCTX_KEY_RIGHT_CTRL, EGLCTX_KEY_PAD_DIVIDE,
    EGLCTX_KEY_PRINT_SCREEN, EGLCTX_KEY_RIGHT_ALT,
    EGLCTX_KEY_HOME = 102, EGLCTX_KEY_UP, EGLCTX_KEY_PAGE_UP, EGLCTX_KEY_LEFT, EGLCTX_KEY_RIGHT,
    EGLCTX_KEY_END, EGLCTX_KEY_DOWN, EGLCTX_KEY_PAGE_DOWN, EGLCTX_KEY_INSERT, EGLCTX_KEY_DELETE,
    EGLCTX_KEY_PAUSE = 119,
    EGLCTX_KEY_LEFT_SUPER = 125, EGLCTX_KEY_RIGHT_SUPER, EGLCTX_KEY_MENU,
    EGLCTX_KEY_MAX = 255 /* no key has a higher value */
} eglctx_key;
/* clang-format on */

/* Since 1.1. The code point that a key types with no modifier in the current layout, such as 'z'
 * for EGLCTX_KEY_Y on a German one. 0 for none, for a dead key, and without a window of ours.
 * Threads: window. */
EGLCTX_API uint32_t eglctx_key_character(eglctx_context *context, eglctx_key key);

enum {
    EGLCTX_MOD_SHIFT = 1 << 0,
    EGLCTX_MOD_CTRL = 1 << 1,
    EGLCTX_MOD_ALT = 1 << 2,
    EGLCTX_MOD_SUPER = 1 << 3,
    EGLCTX_MOD_CAPS_LOCK = 1 << 4,
    EGLCTX_MOD_NUM_LOCK = 1 << 5
};

typedef enum eglctx_button {
    EGLCTX_BUTTON_LEFT = 1,
    EGLCTX_BUTTON_RIGHT,
    EGLCTX_BUTTON_MIDDLE,
    EGLCTX_BUTTON_BACK,
    EGLCTX_BUTTON_FORWARD
} eglctx_button;

/* Later releases may add types: ignore those that you do not know. */
typedef enum eglctx_event_type {
    EGLCTX_EVENT_CLOSE = 1, /* the user asks or logs off, or the window or its server is gone */
    EGLCTX_EVENT_RESIZE,    /* size, scale, fullscreen or state changed */
    EGLCTX_EVENT_REDRAW,    /* the server lost the picture; for programs that draw on demand */
    EGLCTX_EVENT_FOCUS_IN,
    EGLCTX_EVENT_FOCUS_OUT, /* comes after an up event for each key and button that was held */
    EGLCTX_EVENT_KEY_DOWN,
    EGLCTX_EVENT_KEY_REPEAT,
    EGLCTX_EVENT_KEY_UP,
    EGLCTX_EVENT_TEXT,
    EGLCTX_EVENT_MOTION,
    EGLCTX_EVENT_BUTTON_DOWN,
    EGLCTX_EVENT_BUTTON_UP,
    EGLCTX_EVENT_WHEEL,
    EGLCTX_EVENT_WAKE, /* eglctx_wake; `surface` is NULL */
    /* Since 1.1. */
    EGLCTX_EVENT_POINTER_ENTER,
    EGLCTX_EVENT_POINTER_LEAVE, /* waits until no button is held */
    EGLCTX_EVENT_DROP           /* one for each file, with x and y */
} eglctx_event_type;

typedef struct eglctx_event {
    eglctx_event_type type;
    uint32_t modifiers; /* input events: EGLCTX_MOD_ bits */
    eglctx_surface *surface;
    eglctx_key key;       /* KEY_ events */
    eglctx_button button; /* BUTTON_ events */
    float x, y;           /* pointer events: window units from the top left */
    float dx, dy;         /* MOTION: since the last one. WHEEL: notches, right and up positive */
    int width, height, pixel_width, pixel_height; /* RESIZE */
    float scale;                                  /* RESIZE */
    char text[12];                                /* TEXT: one character as a UTF-8 string */
    uint64_t reserved[3 - sizeof(void *) / 4];    /* 24 bytes, with the two below */
    void *reserved_pointer;
    const char *path; /* Since 1.1. DROP: UTF-8, valid until the next eglctx_poll_event */
} eglctx_event;

/* Takes the next event of the context's windows, waiting up to `timeout_ms` for one: 0 does not
 * wait, and -1 waits for ever. False if there is none; at once if there is no window to wait for.
 * Take all events before you draw a frame. In a flood, motion is merged and new input is dropped,
 * but never a close, a resize, or the up event of a down event. Threads: window. */
EGLCTX_API bool eglctx_poll_event(eglctx_context *context, eglctx_event *event, int timeout_ms);

/* Queues one EGLCTX_EVENT_WAKE, however often it is called until that is taken.
 * Errors: INVALID (the context never had a window of ours). Threads: any. */
EGLCTX_API eglctx_result eglctx_wake(eglctx_context *context);

/* A descriptor for your own poll loop, readable when there may be events. Call eglctx_poll_event
 * until it is false before each sleep. It belongs to the context. -1 without a window of ours, and
 * on Windows, where your own message loop feeds the events. Threads: window. */
EGLCTX_API int eglctx_get_event_fd(eglctx_context *context);

/* ---- Frames as dma-bufs --------------------------------------------------------------------- */

typedef struct eglctx_frame {
    int width, height;
    uint32_t format; /* DRM fourcc; the first row is the top one */
    int plane_count;
    /* DRM_FORMAT_MOD_INVALID: a layout that the driver chose and does not name. It need not be
     * linear: only the same driver, on the same GPU, can import it, and with no modifier given. */
    uint64_t modifier;
    int fds[4]; /* ours: dup one to keep it */
    uint32_t strides[4], offsets[4];
    int fence_fd; /* a sync file of ours to wait for; -1 if drawing has already finished */
} eglctx_frame;

/* Ends the frame in a bound offscreen surface on EGLCTX_PLATFORM_GBM, in place of eglctx_swap, and
 * hands it out. It is valid until released, or until the surface is destroyed.
 * Errors: UNSUPPORTED, BUSY (three are held), CONTEXT_LOST, SYSTEM. Threads: current. */
EGLCTX_API eglctx_result eglctx_frame_export(eglctx_surface *surface, const eglctx_frame **out);

/* Gives a frame back to be drawn into again, and closes its descriptors.
 * Errors: INVALID (not held). Threads: current. */
EGLCTX_API eglctx_result eglctx_frame_release(eglctx_surface *surface, const eglctx_frame *frame);

/* ---- Devices -------------------------------------------------------------------------------- */

/* A string that is not known is "". */
typedef struct eglctx_device {
    const struct eglctx_device *next;
    const char *name, *vendor, *driver;
    const char *card_node, *render_node, *pci_address, *uuid;
    const char *problem; /* why it cannot be used; "" if it can */
    int index;
    int cuda_ordinal; /* -1 if none */
    bool software;
} eglctx_device;

/* Lists the devices of the first library in `desc` that loads, and tries a context on each, which
 * wakes them all. `desc` may be NULL; only its libraries count. *first is NULL if there are none,
 * and valid until eglctx_free_devices. The current context stays; the record of attempts does not.
 * Errors: NO_DRIVER, OUT_OF_MEMORY, SYSTEM. Threads: any. */
EGLCTX_API eglctx_result eglctx_list_devices(const eglctx_desc *desc, const eglctx_device **first);

/* Frees a whole list. Takes NULL. Errors: none. Threads: any. */
EGLCTX_API void eglctx_free_devices(const eglctx_device *first);

/* ---- Outputs -------------------------------------------------------------------------------- */

typedef struct eglctx_output {
    const struct eglctx_output *next;
    const char *name;              /* for surface.output, such as "HDMI-A-1" */
    int pixel_width, pixel_height; /* on KMS, of the preferred mode */
    float scale;                   /* pixels for each window unit */
    float refresh_hz;              /* 0 if it is not known */
} eglctx_output;

/* Since 1.1. Lists the monitors where a window would open, the primary first if there is one. It
 * loads no driver. `desc` may be NULL; only its platform counts. *first is NULL if there are none,
 * and valid until eglctx_free_outputs.
 * Errors: NO_PLATFORM, UNSUPPORTED, DISCONNECTED, OUT_OF_MEMORY. Threads: any. */
EGLCTX_API eglctx_result eglctx_list_outputs(const eglctx_desc *desc, const eglctx_output **first);

/* Since 1.1. Frees a whole list. Takes NULL. Errors: none. Threads: any. */
EGLCTX_API void eglctx_free_outputs(const eglctx_output *first);

/* ---- Explanations --------------------------------------------------------------------------- */

/* Why this thread's last failed call failed; never NULL. Valid until the thread's next eglctx call
 * that returns an eglctx_result or fails. The wording may change. Threads: any. */
EGLCTX_API const char *eglctx_error_message(void);

typedef struct eglctx_attempt {
    const struct eglctx_attempt *next;
    const char *egl_library, *device;
    const char *detail;       /* why it failed; if it worked, the renderer */
    eglctx_platform platform; /* AUTO if it ended before a platform was chosen */
    eglctx_version version;   /* as asked; all zeros if it ended before that */
    eglctx_flags flags;       /* as asked */
    eglctx_result result;
    int32_t egl_error; /* 0 unless an EGL call failed */
} eglctx_attempt;

/* The first attempt of this thread's last eglctx_create, successful or not, or NULL. Of more than
 * 64, the first 63 and the last are kept; the log hears them all. Valid until the thread's next
 * eglctx_create or eglctx_list_devices. Threads: any. */
EGLCTX_API const eglctx_attempt *eglctx_get_attempts(void);

/* Static names such as "no-driver", "robust-init" and "x11"; NULL for an unknown value, or for
 * anything but a single flag. Threads: any. */
EGLCTX_API const char *eglctx_result_name(eglctx_result result);
EGLCTX_API const char *eglctx_flag_name(eglctx_flags flag);
EGLCTX_API const char *eglctx_platform_name(eglctx_platform platform);

/* ---- The process ---------------------------------------------------------------------------- */

/* The running library's "major.minor.patch", as a static string. Threads: any. */
EGLCTX_API const char *eglctx_library_version(void);

/* Routes the library's own memory through your functions, which any thread may call and which must
 * align as malloc does. Two NULLs bring back malloc and free. `user` is kept.
 * Errors: BUSY (memory is in use: destroy everything and call eglctx_shutdown). Threads: any. */
EGLCTX_API eglctx_result eglctx_set_allocator(void *(*allocate)(void *user, size_t size),
                                              void (*release)(void *user, void *block), void *user);

/* Optional. Frees what is cached, and terminates the displays that eglctx initialised and that none
 * of its contexts uses. Call it before fork, but not while other code in the process has
 * contexts on such a display. eglctx works again afterwards. Errors: none. Threads: any. */
EGLCTX_API void eglctx_shutdown(void);

#ifdef __cplusplus
}
#endif
#endif
