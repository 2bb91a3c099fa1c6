/* The compositor's globals. */
#include "wayland.h"

#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

#define GLOBALS_TIMEOUT_MS 10000

static void on_output_geometry(void *data EGLCTX_UNUSED, struct wl_output *proxy EGLCTX_UNUSED,
                               int32_t x EGLCTX_UNUSED, int32_t y EGLCTX_UNUSED,
                               int32_t width EGLCTX_UNUSED, int32_t height EGLCTX_UNUSED,
                               int32_t subpixel EGLCTX_UNUSED, const char *make EGLCTX_UNUSED,
                               const char *model EGLCTX_UNUSED, int32_t transform EGLCTX_UNUSED) {}

static void on_output_mode(void *data EGLCTX_UNUSED, struct wl_output *proxy EGLCTX_UNUSED,
                           uint32_t flags EGLCTX_UNUSED, int32_t width EGLCTX_UNUSED,
                           int32_t height EGLCTX_UNUSED, int32_t refresh EGLCTX_UNUSED) {}

static void on_output_scale(void *data, struct wl_output *proxy EGLCTX_UNUSED, int32_t scale) {
    ((struct wayland_output *)data)->scale = scale < 1 || scale > 16 ? 1 : scale;
}

static void rescale_windows(struct wayland_link *link, uint32_t gone_outputs) {
    for (struct eglctx__window *base = link->base.windows; base; base = base->next) {
        ((struct wayland_window *)base)->outputs &= ~gone_outputs;
        if (base->kind == EGLCTX_SURFACE_WINDOW)
            eglctx__wayland_report_size((struct wayland_window *)base);
    }
}

static void on_output_done(void *data, struct wl_output *proxy EGLCTX_UNUSED) {
    rescale_windows(((struct wayland_output *)data)->link, 0);
}

static void on_ping(void *data EGLCTX_UNUSED, struct xdg_wm_base *wm_base, uint32_t serial) {
    xdg_wm_base_pong(wm_base, serial);
}

#if EGLCTX_INPUT
static void on_seat_capabilities(void *link, struct wl_seat *seat EGLCTX_UNUSED, uint32_t has) {
    eglctx__wayland_set_keyboard(link, has & WL_SEAT_CAPABILITY_KEYBOARD);
    eglctx__wayland_set_pointer(link, has & WL_SEAT_CAPABILITY_POINTER);
}

static void on_seat_name(void *link EGLCTX_UNUSED, struct wl_seat *seat EGLCTX_UNUSED,
                         const char *name EGLCTX_UNUSED) {}
#endif

struct global_offer {
    struct wayland_link *link;
    uint32_t name, version;
    const char *interface;
};

/* Binds the offer into *slot, which is a proxy pointer, if it is this interface and the first. */
static void bind_global(const struct global_offer *offer, const struct wl_interface *interface,
                        uint32_t most, void *slot, const void *listener, void *data) {
    struct wl_proxy *proxy;
    void (**functions)(void);
    memcpy(&proxy, slot, sizeof(void *));
    memcpy(&functions, &listener, sizeof functions);
    if (proxy || strcmp(offer->interface, interface->name) != 0)
        return;
    proxy = wl_registry_bind(offer->link->registry, offer->name, interface,
                             offer->version < most ? offer->version : most);
    memcpy(slot, &proxy, sizeof(void *));
    if (proxy && listener)
        WL.proxy_add_listener(proxy, functions, data);
}

