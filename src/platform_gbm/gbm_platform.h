/* GBM: buffers straight from a DRM device, handed out or scanned out. The few KMS calls are the
 * kernel's own ioctls, so libdrm is not needed at run time. */
#ifndef EGLCTX_GBM_PLATFORM_H
#define EGLCTX_GBM_PLATFORM_H

#include <gbm.h>
#include <libdrm/drm.h>

#include "../error.h"
#include "../events.h"
#include "../import.h"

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
    X(gbm_, bo_get_fd_for_plane) X(gbm_, bo_get_user_data) X(gbm_, bo_set_user_data)
/* clang-format on */

extern struct eglctx__libgbm { EGLCTX_GBM_FUNCTIONS(EGLCTX_IMPORT_POINTER) } eglctx__libgbm;
#define GBM eglctx__libgbm

/* Mesa gives a surface four buffers, and one must be left to draw in. */
#define MAX_HELD_FRAMES 3
#define MAX_FRAMEBUFFERS 8

struct gbm_link {
    struct eglctx__link base;
    int fd; /* -1 for the caller's device */
};

struct gbm_window {
    struct eglctx__window base;
    struct gbm_surface *surface;
    struct held_frame {
        eglctx_frame frame;
        struct gbm_bo *buffer;
    } held[MAX_HELD_FRAMES];

    /* The rest is for KMS. */
    uint32_t connector, crtc;
    struct drm_mode_modeinfo mode;
    struct drm_mode_crtc before;
    bool has_screen, mode_is_set;
    struct gbm_bo *shown, *flipping;
    uint32_t framebuffers[MAX_FRAMEBUFFERS];
};

/* kms_output.c */
int eglctx__drm_ioctl(const struct eglctx__link *link, unsigned long request,
                      void *argument); /* errno */
eglctx_result eglctx__kms_read_card(const struct eglctx__link *link,
                                    struct drm_mode_card_res *card);
eglctx_result eglctx__kms_choose_output(struct gbm_window *window, const eglctx_surface_desc *desc);
bool eglctx__kms_is_connected(const struct gbm_window *window);

/* kms.c */
eglctx_result eglctx__kms_take_screen(struct gbm_window *window);
void eglctx__kms_give_up_screen(struct gbm_window *window);
void eglctx__kms_drop_buffers(struct gbm_window *window);
bool eglctx__kms_can_scan_out(const struct gbm_window *window, struct gbm_bo *buffer);
eglctx_result eglctx__kms_present(struct gbm_window *window, eglctx__swap_function *swap,
                                  void *frame);

#endif
