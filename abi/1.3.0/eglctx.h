/* eglctx: you fill in one struct, and get a current, verified OpenGL or OpenGL ES context.
 * SPDX-License-Identifier: Zlib
 *
 *     eglctx_desc desc = {
 *         .versions = {{EGLCTX_GL_CORE, 4, 6}, {EGLCTX_GL_CORE, 3, 3}, {EGLCTX_GLES, 3, 0}},
 *         .prefer = EGLCTX_DEBUG,
 *         .surface = {.kind = EGLCTX_SURFACE_WINDOW, .width = 1280, .height = 720},
 *     };
 *     eglctx_context *context;
 *     if (eglctx_create(&desc, &context) != EGLCTX_OK) {
 *         puts(eglctx_error_message());
 *         return 1;
 *     }
 *     draw(); // with the functions from eglctx_get_proc_address
 *     eglctx_swap(eglctx_get_surface(context));
 *     eglctx_destroy(context);
 *
 * This header is the reference. docs/guide.md walks through three small programs, and
 * CHANGELOG.md says which release added what.
 *
 * These rules hold for every function, unless its comment says otherwise:
 *
 *   Errors    A NULL or out-of-range argument gives EGLCTX_ERROR_INVALID. A function that returns
 *             no eglctx_result gives NULL, false or -1 instead. eglctx_error_message says why.
 *   Threads   Each comment names the threads that may call the function. "Any" is any thread at any
 *             time. "Current" is the thread on which the context is current. "Window" is one thread
 *             at a time for each context, which need not be the current one. On Windows it must be
 *             the thread that made the window.
 *   Fork      If the process was forked while a display was initialised, the child cannot use the
 *             driver. There, each call that could draw or start a driver gives EGLCTX_ERROR_SYSTEM,
 *             and destroying does nothing. The exception is a driver that has no threads: its
 *             contexts go on working, and the child can destroy those that are headless.
 *   Callbacks Your log and allocator functions must return normally. An exception or a longjmp out
 *             of one leaks memory, and can leave the thread without its context.
 *   Pointers  eglctx reads nothing that you pass in after the call has returned. A struct that it
 *             returns as const belongs to the library, and may grow at its end in later releases. A
 *             struct that you allocate never changes its size. Start it from all zeros, which asks
 *             for the defaults.
 *   Windows   An "eglctx window" is an EGLCTX_SURFACE_WINDOW, which eglctx makes itself. A "native
 *             window" is an EGLCTX_SURFACE_NATIVE, which you or your toolkit made. In a build with
 *             EGLCTX_OWN_WINDOWS off, each call that needs an eglctx window gives
 *             EGLCTX_ERROR_UNSUPPORTED.
 */
#ifndef EGLCTX_H
#define EGLCTX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define EGLCTX_VERSION_MAJOR 1
#define EGLCTX_VERSION_MINOR 3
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
    EGLCTX_ERROR_INVALID,      /* the call is wrong on every machine */
    EGLCTX_ERROR_NO_DRIVER,    /* there is no EGL library, or no driver behind it */
    EGLCTX_ERROR_NO_PLATFORM,  /* there is no such display server or device */
    EGLCTX_ERROR_UNSUPPORTED,  /* a driver works, but cannot meet the request */
    EGLCTX_ERROR_BUSY,         /* another thread, GLX or another program is using it */
    EGLCTX_ERROR_CONTEXT_LOST, /* the GPU was reset, or other code called eglTerminate */
    EGLCTX_ERROR_DISCONNECTED, /* the display server, window or output went away */
    EGLCTX_ERROR_OUT_OF_MEMORY,
    EGLCTX_ERROR_SYSTEM
} eglctx_result;

/* ---- The request ---------------------------------------------------------------------------- */

/* An API and its profile, in one value. An entry whose API is 0 ends a list of versions. */
typedef enum eglctx_api {
    EGLCTX_GL_CORE = 1, /* below 3.2, it only says that you need no deprecated function */
    EGLCTX_GL_COMPAT,   /* has the deprecated functions */
    EGLCTX_GLES         /* 1.x never stands for 2.0 or later, nor the reverse */
} eglctx_api;

