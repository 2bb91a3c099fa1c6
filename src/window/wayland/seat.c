/* Seats, which come and go. Any of them may have a keyboard and a pointer. */

#include "window/wayland/backend.h"

#define SEAT_VERSION 5

static void on_seat_capabilities(void *seat, struct wl_seat *proxy EGLCTX_UNUSED,
                                 uint32_t capabilities) {
    eglctx__wayland_set_keyboard(seat, capabilities & WL_SEAT_CAPABILITY_KEYBOARD);
    eglctx__wayland_set_pointer(seat, capabilities & WL_SEAT_CAPABILITY_POINTER);
}

static void on_seat_name(void *seat EGLCTX_UNUSED, struct wl_seat *proxy EGLCTX_UNUSED,
                         const char *name EGLCTX_UNUSED) {}

void eglctx__wayland_add_seat(struct wayland_desktop *desktop, uint32_t name, uint32_t version) {
    static const struct wl_seat_listener listener = {.capabilities = on_seat_capabilities,
                                                     .name = on_seat_name};
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        struct wayland_seat *seat = &desktop->seats[i];
        if (seat->proxy)
            continue;
        *seat = (struct wayland_seat){.desktop = desktop, .name = name};
        seat->proxy = wl_registry_bind(desktop->registry, name, &wl_seat_interface,
                                       version < SEAT_VERSION ? version : SEAT_VERSION);
        if (seat->proxy)
            wl_seat_add_listener(seat->proxy, &listener, seat);
        return;
    }
}

static void remove_seat(struct wayland_seat *seat) {
    eglctx__wayland_set_keyboard(seat, false);
    eglctx__wayland_set_pointer(seat, false);
    eglctx__wayland_remove_data_device(seat);
    eglctx__keyboard_finish(&seat->keyboard.xkb);
    if (wayland_may_release(seat, WL_SEAT_RELEASE_SINCE_VERSION))
        wl_seat_release(seat->proxy);
    else
        wl_seat_destroy(seat->proxy);
    *seat = (struct wayland_seat){0};
}

void eglctx__wayland_remove_seat(struct wayland_desktop *desktop, uint32_t name) {
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        if (desktop->seats[i].proxy && desktop->seats[i].name == name)
            remove_seat(&desktop->seats[i]);
    }
}

void eglctx__wayland_remove_seats(struct wayland_desktop *desktop) {
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        if (desktop->seats[i].proxy)
            remove_seat(&desktop->seats[i]);
    }
}

void eglctx__wayland_forget_window(struct wayland_window *window) {
    struct wayland_desktop *desktop = wayland_desktop_of(window);
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        struct wayland_seat *seat = &desktop->seats[i];
        if (seat->keyboard.focus == window)
            eglctx__wayland_lose_keyboard_focus(seat);
        if (seat->pointer.focus == window)
            seat->pointer.focus = NULL;
        if (seat->data.drag.window == window)
            seat->data.drag.window = NULL;
        if (seat->data.dropped.window == window)
            seat->data.dropped.window = NULL;
        if (seat->pointer.locked_in == window)
            eglctx__wayland_unlock(seat);
    }
}
