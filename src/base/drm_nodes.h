/* What /dev/dri and sysfs say about GPUs. Nothing here opens one, so nothing wakes up. */
#ifndef EGLCTX_BASE_DRM_NODES_H
#define EGLCTX_BASE_DRM_NODES_H

#include "eglctx.h"

#define EGLCTX_MAX_DRM_DEVICES 64

/* One GPU as the kernel knows it. A name that is not known is empty. */
struct eglctx__drm_device {
    char card[32];
    char render[32];
    char pci[20];
    char pci_id[12]; /* vendor and device, as "10de:2204" */
    char driver[32];
    bool has_outputs;
};

size_t eglctx__list_drm_devices(struct eglctx__drm_device devices[EGLCTX_MAX_DRM_DEVICES]);

/* Whether two paths lead to one node. */
bool eglctx__is_same_node(const char *a, const char *b);

/* EGLCTX_ERROR_NO_PLATFORM, with a remedy, if this user cannot open the node. */
eglctx_result eglctx__check_node(const char *path);

#endif
