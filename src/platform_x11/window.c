#include "platform_x11/window.h"

#include <poll.h>
#include <stdlib.h>

#include "base/build_config.h"
#include "base/error.h"
#include "platform_x11/desktop.h"
#include "platform_x11/events.h"
#include "platform_x11/native_window.h"
#include "platform_x11/pointer.h"
#include "platform_x11/requests.h"
#include "platform_x11/visuals.h"

#define MAP_TIMEOUT_MS 500
#define MAP_NAP_MS 10

static uint32_t wanted_events(void) {
    uint32_t events = XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_EXPOSURE |
                      XCB_EVENT_MASK_FOCUS_CHANGE | XCB_EVENT_MASK_PROPERTY_CHANGE;
    if (EGLCTX_INPUT)
        events |= XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_KEY_RELEASE |
                  XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE |
                  XCB_EVENT_MASK_POINTER_MOTION | XCB_EVENT_MASK_ENTER_WINDOW;
    return events;
}

static eglctx_result check_created(xcb_connection_t *xcb, xcb_void_cookie_t cookie) {
    xcb_generic_error_t *error = XCB.request_check(xcb, cookie);
    if (!error)
        return eglctx__xcb_status(xcb);
    int code = error->error_code;
    free(error);
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the X server refused the window: error %d",
                        code);
}

static eglctx_result create_own_window(struct x11_window *window, xcb_visualid_t visual) {
    struct x11_connection *connection = x11_connection_of(window);
    xcb_connection_t *xcb = connection->xcb;
    xcb_window_t root = connection->screen->root;
    eglctx__x11_learn_desktop(connection);
    window->colormap = XCB.generate_id(xcb);
    window->id = XCB.generate_id(xcb);
    window->base.native = window->id;
    window->base.egl_native = window->id;
    window->pixel_width = eglctx__x11_to_pixels(window, window->base.width);
    window->pixel_height = eglctx__x11_to_pixels(window, window->base.height);

    XCB.create_colormap(xcb, XCB_COLORMAP_ALLOC_NONE, window->colormap, root, visual);
    const uint32_t fields = XCB_CW_BORDER_PIXEL | XCB_CW_EVENT_MASK | XCB_CW_COLORMAP;
    const uint32_t values[] = {0, wanted_events(), window->colormap};
    xcb_void_cookie_t created = XCB.create_window_checked(
        xcb, eglctx__x11_depth_of(connection, visual), window->id, root, 0, 0,
        (uint16_t)window->pixel_width, (uint16_t)window->pixel_height, 0,
        XCB_WINDOW_CLASS_INPUT_OUTPUT, visual, fields, values);
    eglctx__x11_send_identity(window);
    eglctx__x11_send_title(window);
    eglctx__x11_send_size_limits(window);
    eglctx_result result = check_created(xcb, created);
    if (result)
        return result;
    eglctx__x11_report_size(window);
    return EGLCTX_OK;
}

eglctx_result eglctx__x11_create_window(struct eglctx__window *base,
                                        const eglctx_surface_desc *desc,
                                        const struct eglctx__config *config) {
    struct x11_window *window = (struct x11_window *)base;
    if (desc->kind == EGLCTX_SURFACE_NATIVE)
        return eglctx__x11_attach_native_window(window);
    return create_own_window(window, base->transparent ? config->blended_visual : config->visual);
}

void eglctx__x11_destroy_window(struct eglctx__window *base) {
    struct x11_window *window = (struct x11_window *)base;
    xcb_connection_t *xcb = x11_connection_of(window)->xcb;
    eglctx__x11_stop_watching(window);
    if (!window->id)
        return;
    XCB.destroy_window(xcb, window->id);
    XCB.free_colormap(xcb, window->colormap);
    XCB.flush(xcb);
}

/* What is drawn before the window is viewable is lost, so this waits. Not for ever: a window
 * manager may open it on another desktop. */
static void await_exposure(struct x11_window *window) {
    struct x11_connection *connection = x11_connection_of(window);
    struct pollfd socket = {.fd = connection->base.fds[0], .events = POLLIN};
    int64_t deadline = eglctx__os_now_ms() + MAP_TIMEOUT_MS;
    do {
        XCB.flush(connection->xcb);
        bool has_more = eglctx__x11_pump(&connection->base);
        if (window->is_exposed || XCB.connection_has_error(connection->xcb))
            return;
        /* In short naps, because a driver on another thread may read our event off the socket. */
        poll(&socket, 1, has_more ? 0 : MAP_NAP_MS);
    } while (eglctx__os_now_ms() < deadline);
}

static void show_x11_window(struct x11_window *window) {
    struct x11_connection *connection = x11_connection_of(window);
    bool has_manager = eglctx__x11_has_window_manager(connection);
    if (window->base.fullscreen)
        eglctx__x11_send_fullscreen(window, has_manager, false);
    XCB.map_window(connection->xcb, window->id);
    if (!has_manager)
        XCB.set_input_focus(connection->xcb, XCB_INPUT_FOCUS_POINTER_ROOT, window->id,
                            XCB_CURRENT_TIME);
    await_exposure(window);
}

static void hide_x11_window(struct x11_window *window) {
    eglctx__x11_send_withdrawal(window);
    window->is_exposed = false;
}

eglctx_result eglctx__x11_change(struct eglctx__window *base, enum eglctx__change what) {
    struct x11_window *window = (struct x11_window *)base;
    const struct x11_connection *connection = x11_connection_of(window);
    switch (what) {
    case EGLCTX_CHANGE_TITLE:
        eglctx__x11_send_title(window);
        break;
    case EGLCTX_CHANGE_SIZE:
        eglctx__x11_send_size(window);
        break;
    case EGLCTX_CHANGE_FULLSCREEN:
        eglctx__x11_send_fullscreen(window, eglctx__x11_has_window_manager(connection),
                                    base->visible);
        break;
    case EGLCTX_CHANGE_VISIBLE:
        if (base->visible)
            show_x11_window(window);
        else
            hide_x11_window(window);
        break;
    case EGLCTX_CHANGE_CURSOR:
#if EGLCTX_INPUT
        eglctx__x11_apply_cursor(window);
#endif
        break;
    }
    XCB.flush(connection->xcb);
    return EGLCTX_OK;
}
