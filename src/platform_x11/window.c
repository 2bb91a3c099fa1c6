#include "platform_x11/window.h"

#include <poll.h>
#include <stdlib.h>

#include "base/build_config.h"
#include "base/error.h"
#include "platform_x11/desktop.h"
#include "platform_x11/events.h"
#include "platform_x11/lock.h"
#include "platform_x11/native_window.h"
#include "platform_x11/pointer.h"
#include "platform_x11/requests.h"
#include "platform_x11/screen_saver.h"
#include "platform_x11/state.h"
#include "platform_x11/visuals.h"

#define MAP_TIMEOUT_MS 500
#define MAP_NAP_MS 10

static uint32_t wanted_events(void) {
    uint32_t events = XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_SUBSTRUCTURE_NOTIFY |
                      XCB_EVENT_MASK_EXPOSURE | XCB_EVENT_MASK_FOCUS_CHANGE |
                      XCB_EVENT_MASK_PROPERTY_CHANGE;
    if (EGLCTX_INPUT)
        events |= XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_KEY_RELEASE |
                  XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE |
                  XCB_EVENT_MASK_POINTER_MOTION | XCB_EVENT_MASK_ENTER_WINDOW |
                  XCB_EVENT_MASK_LEAVE_WINDOW | XCB_EVENT_MASK_KEYMAP_STATE;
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
    window->pixels = eglctx__x11_wanted_pixels(window);

    XCB.create_colormap(xcb, XCB_COLORMAP_ALLOC_NONE, window->colormap, root, visual);
    const uint32_t fields = XCB_CW_BORDER_PIXEL | XCB_CW_EVENT_MASK | XCB_CW_COLORMAP;
    const uint32_t values[] = {0, wanted_events(), window->colormap};
    xcb_void_cookie_t created = XCB.create_window_checked(
        xcb, eglctx__x11_depth_of(connection, visual), window->id, root, 0, 0,
        (uint16_t)window->pixels.width, (uint16_t)window->pixels.height, 0,
        XCB_WINDOW_CLASS_INPUT_OUTPUT, visual, fields, values);
    eglctx__x11_send_identity(window);
    eglctx__x11_send_title(window);
    eglctx__x11_send_size_limits(window);
    eglctx_result result = check_created(xcb, created);
    if (result)
        return result;
    eglctx__x11_report(window);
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
#if EGLCTX_INPUT
    eglctx__x11_unlock(window);
#endif
    base->model.is_shown = false;
    eglctx__x11_update_screen_saver(x11_connection_of(window));
    XCB.destroy_window(xcb, window->id);
    XCB.free_colormap(xcb, window->colormap);
    XCB.flush(xcb);
}

/* Not for ever: a window manager may open it on another desktop, or hang. */
static void await_manager(struct x11_window *window, bool (*is_done)(const struct x11_window *)) {
    struct x11_connection *connection = x11_connection_of(window);
    struct pollfd socket = {.fd = connection->base.fd, .events = POLLIN};
    int64_t deadline = eglctx__os_now_ms() + MAP_TIMEOUT_MS;
    do {
        XCB.flush(connection->xcb);
        bool has_more = eglctx__x11_pump(&connection->base);
        if (is_done(window) || XCB.connection_has_error(connection->xcb))
            return;
        /* In short naps, because a driver on another thread may read our event off the socket. */
        poll(&socket, 1, has_more ? 0 : MAP_NAP_MS);
    } while (eglctx__os_now_ms() < deadline);
}

static bool is_exposed(const struct x11_window *window) {
    return window->is_exposed;
}

static void change_x11_fullscreen(struct x11_window *window) {
    if (window->is_managed) {
        eglctx__x11_send_fullscreen(window);
        return;
    }
    window->report.fullscreen = window->base.model.fullscreen.wanted;
    if (window->report.fullscreen)
        eglctx__x11_cover_screen(window);
    eglctx__x11_report(window);
}

/* What is drawn before the window is viewable is lost, so this waits. */
static void show_x11_window(struct x11_window *window) {
    struct x11_connection *connection = x11_connection_of(window);
    window->report = (struct eglctx__window_report){0};
    window->is_managed = eglctx__x11_has_window_manager(connection);
    (void)eglctx__x11_pump(&connection->base); /* which tells of the driver's child */
    window->is_exposed = false;
    eglctx__x11_send_size(window);
    if (window->is_managed)
        eglctx__x11_send_first_states(window);
    else
        change_x11_fullscreen(window);
    XCB.map_window(connection->xcb, window->id);
    if (!window->is_managed)
        XCB.set_input_focus(connection->xcb, XCB_INPUT_FOCUS_POINTER_ROOT, window->id,
                            XCB_CURRENT_TIME);
    await_manager(window, is_exposed);
}

/* The ICCCM has us wait: the window manager clears the states, and would clear those of a show. */
static void hide_x11_window(struct x11_window *window) {
    eglctx__x11_send_withdrawal(window);
    if (window->is_managed)
        await_manager(window, eglctx__x11_is_withdrawn);
    (void)eglctx__x11_pump(window->base.connection);
    eglctx__x11_update_screen_saver(x11_connection_of(window));
}

eglctx_result eglctx__x11_request(struct eglctx__window *base,
                                  enum eglctx__window_request request) {
    struct x11_window *window = (struct x11_window *)base;
    switch (request) {
    case EGLCTX_REQUEST_SHOW:
        show_x11_window(window);
        break;
    case EGLCTX_REQUEST_HIDE:
        hide_x11_window(window);
        break;
    case EGLCTX_REQUEST_MINIMIZED:
        eglctx__x11_send_restore(window);
        break;
    case EGLCTX_REQUEST_FULLSCREEN:
        change_x11_fullscreen(window);
        break;
    case EGLCTX_REQUEST_MAXIMIZED:
        eglctx__x11_send_maximized(window);
        break;
    case EGLCTX_REQUEST_SIZE:
        eglctx__x11_send_size(window);
        break;
#if EGLCTX_INPUT
    case EGLCTX_REQUEST_CURSOR:
        eglctx__x11_apply_cursor(window);
        break;
#endif
    default:
        break;
    }
    XCB.flush(x11_connection_of(window)->xcb);
    return EGLCTX_OK;
}
