#include "platform_wayland/libwayland.h"

#include "base/compiler.h"

struct eglctx__libwayland eglctx__libwayland;

#define DEFINE_INTERFACE(name) const struct wl_interface *eglctx__wl_##name;
EGLCTX_WL_INTERFACES(DEFINE_INTERFACE)

#define INTERFACE_SYMBOL(name) {{"wl_" #name "_interface", NULL}, &eglctx__wl_##name},

eglctx_result eglctx__wayland_load(void) {
    static const char library[] = "libwayland-client.so.0";
    static const char *const functions[] = {EGLCTX_WL(EGLCTX_IMPORT_NAME) NULL};
    static const struct {
        const char *names[2];
        const struct wl_interface **pointer;
    } interfaces[] = {EGLCTX_WL_INTERFACES(INTERFACE_SYMBOL)};

    for (size_t i = 0; i < EGLCTX_COUNT(interfaces); i++) {
        eglctx_result result = eglctx__import(library, interfaces[i].names, interfaces[i].pointer);
        if (result)
            return result;
    }
    return eglctx__import(library, functions, &WL);
}

void eglctx__wayland_destroy(void *proxy) {
    if (proxy)
        WL.proxy_marshal_flags(proxy, 0, NULL, 0, WL_MARSHAL_FLAG_DESTROY);
}

void eglctx__wayland_forget(void *proxy) {
    if (proxy)
        WL.proxy_destroy(proxy);
}
