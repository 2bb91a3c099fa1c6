/* Connectors, modes and CRTCs. */
#include <strings.h>

#include "base/error.h"
#include "base/text.h"
#include "window/kms/backend.h"

/* NULL for the default. */
static const char *named_output(const eglctx_surface_desc *desc) {
    return desc->output && !eglctx__means_default(desc->output) ? desc->output : NULL;
}

/* NULL, with the message set, if the node has no outputs. */
static struct kms_resources *get_card_resources(const char *path, int fd) {
    struct kms_resources *resources = DRM.drmModeGetResources(fd);
    if (resources && resources->count_connectors > 0)
        return resources;
    DRM.drmModeFreeResources(resources);
    eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s has no outputs; name a card node that has some",
                 path);
    return NULL;
}

eglctx_result eglctx__kms_check_card(const struct gbm_node *node) {
    struct kms_resources *resources = get_card_resources(node->path, node->fd);
    DRM.drmModeFreeResources(resources);
    return resources ? EGLCTX_OK : EGLCTX_ERROR_NO_PLATFORM;
}

static bool is_taken(const struct kms_window *window, uint32_t object) {
    for (const struct kms_window *other = window->card->windows; other;
         other = other->next_on_card) {
        if (other != window && (other->connector == object || other->crtc == object))
            return true;
    }
    return false;
}

/* As the kernel names them in sysfs. */
static void name_connector(const struct kms_connector *connector, char *name, size_t size) {
    static const char *const types[] = {
        "Unknown", "VGA",       "DVI-I", "DVI-D", "DVI-A",     "Composite", "SVIDEO",
        "LVDS",    "Component", "DIN",   "DP",    "HDMI-A",    "HDMI-B",    "TV",
        "eDP",     "Virtual",   "DSI",   "DPI",   "Writeback", "SPI",       "USB"};
    uint32_t type = connector->connector_type < EGLCTX_COUNT(types) ? connector->connector_type : 0;
    name[0] = '\0';
    eglctx__append(name, size, "%s-%u", types[type], connector->connector_type_id);
}

/* Some connectors cannot sense a screen, such as a composite one. By the kernel's rule they count
 * only if no other is connected. */
static unsigned find_usable_status(int fd, const struct kms_resources *resources) {
    unsigned status = KMS_UNKNOWN_CONNECTION;
    for (int i = 0; i < resources->count_connectors && status != KMS_CONNECTED; i++) {
        struct kms_connector *connector = DRM.drmModeGetConnector(fd, resources->connectors[i]);
        if (connector && connector->connection == KMS_CONNECTED)
            status = KMS_CONNECTED;
        DRM.drmModeFreeConnector(connector);
    }
    return status;
}

/* NULL, with the message set, if there is none. */
static struct kms_connector *choose_connector(struct kms_window *window, const char *wanted,
                                              const struct kms_resources *resources) {
    char free_outputs[256] = "";
    unsigned usable = find_usable_status(window->card->kms_fd, resources);
    for (int i = 0; i < resources->count_connectors; i++) {
        if (is_taken(window, resources->connectors[i]))
            continue;
        struct kms_connector *connector =
            DRM.drmModeGetConnector(window->card->kms_fd, resources->connectors[i]);
        if (connector && connector->connection == usable && connector->count_modes > 0) {
            name_connector(connector, window->output_name, sizeof window->output_name);
            if (!wanted || strcasecmp(wanted, window->output_name) == 0)
                return connector;
            eglctx__append(free_outputs, sizeof free_outputs, " %s", window->output_name);
        }
        DRM.drmModeFreeConnector(connector);
    }
    eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                 "no free output %s%sis connected; the connected outputs are:%s",
                 wanted ? wanted : "", wanted ? " " : "", *free_outputs ? free_outputs : " none");
    return NULL;
}

static const struct drm_mode_modeinfo *preferred_mode(const struct kms_connector *connector) {
    for (int i = 0; i < connector->count_modes; i++) {
        if (connector->modes[i].type & DRM_MODE_TYPE_PREFERRED)
            return &connector->modes[i];
    }
    return &connector->modes[0];
}

static void list_connector(const struct kms_connector *connector, unsigned usable,
                           struct eglctx__output_list *list) {
    if (!connector || connector->connection != usable || connector->count_modes == 0)
        return;
    const struct drm_mode_modeinfo *mode = preferred_mode(connector);
    char name[EGLCTX_OUTPUT_NAME_SIZE];
    name_connector(connector, name, sizeof name);
    eglctx_output output = {.name = name,
                            .pixel_width = mode->hdisplay,
                            .pixel_height = mode->vdisplay,
                            .scale = 1,
                            .refresh_hz = (float)mode->vrefresh};
    eglctx__add_output(list, output);
}

