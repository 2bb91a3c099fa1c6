/* libgbm, loaded at run time. */
#ifndef EGLCTX_PLATFORM_GBM_LIBGBM_H
#define EGLCTX_PLATFORM_GBM_LIBGBM_H

#include <gbm.h>

#include "base/loader.h"

/* Older headers lack it; with an older library the back end then says that it is too old. */
/* NOLINTNEXTLINE(readability-redundant-declaration) */
int gbm_bo_get_fd_for_plane(struct gbm_bo *bo, int plane);

/* clang-format off */
#define EGLCTX_GBM_FUNCTIONS(X) \
    X(gbm_, create_device) X(gbm_, device_destroy) X(gbm_, surface_create) \
    X(gbm_, surface_destroy) X(gbm_, surface_lock_front_buffer) X(gbm_, surface_release_buffer) \
    X(gbm_, bo_create) X(gbm_, bo_destroy) X(gbm_, bo_get_width) X(gbm_, bo_get_height) \
    X(gbm_, bo_get_format) X(gbm_, bo_get_modifier) X(gbm_, bo_get_plane_count) \
    X(gbm_, bo_get_stride_for_plane) X(gbm_, bo_get_offset) X(gbm_, bo_get_handle_for_plane) \
    X(gbm_, bo_get_fd_for_plane) X(gbm_, bo_get_user_data) X(gbm_, bo_set_user_data) \
    X(gbm_, bo_create_with_modifiers) X(gbm_, surface_create_with_modifiers)
/* clang-format on */

struct eglctx__libgbm {
    EGLCTX_GBM_FUNCTIONS(EGLCTX_IMPORT_POINTER)
};
extern struct eglctx__libgbm eglctx__libgbm;
#define GBM eglctx__libgbm

eglctx_result eglctx__gbm_load(void);

/* How many planes a buffer has, up to the four that DRM has room for. */
int eglctx__gbm_plane_count(struct gbm_bo *buffer);

#endif
