/* The devices of one EGL library: its EGL devices, then the DRM devices that it left out. For
 * ANGLE they are its back ends, so that one rule orders, names and lists them all. */
#ifndef EGLCTX_DEVICE_H
#define EGLCTX_DEVICE_H

#include "library.h"

#define EGLCTX_MAX_DEVICES 64
#define EGLCTX_UUID_SIZE 37

struct eglctx__device {
    int index, cuda_ordinal;
    bool software; /* by its own word; a "hardware" device may still turn out to be llvmpipe */
    EGLDeviceEXT egl;
    EGLint angle_type, angle_device_type;
    struct eglctx__drm_device drm;
    char uuid[EGLCTX_UUID_SIZE];
    char label[32];                     /* selects this device */
    const char *name, *vendor, *driver; /* the library's strings, or NULL */
};

/* Fills in library->devices, without opening any. */
eglctx_result eglctx__enumerate_devices(struct eglctx__library *library);

#endif
