#include "platform_gbm/kms_output.h"

#include <string.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "platform_gbm/ioctl.h"

enum { MAX_KMS_OBJECTS = 32, KMS_CONNECTED = 1 };

struct kms_objects {
    uint32_t count;
    uint32_t ids[MAX_KMS_OBJECTS];
};

struct kms_card {
    struct kms_objects connectors, crtcs;
};

/* NULL for the default. */
static const char *named_output(const eglctx_surface_desc *desc) {
    return desc->output && !eglctx__means_default(desc->output) ? desc->output : NULL;
}

static uint32_t kept_count(uint32_t count) {
    return count < MAX_KMS_OBJECTS ? count : MAX_KMS_OBJECTS;
}

static eglctx_result read_card(int fd, struct kms_card *card) {
    struct drm_mode_card_res resources = {.connector_id_ptr = (uintptr_t)card->connectors.ids,
                                          .count_connectors = MAX_KMS_OBJECTS,
                                          .crtc_id_ptr = (uintptr_t)card->crtcs.ids,
                                          .count_crtcs = MAX_KMS_OBJECTS};
    if (eglctx__drm_ioctl(fd, DRM_IOCTL_MODE_GETRESOURCES, &resources) ||
        resources.count_connectors == 0)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "this node has no outputs; name a card node that has");
    card->connectors.count = kept_count(resources.count_connectors);
    card->crtcs.count = kept_count(resources.count_crtcs);
    return EGLCTX_OK;
}

eglctx_result eglctx__kms_check_card(int fd) {
    struct kms_card card = {0};
    return read_card(fd, &card);
}

/* False unless something is plugged into it. */
static bool read_connector(const struct gbm_window *window, uint32_t id,
                           struct drm_mode_get_connector *connector) {
    *connector = (struct drm_mode_get_connector){.connector_id = id};
    if (eglctx__drm_ioctl(gbm_fd_of(window), DRM_IOCTL_MODE_GETCONNECTOR, connector))
        return false;
    return connector->connection == KMS_CONNECTED;
}

bool eglctx__kms_is_connected(const struct gbm_window *window) {
    struct drm_mode_get_connector connector;
    return read_connector(window, window->connector, &connector);
}

static bool is_taken(const struct gbm_window *window, uint32_t object) {
    for (struct eglctx__window *base = window->base.connection->windows; base; base = base->next) {
        const struct gbm_window *other = (const struct gbm_window *)base;
        if (other != window && (other->connector == object || other->crtc == object))
            return true;
    }
    return false;
}

/* As the kernel names them in sysfs. */
static void name_connector(const struct drm_mode_get_connector *connector, char *name,
                           size_t size) {
    static const char *const types[] = {
        "Unknown", "VGA",       "DVI-I", "DVI-D", "DVI-A",     "Composite", "SVIDEO",
        "LVDS",    "Component", "DIN",   "DP",    "HDMI-A",    "HDMI-B",    "TV",
        "eDP",     "Virtual",   "DSI",   "DPI",   "Writeback", "SPI",       "USB"};
    uint32_t type = connector->connector_type < EGLCTX_COUNT(types) ? connector->connector_type : 0;
    name[0] = '\0';
    eglctx__append(name, size, "%s-%u", types[type], connector->connector_type_id);
}

static eglctx_result choose_connector(const struct gbm_window *window, const char *wanted,
                                      const struct kms_objects *connectors,
                                      struct drm_mode_get_connector *connector) {
    char connected[256] = "";
    for (uint32_t i = 0; i < connectors->count; i++) {
        uint32_t id = connectors->ids[i];
        if (!read_connector(window, id, connector))
            continue;
        if (connector->count_modes == 0 || is_taken(window, id))
            continue;
        char name[32];
        name_connector(connector, name, sizeof name);
        if (!wanted || strcasecmp(wanted, name) == 0)
            return EGLCTX_OK;
        eglctx__append(connected, sizeof connected, " %s", name);
    }
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                        "no free output %s%sis connected; those that are:%s", wanted ? wanted : "",
                        wanted ? " " : "", *connected ? connected : " none");
}

static const struct drm_mode_modeinfo *preferred_mode(const struct drm_mode_modeinfo *modes,
                                                      uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (modes[i].type & DRM_MODE_TYPE_PREFERRED)
            return &modes[i];
    }
    return &modes[0];
}

static bool mode_fits(const struct drm_mode_modeinfo *mode, int width, int height, int refresh_hz) {
    return mode->hdisplay == width && mode->vdisplay == height &&
           (refresh_hz == 0 || mode->vrefresh == (uint32_t)refresh_hz);
}

/* A size alone is a wish, as it is for any window. With an output or a rate it is an order. NULL if
 * that cannot be met. */
