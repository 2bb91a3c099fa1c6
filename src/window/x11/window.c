#include <poll.h>
#include <stdlib.h>

#include "base/error.h"
#include "platform_x11/x11.h"
#include "window/x11/backend.h"

#define MAP_TIMEOUT_MS 500
#define MAP_NAP_MS 10

static uint32_t wanted_events(void) {
    uint32_t events = XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_SUBSTRUCTURE_NOTIFY |
                      XCB_EVENT_MASK_EXPOSURE | XCB_EVENT_MASK_FOCUS_CHANGE |
                      XCB_EVENT_MASK_PROPERTY_CHANGE | XCB_EVENT_MASK_VISIBILITY_CHANGE;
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

static void prepare_for_first_window(struct x11_desktop *desktop) {
    eglctx__x11_learn_desktop(desktop);
    eglctx__x11_read_monitors(desktop);
#if EGLCTX_INPUT
    eglctx__x11_start_keyboard(desktop);
#endif
}

static eglctx_result create_own_window(struct x11_window *window, xcb_visualid_t visual) {
    struct x11_desktop *desktop = x11_desktop_of(window);
    xcb_connection_t *xcb = desktop->xcb;
    xcb_window_t root = desktop->screen->root;
    if (desktop->scale == 0)
        prepare_for_first_window(desktop);
    window->colormap = XCB.generate_id(xcb);
    window->id = XCB.generate_id(xcb);
    window->base.drawable.native = window->id;
    window->base.drawable.egl_native = window->id;
    window->pixels = eglctx__x11_wanted_pixels(window);

    XCB.create_colormap(xcb, XCB_COLORMAP_ALLOC_NONE, window->colormap, root, visual);
    const uint32_t fields = XCB_CW_BORDER_PIXEL | XCB_CW_EVENT_MASK | XCB_CW_COLORMAP;
    const uint32_t values[] = {0, wanted_events(), window->colormap};
    xcb_void_cookie_t created = XCB.create_window_checked(
        xcb, eglctx__x11_depth_of(desktop->base.connection, visual), window->id, root, 0, 0,
        (uint16_t)window->pixels.width, (uint16_t)window->pixels.height, 0,
        XCB_WINDOW_CLASS_INPUT_OUTPUT, visual, fields, values);
    eglctx__x11_send_identity(window);
    eglctx__x11_send_title(window);
    eglctx__x11_send_size_limits(window);
    eglctx_result result = check_created(xcb, created);
    if (result)
        return result;
    eglctx__x11_locate(window);
    eglctx__x11_report(window);
    return EGLCTX_OK;
}

static eglctx_result x11_create_window(struct eglctx__window *base, const eglctx_surface_desc *desc,
                                       const struct eglctx__config *config) {
    struct x11_window *window = (struct x11_window *)base;
    xcb_visualid_t visual = base->drawable.transparent ? config->blended_visual : config->visual;
    eglctx_result result = create_own_window(window, visual);
    if (result || !desc->icon_pixels)
        return result;
    return eglctx__x11_send_icon(window, desc);
}

static void x11_destroy_window(struct eglctx__drawable *drawable) {
    struct x11_window *window = (struct x11_window *)drawable;
    struct x11_desktop *desktop = x11_desktop_of(window);

#if EGLCTX_INPUT
    eglctx__x11_release_keys(window);
#endif
    eglctx__remove_window(&window->base);
    if (!window->id)
        return;
#if EGLCTX_INPUT
    eglctx__x11_unlock(window);
#endif
    eglctx__x11_update_screen_saver(desktop);
    XCB.destroy_window(desktop->xcb, window->id);
    XCB.free_colormap(desktop->xcb, window->colormap);
    XCB.flush(desktop->xcb);
}

/* The wait is bounded, because a window manager may open the window on another desktop, or hang. */
static void await_manager(struct x11_window *window, bool (*is_done)(const struct x11_window *)) {
    struct x11_desktop *desktop = x11_desktop_of(window);
    struct pollfd socket = {.fd = desktop->base.fd, .events = POLLIN};
    int64_t deadline = eglctx__os_now_ms() + MAP_TIMEOUT_MS;
    for (;;) {
        bool is_late = eglctx__os_now_ms() >= deadline;
        XCB.flush(desktop->xcb);
        eglctx__take_all_events(&desktop->base);
        if (is_done(window) || is_late || XCB.connection_has_error(desktop->xcb))
            return;
        /* The wait is made of short sleeps, because a driver on another thread may read the event
         * off the socket. */
        eglctx__connection_unlock(desktop->base.connection);
        poll(&socket, 1, MAP_NAP_MS);
        eglctx__connection_lock(desktop->base.connection);
    }
}

static bool is_exposed(const struct x11_window *window) {
    return window->is_exposed;
}

/* A window manager makes a window fullscreen on the monitor that it is on. */
static void move_to_output(struct x11_window *window, xcb_rectangle_t *area) {
    const struct x11_desktop *desktop = x11_desktop_of(window);
    if (!window->base.model.fullscreen.wanted || window->report.fullscreen ||
        !eglctx__x11_find_output(window, area))
        return;
    if (!window->is_away && window->is_exposed)
        window->home = eglctx__xcb_origin(desktop->xcb, window->id, desktop->screen->root);
    else if (!window->is_away)
        window->home = (xcb_point_t){(int16_t)(area->x + area->width / 8),
                                     (int16_t)(area->y + area->height / 8)};
    window->is_away = true;
    /* The window is centred, so that most of it is on that monitor even if it is larger than the
     * monitor. */
    xcb_point_t position = {(int16_t)(area->x + (area->width - window->pixels.width) / 2),
                            (int16_t)(area->y + (area->height - window->pixels.height) / 2)};
    eglctx__x11_send_position(window, position);
}

static void change_x11_fullscreen(struct x11_window *window, bool is_mapped) {
    const xcb_screen_t *screen = x11_desktop_of(window)->screen;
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
                            "there is no window manager to maximise or minimise the window");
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
    struct x11_desktop *desktop = x11_desktop_of(window);
    window->report = (struct eglctx__window_report){0};
    window->states_held_until = 0;
    window->is_managed = eglctx__x11_has_window_manager(desktop);
    eglctx__take_all_events(&desktop->base); /* which tells of the driver's child */
    window->is_exposed = false;
    eglctx__report_obscured(&window->base, true); /* until the server says otherwise */
    change_x11_size(window);
    change_x11_fullscreen(window, false);
    XCB.map_window(desktop->xcb, window->id);
    if (!window->is_managed)
        XCB.set_input_focus(desktop->xcb, XCB_INPUT_FOCUS_POINTER_ROOT, window->id,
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

/* The ICCCM requires this wait. The window manager clears the states, and would otherwise clear
 * those of the next show. */
static void hide_x11_window(struct x11_window *window) {
    eglctx__x11_send_withdrawal(window);
    if (window->is_managed)
        await_manager(window, eglctx__x11_is_withdrawn);
    eglctx__take_all_events(window->base.desktop);
    eglctx__x11_update_screen_saver(x11_desktop_of(window));
}

static eglctx_result x11_request(struct eglctx__window *base, enum eglctx__window_request request) {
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
    XCB.flush(x11_desktop_of(window)->xcb);
    return result;
}

static int64_t x11_states_held_until(const struct eglctx__window *base) {
    return ((const struct x11_window *)base)->states_held_until;
}

static void send_x11_title(struct eglctx__window *base) {
    const struct x11_window *window = (struct x11_window *)base;
    eglctx__x11_send_title(window);
    XCB.flush(x11_desktop_of(window)->xcb);
}

/* ---- The back end ---- */

static eglctx_result open_x11_desktop(struct eglctx__desktop *base, const eglctx_desc *desc,
                                      const char *node) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    const struct x11_connection *connection = (struct x11_connection *)base->connection;
    (void)desc;
    eglctx_result result = eglctx__x11_platform.open(base->connection, node);
    if (result)
        return result;
    if (eglctx__xcb_load())
        return EGLCTX_ERROR_NO_PLATFORM;
    desktop->xcb = connection->xcb;
    desktop->screen = connection->screen;
    base->fd = XCB.get_file_descriptor(desktop->xcb);
    eglctx__x11_request_atoms(desktop);
    return EGLCTX_OK;
}

static void close_x11_desktop(struct eglctx__desktop *base) {
#if EGLCTX_INPUT
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    eglctx__x11_forget_keymap(desktop);
    eglctx__keyboard_finish(&desktop->keyboard);
    eglctx__x11_finish_clipboard(desktop);
    eglctx__transfer_clear(&desktop->drop.transfer);
#endif
    eglctx__x11_platform.close(base->connection);
}

static const struct eglctx__optional_library optional_x11_libraries[] = {
#if EGLCTX_INPUT
    {"libxkbcommon.so.0", "dead keys and most scripts but Latin give no text"},
    {"libxkbcommon-x11.so.0", "text comes from the server's simpler keymap"},
    {"libXcursor.so.1", "cursors come from the server's font, not from the theme"},
#endif
    {0}};

const struct eglctx__backend eglctx__x11_backend = {
    .desktop_size = sizeof(struct x11_desktop),
    .window_size = sizeof(struct x11_window),
    .optional_libraries = optional_x11_libraries,
    .open = open_x11_desktop,
    .close = close_x11_desktop,
    .read_outputs = eglctx__x11_read_outputs,
    .drawable_ops = {.present = eglctx__x11_present, .destroy = x11_destroy_window},
    .create_window = x11_create_window,
    .request = x11_request,
    .states_held_until = x11_states_held_until,
    .send_title = send_x11_title,
    .pump = eglctx__x11_pump,
    .after_swap = eglctx__x11_reset_idle_time,
#if EGLCTX_INPUT
    .warp_pointer = eglctx__x11_warp_pointer,
    .copy = eglctx__x11_copy,
    .key_character = eglctx__x11_key_character,
    .start_paste = eglctx__x11_start_paste,
    .end_paste = eglctx__x11_end_paste,
    .hand_over = eglctx__x11_hand_over,
#endif
};
