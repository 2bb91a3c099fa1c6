/* Choosing a connector, a mode and a CRTC. */
#include "gbm_platform.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "../alloc.h"
#include "../text.h"

enum { MAX_KMS_OBJECTS = 32, KMS_CONNECTED = 1 };

int eglctx__drm_ioctl(const struct eglctx__link *link, unsigned long request, void *argument) {
    /* musl declares the request as an int, and glibc as an unsigned long. */
    while (syscall(SYS_ioctl, ((const struct gbm_link *)link)->fd, request, argument) != 0)
        if (errno != EINTR && errno != EAGAIN)
            return errno;
    return 0;
}

bool eglctx__kms_is_connected(const struct gbm_window *window) {
    struct drm_mode_get_connector connector = {.connector_id = window->connector};
    return !eglctx__drm_ioctl(window->base.link, DRM_IOCTL_MODE_GETCONNECTOR, &connector) &&
           connector.connection == KMS_CONNECTED;
}

static bool is_taken(const struct gbm_window *window, uint32_t object) {
    for (const struct eglctx__window *base = window->base.link->windows; base; base = base->next) {
        const struct gbm_window *other = (const struct gbm_window *)base;
        if (other != window && (other->connector == object || other->crtc == object))
            return true;
    }
    return false;
}

/* As the kernel names them in sysfs. */
static void name_connector(const struct drm_mode_get_connector *connector, char *name,
                           size_t size) {
    const char *type =
        eglctx__nth_name("Unknown\0VGA\0DVI-I\0DVI-D\0DVI-A\0Composite\0SVIDEO\0LVDS\0"
                         "Component\0DIN\0DP\0HDMI-A\0HDMI-B\0TV\0eDP\0Virtual\0DSI\0"
                         "DPI\0Writeback\0SPI\0USB\0",
                         connector->connector_type);
    name[0] = '\0';
    eglctx__append(name, size, "%s-%u", type ? type : "Unknown", connector->connector_type_id);
}

static eglctx_result choose_connector(struct gbm_window *window, const char *wanted,
                                      const uint32_t *ids, uint32_t count,
                                      struct drm_mode_get_connector *connector) {
    char connected[256] = "", name[32];
    for (uint32_t i = 0; i < count; i++) {
        *connector = (struct drm_mode_get_connector){.connector_id = ids[i]};
        if (eglctx__drm_ioctl(window->base.link, DRM_IOCTL_MODE_GETCONNECTOR, connector) ||
            connector->connection != KMS_CONNECTED || !connector->count_modes ||
            is_taken(window, ids[i]))
            continue;
        name_connector(connector, name, sizeof name);
        eglctx__append(connected, sizeof connected, " %s", name);
        if (!wanted || !*wanted || strcasecmp(wanted, name) == 0)
            return EGLCTX_OK;
    }
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                        "no free output %s%sis connected; those that are:%s", wanted ? wanted : "",
                        wanted ? " " : "", *connected ? connected : " none");
}

/* A size alone is a wish, as it is for any window. With an output or a rate it is an order. */
static eglctx_result choose_mode(struct gbm_window *window, const eglctx_surface_desc *desc,
                                 const struct drm_mode_modeinfo *modes, uint32_t count) {
    const struct drm_mode_modeinfo *preferred = modes, *chosen = NULL;
    char offered[400] = "";
    for (uint32_t i = count; i--;)
        if (modes[i].type & DRM_MODE_TYPE_PREFERRED)
            preferred = &modes[i];
    bool sized = desc->width || desc->height;
    int width = sized ? desc->width : preferred->hdisplay,
        height = sized ? desc->height : preferred->vdisplay;
    for (const struct drm_mode_modeinfo *mode = modes; mode < modes + count; mode++) {
        eglctx__append(offered, sizeof offered, " %ux%u@%u", mode->hdisplay, mode->vdisplay,
                       mode->vrefresh);
        if (mode->hdisplay == width && mode->vdisplay == height && (!chosen || mode == preferred) &&
            (!desc->refresh_hz || mode->vrefresh == (uint32_t)desc->refresh_hz))
            chosen = mode;
    }
    if (!chosen && (desc->output || desc->refresh_hz))
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "the output has no such mode; it has:%s",
                            offered);
    window->mode = *(chosen ? chosen : preferred);
    window->base.width = window->mode.hdisplay;
    window->base.height = window->mode.vdisplay;
    return EGLCTX_OK;
}

