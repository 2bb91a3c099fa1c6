#include "display/devices.h"

#include "base/alloc.h"
#include "base/drm_nodes.h"
#include "base/khronos.h"
#include "base/text.h"
#include "rules/device.h"

static struct eglctx__device_list *allocate_device_list(size_t capacity) {
    return eglctx__alloc(sizeof(struct eglctx__device_list) +
                         capacity * sizeof(struct eglctx__device));
}

static struct eglctx__device *add_device(struct eglctx__device_list *list) {
    struct eglctx__device *device = &list->devices[list->count];
    device->index = (int)list->count;
    device->cuda_ordinal = -1;
    list->count++;
    return device;
}

struct eglctx__device_list *eglctx__list_angle_devices(const char *extensions) {
    /* The order follows ANGLE's own default on each system. */
    static const enum eglctx__angle_back_end_id windows_order[] = {
        EGLCTX_ANGLE_D3D11, EGLCTX_ANGLE_VULKAN,      EGLCTX_ANGLE_OPENGL,
        EGLCTX_ANGLE_WARP,  EGLCTX_ANGLE_SWIFTSHADER, EGLCTX_ANGLE_METAL};
    static const enum eglctx__angle_back_end_id other_order[] = {
        EGLCTX_ANGLE_METAL,  EGLCTX_ANGLE_D3D11, EGLCTX_ANGLE_OPENGL,
        EGLCTX_ANGLE_VULKAN, EGLCTX_ANGLE_WARP,  EGLCTX_ANGLE_SWIFTSHADER};
    bool on_windows = eglctx__has_word(extensions, "EGL_ANGLE_platform_angle_d3d");
    const enum eglctx__angle_back_end_id *order = on_windows ? windows_order : other_order;

    struct eglctx__device_list *list = allocate_device_list(EGLCTX_ANGLE_BACK_END_COUNT);
    if (!list)
        return NULL;
    for (size_t i = 0; i < EGLCTX_ANGLE_BACK_END_COUNT; i++) {
        const struct eglctx__angle_back_end *back_end = &eglctx__angle_back_ends[order[i]];
        if (!eglctx__has_word(extensions, back_end->extension))
            continue;
        struct eglctx__device *device = add_device(list);
        device->angle = back_end;
        device->software = back_end->device_type != 0;
        device->driver = back_end->name;
        eglctx__append(device->label, sizeof device->label, "angle:%s", back_end->name);
    }
    return list;
}

static void read_node(const struct eglctx__egl *egl, EGLDeviceEXT device, EGLint name, char *node,
                      size_t size) {
    const char *path = egl->eglQueryDeviceStringEXT(device, name);
    if (path)
        eglctx__append(node, size, "%s", path);
}

static void read_cuda_ordinal(const struct eglctx__egl *egl, struct eglctx__device *device) {
    EGLAttrib ordinal = -1;
    if (egl->eglQueryDeviceAttribEXT &&
        egl->eglQueryDeviceAttribEXT(device->egl, EGL_CUDA_DEVICE_NV, &ordinal))
        device->cuda_ordinal = (int)ordinal;
}

static void read_persistent_id(const struct eglctx__egl *egl, struct eglctx__device *device) {
    device->driver = egl->eglQueryDeviceStringEXT(device->egl, EGL_DRIVER_NAME_EXT);
    if (!egl->eglQueryDeviceBinaryEXT)
        return;
    unsigned char uuid[EGLCTX_UUID_BYTES];
    EGLint size = 0;
    if (!egl->eglQueryDeviceBinaryEXT(device->egl, EGL_DEVICE_UUID_EXT, sizeof uuid, uuid, &size))
        return;
    if (size == EGLCTX_UUID_BYTES)
        eglctx__format_uuid(uuid, device->uuid);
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
    if (eglctx__has_word(extensions, "EGL_NV_device_cuda"))
        read_cuda_ordinal(egl, device);
    if (eglctx__has_word(extensions, "EGL_EXT_device_persistent_id"))
        read_persistent_id(egl, device);
}

static size_t query_egl_devices(const struct eglctx__egl *egl, const char *extensions,
                                EGLDeviceEXT handles[EGLCTX_MAX_DEVICES]) {
    bool offered = eglctx__has_word(extensions, "EGL_EXT_device_base") ||
                   eglctx__has_word(extensions, "EGL_EXT_device_enumeration");
    if (!offered || !egl->eglQueryDevicesEXT || !egl->eglQueryDeviceStringEXT)
        return 0;
    EGLint count = 0;
    if (!egl->eglQueryDevicesEXT(EGLCTX_MAX_DEVICES, handles, &count))
        return 0;
    return (size_t)count;
}

static void merge_drm_device(struct eglctx__device_list *list,
                             const struct eglctx__drm_device *drm) {
    bool is_known = false;
    for (size_t i = 0; i < list->count; i++) {
        struct eglctx__drm_device *known = &list->devices[i].drm;
        if (eglctx__is_same_node(known->card, drm->card) ||
            eglctx__is_same_node(known->render, drm->render)) {
            *known = *drm;
            is_known = true;
        }
    }
    if (!is_known && list->count < EGLCTX_MAX_DEVICES)
        add_device(list)->drm = *drm;
}

static void label_device(struct eglctx__device *device) {
    const char *node = eglctx__device_node(device);
    if (*node)
        eglctx__append(device->label, sizeof device->label, "%s", node);
    else if (device->software)
        eglctx__append(device->label, sizeof device->label, "software");
    else
        eglctx__append(device->label, sizeof device->label, "%d", device->index);
}

struct eglctx__device_list *eglctx__list_egl_devices(const struct eglctx__egl *egl,
                                                     const char *extensions) {
    EGLDeviceEXT handles[EGLCTX_MAX_DEVICES];
    struct eglctx__drm_device drm[EGLCTX_MAX_DRM_DEVICES];
    size_t egl_count = query_egl_devices(egl, extensions, handles);
    size_t drm_count = eglctx__list_drm_devices(drm);
    struct eglctx__device_list *list = allocate_device_list(egl_count + drm_count);
    if (!list)
        return NULL;
    for (size_t i = 0; i < egl_count; i++) {
        struct eglctx__device *device = add_device(list);
        device->egl = handles[i];
        read_egl_device(egl, device);
    }
    for (size_t i = 0; i < drm_count; i++)
        merge_drm_device(list, &drm[i]);
    for (size_t i = 0; i < list->count; i++)
        label_device(&list->devices[i]);
    return list;
}
