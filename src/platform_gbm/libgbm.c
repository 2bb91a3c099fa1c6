#include "platform_gbm/libgbm.h"

#define MOST_PLANES 4

struct eglctx__libgbm eglctx__libgbm;

eglctx_result eglctx__gbm_load(void) {
    static const char *const names[] = {EGLCTX_GBM_FUNCTIONS(EGLCTX_IMPORT_NAME) NULL};
    return eglctx__import("libgbm.so.1", names, &GBM);
}

int eglctx__gbm_plane_count(struct gbm_bo *buffer) {
    int count = GBM.bo_get_plane_count(buffer);
    return count < MOST_PLANES ? count : MOST_PLANES;
}