/* In a request, this means at least this version, in this profile. */
typedef struct eglctx_version {
    eglctx_api api;
    int major, minor; /* a major of 0 asks for the highest that the driver has */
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
    /* The display that eglGetDisplay gives, as on Android, with ANGLE on macOS, or with a
     * board's own EGL. It has no eglctx windows, and it hands a native window to EGL unchanged. */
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

/* In a request, a depth_bits of 0 means 24, a stencil_bits of 0 means 8, and EGLCTX_NONE means
 * that you want none. A samples of 0, 1 or EGLCTX_NONE means no multisampling. In an info, the
 * color is EGLCTX_COLOR_DEFAULT if your window or your config has one with no name here. */
typedef struct eglctx_format {
    eglctx_color color;
    int depth_bits, stencil_bits;
    int samples;
} eglctx_format;

typedef enum eglctx_surface_kind {
    EGLCTX_SURFACE_NONE = 0,  /* surfaceless */
    EGLCTX_SURFACE_OFFSCREEN, /* a default framebuffer that no one sees */
    EGLCTX_SURFACE_WINDOW,    /* an eglctx window; on GBM it is a whole output */
    EGLCTX_SURFACE_NATIVE     /* a native window, which you or your toolkit made */
} eglctx_surface_kind;

typedef struct eglctx_surface_desc {
    eglctx_surface_kind kind;
    /* Each is at most 32767. The size of an eglctx window is in window units, and that of any
     * other surface in pixels. The default is 640 by 480, or on KMS the output's preferred mode.
     * eglctx cannot ask a wl_surface or a gbm_surface for its size, so you must give that here. */
    int width, height;
    const char *title; /* UTF-8; bad bytes are replaced, and it is cut at 1,000 bytes */
    /* An X11 Window, a wl_surface * (never a wl_egl_window *), a gbm_surface * or an HWND. On the
     * generic platform and on an egl_display, it is whatever eglCreateWindowSurface takes. */
    uintptr_t native_window;
    const char *app_id; /* Wayland app id and X11 WM_CLASS; default: the program's name */
    bool resizable, fullscreen;
    bool hidden; /* until eglctx_surface_set_visible */
    /* A name from eglctx_list_outputs. On KMS, this is the output to use, and the default is the
     * first. On a desktop, it is the output on which the window goes fullscreen. By default, or
     * if there is no such output, the window goes fullscreen where it is. */
    const char *output;
    int refresh_hz;             /* the rate of the KMS mode; default: any */
    uint32_t native_format;     /* of your gbm_surface; default: one that the driver accepts */
    const int32_t *egl_attribs; /* up to 16 more pairs for the EGLSurface, then EGL_NONE */
    uint64_t reserved[6 - sizeof(void *) / 2]; /* 64 bytes, with the fields below */
    /* The icon of an eglctx window: rows of red, green, blue and alpha bytes, from the top down,
     * with no padding. The alpha is not premultiplied. Each side has 1 to 1024 pixels. On
     * Wayland, the compositor must take icons. By default the desktop chooses one; on Windows it
     * is the program's. */
    const uint8_t *icon_pixels;
    int icon_width, icon_height;
    /* If this is set, the window's units are pixels, and its scale is 1 on every output. On a
     * scaled X11 or Windows desktop it then looks smaller than other windows. A Wayland
     * compositor enlarges it. */
    bool unscaled;
    uint8_t reserved_bytes[sizeof(void *) - 1];
    /* The least size of an eglctx window. A smaller size is raised to this. By default there is
     * no limit. */
    int min_width, min_height;
    /* For an offscreen surface on GBM: up to 64 DRM format modifiers that the reader of its
     * frames accepts. Each frame has one of them. By default the driver chooses, and its choice
     * may suit no other device. */
    const uint64_t *modifiers;
    size_t modifier_count;
} eglctx_surface_desc;

#define EGLCTX_MAX_VERSIONS 16
#define EGLCTX_SYSTEM_EGL ""

/* The environment variables EGLCTX_PLATFORM, EGLCTX_DEVICE and EGLCTX_EGL_LIBRARY fill the
 * fields of those names, if you leave them at zero. eglctx uses the platform, device or library
 * that is named, or else the call fails. */
typedef struct eglctx_desc {
    /* eglctx tries these in order. With an empty list it takes the highest GL core version, or
     * else the highest GLES, or else the highest compatibility version. */
    eglctx_version versions[EGLCTX_MAX_VERSIONS];
    /* If a required flag cannot be granted, the call fails. A preferred flag is left out if it
     * would cause a failure or a lower version. */
    eglctx_flags require, prefer;
    eglctx_format format; /* for all its surfaces; the closest one is taken */
    eglctx_surface_desc surface;
    eglctx_platform platform;
    /* The device to draw on. This is an index or a node's path from eglctx_list_devices; or
     * "pci:0000:01:00.0", "uuid:GPU-...", "cuda:0" or "software"; or a back end of ANGLE:
     * "angle:d3d11", "angle:vulkan", "angle:opengl", "angle:metal", "angle:warp" or
     * "angle:swiftshader". A GPU's ids also work without a prefix, as nvidia-smi and lspci print
     * them. By default, or with "auto", eglctx tries each device in turn, the hardware first. */
    const char *device;
    const char *egl_libraries[4]; /* names or paths, tried in order; default: the system's */
    /* Your Display *, wl_display * or gbm_device *, or whatever eglGetDisplay takes. It must
     * outlive the context, and you must set `platform` too. The context can then have no eglctx
     * windows, because eglctx never reads the events of your connection. */
    void *native_display;
    /* The new context shares objects with this one. It takes over this one's display and API,
     * and its flags EGLCTX_LOSE_ON_RESET, EGLCTX_NO_ERROR and EGLCTX_ROBUST_INIT. */
    eglctx_context *share;
    const intptr_t *egl_display_attribs; /* up to 16 more pairs, then EGL_NONE */
    const int32_t *egl_context_attribs;  /* likewise */
    /* eglctx_create calls this with one line for each attempt, and one for each library that a
     * window must do without. It is not called after that, and it must not call eglctx. */
    void (*log)(void *user, const char *line);
    void *log_user;
    /* If this is set, eglctx makes and verifies the context, but whatever was current on the
     * thread stays current, even a GLX context. This is for plug-ins; see eglctx_push_current. */
    bool keep_current;
    uint8_t reserved_bytes[7];
    uint64_t reserved[15 - sizeof(void *) / 2]; /* 120 bytes, with the fields below */

    /* The rest is for an engine that keeps some of its own EGL. See docs/migrating.md. */

    /* The eglGetProcAddress of an EGL that is linked into the program, in place of
     * egl_libraries. eglctx then loads no EGL or GL library. The function must know the core
     * functions of both, and must stay loaded as long as eglctx does. */
    eglctx_proc(EGLCTX_CALL *egl_get_proc_address)(const char *name);
    /* An EGLDisplay that you have initialised, in place of platform, device, native_display and
     * egl_display_attribs. No EGLCTX_ variable changes it. eglctx never terminates it, opens no
     * window of its own on it, and hands a native window to it unchanged. */
    void *egl_display;
    /* An EGLContext of egl_display to share objects with, in place of `share`. It need not be
     * current. The new context takes over its API, and those flags that must be the same. */
    void *egl_share_context;
    /* Up to 16 pairs, then EGL_NONE, which narrow the configs as they would in eglChooseConfig.
     * An attribute that you leave out narrows nothing. Of the configs that are left, eglctx takes
     * the closest to `format`, and the context always has one. */
    const int32_t *egl_config_attribs;
} eglctx_desc;

/* ---- Contexts ------------------------------------------------------------------------------- */

/* What the driver really gave. */
typedef struct eglctx_info {
    eglctx_version version;
    eglctx_flags flags;
    eglctx_format format;     /* of its first surface, else all zeros; 0 bits means none */
    eglctx_platform platform; /* AUTO on your egl_display, or on one that was only adopted */
    const char *gl_version, *gl_vendor, *gl_renderer;
    const char *egl_version, *egl_vendor;
    const char *egl_library; /* the name that was loaded, or "egl_get_proc_address" */
    const char *device;      /* as eglctx_desc.device spells it; "" if the platform chose */
    void *egl_display, *egl_context;
    void *egl_config;       /* NULL for a config-less context */
    void *native_display;   /* Display *, wl_display *, gbm_device *, or NULL */
    uint32_t native_visual; /* the X11 visual or GBM format to give a window of your own */
    bool stand_in_surface;  /* a hidden 1x1 surface is bound wherever you ask for none */
} eglctx_info;

/* Negotiates a context and makes it current. No GL error is then pending, and the viewport and
 * the scissor box cover its surface. `desc` may be NULL. If the call fails, *out is NULL. If it
 * fails, or if keep_current is set, the context and the API that were current before are current
 * again.
 * Errors: any. Threads: any. */
EGLCTX_API eglctx_result eglctx_create(const eglctx_desc *desc, eglctx_context **out);

/* Destroys the context and closes its surfaces. If the context is current on another thread,
 * that happens when the thread releases it. Contexts that share with it live on. A surface that
 * you added still needs its eglctx_surface_destroy, which frees its handle. `context` may be NULL.
 * Errors: none. Threads: window. */
EGLCTX_API void eglctx_destroy(eglctx_context *context);

/* The info is valid until eglctx_destroy. eglctx_recreate rewrites it and its strings.
 * Threads: any. */
EGLCTX_API const eglctx_info *eglctx_get_info(const eglctx_context *context);

/* Makes the context current on this thread, with one of its own surfaces, or with NULL for none.
 * When the context gets a surface for the first time, the viewport and the scissor box are set
 * to cover it, unless you have set them.
 * Errors: BUSY (the context is current on another thread), INVALID (the surface or the context
 * has been destroyed, even if it is still bound here), CONTEXT_LOST, DISCONNECTED,
 * OUT_OF_MEMORY, SYSTEM. Threads: any. */
EGLCTX_API eglctx_result eglctx_make_current(eglctx_context *context, eglctx_surface *surface);

/* Releases this thread's eglctx context, if it has one. Call this before another thread takes
 * the context, and on Windows also before the thread ends. It leaves alone a context that other
 * code has bound.
 * Errors: SYSTEM. Threads: any. */
EGLCTX_API eglctx_result eglctx_release_current(void);

/* Remembers what is current, and then acts as eglctx_make_current. It can remember an eglctx
 * context, or the EGL, GLX or WGL context of other code, with its surfaces and the bound API.
 * Pushes nest up to 16 deep. No other thread can take an eglctx context while a push remembers
 * it. If the call fails, there is nothing to pop.
 * Errors: those of eglctx_make_current, and INVALID (too many pushes). Threads: any. */
EGLCTX_API eglctx_result eglctx_push_current(eglctx_context *context, eglctx_surface *surface);

/* Makes current again what this thread's last push remembered, except for an eglctx context or
 * surface that has been destroyed since. The push is over even if the call fails.
 * Errors: INVALID (there was no push), CONTEXT_LOST, DISCONNECTED, SYSTEM. Threads: any. */
EGLCTX_API eglctx_result eglctx_pop_current(void);

/* Gives you a handle on the EGL context that other code has made current. The handle works with
 * eglctx_get_info, with eglctx_has_extension and as `share`, but you cannot make it current.
 * eglctx never destroys that context or terminates its display: eglctx_destroy frees only the
 * handle. `desc` may be NULL, and only its egl_libraries and egl_get_proc_address are read.
 * Errors: INVALID (no context is current), UNSUPPORTED (it is a GLX or WGL context), NO_DRIVER,
 * CONTEXT_LOST, OUT_OF_MEMORY, SYSTEM. Threads: any. */
EGLCTX_API eglctx_result eglctx_adopt_current(const eglctx_desc *desc, eglctx_context **out);

/* Returns a GL or EGL function from the library of the current context. The pointer is valid for
 * the life of the process. eglctx must have made or adopted that context, but other code may
 * have made it current. Drivers return a pointer even for a name that they do not know, so check
 * the version or the extension first.
 * Threads: current. */
EGLCTX_API eglctx_proc eglctx_get_proc_address(const char *name);

/* Returns whether the context has an extension. Give its whole name, which starts with "EGL_" or
 * "GL_".
 * Threads: any for an EGL name, and current for a GL name. */
EGLCTX_API bool eglctx_has_extension(const eglctx_context *context, const char *name);

typedef enum eglctx_reset {
    EGLCTX_RESET_NONE = 0,
    EGLCTX_RESET_GUILTY, /* this context caused it */
    EGLCTX_RESET_INNOCENT,
    EGLCTX_RESET_UNKNOWN
} eglctx_reset;

/* Asks whether the GPU has been reset. After a reset, the call gives the same answer until
 * eglctx_recreate. `cause` may be NULL.
 * Errors: CONTEXT_LOST (it has been reset), UNSUPPORTED (the context lacks
 * EGLCTX_LOSE_ON_RESET). Threads: current. */
EGLCTX_API eglctx_result eglctx_check_reset(eglctx_context *context, eglctx_reset *cause);

/* Replaces the GL context by a new, empty one with the same version and flags, and makes that
 * current. The handle and its surfaces stay valid. If other code has terminated the display, the
 * call starts it again, unless it is your egl_display. `share` is NULL, or a context to share
 * with; recreate a parent before its children.
 *
 * If a GPU reset has taken the whole display, the call restarts that, and its other contexts must
 * be recreated too. That gives CONTEXT_LOST until other threads have released theirs.
 *
 * If the host has a GLX context current, that one stays current. Your context must then have
 * been made with keep_current, and you push it afterwards.
 *
 * If the call refuses, a context that worked goes on working. After any failure you can try
 * again, or destroy the context.
 * Errors: BUSY (the context is current on another thread, or a GLX context is current and
 * keep_current was not set), UNSUPPORTED, CONTEXT_LOST, OUT_OF_MEMORY, SYSTEM. Threads: window. */
EGLCTX_API eglctx_result eglctx_recreate(eglctx_context *context, eglctx_context *share);

/* ---- Surfaces ------------------------------------------------------------------------------- */

typedef struct eglctx_surface_info {
    eglctx_surface_kind kind;
    int width, height;             /* in window units, as pointer positions are */
    int pixel_width, pixel_height; /* for glViewport */
    float scale;                   /* pixels for each window unit */
    eglctx_format format;
    eglctx_flags flags; /* ROBUST_INIT, ZERO_SURFACE, SRGB, TRANSPARENT or EXACT_FORMAT */
    int swap_interval;
    bool fullscreen;
    void *egl_surface;       /* may change when the size does */
    uintptr_t native_window; /* X11 Window, wl_surface *, gbm_surface *, HWND, or 0 */
    bool maximized;
    bool minimized; /* always false on Wayland, which does not tell */
    /* Nobody can see the window, because it is hidden, minimised, on another workspace, or known
     * to be covered. You may skip its drawing and its swaps, and a resize event tells you when
     * it is back. A native window has no events, so it is unseen only while you have said that
     * it is hidden. */
    bool unseen;
    /* The output that an eglctx window is on, by its name in eglctx_list_outputs, or "" if that
     * is not known. If the window is on several, this is the one that has most of it; on
     * Wayland, it is the one that the window entered last. Each name stays valid as long as the
     * surface. */
    const char *output;
    float refresh_hz; /* of that output, or 0 if it is not known */
} eglctx_surface_info;

/* Returns the surface that eglctx_create made with the context, or NULL. It is valid until it or
 * the context is destroyed.
 * Threads: any. */
EGLCTX_API eglctx_surface *eglctx_get_surface(const eglctx_context *context);

/* Adds a surface that has the context's format and flags. The call does not bind it. For an
 * eglctx window, the context must be on a platform that has windows: name such a platform when
 * you create the context, or create it with a hidden window.
 * Errors: UNSUPPORTED, NO_PLATFORM, BUSY, DISCONNECTED, OUT_OF_MEMORY, SYSTEM. Threads: window. */
EGLCTX_API eglctx_result eglctx_surface_create(eglctx_context *context,
                                               const eglctx_surface_desc *desc,
                                               eglctx_surface **out);

/* Destroys a surface, before or after its context. If the surface is bound on this thread, the
 * context stays current with no surface. If it is bound on another thread, it is destroyed when
 * that thread releases it. `surface` may be NULL.
 * Errors: none. Threads: window. */
EGLCTX_API void eglctx_surface_destroy(eglctx_surface *surface);

/* The info is valid as long as the surface. For a surface that has been destroyed, the call
 * returns NULL. The size is that of the frame to draw next. The info changes only inside eglctx
 * calls on the current thread.
 * Threads: current, or any while the context is not current. */
EGLCTX_API const eglctx_surface_info *eglctx_surface_get_info(const eglctx_surface *surface);

/* Shows the frame that you have drawn in the bound surface. For an offscreen surface, it only
 * flushes. With EGLCTX_ZERO_SURFACE or EGLCTX_ROBUST_INIT it then wipes the surface, so read the
 * pixels first.
 *
 * The swap of an unseen window does not wait while the thread also draws a window that is seen.
 * If the thread draws none, one swap in each round of its windows takes up to 50 ms, so that the
 * program does not spin. A native window with a swap interval of 0 never waits so.
 * Errors: CONTEXT_LOST, DISCONNECTED (on KMS, only until the monitor is plugged in again),
 * OUT_OF_MEMORY, SYSTEM. Threads: current. */
EGLCTX_API eglctx_result eglctx_swap(eglctx_surface *surface);

/* Acts as eglctx_swap, with a hint of what has changed. `rects` holds x, y, width and height for
 * each of `count` rectangles, in pixels from the bottom left. A count of 0 means that everything
 * has changed.
 * Errors and threads: as for eglctx_swap. */
EGLCTX_API eglctx_result eglctx_swap_with_damage(eglctx_surface *surface, const int32_t *rects,
                                                 int count);

/* Returns how many swaps old the contents of the bound surface are. 0 means that you must redraw
 * all of it.
 * Threads: current. */
EGLCTX_API int eglctx_surface_get_buffer_age(eglctx_surface *surface);

/* Sets how many refreshes of the screen each swap waits for. 0 turns vsync off. The default is 1
 * where the driver has vsync.
 * Errors: UNSUPPORTED (the message gives the range). Threads: current. */
EGLCTX_API eglctx_result eglctx_surface_set_swap_interval(eglctx_surface *surface, int interval);

/* For an eglctx window, this asks for a size in window units, and a resize event follows if the
 * desktop grants it. A maximised window is restored first. A fullscreen one gets the size when
 * it leaves fullscreen. For a native window, this tells eglctx its new size in pixels. For an
 * offscreen surface, it replaces the pixels by new ones.
 * Errors: UNSUPPORTED, BUSY (you hold exported frames), DISCONNECTED, OUT_OF_MEMORY, SYSTEM.
 * Threads: window; for an offscreen surface, current. */
EGLCTX_API eglctx_result eglctx_surface_set_size(eglctx_surface *surface, int width, int height);

/* ---- eglctx windows and their events --------------------------------------------------------- */

/* These promises hold on each desktop, with two exceptions. Wine can undo a state that was asked
 * for just after another, and NVIDIA's driver blocks a swap while the compositor is frozen.
 *
 *   State    The window ends in the state that you asked for last, in whatever order and however
 *            quickly you make the calls. If the user then resizes, maximises or minimises it, or
 *            takes it out of fullscreen, it stays so until you ask otherwise, even if you hide and
 *            show it. A window that leaves fullscreen is restored as it was. No screen saver starts
 *            over a fullscreen window, on a desktop that lets a program prevent that.
 *   Lock     A locked pointer reports the mouse's own movement, in the mouse's counts and with no
 *            acceleration. That holds at any speed, through clicks and changes of size or mode, and
 *            wherever the window is. It reports nothing while the window lacks the focus. If the
 *            lock cannot be had at once, eglctx takes it as soon as it can, but never while the
 *            user drags the title bar.
 *   Keys     Focus events follow the real focus, on any seat. A hidden window has no focus. Every
 *            key has a code, every down event gets its up event, and no key is invented.
 *   Waiting  A render thread goes on showing frames during a resize. No call waits for ever on a
 *            server that is gone, or on a frozen Wayland compositor. A frozen X server does hold up
 *            each call that needs it, because Xlib and XCB have no time limit. A poll wakes up for
 *            an event even if other code reads that event from the connection.
 */

typedef enum eglctx_cursor {
    EGLCTX_CURSOR_SHOWN = 0,
    EGLCTX_CURSOR_HIDDEN,
    EGLCTX_CURSOR_LOCKED, /* hidden and held in place while focused; only dx and dy move */
    /* The rest are shapes from the user's theme, which take the place of the arrow. */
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

/* These four change an eglctx window. Showing a window also restores it if it is minimised,
 * except on Wayland if the user minimised it.
 *
 * On KMS, hiding a window gives up the screen and DRM master, and showing it takes them back.
 * There a window has the focus while it is on the screen.
 *
 * eglctx_surface_set_visible also takes a native window. It then only tells eglctx whether you
 * have hidden that window, so that its swaps present nothing.
 * Errors: UNSUPPORTED, BUSY (on KMS), DISCONNECTED, OUT_OF_MEMORY. Threads: window. */
EGLCTX_API eglctx_result eglctx_surface_set_title(eglctx_surface *surface, const char *title);
EGLCTX_API eglctx_result eglctx_surface_set_fullscreen(eglctx_surface *surface, bool fullscreen);
EGLCTX_API eglctx_result eglctx_surface_set_visible(eglctx_surface *surface, bool visible);
EGLCTX_API eglctx_result eglctx_surface_set_cursor(eglctx_surface *surface, eglctx_cursor cursor);

typedef enum eglctx_window_state {
    EGLCTX_WINDOW_NORMAL = 0, /* restored: neither of the next two */
    EGLCTX_WINDOW_MAXIMIZED,  /* needs surface.resizable */
    EGLCTX_WINDOW_MINIMIZED   /* eglctx_surface_set_visible brings it back as it was */
} eglctx_window_state;

/* Asks for a state, which the desktop may refuse. A resize event tells of the change. A hidden
 * window takes on the state when it is shown, and a fullscreen one is maximised when it leaves
 * fullscreen.
 * Errors: UNSUPPORTED (on KMS, or with no window manager), DISCONNECTED. Threads: window. */
EGLCTX_API eglctx_result eglctx_surface_set_state(eglctx_surface *surface,
                                                  eglctx_window_state state);

/* Moves the pointer to a place inside an eglctx window, in window units. The motion event for
 * that has a dx and a dy of 0.
 * Errors: UNSUPPORTED (on Wayland and KMS), BUSY (the window is hidden or minimised, or has the
 * pointer locked), DISCONNECTED. Threads: window. */
EGLCTX_API eglctx_result eglctx_surface_warp_pointer(eglctx_surface *surface, float x, float y);

/* These set and get the clipboard's text, as UTF-8 of up to 64 MB. Bad bytes are replaced. The
 * context must have an eglctx window, and on Wayland that window must have the focus.
 *
 * On X11 and Wayland, other programs can read your text only while you poll or swap.
 * eglctx_destroy takes up to 2 seconds to hand it to the desktop's clipboard manager.
 *
 * *text is "" if the clipboard has no text, or if the call fails. It is valid until the next of
 * these two calls, or until the context is destroyed. If the program that copied the text
 * stalls, getting it costs up to 2 seconds. On Windows it costs the system's own 30 seconds, but
 * only if that program has promised its text and not yet made it.
 * Errors: BUSY (another program stalls, or the window lacks the focus), UNSUPPORTED (on KMS, or
 * the text is too long), DISCONNECTED, OUT_OF_MEMORY, SYSTEM. Threads: window. */
EGLCTX_API eglctx_result eglctx_set_clipboard(eglctx_context *context, const char *text);
EGLCTX_API eglctx_result eglctx_get_clipboard(eglctx_context *context, const char **text);

/* A key, by its name in the US layout. On every system the values are Linux's evdev codes. A key
 * that has no name here arrives with its evdev code too. */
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

/* Returns the code point that a key types with no modifier in the current layout, such as 'z'
 * for EGLCTX_KEY_Y on a German keyboard. It returns 0 for a key that types nothing, for a dead
 * key, and for a context that has no eglctx window.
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
    EGLCTX_EVENT_CLOSE = 1, /* the user closes it or logs off, or it or its server is gone */
    EGLCTX_EVENT_RESIZE,    /* the size, scale, states, output or refresh rate changed */
    EGLCTX_EVENT_REDRAW,    /* the picture is lost, so a program must draw it again */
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
    EGLCTX_EVENT_POINTER_ENTER,
    EGLCTX_EVENT_POINTER_LEAVE, /* waits until no button is held */
    EGLCTX_EVENT_DROP           /* one for each file, with x and y */
} eglctx_event_type;

/* A comment in capitals names the events that have the field. */
typedef struct eglctx_event {
    eglctx_event_type type;
    uint32_t modifiers; /* input events: the EGLCTX_MOD_ bits that hold after the event */
    eglctx_surface *surface;
    eglctx_key key;       /* KEY_ events: the key's place */
    eglctx_button button; /* BUTTON_ events */
    float x, y;           /* pointer events: window units from the top left */
    float dx, dy;         /* MOTION: since the last one. WHEEL: notches, right and up positive */
    int width, height, pixel_width, pixel_height; /* RESIZE */
    float scale;                                  /* RESIZE */
    char text[12];                                /* TEXT: one character as a UTF-8 string */
    uint64_t reserved[1];                         /* 24 bytes, with the fields below */
#if UINTPTR_MAX == UINT32_MAX
    uint32_t reserved_word;
#endif
    /* KEY_ events: what the key means in the user's layout, with no modifier. That is
     * EGLCTX_KEY_Z for the key that types a z, and EGLCTX_KEY_ESCAPE for a Caps Lock that has
     * been remapped to Escape. If the meaning has no name, as for a Cyrillic letter, this is the
     * same as `key`. So it is for punctuation on a digit's key, or on a letter's key in a layout
     * that is not Latin, so that each letter and digit can be typed. An up event has the value of
     * its down event. Use this field for shortcuts, and `key` for movement. */
    eglctx_key layout_key;
    bool fullscreen, maximized, minimized, unseen; /* RESIZE: as in the surface's info */
    /* DROP: the file's path, which is valid until the next eglctx_poll_event. On Windows it is
     * UTF-8. Elsewhere it is the bytes of the file's name, which need not be UTF-8. */
    const char *path;
} eglctx_event;

/* Takes the next event of the context's windows. It waits up to `timeout_ms` for one: 0 does not
 * wait, and -1 waits for ever. It returns false if there is no event, and does so at once if
 * there is no window to wait for. Take all the events before you draw a frame.
 *
 * Motion events that follow each other are merged. New input is dropped only while 262,144
 * events are waiting, which is over 50,000 typed characters. A close, a resize and the up event
 * of a down event are never dropped. A Wayland compositor hangs up on a program that neither
 * polls nor swaps while input piles up, so poll during a long load.
 * Threads: window. */
EGLCTX_API bool eglctx_poll_event(eglctx_context *context, eglctx_event *event, int timeout_ms);

/* Queues an EGLCTX_EVENT_WAKE, which ends a wait in eglctx_poll_event. Further calls add no
 * event until that one has been taken. The call takes no lock, so a signal handler may make it
 * for a context that has had a window.
 * Errors: INVALID (the context has never had an eglctx window). Threads: any. */
EGLCTX_API eglctx_result eglctx_wake(eglctx_context *context);

/* Returns a descriptor for your own poll loop, which is readable when there may be events.
 * Before each sleep, call eglctx_poll_event until it returns false. The descriptor belongs to
 * the context. The call returns -1 for a context that has no eglctx window, and on Windows,
 * where your own message loop feeds the events.
 * Threads: window. */
EGLCTX_API int eglctx_get_event_fd(eglctx_context *context);

/* ---- Frames as dma-bufs --------------------------------------------------------------------- */

typedef struct eglctx_frame {
    int width, height;
    uint32_t format; /* DRM fourcc; the first row is the top one */
    int plane_count;
    /* DRM_FORMAT_MOD_INVALID means that the driver chose a layout and does not name it. That
     * layout need not be linear. Only the same driver on the same GPU can import it, and must be
     * given no modifier. */
    uint64_t modifier;
    int fds[4]; /* they belong to eglctx; dup one to keep it */
    uint32_t strides[4], offsets[4];
    int fence_fd; /* eglctx's sync file to wait for, or -1 if the drawing has finished */
} eglctx_frame;

/* Ends the frame in a bound offscreen surface on EGLCTX_PLATFORM_GBM, and hands it out. Call it
 * in place of eglctx_swap. The frame is valid until you release it, or until the surface is
 * destroyed.
 * Errors: UNSUPPORTED, BUSY (you hold three frames already), CONTEXT_LOST, SYSTEM. Threads:
 * current. */
EGLCTX_API eglctx_result eglctx_frame_export(eglctx_surface *surface, const eglctx_frame **out);

/* Gives a frame back, so that it can be drawn into again, and closes its descriptors.
 * Errors: INVALID (you do not hold that frame). Threads: current. */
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

/* Lists the devices of the first library in `desc` that loads. It tries a context on each, which
 * wakes them all. `desc` may be NULL, and only its egl_libraries and egl_get_proc_address are read.
 * *first is NULL if there is no device. The list is valid until eglctx_free_devices.
 *
 * The current context stays current, but the record of attempts is replaced. The call leaves no
 * display initialised that was not initialised before, so you can fork afterwards.
 * Errors: NO_DRIVER, OUT_OF_MEMORY, SYSTEM. Threads: any. */
EGLCTX_API eglctx_result eglctx_list_devices(const eglctx_desc *desc, const eglctx_device **first);

/* Frees a whole list. `first` may be NULL. Errors: none. Threads: any. */
EGLCTX_API void eglctx_free_devices(const eglctx_device *first);

/* ---- Outputs -------------------------------------------------------------------------------- */

typedef struct eglctx_output {
    const struct eglctx_output *next;
    const char *name;              /* for surface.output, such as "HDMI-A-1" */
    int pixel_width, pixel_height; /* on KMS, of the preferred mode */
    float scale;                   /* pixels for each window unit */
    float refresh_hz;              /* 0 if it is not known */
} eglctx_output;

/* Lists the monitors of the desktop or console on which a window would open. The primary monitor
 * comes first, if there is one. The call loads no driver. `desc` may be NULL, and only its
 * platform is read. *first is NULL if there is no monitor. The list is valid until
 * eglctx_free_outputs.
 * Errors: NO_PLATFORM, UNSUPPORTED, DISCONNECTED, OUT_OF_MEMORY. Threads: any. */
EGLCTX_API eglctx_result eglctx_list_outputs(const eglctx_desc *desc, const eglctx_output **first);

/* Frees a whole list. `first` may be NULL. Errors: none. Threads: any. */
EGLCTX_API void eglctx_free_outputs(const eglctx_output *first);

/* ---- Explanations --------------------------------------------------------------------------- */

/* Says why this thread's last failed call failed. It never returns NULL. The text is valid until
 * the thread's next eglctx call that fails or that returns an eglctx_result. Its wording may
 * change in later releases.
 * Threads: any. */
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

/* Returns the first attempt of this thread's last eglctx_create, whether that worked or not, or
 * NULL. If there were more than 64 attempts, the list has the first 63 and the last; the log
 * hears them all. The list is valid until the thread's next eglctx_create or
 * eglctx_list_devices.
 * Threads: any. */
EGLCTX_API const eglctx_attempt *eglctx_get_attempts(void);

/* These return static names, such as "no-driver", "robust-init" and "x11". They return NULL for
 * an unknown value, and for flags that are not exactly one flag.
 * Threads: any. */
EGLCTX_API const char *eglctx_result_name(eglctx_result result);
EGLCTX_API const char *eglctx_flag_name(eglctx_flags flag);
EGLCTX_API const char *eglctx_platform_name(eglctx_platform platform);

/* ---- The process ---------------------------------------------------------------------------- */

/* Returns the running library's "major.minor.patch", as a static string. Threads: any. */
EGLCTX_API const char *eglctx_library_version(void);

/* Makes the library take its memory from your functions. Any thread may call them, and they must
 * align blocks as malloc does. Two NULLs bring back malloc and free. eglctx keeps the pointer
 * `user`. The state of each thread, and a small record for each EGL library and device,
 * outlive eglctx_shutdown, and so always come from the C library.
 * Errors: BUSY (memory is in use; destroy everything and call eglctx_shutdown first). Threads:
 * any. */
EGLCTX_API eglctx_result eglctx_set_allocator(void *(*allocate)(void *user, size_t size),
                                              void (*release)(void *user, void *block), void *user);

/* Frees what eglctx has cached, and terminates each display that eglctx initialised and that
 * none of its contexts uses. You need not call this, except before a fork. Do not call it while
 * other code in the process has contexts on such a display. eglctx works again afterwards.
 * Errors: none. Threads: any. */
EGLCTX_API void eglctx_shutdown(void);

#ifdef __cplusplus
}
#endif
#endif
