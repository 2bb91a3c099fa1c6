#include "platform_wayland/registry.h"

#include <string.h>

#include "base/build_config.h"
#include "base/error.h"
#include "platform_wayland/data_device.h"
#include "platform_wayland/dispatch.h"
#include "platform_wayland/outputs.h"
#include "platform_wayland/seat.h"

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
static void bind_window_globals(struct wayland_connection *connection,
                                const struct wayland_global *global) {
    static const struct xdg_wm_base_listener wm_base_listener = {on_ping};
    if (!connection->compositor)
        connection->compositor = bind_global(global, &wl_compositor_interface, 4);
    if (!connection->wm_base) {
        connection->wm_base = bind_global(global, &eglctx__xdg_wm_base_interface, 2);
        if (connection->wm_base)
            xdg_wm_base_add_listener(connection->wm_base, &wm_base_listener, NULL);
    }
    if (!connection->decoration_manager)
        connection->decoration_manager =
            bind_global(global, &eglctx__zxdg_decoration_manager_v1_interface, 1);
    if (!connection->viewporter)
        connection->viewporter = bind_global(global, &eglctx__wp_viewporter_interface, 1);
    if (!connection->scale_manager)
        connection->scale_manager =
            bind_global(global, &eglctx__wp_fractional_scale_manager_v1_interface, 1);
    if (!connection->output_manager)
        connection->output_manager =
            bind_global(global, &eglctx__zxdg_output_manager_v1_interface, 2);
    if (!connection->idle_manager)
        connection->idle_manager =
            bind_global(global, &eglctx__zwp_idle_inhibit_manager_v1_interface, 1);
}

#if EGLCTX_INPUT
static void bind_input_globals(struct wayland_connection *connection,
                               const struct wayland_global *global) {
    if (strcmp(global->interface, "wl_seat") == 0)
        eglctx__wayland_add_seat(connection, global->name, global->version);
    if (!connection->data_manager)
        connection->data_manager = bind_global(global, &wl_data_device_manager_interface, 3);
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++)
        eglctx__wayland_add_data_device(&connection->seats[i]);
    if (!connection->shm)
        connection->shm = bind_global(global, &wl_shm_interface, 1);
    if (!connection->constraints)
        connection->constraints =
            bind_global(global, &eglctx__zwp_pointer_constraints_v1_interface, 1);
    if (!connection->relative_manager)
        connection->relative_manager =
            bind_global(global, &eglctx__zwp_relative_pointer_manager_v1_interface, 1);
}
#endif

static void on_global(void *data, struct wl_registry *registry, uint32_t name,
                      const char *interface, uint32_t version) {
    struct wayland_connection *connection = data;
    const struct wayland_global global = {registry, name, interface, version};
    if (strcmp(interface, "wl_subcompositor") == 0)
        connection->has_subsurfaces = true;
    if (strcmp(interface, "wl_output") == 0)
        eglctx__wayland_add_output(connection, name, version);
    bind_window_globals(connection, &global);
#if EGLCTX_INPUT
    bind_input_globals(connection, &global);
#endif
}

static void on_global_remove(void *connection, struct wl_registry *registry EGLCTX_UNUSED,
                             uint32_t name) {
    eglctx__wayland_remove_output(connection, name);
#if EGLCTX_INPUT
    eglctx__wayland_remove_seat(connection, name);
#endif
}

static void on_globals_done(void *data, struct wl_callback *callback, uint32_t time EGLCTX_UNUSED) {
    struct wayland_connection *connection = data;
    wl_callback_destroy(callback);
    connection->registry_sync = NULL;
    connection->has_all_globals = true;
}

eglctx_result eglctx__wayland_request_globals(struct wayland_connection *connection) {
    static const struct wl_registry_listener registry_listener = {on_global, on_global_remove};
    static const struct wl_callback_listener sync_listener = {on_globals_done};
    connection->registry = wl_display_get_registry(connection->display);
    connection->registry_sync = wl_display_sync(connection->display);
    if (!connection->registry || !connection->registry_sync)
        return eglctx__fail_out_of_memory();
    wl_registry_add_listener(connection->registry, &registry_listener, connection);
    wl_callback_add_listener(connection->registry_sync, &sync_listener, connection);
    return EGLCTX_OK;
}

eglctx_result eglctx__wayland_await_globals(struct wayland_connection *connection) {
    eglctx_result result = eglctx__wayland_wait_until(connection, &connection->has_all_globals);
    if (result)
        return result;
    if (!connection->compositor)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "the compositor has no wl_compositor");
    return EGLCTX_OK;
}

void eglctx__wayland_forget_globals(struct wayland_connection *connection) {
    eglctx__wayland_forget(connection->registry);
    eglctx__wayland_forget(connection->registry_sync);
    eglctx__wayland_forget(connection->compositor);
    eglctx__wayland_destroy(connection->wm_base); /* a kept connection must get no pings on it */
    eglctx__wayland_forget(connection->decoration_manager);
    eglctx__wayland_forget(connection->viewporter);
    eglctx__wayland_forget(connection->scale_manager);
    eglctx__wayland_forget(connection->idle_manager);
    eglctx__wayland_forget(connection->output_manager);
    eglctx__wayland_forget(connection->data_manager);
    eglctx__wayland_forget(connection->shm);
    eglctx__wayland_forget(connection->constraints);
    eglctx__wayland_forget(connection->relative_manager);
    for (size_t i = 0; i < WAYLAND_MAX_OUTPUTS; i++)
        eglctx__wayland_forget(connection->outputs[i].proxy);
}
