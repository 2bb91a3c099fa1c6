#include "x11.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

#define MAP_TIMEOUT_MS 500

static eglctx_result fail_no_window(const struct x11_link *link, uintptr_t id) {
    if (XCB.connection_has_error(link->xcb))
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the connection to the X server is gone");
    return eglctx__fail(EGLCTX_ERROR_INVALID,
                        "surface.native_window: there is no X11 window %#lx to draw in",
                        (unsigned long)id);
}

/* Mesa crashes on a window that does not exist, so this comes before any EGL call. */
eglctx_result eglctx__x11_inspect(struct eglctx__link *base, const eglctx_surface_desc *desc,
                                  struct eglctx__config_want *want) {
    const struct x11_link *link = (struct x11_link *)base;
    xcb_window_t id = (xcb_window_t)desc->native_window;
    xcb_get_window_attributes_reply_t *reply =
        eglctx__x11_reply(link, XCB.get_window_attributes(link->xcb, id).sequence);
    bool drawable =
        reply && id == desc->native_window && reply->_class == XCB_WINDOW_CLASS_INPUT_OUTPUT;
    want->visual = drawable ? reply->visual : 0;
    want->layout = eglctx__x11_depth_of(link, want->visual);
    free(reply);
    if (!drawable)
        return fail_no_window(link, desc->native_window);
    if (!want->layout)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the window's visual has a palette");
    return EGLCTX_OK;
}

static bool read_size(struct x11_window *window) {
    const struct x11_link *link = x11_link_of(window);
    xcb_get_geometry_reply_t *reply = eglctx__x11_reply(
        link, XCB.get_geometry(link->xcb, (xcb_window_t)window->base.native).sequence);
    bool exists = reply != NULL;
    window->pixel_width = exists ? reply->width : 0;
    window->pixel_height = exists ? reply->height : 0;
    free(reply);
    return exists;
}

static void finish_watching(struct x11_window *window) {
    if (!window->watching)
        return;
    void *reply = eglctx__x11_reply(x11_link_of(window), window->watch_request);
    if (!reply)
        eglctx__report_window_lost(&window->base);
    free(reply);
    window->watching = false;
}

/* We get no events for the caller's window, and Mesa swaps into a destroyed one without a word. So
 * each swap asks after it, and reads the answer to the swap before, which costs no round trip. */
void eglctx__x11_watch_window(struct x11_window *window) {
    xcb_connection_t *xcb = x11_link_of(window)->xcb;
    finish_watching(window);
    window->watch_request = XCB.get_geometry(xcb, (xcb_window_t)window->base.native).sequence;
    window->watching = true;
    XCB.flush(xcb);
}

void eglctx__x11_report_size(struct x11_window *window) {
    eglctx__report_pixels(&window->base, window->pixel_width, window->pixel_height,
                          window->id ? x11_link_of(window)->scale : 1, window->is_fullscreen);
}

static void set_property(const struct x11_window *window, xcb_atom_t name, xcb_atom_t type,
                         uint8_t bits, size_t count, const void *data) {
    XCB.change_property(x11_link_of(window)->xcb, XCB_PROP_MODE_REPLACE, window->id, name, type,
                        bits, (uint32_t)count, data);
}

static uint32_t to_pixels(const struct x11_window *window, int units) {
    int pixels = eglctx__round_size((float)units * x11_link_of(window)->scale);
    return (uint32_t)(pixels < INT16_MAX ? pixels : INT16_MAX);
}

static void send_title(const struct x11_window *window) {
    const xcb_atom_t *atoms = x11_link_of(window)->atoms;
    const char *title = window->base.title;
    set_property(window, atoms[ATOM_NAME], atoms[ATOM_UTF8], 8, strlen(title), title);
    set_property(window, XCB_ATOM_WM_NAME, atoms[ATOM_UTF8], 8, strlen(title), title);
}

/* Window managers refuse fullscreen to a window with a fixed size. */
static void send_size_limits(const struct x11_window *window) {
    enum { HAS_MIN_AND_MAX = 16 | 32 };
    uint32_t hints[18] = {window->base.resizable || window->base.fullscreen ? 0 : HAS_MIN_AND_MAX};
    hints[5] = hints[7] = to_pixels(window, window->base.width);
    hints[6] = hints[8] = to_pixels(window, window->base.height);
    set_property(window, XCB_ATOM_WM_NORMAL_HINTS, XCB_ATOM_WM_SIZE_HINTS, 32, 18, hints);
}