static void on_global(void *data, struct wl_registry *registry EGLCTX_UNUSED, uint32_t name,
                      const char *interface, uint32_t version) {
    static const struct xdg_wm_base_listener wm_base_listener = {on_ping};
    static const struct wl_output_listener output_listener = {.geometry = on_output_geometry,
                                                              .mode = on_output_mode,
                                                              .done = on_output_done,
                                                              .scale = on_output_scale};
    struct wayland_link *link = data;
    const struct global_offer offer = {link, name, version, interface};
    link->has_subsurfaces |= strcmp(interface, "wl_subcompositor") == 0;
    bind_global(&offer, &wl_compositor_interface, 4, &link->compositor, NULL, NULL);
    bind_global(&offer, &eglctx__xdg_wm_base_interface, 2, &link->wm_base, &wm_base_listener, NULL);
    bind_global(&offer, &eglctx__zxdg_decoration_manager_v1_interface, 1, &link->decoration_manager,
                NULL, NULL);
    bind_global(&offer, &eglctx__wp_viewporter_interface, 1, &link->viewporter, NULL, NULL);
    bind_global(&offer, &eglctx__wp_fractional_scale_manager_v1_interface, 1, &link->scale_manager,
                NULL, NULL);
#if EGLCTX_INPUT
    static const struct wl_seat_listener seat_listener = {on_seat_capabilities, on_seat_name};
    bind_global(&offer, &wl_seat_interface, 5, &link->seat, &seat_listener, link);
    bind_global(&offer, &wl_shm_interface, 1, &link->shm, NULL, NULL);
    bind_global(&offer, &eglctx__zwp_pointer_constraints_v1_interface, 1, &link->constraints, NULL,
                NULL);
    bind_global(&offer, &eglctx__zwp_relative_pointer_manager_v1_interface, 1,
                &link->relative_manager, NULL, NULL);
#endif
    for (struct wayland_output *output = link->outputs; output < link->outputs + MAX_OUTPUTS;
         output++) {
        if (!output->proxy) {
            *output = (struct wayland_output){.link = link, .name = name, .scale = 1};
            bind_global(&offer, &wl_output_interface, 2, &output->proxy, &output_listener, output);
            break;
        }
    }
}

static void on_global_remove(void *data, struct wl_registry *registry EGLCTX_UNUSED,
                             uint32_t name) {
    struct wayland_link *link = data;
    for (unsigned i = 0; i < MAX_OUTPUTS; i++) {
        if (link->outputs[i].proxy && link->outputs[i].name == name) {
            eglctx__wayland_forget(link->outputs[i].proxy);
            link->outputs[i].proxy = NULL;
            rescale_windows(link, 1U << i);
        }
    }
}

static void on_globals_done(void *data, struct wl_callback *callback, uint32_t time EGLCTX_UNUSED) {
    ((struct wayland_link *)data)->registry_sync = NULL;
    wl_callback_destroy(callback);
}

/* The answers arrive during the driver's own round trips, so we need none for them. */
eglctx_result eglctx__wayland_listen_for_globals(struct wayland_link *link) {
    static const struct wl_registry_listener registry_listener = {on_global, on_global_remove};
    static const struct wl_callback_listener sync_listener = {on_globals_done};
    if (!(link->registry = wl_display_get_registry(link->display)) ||
        !(link->registry_sync = wl_display_sync(link->display)))
        return eglctx__fail(EGLCTX_ERROR_OUT_OF_MEMORY, "out of memory");
    wl_registry_add_listener(link->registry, &registry_listener, link);
    wl_callback_add_listener(link->registry_sync, &sync_listener, link);
    if (EGLCTX_INPUT) /* for key repeat; without it there is none */
        link->base.fds[1] = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
    return EGLCTX_OK;
}

eglctx_result eglctx__wayland_await_globals(struct wayland_link *link) {
    int64_t deadline = eglctx__os_now_ms() + GLOBALS_TIMEOUT_MS;
    while (link->registry_sync)
        if (!eglctx__wayland_dispatch(link, NULL, 100) || eglctx__os_now_ms() > deadline)
            return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the compositor does not answer");
    if (!link->compositor)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "the compositor has no wl_compositor");
    return EGLCTX_OK;
}

void eglctx__wayland_forget_globals(struct wayland_link *link) {
#if EGLCTX_INPUT
    on_seat_capabilities(link, NULL, 0);
    eglctx__keyboard_finish(&link->keys.keyboard);
#endif
    void *proxies[] = {link->registry,
                       link->registry_sync,
                       link->compositor,
                       link->wm_base,
                       link->decoration_manager,
                       link->viewporter,
                       link->scale_manager,
                       link->seat,
                       link->shm,
                       link->constraints,
                       link->relative_manager};
    for (size_t i = 0; i < EGLCTX_COUNT(proxies); i++)
        eglctx__wayland_forget(proxies[i]);
    for (size_t i = 0; i < MAX_OUTPUTS; i++)
        eglctx__wayland_forget(link->outputs[i].proxy);
    if (link->base.fds[1] >= 0)
        close(link->base.fds[1]);
}
