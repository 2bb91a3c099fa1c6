#include "device.h"

#include "alloc.h"
#include "selector.h"
#include "text.h"

static size_t list_angle_back_ends(const char *extensions, struct eglctx__device *devices) {
    static const struct {
        char extension[24];
        uint16_t type, device_type;
    } back_ends[] = {
        /* in the order of EGLCTX_ANGLE_BACK_ENDS */
        {"d3d", EGL_PLATFORM_ANGLE_TYPE_D3D11_ANGLE, 0},
        {"vulkan", EGL_PLATFORM_ANGLE_TYPE_VULKAN_ANGLE, 0},
        {"opengl", EGL_PLATFORM_ANGLE_TYPE_OPENGL_ANGLE, 0},
        {"d3d", EGL_PLATFORM_ANGLE_TYPE_D3D11_ANGLE, EGL_PLATFORM_ANGLE_DEVICE_TYPE_D3D_WARP_ANGLE},
        {"device_type_swiftshader", EGL_PLATFORM_ANGLE_TYPE_VULKAN_ANGLE,
         EGL_PLATFORM_ANGLE_DEVICE_TYPE_SWIFTSHADER_ANGLE},
    };
    /* Away from Windows, OpenGL comes before Vulkan, as it does in ANGLE's own default. */
    bool windows = eglctx__has_word(extensions, "EGL_ANGLE_platform_angle_d3d");
    size_t count = 0;
    for (size_t turn = 0; turn < EGLCTX_COUNT(back_ends); turn++) {
        size_t i = !windows && (turn == 1 || turn == 2) ? 3 - turn : turn;
        char extension[64] = "EGL_ANGLE_platform_angle_";
        eglctx__append(extension, sizeof extension, "%s", back_ends[i].extension);
        if (!eglctx__has_word(extensions, extension))
            continue;
        struct eglctx__device *device = &devices[count++];
        device->angle_type = back_ends[i].type;
        device->angle_device_type = back_ends[i].device_type;
        device->software = back_ends[i].device_type != 0;
        device->driver = eglctx__nth_name(EGLCTX_ANGLE_BACK_ENDS, i);
    }
    return count;
}

static void read_node(const struct eglctx__egl *egl, EGLDeviceEXT device, EGLint name, char *node,
                      size_t size) {
    const char *path = egl->eglQueryDeviceStringEXT(device, name);
    if (path)
        eglctx__append(node, size, "%s", path);
}

static void read_egl_device(const struct eglctx__egl *egl, struct eglctx__device *device) {
    const char *extensions = egl->eglQueryDeviceStringEXT(device->egl, EGL_EXTENSIONS);
    struct eglctx__drm_device *drm = &device->drm;
    device->software = eglctx__has_word(extensions, "EGL_MESA_device_software");
    if (eglctx__has_word(extensions, "EGL_EXT_device_drm"))
        read_node(egl, device->egl, EGL_DRM_DEVICE_FILE_EXT, drm->card, sizeof drm->card);
    if (eglctx__has_word(extensions, "EGL_EXT_device_drm_render_node"))
        read_node(egl, device->egl, EGL_DRM_RENDER_NODE_FILE_EXT, drm->render, sizeof drm->render);
    if (eglctx__has_word(extensions, "EGL_EXT_device_query_name")) {
        device->name = egl->eglQueryDeviceStringEXT(device->egl, EGL_RENDERER_EXT);
        device->vendor = egl->eglQueryDeviceStringEXT(device->egl, EGL_VENDOR);
    }
    EGLAttrib ordinal = -1;
    if (eglctx__has_word(extensions, "EGL_NV_device_cuda") && egl->eglQueryDeviceAttribEXT &&
        egl->eglQueryDeviceAttribEXT(device->egl, EGL_CUDA_DEVICE_NV, &ordinal))
        device->cuda_ordinal = (int)ordinal;
    if (!eglctx__has_word(extensions, "EGL_EXT_device_persistent_id"))
        return;
    device->driver = egl->eglQueryDeviceStringEXT(device->egl, EGL_DRIVER_NAME_EXT);
    unsigned char uuid[16];
    EGLint size = 0;
    if (egl->eglQueryDeviceBinaryEXT &&
        egl->eglQueryDeviceBinaryEXT(device->egl, EGL_DEVICE_UUID_EXT, 16, uuid, &size) &&
        size == 16)
        eglctx__format_uuid(uuid, device->uuid);
}

static size_t list_egl_devices(const struct eglctx__library *library,
                               EGLDeviceEXT handles[EGLCTX_MAX_DEVICES]) {
    EGLint count = 0;
    bool offered = eglctx__has_word(library->extensions, "EGL_EXT_device_base") ||
                   eglctx__has_word(library->extensions, "EGL_EXT_device_enumeration");
    if (!offered || !library->egl.eglQueryDevicesEXT || !library->egl.eglQueryDeviceStringEXT ||
        !library->egl.eglQueryDevicesEXT(EGLCTX_MAX_DEVICES, handles, &count))
        return 0;
    return (size_t)count;
}

static size_t merge_drm_device(struct eglctx__device *devices, size_t count,
                               const struct eglctx__drm_device *drm) {
    bool known = false;
    for (size_t i = 0; i < count; i++) {
        if (eglctx__os_same_file(devices[i].drm.card, drm->card) ||
            eglctx__os_same_file(devices[i].drm.render, drm->render)) {
            devices[i].drm = *drm;
            known = true;
        }
    }
    if (!known && count < EGLCTX_MAX_DEVICES)
        devices[count++].drm = *drm;
    return count;
}

static void label_device(struct eglctx__device *device) {
    const char *node = *device->drm.render ? device->drm.render : device->drm.card;
    if (device->angle_type)
        eglctx__append(device->label, sizeof device->label, "angle:%s", device->driver);
    else if (device->software || *node)
        eglctx__append(device->label, sizeof device->label, "%s", *node ? node : "software");
    else
        eglctx__append(device->label, sizeof device->label, "%d", device->index);
}

eglctx_result eglctx__enumerate_devices(struct eglctx__library *library) {
    EGLDeviceEXT handles[EGLCTX_MAX_DEVICES];
    struct eglctx__drm_device drm[EGLCTX_MAX_DRM_DEVICES];
    size_t count = library->is_angle ? 0 : list_egl_devices(library, handles);
    size_t drm_count = library->is_angle ? 0 : eglctx__os_list_drm(drm);
    size_t capacity = count + drm_count + 5; /* room for ANGLE's back ends */
    struct eglctx__device *devices = eglctx__alloc(capacity * sizeof *devices);
    if (!devices)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    for (size_t i = 0; i < capacity; i++) {
        devices[i].index = (int)i;
        devices[i].cuda_ordinal = -1;
    }
    for (size_t i = 0; i < count; i++) {
        devices[i].egl = handles[i];
        read_egl_device(&library->egl, &devices[i]);
    }
    for (size_t i = 0; i < drm_count; i++)
        count = merge_drm_device(devices, count, &drm[i]);
    if (library->is_angle)
        count = list_angle_back_ends(library->extensions, devices);
    for (size_t i = 0; i < count; i++)
        label_device(&devices[i]);
    library->devices = devices;
    library->device_count = count;
    return EGLCTX_OK;
}