/* With no framebuffer console nothing has looked for monitors yet, and only a master can. */
static void list_card(struct kms_card *card, struct eglctx__output_list *list) {
    bool is_borrowed = !card->windows && eglctx__try_master(card);
    struct kms_resources *resources = DRM.drmModeGetResources(card->kms_fd);
    unsigned usable = resources ? find_usable_status(card->kms_fd, resources) : KMS_CONNECTED;
    for (int i = 0; resources && i < resources->count_connectors; i++) {
        struct kms_connector *connector =
            DRM.drmModeGetConnector(card->kms_fd, resources->connectors[i]);
        list_connector(connector, usable, list);
        DRM.drmModeFreeConnector(connector);
    }
    DRM.drmModeFreeResources(resources);
    if (is_borrowed)
        (void)eglctx__drop_master(card);
}

eglctx_result eglctx__kms_list_outputs(struct eglctx__output_list *list) {
    struct eglctx__drm_device devices[EGLCTX_MAX_DRM_DEVICES];
    size_t count = eglctx__list_drm_devices(devices);
    eglctx_result result =
        eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                     "there is no display server, and no card in /dev/dri has outputs");
    for (size_t i = 0; i < count; i++) {
        struct kms_card *card = NULL;
        if (!devices[i].has_outputs || eglctx__drm_load() ||
            eglctx__card_acquire(devices[i].card, &card))
            continue;
        eglctx__os_lock(&card->lock);
        list_card(card, list);
        eglctx__os_unlock(&card->lock);
        eglctx__card_release(card);
        result = EGLCTX_OK;
    }
    return result;
}

static bool mode_fits(const struct drm_mode_modeinfo *mode, int width, int height, int refresh_hz) {
    return mode->hdisplay == width && mode->vdisplay == height &&
           (refresh_hz == 0 || mode->vrefresh == (uint32_t)refresh_hz);
}

/* An interlaced one only if there is no other. NULL if none fits. */
static const struct drm_mode_modeinfo *find_fitting_mode(const struct kms_connector *connector,
                                                         int width, int height, int refresh_hz) {
    const struct drm_mode_modeinfo *interlaced = NULL;
    for (int i = 0; i < connector->count_modes; i++) {
        const struct drm_mode_modeinfo *mode = &connector->modes[i];
        if (!mode_fits(mode, width, height, refresh_hz))
            continue;
        if (!(mode->flags & DRM_MODE_FLAG_INTERLACE))
            return mode;
        if (!interlaced)
            interlaced = mode;
    }
    return interlaced;
}

/* A size alone is only a preference, as for any window. With an output or a rate it is required,
 * and this returns NULL if no mode has it. */
static const struct drm_mode_modeinfo *find_mode(const eglctx_surface_desc *desc,
                                                 const struct kms_connector *connector) {
    const struct drm_mode_modeinfo *preferred = preferred_mode(connector);
    bool has_size = desc->width || desc->height;
    int width = has_size ? desc->width : preferred->hdisplay;
    int height = has_size ? desc->height : preferred->vdisplay;
    if (mode_fits(preferred, width, height, desc->refresh_hz))
        return preferred;
    const struct drm_mode_modeinfo *mode =
        find_fitting_mode(connector, width, height, desc->refresh_hz);
    return mode || named_output(desc) || desc->refresh_hz ? mode : preferred;
}

static eglctx_result choose_mode(struct kms_window *window, const eglctx_surface_desc *desc,
                                 const struct kms_connector *connector) {
    const struct drm_mode_modeinfo *mode = find_mode(desc, connector);
    if (!mode) {
        char offered[400] = "";
        for (int i = 0; i < connector->count_modes; i++)
            eglctx__append(offered, sizeof offered, " %ux%u@%u", connector->modes[i].hdisplay,
                           connector->modes[i].vdisplay, connector->modes[i].vrefresh);
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "the output has no such mode; it has:%s",
                            offered);
    }
    window->mode = *mode;

    return EGLCTX_OK;
}

/* All zeros if there is no such encoder. */
static struct kms_encoder read_encoder(int fd, uint32_t id) {
    struct kms_encoder copy = {0};
    struct kms_encoder *encoder = id ? DRM.drmModeGetEncoder(fd, id) : NULL;
    if (encoder)
        copy = *encoder;
    DRM.drmModeFreeEncoder(encoder);
    return copy;
}

static struct kms_crtc read_crtc(int fd, uint32_t id) {
    struct kms_crtc copy = {0};
    struct kms_crtc *crtc = DRM.drmModeGetCrtc(fd, id);
    if (crtc)
        copy = *crtc;
    DRM.drmModeFreeCrtc(crtc);
    return copy;
}

