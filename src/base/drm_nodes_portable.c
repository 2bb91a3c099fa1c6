/* With no sysfs, the only devices are those that EGL lists. */

#include "base/drm_nodes.h"

size_t eglctx__list_drm_devices(struct eglctx__drm_device devices[EGLCTX_MAX_DRM_DEVICES]) {
    (void)devices;
    return 0;
}