/* The CRTC that drives the connector now, or else an idle one that can. */
static uint32_t choose_crtc(const struct gbm_window *window,
                            const struct drm_mode_get_connector *connector,
                            const uint32_t *encoders, const uint32_t *crtcs, uint32_t crtc_count) {
    const struct eglctx__link *link = window->base.link;
    uint32_t possible = 0;
    for (uint32_t i = 0; i < connector->count_encoders && i < MAX_KMS_OBJECTS; i++) {
        struct drm_mode_get_encoder encoder = {.encoder_id = encoders[i]};
        (void)eglctx__drm_ioctl(link, DRM_IOCTL_MODE_GETENCODER, &encoder);
        if (encoders[i] == connector->encoder_id && encoder.crtc_id &&
            !is_taken(window, encoder.crtc_id))
            return encoder.crtc_id;
        possible |= encoder.possible_crtcs;
    }
    for (uint32_t i = 0; i < crtc_count && i < MAX_KMS_OBJECTS; i++) {
        struct drm_mode_crtc crtc = {.crtc_id = crtcs[i]};
        if (possible >> i & 1 && !is_taken(window, crtcs[i]) &&
            !eglctx__drm_ioctl(link, DRM_IOCTL_MODE_GETCRTC, &crtc) && !crtc.mode_valid)
            return crtcs[i];
    }
    return 0;
}

eglctx_result eglctx__kms_read_card(const struct eglctx__link *link,
                                    struct drm_mode_card_res *card) {
    if (eglctx__drm_ioctl(link, DRM_IOCTL_MODE_GETRESOURCES, card) || !card->count_connectors)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "this node has no outputs; name a card node that has");
    return EGLCTX_OK;
}

eglctx_result eglctx__kms_choose_output(struct gbm_window *window,
                                        const eglctx_surface_desc *desc) {
    uint32_t connectors[MAX_KMS_OBJECTS] = {0}, crtcs[MAX_KMS_OBJECTS] = {0},
             encoders[MAX_KMS_OBJECTS] = {0};
    struct drm_mode_card_res card = {.connector_id_ptr = (uintptr_t)connectors,
                                     .count_connectors = MAX_KMS_OBJECTS,
                                     .crtc_id_ptr = (uintptr_t)crtcs,
                                     .count_crtcs = MAX_KMS_OBJECTS};
    if (eglctx__kms_read_card(window->base.link, &card))
        return EGLCTX_ERROR_NO_PLATFORM;
    struct drm_mode_get_connector connector = {0};
    eglctx_result result = choose_connector(
        window, desc->output, connectors,
        card.count_connectors < MAX_KMS_OBJECTS ? card.count_connectors : MAX_KMS_OBJECTS,
        &connector);
    if (result)
        return result;
    uint32_t capacity = connector.count_modes;
    struct drm_mode_modeinfo *modes = eglctx__alloc(capacity * sizeof *modes);
    if (!modes)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    connector = (struct drm_mode_get_connector){.connector_id = connector.connector_id,
                                                .modes_ptr = (uintptr_t)modes,
                                                .count_modes = capacity,
                                                .encoders_ptr = (uintptr_t)encoders,
                                                .count_encoders = MAX_KMS_OBJECTS};
    if (eglctx__drm_ioctl(window->base.link, DRM_IOCTL_MODE_GETCONNECTOR, &connector) ||
        connector.count_modes != capacity)
        result = eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the output changed while it was read");
    else
        result = choose_mode(window, desc, modes, capacity);
    eglctx__free(modes);
    window->connector = connector.connector_id;
    if (!result &&
        !(window->crtc = choose_crtc(window, &connector, encoders, crtcs, card.count_crtcs)))
        result = eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "no CRTC is free for this output");
    return result;
}
