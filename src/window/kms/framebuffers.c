#include "window/kms/framebuffers.h"

#include <errno.h>
#include <unistd.h>

#include "platform_gbm/gbm.h"
#include "platform_gbm/libgbm.h"
#include "window/kms/libdrm.h"
#include "window/kms/objects.h"

/* Planes often lack the formats with alpha, and boards often render only those, so a buffer is
 * shown as its twin without. The two differ in the first letter of their fourcc. */
static uint32_t format_without_alpha(uint32_t format) {
    if ((format & 0xffU) != 'A')
        return format;
    return (format & ~0xffU) | 'X';
}

/* A handle belongs to one descriptor. A context on the render node, for one, has another. */
static bool needs_import(const struct kms_window *window) {
    const struct gbm_connection *connection =
        (struct gbm_connection *)window->base.drawable.connection;
    return connection->node->fd != window->card->kms_fd;
}

/* 0 if it cannot be imported. */
static uint32_t get_plane_handle(const struct kms_window *window, struct gbm_bo *buffer,
                                 int plane) {
    if (!needs_import(window))
        return GBM.bo_get_handle_for_plane(buffer, plane).u32;
    uint32_t handle = 0;
    int dma_buf = GBM.bo_get_fd_for_plane(buffer, plane);
    if (dma_buf < 0)
        return 0;
    (void)DRM.drmPrimeFDToHandle(window->card->kms_fd, dma_buf, &handle);
    close(dma_buf);
    return handle;
}

/* A framebuffer keeps its own reference. Planes of one allocation have one handle. */
static void close_imported_handles(const struct kms_window *window, const uint32_t handles[4]) {
    for (int plane = 0; plane < 4 && needs_import(window); plane++) {
        struct drm_gem_close request = {.handle = handles[plane]};
        bool is_repeat = plane > 0 && handles[plane] == handles[plane - 1];
        if (request.handle && !is_repeat)
            (void)DRM.drmIoctl(window->card->kms_fd, DRM_IOCTL_GEM_CLOSE, &request);
    }
}

/* Returns errno. */
static int add_framebuffer(const struct kms_window *window, struct gbm_bo *buffer, uint32_t *id) {
    uint64_t modifier = GBM.bo_get_modifier(buffer);
    bool has_modifier = modifier != GBM_MODIFIER_LINEAR && modifier != GBM_MODIFIER_INVALID;
    uint32_t handles[4] = {0};
    uint32_t strides[4] = {0};
    uint32_t offsets[4] = {0};
    uint64_t modifiers[4] = {0};
    for (int plane = 0; plane < eglctx__gbm_plane_count(buffer); plane++) {
        handles[plane] = get_plane_handle(window, buffer, plane);
        strides[plane] = GBM.bo_get_stride_for_plane(buffer, plane);
        offsets[plane] = GBM.bo_get_offset(buffer, plane);
        modifiers[plane] = has_modifier ? modifier : 0;
    }
    int error = -DRM.drmModeAddFB2WithModifiers(
        window->card->kms_fd, GBM.bo_get_width(buffer), GBM.bo_get_height(buffer),
        format_without_alpha(GBM.bo_get_format(buffer)), handles, strides, offsets, modifiers, id,
        has_modifier ? DRM_MODE_FB_MODIFIERS : 0);
    close_imported_handles(window, handles);
    return error;
}

bool eglctx__kms_can_scan_out(const struct kms_window *window, struct gbm_bo *buffer) {
    uint32_t id = 0;
    if (add_framebuffer(window, buffer, &id))
        return false;
    return DRM.drmModeRmFB(window->card->kms_fd, id) == 0;
}

/* The buffer's own, else a free one, else one that is not in use. */
static struct kms_framebuffer *find_framebuffer_slot(struct kms_window *window,
                                                     const struct gbm_bo *buffer) {
    struct kms_framebuffer *idle = NULL;
    for (int i = 0; i < KMS_MAX_FRAMEBUFFERS; i++) {
        struct kms_framebuffer *slot = &window->framebuffers[i];
        if (slot->buffer == buffer || !slot->buffer)
            return slot;
        if (slot->buffer != window->shown && slot->buffer != window->flipping)
            idle = slot;
    }
    return idle;
}

int eglctx__kms_get_framebuffer(struct kms_window *window, struct gbm_bo *buffer, uint32_t *id) {
    struct kms_framebuffer *slot = find_framebuffer_slot(window, buffer);
    /* Mesa frees buffers that lie idle, and a new one may get the same address, but not the mark.
     */
    if (slot->buffer == buffer && GBM.bo_get_user_data(buffer) == slot) {
        *id = slot->id;
        return 0;
    }
    int error = add_framebuffer(window, buffer, id);
    if (error)
        return error;
    if (slot->buffer)
        (void)DRM.drmModeRmFB(window->card->kms_fd, slot->id);
    *slot = (struct kms_framebuffer){buffer, *id};
    GBM.bo_set_user_data(buffer, slot, NULL);
    return 0;
}

static void release_unless_shown(struct kms_window *window, struct gbm_bo *buffer) {
    if (buffer && buffer != window->shown && !window->buffers_are_gone)
        GBM.surface_release_buffer(window->surface, buffer);
}

void eglctx__kms_set_shown(struct kms_window *window, struct gbm_bo *buffer) {
    struct gbm_bo *was_shown = window->shown;
    window->shown = buffer;
    release_unless_shown(window, was_shown);
    release_unless_shown(window, window->flipping);
    window->flipping = NULL;
    window->awaited_flip = 0;
}

void eglctx__kms_remove_framebuffers(struct kms_window *window) {
    eglctx__kms_set_shown(window, NULL);
    for (int i = 0; i < KMS_MAX_FRAMEBUFFERS && window->framebuffers[i].buffer; i++) {
        (void)DRM.drmModeRmFB(window->card->kms_fd, window->framebuffers[i].id);
        window->framebuffers[i] = (struct kms_framebuffer){0};
    }
}