static void send_identity(const struct x11_window *window) {
    const xcb_atom_t *atoms = x11_link_of(window)->atoms;
    const uint32_t wants_focus[9] = {1, 1};
    char names[2 * sizeof window->base.app_id];
    size_t size = strlen(window->base.app_id) + 1;
    memcpy(names, window->base.app_id, size);
    memcpy(names + size, window->base.app_id, size);
    if (size > 1)
        set_property(window, XCB_ATOM_WM_CLASS, XCB_ATOM_STRING, 8, 2 * size, names);
    set_property(window, XCB_ATOM_WM_HINTS, XCB_ATOM_WM_HINTS, 32, 9, wants_focus);
    set_property(window, atoms[ATOM_PROTOCOLS], XCB_ATOM_ATOM, 32, 1, &atoms[ATOM_DELETE]);
}

static eglctx_result create_own_window(struct x11_window *window, xcb_visualid_t visual) {
    struct x11_link *link = x11_link_of(window);
    eglctx__x11_learn_desktop(link);
    window->colormap = XCB.generate_id(link->xcb);
    window->base.native = window->base.egl_native = window->id = XCB.generate_id(link->xcb);
    window->pixel_width = (int)to_pixels(window, window->base.width);
    window->pixel_height = (int)to_pixels(window, window->base.height);
    uint32_t events = XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_EXPOSURE |
                      XCB_EVENT_MASK_FOCUS_CHANGE | XCB_EVENT_MASK_PROPERTY_CHANGE;
    if (EGLCTX_INPUT)
        events |= XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_KEY_RELEASE |
                  XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE |
                  XCB_EVENT_MASK_POINTER_MOTION | XCB_EVENT_MASK_ENTER_WINDOW;
    const uint32_t values[] = {0, events, window->colormap};
    XCB.create_colormap(link->xcb, XCB_COLORMAP_ALLOC_NONE, window->colormap, link->screen->root,
                        visual);
    xcb_void_cookie_t created = XCB.create_window_checked(
        link->xcb, eglctx__x11_depth_of(link, visual), window->id, link->screen->root, 0, 0,
        (uint16_t)window->pixel_width, (uint16_t)window->pixel_height, 0,
        XCB_WINDOW_CLASS_INPUT_OUTPUT, visual,
        XCB_CW_BORDER_PIXEL | XCB_CW_EVENT_MASK | XCB_CW_COLORMAP, values);
    send_identity(window);
    send_title(window);
    send_size_limits(window);
    xcb_generic_error_t *error = XCB.request_check(link->xcb, created);
    int code = error ? error->error_code : 0;
    free(error);
    if (code)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the X server refused the window: error %d",
                            code);
    return XCB.connection_has_error(link->xcb) ? fail_no_window(link, 0) : EGLCTX_OK;
}

eglctx_result eglctx__x11_create_window(struct eglctx__window *base,
                                        const eglctx_surface_desc *desc,
                                        const struct eglctx__config *config) {
    struct x11_window *window = (struct x11_window *)base;
    eglctx_result result =
        desc->kind == EGLCTX_SURFACE_WINDOW
            ? create_own_window(window, base->transparent ? config->blended_visual : config->visual)
        : read_size(window) ? EGLCTX_OK
                            : fail_no_window(x11_link_of(window), base->native);
    if (!result)
        eglctx__x11_report_size(window);
    return result;
}

void eglctx__x11_destroy_window(struct eglctx__window *base) {
    struct x11_window *window = (struct x11_window *)base;
    xcb_connection_t *xcb = x11_link_of(window)->xcb;
    finish_watching(window);
    if (!window->id)
        return;
    XCB.destroy_window(xcb, window->id);
    XCB.free_colormap(xcb, window->colormap);
    XCB.flush(xcb);
}

static bool has_window_manager(const struct x11_link *link) {
    xcb_get_window_attributes_reply_t *root =
        eglctx__x11_reply(link, XCB.get_window_attributes(link->xcb, link->screen->root).sequence);
    bool redirected = root && root->all_event_masks & XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT;
    free(root);
    return redirected;
}

