#include "window/kms/libdrm.h"

#include <stddef.h>

#include "base/import.h"

struct eglctx__libdrm eglctx__libdrm;

eglctx_result eglctx__drm_load(void) {
    static const char *const names[] = {EGLCTX_DRM(EGLCTX_DECLARED_NAME) NULL};
    return eglctx__import("libdrm.so.2", names, &DRM);
}
