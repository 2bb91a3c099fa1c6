#include "platform_wayland/libwayland.h"

#include "base/compiler.h"
#include "base/import.h"

struct eglctx__libwayland eglctx__libwayland;

const struct wl_interface *eglctx__wl_registry, *eglctx__wl_callback, *eglctx__wl_compositor,
    *eglctx__wl_surface, *eglctx__wl_region, *eglctx__wl_output, *eglctx__wl_seat,
    *eglctx__wl_keyboard, *eglctx__wl_pointer, *eglctx__wl_shm, *eglctx__wl_data_device_manager,
    *eglctx__wl_data_device, *eglctx__wl_data_source;

#define WL_INTERFACE(name)                                                                         \
    { {"wl_" #name "_interface", NULL}, &eglctx__wl_##name }

eglctx_result eglctx__wayland_load(void) {
    static const char library[] = "libwayland-client.so.0";
    static const char *const functions[] = {EGLCTX_WL(EGLCTX_IMPORT_NAME) NULL};
    static const struct {
        const char *names[2];
        const struct wl_interface **pointer;
    } interfaces[] = {WL_INTERFACE(registry),
                      WL_INTERFACE(callback),
                      WL_INTERFACE(compositor),
                      WL_INTERFACE(surface),
                      WL_INTERFACE(region),
                      WL_INTERFACE(output),
                      WL_INTERFACE(seat),
                      WL_INTERFACE(keyboard),
                      WL_INTERFACE(pointer),
                      WL_INTERFACE(shm),
                      WL_INTERFACE(data_device_manager),
                      WL_INTERFACE(data_device),
                      WL_INTERFACE(data_source)};

    for (size_t i = 0; i < EGLCTX_COUNT(interfaces); i++) {
        eglctx_result result = eglctx__import(library, interfaces[i].names, interfaces[i].pointer);
        if (result)
            return result;
    }
    return eglctx__import(library, functions, &WL);
}

void eglctx__wayland_forget(void *proxy) {
    if (proxy)
        WL.proxy_destroy(proxy);
}
