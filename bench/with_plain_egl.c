/* The floor: the least EGL that does the job, with no fallback and no verification. It is built
 * once for each place, so that it links to nothing that it does not use. */
#include <string.h>

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "contender.h"

static EGLDisplay display;
static EGLSurface surface;

#if defined(FLOOR_X11)
#include <X11/Xlib.h>
#define PLATFORM EGL_PLATFORM_X11_KHR
static Display *server;

static void *connect_to_server(void) {
    return server = XOpenDisplay(NULL);
}

static EGLNativeWindowType open_window(void) {
    Window window = XCreateSimpleWindow(server, DefaultRootWindow(server), 0, 0, 640, 480, 0, 0, 0);
    XEvent exposed;
    XSelectInput(server, window, ExposureMask);
    XMapWindow(server, window);
    XNextEvent(server, &exposed);
    return window;
}

static void poll_server(void) {
    for (XEvent event; XPending(server);)
        XNextEvent(server, &event);
}

#elif defined(FLOOR_WAYLAND)
#include <wayland-egl.h>

#include "xdg-shell.h"
#define PLATFORM EGL_PLATFORM_WAYLAND_KHR
static struct wl_display *server;
static struct wl_compositor *compositor;
static struct xdg_wm_base *shell;

static void on_global(void *data, struct wl_registry *registry, uint32_t name,
                      const char *interface, uint32_t version) {
    (void)data, (void)version;
    if (strcmp(interface, "wl_compositor") == 0)
        compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 1);
    if (strcmp(interface, "xdg_wm_base") == 0)
        shell = wl_registry_bind(registry, name, &xdg_wm_base_interface, 1);
}

static void on_configure(void *configured, struct xdg_surface *window, uint32_t serial) {
    xdg_surface_ack_configure(window, serial);
    *(bool *)configured = true;
}

static void *connect_to_server(void) {
    static const struct wl_registry_listener listener = {on_global, NULL};
    require((server = wl_display_connect(NULL)));
    wl_registry_add_listener(wl_display_get_registry(server), &listener, NULL);
    wl_display_roundtrip(server);
    return server;
}

static EGLNativeWindowType open_window(void) {
    static const struct xdg_surface_listener listener = {on_configure};
    static bool configured;
    struct wl_surface *content = wl_compositor_create_surface(compositor);
    struct xdg_surface *window = xdg_wm_base_get_xdg_surface(shell, content);
    xdg_surface_add_listener(window, &listener, &configured);
    xdg_toplevel_set_title(xdg_surface_get_toplevel(window), "");
    wl_surface_commit(content);
    while (!configured)
        require(wl_display_dispatch(server) >= 0);
    return (EGLNativeWindowType)wl_egl_window_create(content, 640, 480);
}

static void poll_server(void) {
    wl_display_dispatch_pending(server);
}

#else
#define PLATFORM EGL_PLATFORM_SURFACELESS_MESA
#define connect_to_server() NULL
#define open_window() 0
#define poll_server()
#endif

static void bind(void *context) {
    static _Thread_local bool has_api;
    has_api = has_api || eglBindAPI(EGL_OPENGL_API);
    require(eglMakeCurrent(display, surface, surface, context));
}

/* What a plug-in must do to leave its host's binding as it was. */
static void push_and_pop(void *context) {
    EGLenum api = eglQueryAPI();
    EGLContext host = eglGetCurrentContext();
    EGLDisplay hosts_display = eglGetCurrentDisplay();
    EGLSurface draw = eglGetCurrentSurface(EGL_DRAW), read = eglGetCurrentSurface(EGL_READ);
    require(api == EGL_OPENGL_API && eglMakeCurrent(display, surface, surface, context));
    require(eglMakeCurrent(hosts_display, draw, read, host));
}

static void *open_context(enum place place) {
    static const EGLint format[] = {EGL_RED_SIZE,     8, EGL_DEPTH_SIZE, 24,
                                    EGL_STENCIL_SIZE, 8, EGL_NONE};
    static const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
                                     EGL_NONE};
    EGLConfig configs[64] = {NULL}, *config = configs;
    if (!display)
        require(eglInitialize(display = eglGetPlatformDisplay(PLATFORM, connect_to_server(), NULL),
                              NULL, NULL));
    if (place != HEADLESS) {
        EGLint count, red;
        require(eglChooseConfig(display, format, configs, 63, &count));
        while (eglGetConfigAttrib(display, *config, EGL_RED_SIZE, &red) && red != 8)
            config++;
        surface = eglCreateWindowSurface(display, *config, open_window(), NULL);
    }
    eglBindAPI(EGL_OPENGL_API);
    EGLContext context = eglCreateContext(display, *config, NULL, version);
    require(context);
    bind(context);
    if (place == ON_WAYLAND && !wants_vsync)
        eglSwapInterval(display, 0);
    return context;
}

static void *find(const char *name) {
    return (void *)eglGetProcAddress(name);
}

static void swap_and_poll(void *context) {
    require(context && eglSwapBuffers(display, surface));
    poll_server();
}

static void close_context(void *context) {
    bind(NULL);
    eglDestroyContext(display, context);
    if (slow_variant && eglTerminate(display))
        display = NULL;
}

const struct contender contender = {.open = open_context,
                                    .find = find,
                                    .swap_and_poll = swap_and_poll,
                                    .bind = bind,
                                    .push_and_pop = push_and_pop,
                                    .close = close_context};
