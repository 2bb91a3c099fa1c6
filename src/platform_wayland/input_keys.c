#include "wayland.h"

#include <string.h>
#include <sys/mman.h>
#include <sys/timerfd.h>
#include <unistd.h>

static void drop_unread_keymap(struct wayland_keys *keys) {
    if (keys->unread_keymap)
        munmap(keys->unread_keymap, keys->keymap_size);
    keys->unread_keymap = NULL;
}

/* Compiling it takes milliseconds, so that waits for the first key. */
static void on_keymap(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED, uint32_t format,
                      int32_t fd, uint32_t size) {
    struct wayland_keys *keys = &((struct wayland_link *)data)->keys;
    drop_unread_keymap(keys);
    void *text = format == WL_KEYBOARD_KEYMAP_FORMAT_XKB_V1
                     ? mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0)
                     : MAP_FAILED;
    close(fd);
    keys->unread_keymap = text == MAP_FAILED ? NULL : text;
    keys->keymap_size = size;
}

/* Key 0 stops it. */
static void set_repeating(struct wayland_link *link, uint32_t key) {
    struct wayland_keys *keys = &link->keys;
    struct itimerspec timer = {0};
    if (key && keys->repeat_rate > 0) {
        timer.it_interval.tv_nsec = 999999999 / keys->repeat_rate;
        timer.it_value.tv_sec = keys->repeat_delay / 1000;
        timer.it_value.tv_nsec = keys->repeat_delay % 1000 * 1000000L + 1;
    }
    if (key || keys->repeating)
        timerfd_settime(link->base.fds[1], 0, &timer, NULL);
    keys->repeating = key;
}

static bool press_key(struct wayland_keys *keys, uint32_t key) {
    if (keys->unread_keymap)
        eglctx__keyboard_parse_keymap(&keys->keyboard, keys->unread_keymap,
                                      strnlen(keys->unread_keymap, keys->keymap_size));
    drop_unread_keymap(keys);
    return eglctx__keyboard_press(&keys->keyboard, &keys->focus->base, key, keys->mask,
                                  keys->group);
}

/* One repeat however late we are, so that a stall does not type a burst. */
void eglctx__wayland_repeat_keys(struct wayland_link *link) {
    uint64_t expirations;
    if (!link->keys.focus)
        set_repeating(link, 0);
    if (link->keys.repeating && read(link->base.fds[1], &expirations, sizeof expirations) > 0)
        (void)press_key(&link->keys, link->keys.repeating);
}

static void on_keyboard_enter(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED,
                              uint32_t serial EGLCTX_UNUSED, struct wl_surface *surface,
                              struct wl_array *held EGLCTX_UNUSED) {
    struct wayland_link *link = data;
    if ((link->keys.focus = eglctx__wayland_find_window(link, surface)))
        eglctx__report_focus(&link->keys.focus->base, true);
}

static void on_keyboard_leave(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED,
                              uint32_t serial EGLCTX_UNUSED,
                              struct wl_surface *surface EGLCTX_UNUSED) {
    struct wayland_link *link = data;
    set_repeating(link, 0);
    if (link->keys.focus)
        eglctx__report_focus(&link->keys.focus->base, false);
    link->keys.focus = NULL;
}

static void on_key(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED,
                   uint32_t serial EGLCTX_UNUSED, uint32_t time EGLCTX_UNUSED, uint32_t key,
                   uint32_t state) {
    struct wayland_link *link = data;
    if (!link->keys.focus)
        return;
    if (state == WL_KEYBOARD_KEY_STATE_RELEASED) {
        eglctx__input_key(&link->keys.focus->base, key, false);
        if (key == link->keys.repeating)
            set_repeating(link, 0);
    } else if (press_key(&link->keys, key)) {
        set_repeating(link, key);
    }
}

static void on_modifiers(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED,
                         uint32_t serial EGLCTX_UNUSED, uint32_t depressed, uint32_t latched,
                         uint32_t locked, uint32_t group) {
    struct wayland_keys *keys = &((struct wayland_link *)data)->keys;
    keys->mask = depressed | latched | locked;
    keys->group = group;
    eglctx__input_modifiers((struct eglctx__window *)keys->focus,
                            eglctx__modifiers_from_mask(keys->mask));
}

static void on_repeat_info(void *data, struct wl_keyboard *proxy EGLCTX_UNUSED, int32_t rate,
                           int32_t delay) {
    struct wayland_keys *keys = &((struct wayland_link *)data)->keys;
    keys->repeat_rate = rate;
    keys->repeat_delay = delay;
}

void eglctx__wayland_set_keyboard(struct wayland_link *link, bool present) {
    static const struct wl_keyboard_listener listener = {
        on_keymap, on_keyboard_enter, on_keyboard_leave, on_key, on_modifiers, on_repeat_info};
    struct wayland_keys *keys = &link->keys;
    if (present && !keys->proxy && (keys->proxy = wl_seat_get_keyboard(link->seat))) {
        wl_keyboard_add_listener(keys->proxy, &listener, link);
    } else if (!present && keys->proxy) {
        on_keyboard_leave(link, NULL, 0, NULL);
        drop_unread_keymap(keys);
        if (wl_keyboard_get_version(keys->proxy) >= WL_KEYBOARD_RELEASE_SINCE_VERSION)
            wl_keyboard_release(keys->proxy);
        else
            wl_keyboard_destroy(keys->proxy);
        keys->proxy = NULL;
    }
}
