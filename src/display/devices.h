/* Finds the devices of one EGL library, without opening any. */
#ifndef EGLCTX_DISPLAY_DEVICES_H
#define EGLCTX_DISPLAY_DEVICES_H

#include "base/khronos.h"
#include "rules/device.h"

struct eglctx__device_list {
    size_t count;
    struct eglctx__device devices[];
};

/* Its EGL devices, then the DRM devices that it left out. `extensions` are its client extensions.
 * Free either list with eglctx__free. NULL if memory runs out. */
struct eglctx__device_list *eglctx__list_egl_devices(const struct eglctx__egl *egl,
                                                     const char *extensions);
struct eglctx__device_list *eglctx__list_angle_devices(const char *extensions);

#endif
