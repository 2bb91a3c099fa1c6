#include "platform_wayland/seat.h"

#include <sys/timerfd.h>
#include <unistd.h>

#include "platform_wayland/keyboard.h"
#include "platform_wayland/pointer.h"

void eglctx__wayland_init_input(struct wayland_connection *connection) {
    /* Without the timer, keys do not repeat. */
    connection->base.fds[1] = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
}

void eglctx__wayland_finish_input(struct wayland_connection *connection) {
    eglctx__wayland_set_keyboard(connection, false);
    eglctx__wayland_set_pointer(connection, false);
    eglctx__keyboard_finish(&connection->keyboard.xkb);
    if (connection->base.fds[1] >= 0)
        close(connection->base.fds[1]);
}

static void on_seat_capabilities(void *connection, struct wl_seat *seat EGLCTX_UNUSED,
                                 uint32_t capabilities) {
    eglctx__wayland_set_keyboard(connection, capabilities & WL_SEAT_CAPABILITY_KEYBOARD);
    eglctx__wayland_set_pointer(connection, capabilities & WL_SEAT_CAPABILITY_POINTER);
}

static void on_seat_name(void *connection EGLCTX_UNUSED, struct wl_seat *seat EGLCTX_UNUSED,
                         const char *name EGLCTX_UNUSED) {}

void eglctx__wayland_follow_seat(struct wayland_connection *connection) {
    static const struct wl_seat_listener listener = {.capabilities = on_seat_capabilities,
                                                     .name = on_seat_name};
    wl_seat_add_listener(connection->seat, &listener, connection);
}
