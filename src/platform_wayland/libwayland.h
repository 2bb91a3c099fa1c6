/* libwayland-client, loaded at run time. The protocol headers' inline functions are pointed at it.
 */
#ifndef EGLCTX_PLATFORM_WAYLAND_LIBWAYLAND_H
#define EGLCTX_PLATFORM_WAYLAND_LIBWAYLAND_H

#include <wayland-client-core.h>

#include "base/loader.h"

/* clang-format off */
#define EGLCTX_WL(X) \
    X(wl_, proxy_marshal_flags) X(wl_, proxy_get_version) X(wl_, proxy_add_listener) \
    X(wl_, proxy_destroy) X(wl_, proxy_set_queue) X(wl_, proxy_create_wrapper) \
    X(wl_, proxy_wrapper_destroy) X(wl_, display_connect) X(wl_, display_disconnect) \
    X(wl_, display_get_fd) X(wl_, display_get_error) X(wl_, display_flush) \
    X(wl_, display_create_queue) X(wl_, event_queue_destroy) X(wl_, display_prepare_read) \
    X(wl_, display_prepare_read_queue) X(wl_, display_read_events) X(wl_, display_cancel_read) \
    X(wl_, display_dispatch_pending) X(wl_, display_dispatch_queue_pending) \
    X(wl_, proxy_get_user_data) X(wl_, display_get_protocol_error)
/* clang-format on */

struct eglctx__libwayland {
    EGLCTX_WL(EGLCTX_IMPORT_POINTER)
};
extern struct eglctx__libwayland eglctx__libwayland;
#define WL eglctx__libwayland

#define wl_proxy_marshal_flags WL.proxy_marshal_flags
#define wl_proxy_get_version WL.proxy_get_version
#define wl_proxy_add_listener WL.proxy_add_listener
#define wl_proxy_destroy WL.proxy_destroy

/* The interfaces that libwayland exports are reached through these pointers. */
extern const struct wl_interface *eglctx__wl_registry, *eglctx__wl_callback, *eglctx__wl_compositor,
    *eglctx__wl_surface, *eglctx__wl_region, *eglctx__wl_output, *eglctx__wl_seat,
    *eglctx__wl_keyboard, *eglctx__wl_pointer, *eglctx__wl_shm, *eglctx__wl_data_device_manager,
    *eglctx__wl_data_device, *eglctx__wl_data_source, *eglctx__wl_shm_pool, *eglctx__wl_buffer;
#define wl_registry_interface (*eglctx__wl_registry)
#define wl_callback_interface (*eglctx__wl_callback)
#define wl_compositor_interface (*eglctx__wl_compositor)
#define wl_surface_interface (*eglctx__wl_surface)
#define wl_region_interface (*eglctx__wl_region)
#define wl_output_interface (*eglctx__wl_output)
#define wl_seat_interface (*eglctx__wl_seat)
#define wl_keyboard_interface (*eglctx__wl_keyboard)
#define wl_pointer_interface (*eglctx__wl_pointer)
#define wl_shm_interface (*eglctx__wl_shm)
#define wl_shm_pool_interface (*eglctx__wl_shm_pool)
#define wl_buffer_interface (*eglctx__wl_buffer)
#define wl_data_device_manager_interface (*eglctx__wl_data_device_manager)
#define wl_data_device_interface (*eglctx__wl_data_device)
#define wl_data_source_interface (*eglctx__wl_data_source)

#include <wayland-client.h>

/* Listeners get arguments that they have no use for. */
#define EGLCTX_UNUSED __attribute__((unused))

eglctx_result eglctx__wayland_load(void);

/* Destroys a proxy on our side alone, with no request. It takes NULL. */
void eglctx__wayland_forget(void *proxy);

#endif
