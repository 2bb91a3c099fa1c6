#include "x11.h"

#include <X11/Xlibint.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "../text.h"

#define EGLCTX_XLIB(F) F(X, OpenDisplay) F(X, CloseDisplay) F(X, DefaultScreen)
#define EGLCTX_XLIB_XCB(F)                                                                         \
    F(xcb_connection_t *, XGetXCBConnection, (Display *))                                          \
    F(void, XSetEventQueueOwner, (Display *, unsigned))

enum { XCB_OWNS_EVENT_QUEUE = 1 };

/* Xlib has a macro called DefaultScreen, so that member is reached in parentheses. */
static struct { EGLCTX_XLIB(EGLCTX_IMPORT_POINTER) } xlib;
static struct { EGLCTX_XLIB_XCB(EGLCTX_DECLARED_POINTER) } xlib_xcb;
struct eglctx__xcb eglctx__xcb;

/* Before libX11 1.8, opening and closing are not safe without XInitThreads, which is the host's. */
static eglctx__mutex xlib_lock;

/* XCB writes to its socket with writev, so a dead server can raise SIGPIPE. */
static EGLCTX_THREAD_LOCAL bool sigpipe_was_blocked;

static sigset_t only_sigpipe(void) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGPIPE);
    return set;
}

static void block_sigpipe(void) {
    sigset_t set = only_sigpipe(), before;
    pthread_sigmask(SIG_BLOCK, &set, &before);
    sigpipe_was_blocked = sigismember(&before, SIGPIPE);
}

static void unblock_sigpipe(bool discard) {
    sigset_t set = only_sigpipe();
    if (sigpipe_was_blocked)
        return;
    if (discard)
        sigtimedwait(&set, NULL, &(struct timespec){0});
    pthread_sigmask(SIG_UNBLOCK, &set, NULL);
}

static void x11_enter(struct eglctx__link *base) {
    eglctx__os_lock(&base->in_use);
    block_sigpipe();
}

static void x11_leave(struct eglctx__link *base) {
    bool dead = XCB.connection_has_error(((struct x11_link *)base)->xcb);
    unblock_sigpipe(dead);
    if (dead)
        eglctx__report_link_lost(base);
    eglctx__os_unlock(&base->in_use);
}

void *eglctx__x11_reply(const struct x11_link *link, unsigned sequence) {
    xcb_generic_error_t *error = NULL; /* taken, so that it never reaches the host's handler */
    void *reply = XCB.wait_for_reply(link->xcb, sequence, &error);
    free(error);
    return reply;
}

static eglctx_result x11_open(struct eglctx__link *base, const char *node) {
    struct x11_link *link = (struct x11_link *)base;
    (void)node;
    if (eglctx__import("libX11.so.6", EGLCTX_XLIB(EGLCTX_IMPORT_NAME), &xlib) ||
        eglctx__import("libX11-xcb.so.1", EGLCTX_XLIB_XCB(EGLCTX_DECLARED_NAME), &xlib_xcb) ||
        eglctx__import("libxcb.so.1", EGLCTX_XCB(EGLCTX_IMPORT_NAME), &XCB))
        return EGLCTX_ERROR_NO_PLATFORM;
    if (!base->borrowed) {
        eglctx__os_lock(&xlib_lock);
        base->native = xlib.OpenDisplay(NULL);
        eglctx__os_unlock(&xlib_lock);
    }
    if (!base->native) {
        const char *name = getenv("DISPLAY");
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "cannot connect to DISPLAY=%s",
                            name ? name : "");
    }
    link->xcb = xlib_xcb.XGetXCBConnection(base->native);
    if (XCB.connection_has_error(link->xcb))
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the connection to the X server is gone");
    xcb_screen_iterator_t screens = XCB.setup_roots_iterator(XCB.get_setup(link->xcb));
    for (int skip = (xlib.DefaultScreen)(base->native); skip > 0; skip--)
        XCB.screen_next(&screens);
    link->screen = screens.data;
    if (base->borrowed)
        return EGLCTX_OK;
    xlib_xcb.XSetEventQueueOwner(base->native, XCB_OWNS_EVENT_QUEUE);
    base->fds[0] = XCB.get_file_descriptor(link->xcb);
    /* The answers arrive while the driver loads. */
    const char *name = "WM_PROTOCOLS\0WM_DELETE_WINDOW\0UTF8_STRING\0_NET_WM_NAME\0_NET_WM_STATE\0"
                       "_NET_WM_STATE_FULLSCREEN\0";
    for (int i = 0; i < ATOM_COUNT; i++, name = eglctx__next_name(name))
        link->atom_requests[i] =
            XCB.intern_atom(link->xcb, 0, (uint16_t)strlen(name), name).sequence;
    return EGLCTX_OK;
}

static void x11_close(struct eglctx__link *base) {
    struct x11_link *link = (struct x11_link *)base;
    if (base->borrowed || !link->xcb)
        return;
#if EGLCTX_INPUT
    eglctx__keyboard_finish(&link->keyboard);
#endif
    block_sigpipe();
    if (link->screen)
        free(eglctx__x11_reply(link, XCB.get_geometry(link->xcb, link->screen->root).sequence));
    bool dead = XCB.connection_has_error(link->xcb);
    /* XCloseDisplay talks to the server, and exits if that fails, unless it is already closing. */
    if (dead) {
        Display *display = base->native;
        display->flags |= XlibDisplayClosing | XlibDisplayIOError;
        for (int i = 0; i < display->nscreens; i++)
            free(display->screens[i].default_gc); /* what it then skips */
    }
    eglctx__os_lock(&xlib_lock);
    xlib.CloseDisplay(base->native);
    eglctx__os_unlock(&xlib_lock);
    unblock_sigpipe(dead);
}

