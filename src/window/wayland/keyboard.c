/* A seat's keyboard. */
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "window/wayland/backend.h"

static void drop_unread_keymap(struct wayland_keyboard *keyboard) {
    if (keyboard->unread_keymap)
        munmap(keyboard->unread_keymap, keyboard->keymap_size);
    keyboard->unread_keymap = NULL;
}

/* Compiling it takes milliseconds, so that waits for the first key. */
static void on_keymap(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED, uint32_t format,
                      int32_t fd, uint32_t size) {
    struct wayland_seat *seat = data;
    struct wayland_keyboard *keyboard = &seat->keyboard;
    drop_unread_keymap(keyboard);
    if (format == WL_KEYBOARD_KEYMAP_FORMAT_XKB_V1) {
        void *text = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
        keyboard->unread_keymap = text == MAP_FAILED ? NULL : text;
        keyboard->keymap_size = size;
    }
    close(fd);
}

static void read_keymap(struct wayland_keyboard *keyboard) {
    if (!keyboard->unread_keymap)
        return;
    size_t length = strnlen(keyboard->unread_keymap, keyboard->keymap_size);
    eglctx__keyboard_parse_keymap(&keyboard->xkb, keyboard->unread_keymap, length);
    drop_unread_keymap(keyboard);
}

/* Of the keyboard that has the focus, or else of the first. */
uint32_t eglctx__wayland_key_character(struct eglctx__desktop *base, unsigned key) {
    struct wayland_desktop *desktop = (struct wayland_desktop *)base;
    struct wayland_keyboard *keyboard = NULL;
    eglctx__pump_all(base);
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        struct wayland_keyboard *next = &desktop->seats[i].keyboard;
        if (next->proxy && (!keyboard || next->focus))
            keyboard = next;
    }
    if (!keyboard)
        return 0;
    if (!keyboard->unread_keymap && !keyboard->xkb.keymap) /* it is on its way */
        (void)eglctx__wayland_round_trip(desktop->base.connection, NULL);
    read_keymap(keyboard);
    return eglctx__keyboard_character(&keyboard->xkb, key, keyboard->group);
}

/* Returns whether the key repeats. */
static bool press_key(struct wayland_keyboard *keyboard, uint32_t key) {
    read_keymap(keyboard);
    struct eglctx__keystroke stroke = {.key = key,
                                       .code = key + EGLCTX_XKB_KEY_OFFSET,
                                       .mask = keyboard->mask,
                                       .group = keyboard->group};
    return eglctx__keyboard_press(&keyboard->xkb, &keyboard->focus->base, stroke);
}

static void stop_repeating(struct wayland_keyboard *keyboard) {
    eglctx__wayland_forget(keyboard->repeat_sync);
    keyboard->repeat_sync = NULL;
    keyboard->repeating_key = 0;
}

static void on_key_still_held(void *data, struct wl_callback *callback,
                              uint32_t serial EGLCTX_UNUSED) {
    struct wayland_keyboard *keyboard = data;
    wl_callback_destroy(callback);
    keyboard->repeat_sync = NULL;
    (void)press_key(keyboard, keyboard->repeating_key);
}

/* The key's release may be on its way, or held up in a compositor that has stalled. So a repeat
 * waits for a round trip. There is one however late it is, so that a stall does not type a burst.
 */
void eglctx__wayland_repeat_key(struct wayland_seat *seat) {
    static const struct wl_callback_listener listener = {on_key_still_held};
    struct wayland_keyboard *keyboard = &seat->keyboard;
    if (!keyboard->repeating_key || keyboard->repeat_sync)
        return;
    if (keyboard->repeat_rate <= 0 || !keyboard->focus->configured) {
        stop_repeating(keyboard);
        return;
    }
    int64_t now = eglctx__os_now_ms();
    if (now < keyboard->repeat_at) {
        eglctx__pump_again_at(&seat->desktop->base, keyboard->repeat_at);
        return;
    }
    int interval = keyboard->repeat_rate < 1000 ? 1000 / keyboard->repeat_rate : 1;
    keyboard->repeat_at = now + interval - (now - keyboard->repeat_at) % interval;
    keyboard->repeat_sync = wl_display_sync(seat->desktop->display);
    if (keyboard->repeat_sync)
        wl_callback_add_listener(keyboard->repeat_sync, &listener, keyboard);
}

static bool any_seat_has_focus(const struct wayland_window *window) {
    const struct wayland_desktop *desktop = wayland_desktop_of(window);
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        if (desktop->seats[i].keyboard.focus == window)
            return true;
    }
    return false;
}

