/* libdrm, loaded at run time. Its own headers need an include path, which the two-file build cannot
 * ask for, so this declares what we use. A test checks all of it against them. */
#ifndef EGLCTX_WINDOW_KMS_LIBDRM_H
#define EGLCTX_WINDOW_KMS_LIBDRM_H

#include <libdrm/drm.h>
#include <stdint.h>

#include "base/loader.h"

enum {
    KMS_CONNECTED = 1,
    KMS_DISCONNECTED = 2,
    KMS_UNKNOWN_CONNECTION = 3,
    KMS_EVENT_CONTEXT_VERSION = 2
};

struct kms_resources {
    int count_fbs;
    uint32_t *fbs;
    int count_crtcs;
    uint32_t *crtcs;
    int count_connectors;
    uint32_t *connectors;
};

struct kms_connector {
    uint32_t connector_id, encoder_id, connector_type, connector_type_id;
    unsigned connection;
    uint32_t mmWidth, mmHeight;
    unsigned subpixel;
    int count_modes;
    struct drm_mode_modeinfo *modes;
    int count_props;
    uint32_t *props;
    uint64_t *prop_values;
    int count_encoders;
    uint32_t *encoders;
};

struct kms_encoder {
    uint32_t encoder_id, encoder_type, crtc_id, possible_crtcs;
};

struct kms_crtc {
    uint32_t crtc_id, buffer_id, x, y, width, height;
    int mode_valid;
    struct drm_mode_modeinfo mode;
};

typedef void kms_event_handler(int fd, unsigned sequence, unsigned seconds, unsigned microseconds,
                               void *user);

struct kms_event_context {
    int version;
    kms_event_handler *vblank_handler, *page_flip_handler;
};

/* clang-format off */
#define EGLCTX_DRM(X) \
    X(int, drmIsMaster, (int)) \
    X(int, drmSetMaster, (int)) \
    X(int, drmDropMaster, (int)) \
    X(char *, drmGetPrimaryDeviceNameFromFd, (int)) \
    X(int, drmPrimeFDToHandle, (int, int, uint32_t *)) \
    X(int, drmIoctl, (int, unsigned long, void *)) \
    X(int, drmHandleEvent, (int, struct kms_event_context *)) \
    X(struct kms_resources *, drmModeGetResources, (int)) \
    X(void, drmModeFreeResources, (struct kms_resources *)) \
    X(struct kms_connector *, drmModeGetConnector, (int, uint32_t)) \
    X(struct kms_connector *, drmModeGetConnectorCurrent, (int, uint32_t)) \
    X(void, drmModeFreeConnector, (struct kms_connector *)) \
    X(struct kms_encoder *, drmModeGetEncoder, (int, uint32_t)) \
    X(void, drmModeFreeEncoder, (struct kms_encoder *)) \
    X(struct kms_crtc *, drmModeGetCrtc, (int, uint32_t)) \
    X(void, drmModeFreeCrtc, (struct kms_crtc *)) \
    X(int, drmModeSetCrtc, \
      (int, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t *, int, struct drm_mode_modeinfo *)) \
    X(int, drmModeSetCursor, (int, uint32_t, uint32_t, uint32_t, uint32_t)) \
    X(int, drmModePageFlip, (int, uint32_t, uint32_t, uint32_t, void *)) \
    X(int, drmModeAddFB2WithModifiers, \
      (int, uint32_t, uint32_t, uint32_t, const uint32_t *, const uint32_t *, const uint32_t *, \
       const uint64_t *, uint32_t *, uint32_t)) \
    X(int, drmModeRmFB, (int, uint32_t))
/* clang-format on */

struct eglctx__libdrm {
    EGLCTX_DRM(EGLCTX_DECLARED_POINTER)
};
extern struct eglctx__libdrm eglctx__libdrm;
#define DRM eglctx__libdrm

eglctx_result eglctx__drm_load(void);

#endif
