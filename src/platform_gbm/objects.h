/* What the GBM back end keeps about a device and about a window. */
#ifndef EGLCTX_GBM_OBJECTS_H
#define EGLCTX_GBM_OBJECTS_H

#include <libdrm/drm.h>

#include "platform_gbm/libgbm.h"
#include "window/platform.h"

/* Mesa gives a surface four buffers, and one must be left to draw in. */
#define GBM_MAX_HELD_FRAMES 3
#define KMS_MAX_FRAMEBUFFERS 8

struct gbm_connection {
    struct eglctx__connection base;
    int fd; /* -1 for the caller's device */
};

struct gbm_held_frame {
    eglctx_frame frame;
    struct gbm_bo *buffer; /* NULL if this slot is free */
};

struct gbm_window {
    struct eglctx__window base;
    struct gbm_surface *surface;
    bool buffers_are_gone; /* with their EGL surface, so they must not be released */
    struct gbm_held_frame held[GBM_MAX_HELD_FRAMES];

    /* The rest is for KMS. */
    uint32_t connector, crtc;
    struct drm_mode_modeinfo mode;
    struct drm_mode_crtc saved_crtc; /* what the screen showed before us */
    bool has_screen;
    bool mode_is_set;
    struct gbm_bo *shown;
    struct gbm_bo *flipping;
    uint32_t framebuffers[KMS_MAX_FRAMEBUFFERS];
};

static inline int gbm_fd_of(const struct gbm_window *window) {
    return ((const struct gbm_connection *)window->base.connection)->fd;
}

#endif