static void send_size(const struct x11_window *window) {
    const uint32_t size[] = {to_pixels(window, window->base.width),
                             to_pixels(window, window->base.height)};
    send_size_limits(window);
    if (!window->is_fullscreen)
        XCB.configure_window(x11_link_of(window)->xcb, window->id,
                             XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, size);
}

static void send_to_window_manager(const struct x11_link *link, const void *event, size_t size) {
    char wire[32] = {0};
    memcpy(wire, event, size);
    XCB.send_event(link->xcb, 0, link->screen->root,
                   XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT | XCB_EVENT_MASK_SUBSTRUCTURE_NOTIFY, wire);
}

static void send_fullscreen(struct x11_window *window, bool managed, bool mapped) {
    const struct x11_link *link = x11_link_of(window);
    bool on = window->base.fullscreen;
    if (on)
        send_size_limits(window);
    if (!managed) {
        const uint32_t whole[] = {0, 0, link->screen->width_in_pixels,
                                  link->screen->height_in_pixels, XCB_STACK_MODE_ABOVE};
        window->is_fullscreen = on;
        if (on)
            XCB.configure_window(link->xcb, window->id,
                                 XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_Y |
                                     XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT |
                                     XCB_CONFIG_WINDOW_STACK_MODE,
                                 whole);
    } else if (mapped) {
        xcb_client_message_event_t request = {
            .response_type = XCB_CLIENT_MESSAGE,
            .format = 32,
            .window = window->id,
            .type = link->atoms[ATOM_STATE],
            .data.data32 = {on, link->atoms[ATOM_FULLSCREEN], 0, 1}};
        send_to_window_manager(link, &request, sizeof request);
    } else {
        set_property(window, link->atoms[ATOM_STATE], XCB_ATOM_ATOM, 32, on,
                     &link->atoms[ATOM_FULLSCREEN]);
    }
    if (!on)
        send_size(window);
}

/* What is drawn before the window is viewable is lost, so this waits. Not for ever: a window
 * manager may open it on another desktop. */
static void show_window(struct x11_window *window) {
    struct x11_link *link = x11_link_of(window);
    bool managed = has_window_manager(link);
    if (window->base.fullscreen)
        send_fullscreen(window, managed, false);
    XCB.map_window(link->xcb, window->id);
    if (!managed)
        XCB.set_input_focus(link->xcb, XCB_INPUT_FOCUS_POINTER_ROOT, window->id, XCB_CURRENT_TIME);
    int64_t deadline = eglctx__os_now_ms() + MAP_TIMEOUT_MS;
    for (int64_t left = MAP_TIMEOUT_MS; left > 0; left = deadline - eglctx__os_now_ms()) {
        XCB.flush(link->xcb);
        bool more = eglctx__x11_pump(&link->base);
        if (window->exposed || XCB.connection_has_error(link->xcb))
            break;
        /* In short naps, because a driver on another thread may read our event off the socket. */
        poll(&(struct pollfd){.fd = link->base.fds[0], .events = POLLIN}, 1, more ? 0 : 10);
    }
}

static void hide_window(struct x11_window *window) {
    const struct x11_link *link = x11_link_of(window);
    /* The made-up event is how the ICCCM withdraws a window that is iconified. */
    xcb_unmap_notify_event_t withdrawn = {
        .response_type = XCB_UNMAP_NOTIFY, .event = link->screen->root, .window = window->id};
    XCB.unmap_window(link->xcb, window->id);
    send_to_window_manager(link, &withdrawn, sizeof withdrawn);
    window->exposed = false;
}

eglctx_result eglctx__x11_change(struct eglctx__window *base, enum eglctx__change what) {
    struct x11_window *window = (struct x11_window *)base;
    switch (what) {
    case EGLCTX_CHANGE_TITLE:
        send_title(window);
        break;
    case EGLCTX_CHANGE_SIZE:
        send_size(window);
        break;
    case EGLCTX_CHANGE_FULLSCREEN:
        send_fullscreen(window, has_window_manager(x11_link_of(window)), base->visible);
        break;
    case EGLCTX_CHANGE_VISIBLE:
        (base->visible ? show_window : hide_window)(window);
        break;
    case EGLCTX_CHANGE_CURSOR:
#if EGLCTX_INPUT
        eglctx__x11_apply_cursor(window);
#endif
        break;
    }
    XCB.flush(x11_link_of(window)->xcb);
    return EGLCTX_OK;
}
