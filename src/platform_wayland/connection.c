#include "wayland.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>

struct eglctx__wl eglctx__wl;

#define DEFINE_INTERFACE(name) const struct wl_interface *eglctx__wl_##name;
#define IMPORT_INTERFACE(name)                                                                     \
    eglctx__import(library, "wl_" #name "_interface\0", &eglctx__wl_##name) ||
EGLCTX_WL_INTERFACES(DEFINE_INTERFACE)

static bool import_wayland(void) {
    static const char library[] = "libwayland-client.so.0";
    return !(EGLCTX_WL_INTERFACES(IMPORT_INTERFACE)
                 eglctx__import(library, EGLCTX_WL(EGLCTX_IMPORT_NAME), &WL));
}

void eglctx__wayland_destroy(void *proxy) {
    if (proxy)
        WL.proxy_marshal_flags(proxy, 0, NULL, 0, WL_MARSHAL_FLAG_DESTROY);
}

void eglctx__wayland_forget(void *proxy) {
    if (proxy)
        WL.proxy_destroy(proxy);
}

struct wayland_window *eglctx__wayland_find_window(const struct wayland_link *link,
                                                   const struct wl_surface *surface) {
    struct eglctx__window *window = link->base.windows;
    while (window && ((struct wayland_window *)window)->surface != surface)
        window = window->next;
    return surface ? (struct wayland_window *)window : NULL;
}

/* By libwayland's rules for sharing a socket, so the driver and the host can read it too. */
bool eglctx__wayland_dispatch(struct wayland_link *link, struct wl_event_queue *queue,
                              int timeout_ms) {
    struct wl_display *display = link->display;
    if ((queue ? WL.display_prepare_read_queue(display, queue)
               : WL.display_prepare_read(display)) == 0) {
        struct pollfd socket = {.fd = WL.display_get_fd(display), .events = POLLIN};
        if (WL.display_flush(display) < 0 && errno == EAGAIN)
            socket.events |= POLLOUT;
        if (poll(&socket, 1, timeout_ms) > 0 && socket.revents & ~POLLOUT)
            WL.display_read_events(display);
        else
            WL.display_cancel_read(display);
    }
    int dispatched = queue ? WL.display_dispatch_queue_pending(display, queue)
                           : WL.display_dispatch_pending(display);
    if (dispatched > 0)
        WL.display_flush(display); /* what the listeners answered */
    if (dispatched < 0)
        eglctx__report_link_lost(&link->base);
    return dispatched >= 0;
}

bool eglctx__wayland_pump(struct eglctx__link *base) {
    struct wayland_link *link = (struct wayland_link *)base;
    if (base->borrowed)
        return false;
    /* Events that the driver has already read are dispatched first, and then the socket is read. */
    WL.display_dispatch_pending(link->display);
    (void)eglctx__wayland_dispatch(link, NULL, 0);
#if EGLCTX_INPUT
    eglctx__wayland_repeat_keys(link);
#endif
    return false;
}

static eglctx_result wayland_open(struct eglctx__link *base, const char *node) {
    struct wayland_link *link = (struct wayland_link *)base;
    (void)node;
    if (!import_wayland())
        return EGLCTX_ERROR_NO_PLATFORM;
    if (base->borrowed) {
        link->display = base->native;
        if (WL.display_get_error(link->display))
            return eglctx__fail(EGLCTX_ERROR_DISCONNECTED,
                                "the connection to the compositor is gone");
        return EGLCTX_OK;
    }
    const char *name = getenv("WAYLAND_DISPLAY"), *folder = getenv("XDG_RUNTIME_DIR");
    name = name ? name : "wayland-0";
    /* libwayland would print this one. */
    if (*name != '/' && !(folder && *folder == '/') && !getenv("WAYLAND_SOCKET"))
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "XDG_RUNTIME_DIR is not set");
    base->native = link->display = WL.display_connect(NULL);
    if (!link->display)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "cannot connect to WAYLAND_DISPLAY=%s", name);
    base->fds[0] = WL.display_get_fd(link->display);
    return eglctx__wayland_listen_for_globals(link);
}

static void wayland_close(struct eglctx__link *base) {
    struct wayland_link *link = (struct wayland_link *)base;
    if (base->borrowed || !link->display)
        return;
    eglctx__wayland_close_decor(link);
    eglctx__wayland_forget_globals(link);
    WL.display_disconnect(link->display);
}

/* A compositor may blend whatever has alpha: an opaque region is only a hint. */
static void wayland_describe_config(struct eglctx__link *base, struct eglctx__config *config) {
    bool alpha =
        config->format.color != EGLCTX_COLOR_RGB8 && config->format.color != EGLCTX_COLOR_RGB565;
    (void)base;
    config->opaque_layout = !alpha;
    config->blended_layout = config->blended_visual = alpha;
    config->visual = 0;
}

const struct eglctx__platform eglctx__wayland = {
    .id = EGLCTX_PLATFORM_WAYLAND,
    .egl_platform = EGL_PLATFORM_WAYLAND_KHR,
    .extensions = "EGL_KHR_platform_wayland\0EGL_EXT_platform_wayland\0",
    .lacks_pbuffers = true,
    .paces_swaps = true,
    .link_size = sizeof(struct wayland_link),
    .window_size = sizeof(struct wayland_window),
    .open = wayland_open,
    .close = wayland_close,
    .enter = eglctx__link_lock,
    .leave = eglctx__link_unlock,
    .describe_config = wayland_describe_config,
    .create_window = eglctx__wayland_create_window,
    .destroy_window = eglctx__wayland_destroy_window,
    .change = eglctx__wayland_change,
    .resize = eglctx__wayland_resize,
    .present = eglctx__wayland_present,
    .pump = eglctx__wayland_pump,
};