/* The CRTC that drives the connector now, or else an idle one that can; or 0. */
static uint32_t choose_crtc(const struct kms_window *window, const struct kms_connector *connector,
                            const struct kms_resources *resources) {
    int fd = window->card->kms_fd;
    uint32_t driving = read_encoder(fd, connector->encoder_id).crtc_id;
    if (driving && !is_taken(window, driving))
        return driving;
    uint32_t possible = 0; /* a bit for each of the card's CRTCs */
    for (int i = 0; i < connector->count_encoders; i++)
        possible |= read_encoder(fd, connector->encoders[i]).possible_crtcs;
    for (int i = 0; i < resources->count_crtcs; i++, possible >>= 1) {
        uint32_t crtc = resources->crtcs[i];
        if (possible & 1 && !is_taken(window, crtc) && !read_crtc(fd, crtc).mode_valid)
            return crtc;
    }
    return 0;
}

static eglctx_result use_connector(struct kms_window *window, const eglctx_surface_desc *desc,
                                   const struct kms_connector *connector,
                                   const struct kms_resources *resources) {
    eglctx_result result = choose_mode(window, desc, connector);
    if (result)
        return result;
    window->connector = connector->connector_id;
    window->crtc = choose_crtc(window, connector, resources);
    if (!window->crtc)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "no CRTC is free for this output");
    return EGLCTX_OK;
}

eglctx_result eglctx__kms_choose_output(struct kms_window *window,
                                        const eglctx_surface_desc *desc) {
    struct kms_resources *resources =
        get_card_resources(window->card->node->path, window->card->kms_fd);
    if (!resources)
        return EGLCTX_ERROR_NO_PLATFORM;
    struct kms_connector *connector = choose_connector(window, named_output(desc), resources);
    eglctx_result result = EGLCTX_ERROR_NO_PLATFORM;
    if (connector)
        result = use_connector(window, desc, connector, resources);
    DRM.drmModeFreeConnector(connector);
    DRM.drmModeFreeResources(resources);
    return result;
}

/* Probing reads the monitor's EDID, which takes a frame or two. So it is only done when a monitor
 * comes back. */
enum kms_output_state eglctx__kms_read_output(const struct kms_window *window) {
    int fd = window->card->kms_fd;
    struct kms_connector *connector = DRM.drmModeGetConnectorCurrent(fd, window->connector);
    bool is_plugged = connector && connector->connection != KMS_DISCONNECTED;
    DRM.drmModeFreeConnector(connector);
    if (!is_plugged)
        return KMS_OUTPUT_UNPLUGGED;
    if (window->output == KMS_OUTPUT_READY)
        return KMS_OUTPUT_READY;

    const struct drm_mode_modeinfo *mode = &window->mode;
    connector = DRM.drmModeGetConnector(fd, window->connector);
    bool has_mode = connector && find_fitting_mode(connector, mode->hdisplay, mode->vdisplay,
                                                   (int)mode->vrefresh);
    DRM.drmModeFreeConnector(connector);
    return has_mode ? KMS_OUTPUT_READY : KMS_OUTPUT_LACKS_MODE;
}

static bool connector_is_on_crtc(int fd, uint32_t id, uint32_t crtc) {
    struct kms_connector *connector = DRM.drmModeGetConnectorCurrent(fd, id);
    bool is_on_crtc = connector && read_encoder(fd, connector->encoder_id).crtc_id == crtc;
    DRM.drmModeFreeConnector(connector);
    return is_on_crtc;
}

/* A console is often cloned to every monitor, from one CRTC. */
void eglctx__kms_save_screen(struct kms_window *window) {
    int fd = window->card->kms_fd;
    struct kms_saved_screen *saved = &window->saved;
    *saved = (struct kms_saved_screen){.is_saved = true, .crtc = read_crtc(fd, window->crtc)};
    struct kms_resources *resources = DRM.drmModeGetResources(fd);
    for (int i = 0; resources && i < resources->count_connectors; i++) {
        uint32_t id = resources->connectors[i];
        if (saved->connector_count == KMS_MAX_CLONES || !connector_is_on_crtc(fd, id, window->crtc))
            continue;
        saved->connectors[saved->connector_count] = id;
        saved->connector_count++;
    }
    DRM.drmModeFreeResources(resources);
}

void eglctx__kms_restore_screen(struct kms_window *window) {
    struct kms_crtc *crtc = &window->saved.crtc;
    uint32_t connectors[KMS_MAX_CLONES];
    int count = 0;
    for (int i = 0; i < window->saved.connector_count; i++) {
        if (is_taken(window, window->saved.connectors[i]))
            continue;
        connectors[count] = window->saved.connectors[i];
        count++;
    }
    int fd = window->card->kms_fd;
    if (crtc->mode_valid && count > 0)
        (void)DRM.drmModeSetCrtc(fd, window->crtc, crtc->buffer_id, crtc->x, crtc->y, connectors,
                                 count, &crtc->mode);
    else
        (void)DRM.drmModeSetCrtc(fd, window->crtc, 0, 0, 0, NULL, 0, NULL);
}
