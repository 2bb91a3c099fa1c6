#include "platform_x11/native_window.h"

#include <stdlib.h>

#include "base/error.h"
#include "platform_x11/visuals.h"
#include "window/window_state.h"

static eglctx_result fail_no_window(const struct x11_connection *connection, uintptr_t id) {
    if (eglctx__xcb_status(connection->xcb))
        return EGLCTX_ERROR_DISCONNECTED;
    return eglctx__fail(EGLCTX_ERROR_INVALID,
                        "surface.native_window: there is no X11 window %#lx to draw in",
                        (unsigned long)id);
}

/* Mesa crashes on a window that does not exist, so this comes before any EGL call. */
eglctx_result eglctx__x11_inspect(struct eglctx__connection *base, const eglctx_surface_desc *desc,
                                  struct eglctx__config_request *request) {
    const struct x11_connection *connection = (struct x11_connection *)base;
    xcb_window_t id = (xcb_window_t)desc->native_window;
    xcb_get_window_attributes_cookie_t cookie = XCB.get_window_attributes(connection->xcb, id);
    xcb_get_window_attributes_reply_t *reply = eglctx__xcb_reply(connection->xcb, cookie.sequence);
    bool is_drawable =
        reply && id == desc->native_window && reply->_class == XCB_WINDOW_CLASS_INPUT_OUTPUT;
    if (is_drawable)
        request->visual = reply->visual;
    free(reply);
    if (!is_drawable)
        return fail_no_window(connection, desc->native_window);
    request->layout = eglctx__x11_depth_of(connection, request->visual);
    if (!request->layout)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the window's visual has a palette");
    return EGLCTX_OK;
}

eglctx_result eglctx__x11_attach_native_window(struct x11_window *window) {
    const struct x11_connection *connection = x11_connection_of(window);
    xcb_get_geometry_cookie_t cookie =
        XCB.get_geometry(connection->xcb, (xcb_window_t)window->base.native);
    xcb_get_geometry_reply_t *reply = eglctx__xcb_reply(connection->xcb, cookie.sequence);
    if (!reply)
        return fail_no_window(connection, window->base.native);
    eglctx__report_pixels(&window->base, reply->width, reply->height);
    free(reply);
    return EGLCTX_OK;
}

void eglctx__x11_stop_watching(struct x11_window *window) {
    if (!window->is_watched)
        return;
    void *reply = eglctx__xcb_reply(x11_connection_of(window)->xcb, window->watch_cookie.sequence);
    if (!reply)
        eglctx__report_window_lost(&window->base);
    free(reply);
    window->is_watched = false;
}

/* Mesa swaps into a destroyed window without a word. So each swap asks after it, and reads the
 * answer to the swap before, which costs no round trip. */
void eglctx__x11_watch_native_window(struct x11_window *window) {
    xcb_connection_t *xcb = x11_connection_of(window)->xcb;
    eglctx__x11_stop_watching(window);
    window->watch_cookie = XCB.get_geometry(xcb, (xcb_window_t)window->base.native);
    window->is_watched = true;
    XCB.flush(xcb);
}
