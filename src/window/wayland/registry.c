/* The compositor's globals. */
#include <string.h>

#include "base/error.h"
#include "window/wayland/backend.h"

struct wayland_global {
    struct wl_registry *registry;
    uint32_t name;
    const char *interface;
    uint32_t version;
};

/* NULL unless the global has this interface. */
static void *bind_global(const struct wayland_global *global, const struct wl_interface *interface,
                         uint32_t highest_version) {
    if (strcmp(global->interface, interface->name) != 0)
        return NULL;
    uint32_t version = global->version < highest_version ? global->version : highest_version;
    return wl_registry_bind(global->registry, global->name, interface, version);
}

static void on_ping(void *data EGLCTX_UNUSED, struct xdg_wm_base *wm_base, uint32_t serial) {
    xdg_wm_base_pong(wm_base, serial);
}

/* Of two globals with one interface, the first is used. */
static void bind_window_globals(struct wayland_desktop *desktop,
                                const struct wayland_global *global) {
    static const struct xdg_wm_base_listener wm_base_listener = {on_ping};
    if (!desktop->compositor)
        desktop->compositor = bind_global(global, &wl_compositor_interface, 4);
    if (!desktop->wm_base) {
        desktop->wm_base = bind_global(global, &eglctx__xdg_wm_base_interface, 2);
        if (desktop->wm_base)
            xdg_wm_base_add_listener(desktop->wm_base, &wm_base_listener, NULL);
    }
    if (!desktop->shm)
        desktop->shm = bind_global(global, &wl_shm_interface, 1);
}

static void bind_optional_globals(struct wayland_desktop *desktop EGLCTX_UNUSED,
                                  const struct wayland_global *global EGLCTX_UNUSED) {
#if EGLCTX_HAS_DECORATION
    if (!desktop->decoration_manager)
        desktop->decoration_manager =
            bind_global(global, &eglctx__zxdg_decoration_manager_v1_interface, 1);
#endif
#if WAYLAND_HAS_FRACTIONS
    if (!desktop->viewporter)
        desktop->viewporter = bind_global(global, &eglctx__wp_viewporter_interface, 1);
    if (!desktop->scale_manager)
        desktop->scale_manager =
            bind_global(global, &eglctx__wp_fractional_scale_manager_v1_interface, 1);
#endif
#if EGLCTX_HAS_XDG_OUTPUT
    if (!desktop->output_manager)
        desktop->output_manager = bind_global(global, &eglctx__zxdg_output_manager_v1_interface, 2);
    eglctx__wayland_watch_outputs(desktop);
#endif
#if EGLCTX_HAS_IDLE_INHIBIT
    if (!desktop->idle_manager)
        desktop->idle_manager =
            bind_global(global, &eglctx__zwp_idle_inhibit_manager_v1_interface, 1);
#endif
#if EGLCTX_HAS_TOPLEVEL_ICON
    if (!desktop->icon_manager)
        desktop->icon_manager =
            bind_global(global, &eglctx__xdg_toplevel_icon_manager_v1_interface, 1);
#endif
}

#if EGLCTX_INPUT
static void bind_input_globals(struct wayland_desktop *desktop,
                               const struct wayland_global *global) {
    if (strcmp(global->interface, "wl_seat") == 0)
        eglctx__wayland_add_seat(desktop, global->name, global->version);
    if (!desktop->data_manager)
        desktop->data_manager = bind_global(global, &wl_data_device_manager_interface, 3);
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++)
        eglctx__wayland_add_data_device(&desktop->seats[i]);

#if EGLCTX_HAS_CURSOR_SHAPE
    if (!desktop->shape_manager)
        desktop->shape_manager =
            bind_global(global, &eglctx__wp_cursor_shape_manager_v1_interface, 1);
#endif
#if WAYLAND_HAS_LOCK
    if (!desktop->constraints)
        desktop->constraints =
            bind_global(global, &eglctx__zwp_pointer_constraints_v1_interface, 1);
    if (!desktop->relative_manager)
        desktop->relative_manager =
            bind_global(global, &eglctx__zwp_relative_pointer_manager_v1_interface, 1);
#endif
}
#endif

static void on_global(void *data, struct wl_registry *registry, uint32_t name,
                      const char *interface, uint32_t version) {
    struct wayland_desktop *desktop = data;
    const struct wayland_global global = {registry, name, interface, version};
    if (strcmp(interface, "wl_subcompositor") == 0)
        desktop->has_subsurfaces = true;
    if (strcmp(interface, "weston_desktop_shell") == 0)
        desktop->is_weston = true;
    if (strcmp(interface, "zwlr_screencopy_manager_v1") == 0)
        desktop->is_wlroots = true;
    if (strcmp(interface, "wl_output") == 0)
        eglctx__wayland_add_output(desktop, name, version);
    bind_window_globals(desktop, &global);
    bind_optional_globals(desktop, &global);
#if EGLCTX_INPUT
    bind_input_globals(desktop, &global);
#endif
}

static void on_global_remove(void *desktop, struct wl_registry *registry EGLCTX_UNUSED,
                             uint32_t name) {
    eglctx__wayland_remove_output(desktop, name);
#if EGLCTX_INPUT
    eglctx__wayland_remove_seat(desktop, name);
#endif
}

eglctx_result eglctx__wayland_read_globals(struct wayland_desktop *desktop) {
    static const struct wl_registry_listener listener = {on_global, on_global_remove};
    desktop->registry = wl_display_get_registry(desktop->display);
    if (!desktop->registry)
        return eglctx__fail_out_of_memory();
    wl_registry_add_listener(desktop->registry, &listener, desktop);
    return eglctx__wayland_round_trip(desktop->base.connection, NULL);
}

void eglctx__wayland_forget_globals(struct wayland_desktop *desktop) {
    eglctx__wayland_forget(desktop->registry);

    eglctx__wayland_forget(desktop->compositor);
    wayland_destroy(desktop->wm_base); /* a kept connection must get no pings on it */
    eglctx__wayland_forget(desktop->decoration_manager);
    eglctx__wayland_forget(desktop->viewporter);
    eglctx__wayland_forget(desktop->scale_manager);
    eglctx__wayland_forget(desktop->idle_manager);
    eglctx__wayland_forget(desktop->output_manager);
    eglctx__wayland_forget(desktop->data_manager);
    eglctx__wayland_forget(desktop->shm);
    eglctx__wayland_forget(desktop->icon_manager);
    eglctx__wayland_forget(desktop->shape_manager);
    eglctx__wayland_forget(desktop->constraints);
    eglctx__wayland_forget(desktop->relative_manager);
    for (size_t i = 0; i < WAYLAND_MAX_OUTPUTS; i++)
        eglctx__wayland_forget_output(&desktop->outputs[i]);
}
