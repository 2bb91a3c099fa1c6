/* Connecting to an X server, presenting, and the platform's table. */
#include "platform_x11/x11.h"

#include <stdlib.h>

#include "base/build_config.h"
#include "base/error.h"
#include "base/sigpipe.h"
#include "platform_x11/clipboard.h"
#include "platform_x11/desktop.h"
#include "platform_x11/events.h"
#include "platform_x11/keyboard.h"
#include "platform_x11/native_window.h"
#include "platform_x11/outputs.h"
#include "platform_x11/pointer.h"
#include "platform_x11/refusal.h"
#include "platform_x11/requests.h"
#include "platform_x11/screen_saver.h"
#include "platform_x11/visuals.h"
#include "platform_x11/window.h"
#include "platform_x11/xlib.h"
#include "window/outputs.h"
#include "window/settle.h"
#include "window/window_state.h"

static bool server_is_dead(const struct eglctx__connection *base) {
    return XCB.connection_has_error(((const struct x11_connection *)base)->xcb);
}

static void x11_enter(struct eglctx__connection *base) {
    eglctx__os_lock(&base->in_use);
    eglctx__block_sigpipe();
}

static void x11_leave(struct eglctx__connection *base) {
    bool is_dead = server_is_dead(base);
    eglctx__unblock_sigpipe(is_dead);
    if (is_dead)
        eglctx__report_connection_lost(base);
    eglctx__os_unlock(&base->in_use);
}

static const xcb_screen_t *default_screen(const struct x11_connection *connection) {
    xcb_screen_iterator_t screens = XCB.setup_roots_iterator(XCB.get_setup(connection->xcb));
    int number = eglctx__xlib_default_screen(connection->base.native);
    for (int i = 0; i < number; i++)
        XCB.screen_next(&screens);
    return screens.data;
}

static eglctx_result x11_open(struct eglctx__connection *base, const char *node) {
    struct x11_connection *connection = (struct x11_connection *)base;
    (void)node;
    if (eglctx__xlib_load() || eglctx__xcb_load())
        return EGLCTX_ERROR_NO_PLATFORM;
    if (!base->borrowed)
        base->native = eglctx__xlib_open();
    if (!base->native)
        return eglctx__x11_fail_to_connect();
    connection->xcb = eglctx__xlib_connection(base->native);
    if (eglctx__xcb_status(connection->xcb))
        return EGLCTX_ERROR_DISCONNECTED;
    connection->screen = default_screen(connection);
    if (!base->borrowed) {
        base->fd = XCB.get_file_descriptor(connection->xcb);
        eglctx__x11_request_atoms(connection);
    }
    return EGLCTX_OK;
}

static void x11_close(struct eglctx__connection *base) {
    struct x11_connection *connection = (struct x11_connection *)base;
    if (base->borrowed || !connection->xcb)
        return;
#if EGLCTX_INPUT
    eglctx__keyboard_finish(&connection->keyboard);
    eglctx__x11_finish_clipboard(connection);
    eglctx__transfer_clear(&connection->drop.transfer);
#endif
    eglctx__block_sigpipe();
    if (connection->screen) { /* a round trip, to learn whether the server is still there */
        xcb_get_geometry_cookie_t cookie =
            XCB.get_geometry(connection->xcb, connection->screen->root);
        free(eglctx__xcb_reply(connection->xcb, cookie.sequence));
    }
    bool is_dead = server_is_dead(base);
    eglctx__xlib_close(base->native, is_dead);
    eglctx__unblock_sigpipe(is_dead);
}

static eglctx_result list_x11_outputs(struct eglctx__output_list *list) {
    return eglctx__read_outputs(&eglctx__x11_platform, eglctx__x11_read_outputs, list);
}

static void send_x11_title(struct eglctx__window *base) {
    const struct x11_window *window = (struct x11_window *)base;
    eglctx__x11_send_title(window);
    XCB.flush(x11_connection_of(window)->xcb);
}

static eglctx_result x11_present(struct eglctx__window *window, eglctx__swap_function *swap,
                                 void *frame) {
    struct eglctx__connection *connection = window->connection;
    /* No lock: another thread may be taking events during the wait for vsync. */
    eglctx__block_sigpipe();
    /* On a dead connection, Mesa 22.3 sends the picture again and again. */
    eglctx_result result = server_is_dead(connection) ? EGLCTX_OK : swap(frame);
    eglctx__unblock_sigpipe(server_is_dead(connection));

    x11_enter(connection);
    if (window->kind == EGLCTX_SURFACE_NATIVE)
        eglctx__x11_watch_native_window((struct x11_window *)window);
    bool has_events = !connection->borrowed;
    while (has_events)
        has_events = eglctx__pump(connection);
    eglctx__x11_reset_idle_time((struct x11_connection *)connection);
    x11_leave(connection);
    return result;
}

const struct eglctx__platform eglctx__x11_platform = {
    .id = EGLCTX_PLATFORM_X11,
    .egl_platform = EGL_PLATFORM_X11_KHR,
    .extensions = {"EGL_KHR_platform_x11", "EGL_EXT_platform_x11"},
    .connection_size = sizeof(struct x11_connection),
    .window_size = sizeof(struct x11_window),
    .open = x11_open,
    .close = x11_close,
    .list_outputs = list_x11_outputs,
    .enter = x11_enter,
    .leave = x11_leave,
    .describe_config = eglctx__x11_describe_config,
    .has_compositor = eglctx__x11_has_compositor,
    .inspect = eglctx__x11_inspect,
    .create_window = eglctx__x11_create_window,
    .destroy_window = eglctx__x11_destroy_window,
    .request = eglctx__x11_request,
    .send_title = send_x11_title,
    .present = x11_present,
    .pump = eglctx__x11_pump,
#if EGLCTX_INPUT
    .warp_pointer = eglctx__x11_warp_pointer,
    .copy = eglctx__x11_copy,
    .key_character = eglctx__x11_key_character,
    .start_paste = eglctx__x11_start_paste,
    .end_paste = eglctx__x11_end_paste,
#endif
};
