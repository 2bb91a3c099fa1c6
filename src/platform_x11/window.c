#include "platform_x11/window.h"

#include <poll.h>
#include <stdlib.h>

#include "base/build_config.h"
#include "base/error.h"
#include "platform_x11/desktop.h"
#include "platform_x11/events.h"
#include "platform_x11/lock.h"
#include "platform_x11/native_window.h"
#include "platform_x11/outputs.h"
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

/* A window manager makes a window fullscreen on the monitor that it is on. */
static void move_to_output(struct x11_window *window, xcb_rectangle_t *area) {
    const struct x11_connection *connection = x11_connection_of(window);
    if (!window->base.model.fullscreen.wanted || window->report.fullscreen ||
        !eglctx__x11_find_output(window, area))
        return;
    if (!window->is_away && window->is_exposed)
        window->home = eglctx__xcb_origin(connection->xcb, window->id, connection->screen->root);
    else if (!window->is_away)
        window->home = (xcb_point_t){(int16_t)(area->x + area->width / 8),
                                     (int16_t)(area->y + area->height / 8)};
    window->is_away = true;
    /* Centred, so that most of it is there even if it is the larger. */
    xcb_point_t position = {(int16_t)(area->x + (area->width - window->pixels.width) / 2),
                            (int16_t)(area->y + (area->height - window->pixels.height) / 2)};
    eglctx__x11_send_position(window, position);
}

static void change_x11_fullscreen(struct x11_window *window, bool is_mapped) {
    const xcb_screen_t *screen = x11_connection_of(window)->screen;
    xcb_rectangle_t area = {0, 0, screen->width_in_pixels, screen->height_in_pixels};
    bool was_fullscreen = window->report.fullscreen;
    move_to_output(window, &area);
    if (window->is_managed && is_mapped) {
        eglctx__x11_send_fullscreen(window);
    } else if (window->is_managed) {
        eglctx__x11_send_first_states(window);
    } else {
        window->report.fullscreen = window->base.model.fullscreen.wanted;
        if (window->report.fullscreen && !was_fullscreen)
            eglctx__x11_cover(window, area);
        eglctx__x11_report(window);
    }
}

static void change_x11_size(struct x11_window *window) {
    eglctx__x11_send_size(window);
    if (!window->is_away || window->base.model.fullscreen.wanted)
        return;
    eglctx__x11_send_position(window, window->home);
    window->is_away = false;
}

static eglctx_result change_x11_state(const struct x11_window *window,
                                      enum eglctx__window_request request) {
    const struct eglctx__window_model *model = &window->base.model;
    bool is_minimize = request == EGLCTX_REQUEST_MINIMIZED;
    bool is_on = is_minimize ? model->minimized.wanted : model->maximized.wanted;
    if (!window->is_managed && is_on)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "there is no window manager to maximise or minimise it");
    if (!is_minimize)
        eglctx__x11_send_maximized(window);
    else if (is_on)
        eglctx__x11_send_minimize(window);
    else
        eglctx__x11_send_restore(window);
    return EGLCTX_OK;
}

/* A new connection reuses window ids. A window manager that is behind takes this window for the one
 * that had its id, and clears the states that it was mapped with. */
static void repeat_first_states(const struct x11_window *window) {
    const struct eglctx__window_model *model = &window->base.model;
    if (model->fullscreen.wanted && !window->report.fullscreen)
        eglctx__x11_send_fullscreen(window);
    else if (!model->fullscreen.wanted && model->maximized.wanted && !window->report.maximized)
        eglctx__x11_send_maximized(window);
}

/* What is drawn before the window is viewable is lost, so this waits. */
static void show_x11_window(struct x11_window *window) {
    struct x11_connection *connection = x11_connection_of(window);
    window->report = (struct eglctx__window_report){0};
    window->is_managed = eglctx__x11_has_window_manager(connection);
    (void)eglctx__x11_pump(&connection->base); /* which tells of the driver's child */
    window->is_exposed = false;
    change_x11_size(window);
    change_x11_fullscreen(window, false);
    XCB.map_window(connection->xcb, window->id);
    if (!window->is_managed)
        XCB.set_input_focus(connection->xcb, XCB_INPUT_FOCUS_POINTER_ROOT, window->id,
                            XCB_CURRENT_TIME);
    window->is_mapping = true;
    await_manager(window, is_exposed);
    window->is_mapping = false;
    if (!window->is_exposed) /* its frame may be in the making */
        eglctx__x11_hold_first_fullscreen(window);
    if (window->is_managed && window->is_exposed) {
        eglctx__x11_read_states(window);
        eglctx__x11_report(window);
    }
    if (window->is_managed)
        repeat_first_states(window);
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
    eglctx_result result = EGLCTX_OK;
    switch (request) {
    case EGLCTX_REQUEST_SHOW:
        show_x11_window(window);
        break;
    case EGLCTX_REQUEST_HIDE:
        hide_x11_window(window);
        break;
    case EGLCTX_REQUEST_MINIMIZED:
    case EGLCTX_REQUEST_MAXIMIZED:
        result = change_x11_state(window, request);
        break;
    case EGLCTX_REQUEST_FULLSCREEN:
        change_x11_fullscreen(window, true);
        break;
    case EGLCTX_REQUEST_SIZE:
        change_x11_size(window);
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
    return result;
}