void eglctx__wayland_lose_keyboard_focus(struct wayland_seat *seat) {
    struct wayland_keyboard *keyboard = &seat->keyboard;
    struct wayland_window *window = keyboard->focus;
    if (!window)
        return;
    keyboard->focus = NULL;
    stop_repeating(keyboard);
    for (unsigned key = 0; key <= EGLCTX_KEY_MAX; key++) {
        if (keyboard->xkb.effects[key].is_down)
            eglctx__keyboard_release(&keyboard->xkb, &window->base, key);
    }
    if (!any_seat_has_focus(window))
        eglctx__report_focus(&window->base, false);
}

static void on_keyboard_enter(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED, uint32_t serial,
                              struct wl_surface *surface, struct wl_array *held EGLCTX_UNUSED) {
    struct wayland_seat *seat = data;
    struct wayland_window *window = wayland_find_window(seat->desktop, surface);
    if (window != seat->keyboard.focus)
        eglctx__wayland_lose_keyboard_focus(seat);
    seat->keyboard.focus = window;
    seat->serial = serial;
    if (!window)
        return;
    if (!eglctx__has_focus(&window->base))
        eglctx__wayland_note_focus(&window->states);
    eglctx__report_focus(&window->base, true);
}

static void on_keyboard_leave(void *seat, struct wl_keyboard *proxy EGLCTX_UNUSED,
                              uint32_t serial EGLCTX_UNUSED,
                              struct wl_surface *surface EGLCTX_UNUSED) {
    eglctx__wayland_lose_keyboard_focus(seat);
}

static void on_key(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED, uint32_t serial,
                   uint32_t time EGLCTX_UNUSED, uint32_t key, uint32_t state) {
    struct wayland_seat *seat = data;
    struct wayland_keyboard *keyboard = &seat->keyboard;
    if (!keyboard->focus)
        return;
    seat->serial = serial;
    bool is_down = state != WL_KEYBOARD_KEY_STATE_RELEASED;

    if (!is_down) {
        eglctx__keyboard_release(&keyboard->xkb, &keyboard->focus->base, key);
        if (key == keyboard->repeating_key)
            stop_repeating(keyboard);
        return;
    }
    bool repeats = press_key(keyboard, key);
    if (!repeats)
        return;
    stop_repeating(keyboard);
    keyboard->repeating_key = key;
    keyboard->repeat_at = eglctx__os_now_ms() + keyboard->repeat_delay;
}

static void on_modifiers(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED,
                         uint32_t serial EGLCTX_UNUSED, uint32_t depressed, uint32_t latched,
                         uint32_t locked, uint32_t group) {
    struct wayland_seat *seat = data;
    struct wayland_keyboard *keyboard = &seat->keyboard;
    keyboard->mask = depressed | latched | locked;
    keyboard->group = group;
    if (keyboard->focus)
        eglctx__input_modifiers(&keyboard->focus->base,
                                eglctx__modifiers_from_mask(keyboard->mask));
}

static void on_repeat_info(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED, int32_t rate,
                           int32_t delay) {
    struct wayland_seat *seat = data;
    seat->keyboard.repeat_rate = rate;
    seat->keyboard.repeat_delay = delay;
}

static void add_keyboard(struct wayland_seat *seat) {
    static const struct wl_keyboard_listener listener = {.keymap = on_keymap,
                                                         .enter = on_keyboard_enter,
                                                         .leave = on_keyboard_leave,
                                                         .key = on_key,
                                                         .modifiers = on_modifiers,
                                                         .repeat_info = on_repeat_info};
    seat->keyboard.proxy = wl_seat_get_keyboard(seat->proxy);
    if (seat->keyboard.proxy)
        wl_keyboard_add_listener(seat->keyboard.proxy, &listener, seat);
}

static void remove_keyboard(struct wayland_seat *seat) {
    struct wayland_keyboard *keyboard = &seat->keyboard;
    eglctx__wayland_lose_keyboard_focus(seat);
    drop_unread_keymap(keyboard);
    if (wayland_may_release(seat, WL_KEYBOARD_RELEASE_SINCE_VERSION))
        wl_keyboard_release(keyboard->proxy);
    else
        wl_keyboard_destroy(keyboard->proxy);
    keyboard->proxy = NULL;
}

void eglctx__wayland_set_keyboard(struct wayland_seat *seat, bool present) {
    if (present && !seat->keyboard.proxy)
        add_keyboard(seat);
    else if (!present && seat->keyboard.proxy)
        remove_keyboard(seat);
}