static const struct drm_mode_modeinfo *
find_mode(const eglctx_surface_desc *desc, const struct drm_mode_modeinfo *modes, uint32_t count) {
    const struct drm_mode_modeinfo *preferred = preferred_mode(modes, count);
    bool has_size = desc->width || desc->height;
    int width = has_size ? desc->width : preferred->hdisplay;
    int height = has_size ? desc->height : preferred->vdisplay;
    if (mode_fits(preferred, width, height, desc->refresh_hz))
        return preferred;
    for (uint32_t i = 0; i < count; i++) {
        if (mode_fits(&modes[i], width, height, desc->refresh_hz))
            return &modes[i];
    }
    return named_output(desc) || desc->refresh_hz ? NULL : preferred;
}

static eglctx_result choose_mode(struct gbm_window *window, const eglctx_surface_desc *desc,
                                 const struct drm_mode_modeinfo *modes, uint32_t count) {
    const struct drm_mode_modeinfo *mode = find_mode(desc, modes, count);
    if (!mode) {
        char offered[400] = "";
        for (uint32_t i = 0; i < count; i++)
            eglctx__append(offered, sizeof offered, " %ux%u@%u", modes[i].hdisplay,
                           modes[i].vdisplay, modes[i].vrefresh);
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "the output has no such mode; it has:%s",
                            offered);
    }
    window->mode = *mode;
    window->base.width = mode->hdisplay;
    window->base.height = mode->vdisplay;
    return EGLCTX_OK;
}

/* The CRTC that drives the connector now, or else an idle one that can; or 0. */
static uint32_t choose_crtc(const struct gbm_window *window, uint32_t current_encoder,
                            const struct kms_objects *encoders, const struct kms_objects *crtcs) {
    int fd = gbm_fd_of(window);
    uint32_t possible = 0; /* a bit for each of `crtcs` */
    for (uint32_t i = 0; i < encoders->count; i++) {
        struct drm_mode_get_encoder encoder = {.encoder_id = encoders->ids[i]};
        (void)eglctx__drm_ioctl(fd, DRM_IOCTL_MODE_GETENCODER, &encoder);
        if (encoders->ids[i] == current_encoder && encoder.crtc_id &&
            !is_taken(window, encoder.crtc_id))
            return encoder.crtc_id;
        possible |= encoder.possible_crtcs;
    }
    for (uint32_t i = 0; i < crtcs->count; i++) {
        if (!(possible & (1U << i)) || is_taken(window, crtcs->ids[i]))
            continue;
        struct drm_mode_crtc crtc = {.crtc_id = crtcs->ids[i]};
        if (eglctx__drm_ioctl(fd, DRM_IOCTL_MODE_GETCRTC, &crtc) == 0 && !crtc.mode_valid)
            return crtcs->ids[i];
    }
    return 0;
}

/* `modes` has room for the `mode_count` that the connector had a moment ago. */
static eglctx_result choose_mode_and_crtc(struct gbm_window *window,
                                          const eglctx_surface_desc *desc,
                                          const struct kms_card *card,
                                          struct drm_mode_modeinfo *modes, uint32_t mode_count) {
    struct kms_objects encoders = {0};
    struct drm_mode_get_connector connector = {.connector_id = window->connector,
                                               .modes_ptr = (uintptr_t)modes,
                                               .count_modes = mode_count,
                                               .encoders_ptr = (uintptr_t)encoders.ids,
                                               .count_encoders = MAX_KMS_OBJECTS};
    if (eglctx__drm_ioctl(gbm_fd_of(window), DRM_IOCTL_MODE_GETCONNECTOR, &connector) ||
        connector.count_modes != mode_count)
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the output changed while it was read");
    encoders.count = kept_count(connector.count_encoders);
    eglctx_result result = choose_mode(window, desc, modes, mode_count);
    if (result)
        return result;
    window->crtc = choose_crtc(window, connector.encoder_id, &encoders, &card->crtcs);
    if (!window->crtc)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "no CRTC is free for this output");
    return EGLCTX_OK;
}

eglctx_result eglctx__kms_choose_output(struct gbm_window *window,
                                        const eglctx_surface_desc *desc) {
    struct kms_card card = {0};
    eglctx_result result = read_card(gbm_fd_of(window), &card);
    if (result)
        return result;
    struct drm_mode_get_connector connector = {0};
    result = choose_connector(window, named_output(desc), &card.connectors, &connector);
    if (result)
        return result;
    window->connector = connector.connector_id;

    struct drm_mode_modeinfo *modes = eglctx__alloc(connector.count_modes * sizeof *modes);
    if (!modes)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    result = choose_mode_and_crtc(window, desc, &card, modes, connector.count_modes);
    eglctx__free(modes);
    return result;
}