/* Xft.dpi is what desktops set, and toolkits read, for their scale. */
void eglctx__x11_read_scale(struct x11_link *link) {
    xcb_get_property_reply_t *reply = eglctx__x11_reply(
        link, XCB.get_property(link->xcb, 0, link->screen->root, XCB_ATOM_RESOURCE_MANAGER,
                               XCB_ATOM_STRING, 0, 1 << 16)
                  .sequence);
    const char *text = reply ? (const char *)(reply + 1) : "",
               *end = text + (reply ? reply->value_len : 0);
    link->scale = 1;
    for (const char *at = text; end - at > 8; at++) {
        if ((at != text && at[-1] != '\n') || memcmp(at, "Xft.dpi:", 8) != 0)
            continue;
        char value[16] = "";
        memcpy(value, at + 8, end - at - 8 < 15 ? (size_t)(end - at - 8) : 15);
        const char *digits = eglctx__trim(value);
        int dpi = eglctx__read_number(&digits, 10);
        if (dpi >= 24 && dpi <= 960)
            link->scale = (float)dpi / 96;
    }
    free(reply);
}

void eglctx__x11_learn_desktop(struct x11_link *link) {
    if (link->scale > 0)
        return;
    XCB.change_window_attributes(link->xcb, link->screen->root, XCB_CW_EVENT_MASK,
                                 &(uint32_t){XCB_EVENT_MASK_PROPERTY_CHANGE});
    eglctx__x11_read_scale(link);
    for (int i = 0; i < ATOM_COUNT; i++) {
        xcb_intern_atom_reply_t *reply = eglctx__x11_reply(link, link->atom_requests[i]);
        link->atoms[i] = reply ? reply->atom : XCB_NONE;
        free(reply);
    }
}

/* Finds a visual of at most this class by its id, or with id 0 by its depth; fills in the other. */
static bool find_visual(const struct x11_link *link, int last_class, xcb_visualid_t *id,
                        uint8_t *depth) {
    for (xcb_depth_iterator_t depths = XCB.screen_allowed_depths_iterator(link->screen); depths.rem;
         XCB.depth_next(&depths)) {
        const xcb_visualtype_t *visuals = XCB.depth_visuals(depths.data);
        for (int i = 0; i < depths.data->visuals_len; i++) {
            if (visuals[i]._class >= XCB_VISUAL_CLASS_TRUE_COLOR &&
                visuals[i]._class <= last_class &&
                (*id ? visuals[i].visual_id == *id : depths.data->depth == *depth)) {
                *id = visuals[i].visual_id;
                *depth = depths.data->depth;
                return true;
            }
        }
    }
    return false;
}

/* SDL makes DirectColor windows, whose pixels are laid out as TrueColor ones are. */
uint8_t eglctx__x11_depth_of(const struct x11_link *link, xcb_visualid_t visual) {
    uint8_t depth = 0;
    return visual && find_visual(link, XCB_VISUAL_CLASS_DIRECT_COLOR, &visual, &depth) ? depth : 0;
}

static void x11_describe_config(struct eglctx__link *base, struct eglctx__config *config) {
    const struct x11_link *link = (struct x11_link *)base;
    uint8_t depth = 0, alpha_depth = 32;
    if (!config->visual || !find_visual(link, XCB_VISUAL_CLASS_TRUE_COLOR, &config->visual, &depth))
        config->surface_types &= ~EGL_WINDOW_BIT;
    config->opaque_layout = depth == 32 ? 0 : depth;
    /* Mesa before 24.1 names no 32-bit visual in any config, but draws RGBA8 into one. */
    xcb_visualid_t visual = depth == 32 ? config->visual : 0;
    if (depth && config->format.color == EGLCTX_COLOR_RGBA8 &&
        find_visual(link, XCB_VISUAL_CLASS_TRUE_COLOR, &visual, &alpha_depth)) {
        config->blended_layout = 32;
        config->blended_visual = visual;
    }
}

static eglctx_result x11_present(struct eglctx__window *window, eglctx__swap_function *swap,
                                 void *frame) {
    struct x11_link *link = (struct x11_link *)window->link;
    block_sigpipe(); /* but no lock: another thread may be taking events during the vsync wait */
    eglctx_result result = swap(frame);
    unblock_sigpipe(XCB.connection_has_error(link->xcb));
    x11_enter(&link->base);
    if (window->kind == EGLCTX_SURFACE_NATIVE)
        eglctx__x11_watch_window((struct x11_window *)window);
    while (!link->base.borrowed && eglctx__x11_pump(&link->base))
        continue;
    x11_leave(&link->base);
    return result;
}

const struct eglctx__platform eglctx__x11 = {
    .id = EGLCTX_PLATFORM_X11,
    .egl_platform = EGL_PLATFORM_X11_KHR,
    .extensions = "EGL_KHR_platform_x11\0EGL_EXT_platform_x11\0",
    .link_size = sizeof(struct x11_link),
    .window_size = sizeof(struct x11_window),
    .open = x11_open,
    .close = x11_close,
    .enter = x11_enter,
    .leave = x11_leave,
    .describe_config = x11_describe_config,
    .inspect = eglctx__x11_inspect,
    .create_window = eglctx__x11_create_window,
    .destroy_window = eglctx__x11_destroy_window,
    .change = eglctx__x11_change,
    .present = x11_present,
    .pump = eglctx__x11_pump,
};
