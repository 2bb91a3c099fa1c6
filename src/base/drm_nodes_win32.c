/* Windows has no DRM. */

#include "base/drm_nodes.h"
#include "base/error.h"

size_t eglctx__list_drm_devices(struct eglctx__drm_device devices[EGLCTX_MAX_DRM_DEVICES]) {
    (void)devices;
    return 0;
}

bool eglctx__is_same_node(const char *a, const char *b) {
    (void)a;
    (void)b;
    return false;
}

eglctx_result eglctx__check_node(const char *path) {
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s: Windows has no device nodes", path);
}
