#include "platform_wayland/keyboard.h"

#include <string.h>
#include <sys/mman.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "window/input.h"
#include "window/window_state.h"

static void drop_unread_keymap(struct wayland_keyboard *keyboard) {
    if (keyboard->unread_keymap)
        munmap(keyboard->unread_keymap, keyboard->keymap_size);
    keyboard->unread_keymap = NULL;
}

/* Compiling it takes milliseconds, so that waits for the first key. */
static void on_keymap(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED, uint32_t format,
                      int32_t fd, uint32_t size) {
    struct wayland_connection *connection = data;
    struct wayland_keyboard *keyboard = &connection->keyboard;
    drop_unread_keymap(keyboard);
    if (format == WL_KEYBOARD_KEYMAP_FORMAT_XKB_V1) {
        void *text = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
        keyboard->unread_keymap = text == MAP_FAILED ? NULL : text;
        keyboard->keymap_size = size;
    }
    close(fd);
}

static int repeat_timer(const struct wayland_connection *connection) {
    return connection->base.fds[1];
}

/* Key 0 stops it. */
static void set_repeating_key(struct wayland_connection *connection, uint32_t key) {
    struct wayland_keyboard *keyboard = &connection->keyboard;
    struct itimerspec timer = {0};
    if (key && keyboard->repeat_rate > 0) {
        timer.it_interval.tv_nsec = 999999999 / keyboard->repeat_rate;
        timer.it_value.tv_sec = keyboard->repeat_delay / 1000;
        timer.it_value.tv_nsec = keyboard->repeat_delay % 1000 * 1000000L + 1; /* 0 would disarm */
    }
    if (key || keyboard->repeating_key)
        timerfd_settime(repeat_timer(connection), 0, &timer, NULL);
    keyboard->repeating_key = key;
}

/* Returns whether the key repeats. */
static bool press_key(struct wayland_keyboard *keyboard, uint32_t key) {
    if (keyboard->unread_keymap) {
        size_t length = strnlen(keyboard->unread_keymap, keyboard->keymap_size);
        eglctx__keyboard_parse_keymap(&keyboard->xkb, keyboard->unread_keymap, length);
        drop_unread_keymap(keyboard);
    }
    return eglctx__keyboard_press(&keyboard->xkb, &keyboard->focus->base, key, keyboard->mask,
                                  keyboard->group);
}

/* One repeat however late we are, so that a stall does not type a burst. */
void eglctx__wayland_repeat_keys(struct wayland_connection *connection) {
    struct wayland_keyboard *keyboard = &connection->keyboard;
    if (!keyboard->focus)
        set_repeating_key(connection, 0);
    if (!keyboard->repeating_key)
        return;
    uint64_t expirations;
    if (read(repeat_timer(connection), &expirations, sizeof expirations) > 0)
        (void)press_key(keyboard, keyboard->repeating_key);
}

static void on_keyboard_enter(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED,
                              uint32_t serial EGLCTX_UNUSED, struct wl_surface *surface,
                              struct wl_array *held EGLCTX_UNUSED) {
    struct wayland_connection *connection = data;
    struct wayland_window *window = wayland_find_window(connection, surface);
    connection->keyboard.focus = window;
    if (window)
        eglctx__report_focus(&window->base, true);
}

static void lose_keyboard_focus(struct wayland_connection *connection) {
    set_repeating_key(connection, 0);
    if (connection->keyboard.focus)
        eglctx__report_focus(&connection->keyboard.focus->base, false);
    connection->keyboard.focus = NULL;
}

static void on_keyboard_leave(void *connection, struct wl_keyboard *proxy EGLCTX_UNUSED,
                              uint32_t serial EGLCTX_UNUSED,
                              struct wl_surface *surface EGLCTX_UNUSED) {
    lose_keyboard_focus(connection);
}

static void on_key(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED,
                   uint32_t serial EGLCTX_UNUSED, uint32_t time EGLCTX_UNUSED, uint32_t key,
                   uint32_t state) {
    struct wayland_connection *connection = data;
    struct wayland_keyboard *keyboard = &connection->keyboard;
    if (!keyboard->focus)
        return;
    if (state == WL_KEYBOARD_KEY_STATE_RELEASED) {
        eglctx__input_key(&keyboard->focus->base, key, false);
        if (key == keyboard->repeating_key)
            set_repeating_key(connection, 0);
        return;
    }
    bool repeats = press_key(keyboard, key);
    if (repeats)
        set_repeating_key(connection, key);
}

static void on_modifiers(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED,
                         uint32_t serial EGLCTX_UNUSED, uint32_t depressed, uint32_t latched,
                         uint32_t locked, uint32_t group) {
    struct wayland_connection *connection = data;
    struct wayland_keyboard *keyboard = &connection->keyboard;
    keyboard->mask = depressed | latched | locked;
    keyboard->group = group;
    if (keyboard->focus)
        eglctx__input_modifiers(&keyboard->focus->base,
                                eglctx__modifiers_from_mask(keyboard->mask));
}

static void on_repeat_info(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED, int32_t rate,
                           int32_t delay) {
    struct wayland_connection *connection = data;
    connection->keyboard.repeat_rate = rate;
    connection->keyboard.repeat_delay = delay;
}

static void add_keyboard(struct wayland_connection *connection) {
    static const struct wl_keyboard_listener listener = {.keymap = on_keymap,
                                                         .enter = on_keyboard_enter,
                                                         .leave = on_keyboard_leave,
                                                         .key = on_key,
                                                         .modifiers = on_modifiers,
                                                         .repeat_info = on_repeat_info};
    connection->keyboard.proxy = wl_seat_get_keyboard(connection->seat);
    if (connection->keyboard.proxy)
        wl_keyboard_add_listener(connection->keyboard.proxy, &listener, connection);
}

static void remove_keyboard(struct wayland_connection *connection) {
    struct wayland_keyboard *keyboard = &connection->keyboard;
    lose_keyboard_focus(connection);
    drop_unread_keymap(keyboard);
    if (wl_keyboard_get_version(keyboard->proxy) >= WL_KEYBOARD_RELEASE_SINCE_VERSION)
        wl_keyboard_release(keyboard->proxy);
    else
        wl_keyboard_destroy(keyboard->proxy);
    keyboard->proxy = NULL;
}

void eglctx__wayland_set_keyboard(struct wayland_connection *connection, bool present) {
    if (present && !connection->keyboard.proxy)
        add_keyboard(connection);
    else if (!present && connection->keyboard.proxy)
        remove_keyboard(connection);
}
