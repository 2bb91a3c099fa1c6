#include "window/wayland/lock.h"

#include "platform_wayland/libwayland.h"
#include "window/common/input.h"
#include "window/common/objects.h"
#include "window/wayland/objects.h"

bool eglctx__wayland_can_lock(const struct wayland_desktop *desktop) {
    return desktop->constraints && desktop->relative_manager;
}

static void on_relative_motion(void *data, struct zwp_relative_pointer_v1 *proxy EGLCTX_UNUSED,
                               uint32_t time_high EGLCTX_UNUSED, uint32_t time_low EGLCTX_UNUSED,
                               wl_fixed_t dx EGLCTX_UNUSED, wl_fixed_t dy EGLCTX_UNUSED,
                               wl_fixed_t raw_dx, wl_fixed_t raw_dy) {
    const struct wayland_seat *seat = data;
    struct wayland_window *window = seat->pointer.focus;
    if (window && window == seat->pointer.locked_in)
        eglctx__input_locked_motion(&window->base, wayland_from_fixed(raw_dx),
                                    wayland_from_fixed(raw_dy));
}

static bool wants_lock(const struct wayland_window *window) {
    return window && window->base.model.cursor_in_force == EGLCTX_CURSOR_LOCKED;
}

/* The mouse need not be on the seat that has the keyboard. */
static struct wayland_window *window_to_lock_in(const struct wayland_seat *seat) {
    if (!seat->pointer.proxy || !eglctx__wayland_can_lock(seat->desktop))
        return NULL;
    if (wants_lock(seat->keyboard.focus))
        return seat->keyboard.focus;
    for (struct eglctx__window *base = seat->desktop->base.windows; base; base = base->next) {
        if (wants_lock((struct wayland_window *)base))
            return (struct wayland_window *)base;
    }
    return NULL;
}

static void lock_in(struct wayland_seat *seat, struct wayland_window *window) {
    static const struct zwp_relative_pointer_v1_listener listener = {on_relative_motion};
    const struct wayland_desktop *desktop = seat->desktop;
    struct wayland_pointer *pointer = &seat->pointer;
    pointer->locked_in = window;
    pointer->relative = zwp_relative_pointer_manager_v1_get_relative_pointer(
        desktop->relative_manager, pointer->proxy);
    if (pointer->relative)
        zwp_relative_pointer_v1_add_listener(pointer->relative, &listener, seat);
    pointer->lock = zwp_pointer_constraints_v1_lock_pointer(
        desktop->constraints, window->surface, pointer->proxy, NULL,
        ZWP_POINTER_CONSTRAINTS_V1_LIFETIME_PERSISTENT);
}

void eglctx__wayland_unlock(struct wayland_seat *seat) {
    struct wayland_pointer *pointer = &seat->pointer;
    wayland_destroy(pointer->lock);
    wayland_destroy(pointer->relative);
    pointer->lock = NULL;
    pointer->relative = NULL;
    pointer->locked_in = NULL;
}

void eglctx__wayland_update_lock(struct wayland_seat *seat) {
    struct wayland_window *window = window_to_lock_in(seat);
    if (window == seat->pointer.locked_in)
        return;
    eglctx__wayland_unlock(seat);
    if (window)
        lock_in(seat, window);
}
