/* libwayland-client, loaded at run time. The protocol headers' inline functions are pointed at it.
 */
#ifndef EGLCTX_WAYLAND_LIBWAYLAND_H
#define EGLCTX_WAYLAND_LIBWAYLAND_H

#include <wayland-client-core.h>

#include "base/import.h"

/* clang-format off */
#define EGLCTX_WL(X) \
    X(wl_, proxy_marshal_flags) X(wl_, proxy_get_version) X(wl_, proxy_add_listener) \
    X(wl_, proxy_destroy) X(wl_, proxy_set_queue) X(wl_, proxy_create_wrapper) \
    X(wl_, proxy_wrapper_destroy) X(wl_, display_connect) X(wl_, display_disconnect) \
    X(wl_, display_get_fd) X(wl_, display_get_error) X(wl_, display_flush) \
    X(wl_, display_create_queue) X(wl_, event_queue_destroy) X(wl_, display_prepare_read) \
    X(wl_, display_prepare_read_queue) X(wl_, display_read_events) X(wl_, display_cancel_read) \
    X(wl_, display_dispatch_pending) X(wl_, display_dispatch_queue_pending) \
    X(wl_, proxy_get_user_data)
#define EGLCTX_WL_INTERFACES(X) \
    X(registry) X(callback) X(compositor) X(surface) X(region) X(output) X(seat) X(keyboard) \
    X(pointer) X(shm) X(data_device_manager) X(data_device) X(data_source)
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

/* The protocol header declares each interface, and so declares these pointers. */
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
#define wl_data_device_manager_interface (*eglctx__wl_data_device_manager)
#define wl_data_device_interface (*eglctx__wl_data_device)
#define wl_data_source_interface (*eglctx__wl_data_source)

#include <wayland-client.h>

#include "wayland_protocols.h"

/* Listeners get arguments that they have no use for. */
#define EGLCTX_UNUSED __attribute__((unused))

eglctx_result eglctx__wayland_load(void);

/* Sends the destructor request that has opcode 0, as all of the extensions' objects do. */
void eglctx__wayland_destroy(void *proxy);
void eglctx__wayland_forget(void *proxy); /* on our side only; both take NULL */

#endif
