#include "platform_gbm/kms.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "platform_gbm/ioctl.h"
#include "platform_gbm/kms_output.h"
#include "window/connection.h"
#include "window/window_state.h"

#define FLIP_TIMEOUT_MS 1000
#define KMS_REST_MS 20
#define KMS_MODIFIER_INVALID 0x00ffffffffffffffULL

static int kms_ioctl(const struct gbm_window *window, unsigned long request, void *argument) {
    return eglctx__drm_ioctl(gbm_fd_of(window), request, argument);
}

/* Planes often lack the formats with alpha, and boards often render only those, so a buffer is
 * shown as its twin without. The two differ in the first letter of their fourcc. */
static uint32_t format_without_alpha(uint32_t format) {
    if ((format & 0xffU) != 'A')
        return format;
    return (format & ~0xffU) | 'X';
}

/* Returns errno. */
static int add_framebuffer(const struct gbm_window *window, struct gbm_bo *buffer, uint32_t *id) {
    uint64_t modifier = GBM.bo_get_modifier(buffer);
    bool has_modifier = modifier && modifier != KMS_MODIFIER_INVALID;
    struct drm_mode_fb_cmd2 request = {
        .width = GBM.bo_get_width(buffer),
        .height = GBM.bo_get_height(buffer),
        .pixel_format = format_without_alpha(GBM.bo_get_format(buffer)),
        .flags = has_modifier ? DRM_MODE_FB_MODIFIERS : 0,
    };
    for (int plane = 0; plane < eglctx__gbm_plane_count(buffer); plane++) {
        request.handles[plane] = GBM.bo_get_handle_for_plane(buffer, plane).u32;
        request.pitches[plane] = GBM.bo_get_stride_for_plane(buffer, plane);
        request.offsets[plane] = GBM.bo_get_offset(buffer, plane);
        request.modifier[plane] = has_modifier ? modifier : 0;
    }
    int error = kms_ioctl(window, DRM_IOCTL_MODE_ADDFB2, &request);
    *id = error ? 0 : request.fb_id;
    return error;
}

bool eglctx__kms_can_scan_out(const struct gbm_window *window, struct gbm_bo *buffer) {
    uint32_t id;
    if (add_framebuffer(window, buffer, &id))
        return false;
    return kms_ioctl(window, DRM_IOCTL_MODE_RMFB, &id) == 0;
}

/* Returns errno. A buffer keeps its framebuffer, and points to where the window has noted it. */
static int find_framebuffer(struct gbm_window *window, struct gbm_bo *buffer, uint32_t *id) {
    uint32_t *slot = GBM.bo_get_user_data(buffer);
    for (int i = 0; !slot && i < KMS_MAX_FRAMEBUFFERS; i++) {
        if (!window->framebuffers[i])
            slot = &window->framebuffers[i];
    }
    if (!slot)
        return ENOSPC;
    int error = *slot ? 0 : add_framebuffer(window, buffer, slot);
    if (error)
        return error;
    GBM.bo_set_user_data(buffer, slot, NULL);
    *id = *slot;
    return 0;
}

static void set_shown(struct gbm_window *window, struct gbm_bo *buffer) {
    if (window->shown && !window->buffers_are_gone)
        GBM.surface_release_buffer(window->surface, window->shown);
    window->shown = buffer;
    window->flipping = NULL;
}

/* The device's events may be for any of its windows. False if it cannot be read. */
static bool read_flip_event(const struct gbm_window *window, int timeout_ms) {
    struct pollfd device = {.fd = gbm_fd_of(window), .events = POLLIN};
    if (poll(&device, 1, timeout_ms) <= 0)
        return true;
    struct drm_event_vblank event = {0};
    if (read(device.fd, &event, sizeof event) < 0)
        return errno == EINTR;
    for (struct eglctx__window *base = window->base.connection->windows; base; base = base->next) {
        struct gbm_window *other = (struct gbm_window *)base;
        if (other->flipping && event.user_data == other->crtc)
            set_shown(other, other->flipping);
    }
    return true;
}

static void await_flip(struct gbm_window *window) {
    int64_t deadline = eglctx__os_now_ms() + FLIP_TIMEOUT_MS;
    while (window->flipping) {
        int64_t left = deadline - eglctx__os_now_ms();
        if (left <= 0 || !read_flip_event(window, (int)left))
            set_shown(window, window->flipping);
    }
}

/* Only a master gets past the permission check of this otherwise senseless request. */
static bool is_drm_master(const struct gbm_window *window) {
    struct drm_auth no_magic = {0};
    return kms_ioctl(window, DRM_IOCTL_AUTH_MAGIC, &no_magic) != EACCES;
}

eglctx_result eglctx__kms_take_screen(struct gbm_window *window) {
    if (!is_drm_master(window) && kms_ioctl(window, DRM_IOCTL_SET_MASTER, NULL))
        return eglctx__fail(EGLCTX_ERROR_BUSY,
                            "another process is DRM master; stop the compositor or X "
                            "server, or switch to a free console");
    if (!window->has_screen) {
        window->saved_crtc = (struct drm_mode_crtc){.crtc_id = window->crtc};
        (void)kms_ioctl(window, DRM_IOCTL_MODE_GETCRTC, &window->saved_crtc);
    }
    window->has_screen = true;
    return EGLCTX_OK;
}

static void restore_screen(struct gbm_window *window) {
    await_flip(window);
    if (window->shown) {
        window->saved_crtc.set_connectors_ptr = (uintptr_t)&window->connector;
        window->saved_crtc.count_connectors = window->saved_crtc.mode_valid ? 1 : 0;
        (void)kms_ioctl(window, DRM_IOCTL_MODE_SETCRTC, &window->saved_crtc);
    }
    window->mode_is_set = false;
    set_shown(window, NULL);
}

void eglctx__kms_give_up_screen(struct gbm_window *window) {
    if (!window->has_screen)
        return;
    restore_screen(window);
    window->has_screen = false;
    for (struct eglctx__window *base = window->base.connection->windows; base; base = base->next) {
        if (((const struct gbm_window *)base)->has_screen)
            return;
    }
    (void)kms_ioctl(window, DRM_IOCTL_DROP_MASTER, NULL);
}

void eglctx__kms_drop_buffers(struct gbm_window *window) {
    restore_screen(window);
    for (int i = 0; i < KMS_MAX_FRAMEBUFFERS && window->framebuffers[i]; i++) {
        (void)kms_ioctl(window, DRM_IOCTL_MODE_RMFB, &window->framebuffers[i]);
        window->framebuffers[i] = 0;
    }
}

/* Returns errno. A flip that fails may mean that another master changed the mode meanwhile. */
static int scan_out(struct gbm_window *window, struct gbm_bo *buffer) {
    struct drm_mode_crtc_page_flip flip = {
        .crtc_id = window->crtc, .flags = DRM_MODE_PAGE_FLIP_EVENT, .user_data = window->crtc};
    int error = find_framebuffer(window, buffer, &flip.fb_id);
    if (error)
        return error;
    if (window->mode_is_set && kms_ioctl(window, DRM_IOCTL_MODE_PAGE_FLIP, &flip) == 0) {
        window->flipping = buffer;
        return 0;
    }
    struct drm_mode_crtc crtc = {.set_connectors_ptr = (uintptr_t)&window->connector,
                                 .count_connectors = 1,
                                 .crtc_id = window->crtc,
                                 .fb_id = flip.fb_id,
                                 .mode_valid = 1,
                                 .mode = window->mode};
    error = kms_ioctl(window, DRM_IOCTL_MODE_SETCRTC, &crtc);
    window->mode_is_set = !error;
    if (!error)
        set_shown(window, buffer);
    return error;
}

static eglctx_result flip_frame(struct gbm_window *window, eglctx__swap_function *swap,
                                void *frame) {
    await_flip(window);
    eglctx_result result = swap(frame);
    if (result)
        return result;
    struct gbm_bo *buffer = GBM.surface_lock_front_buffer(window->surface);
    int error = buffer ? scan_out(window, buffer) : ENOBUFS;
    if (!error)
        return EGLCTX_OK;
    if (buffer)
        GBM.surface_release_buffer(window->surface, buffer);
    if (error == EACCES) /* not master for now: the frame is dropped */
        return EGLCTX_OK;
    if (!eglctx__kms_is_connected(window))
        eglctx__report_window_lost(&window->base);
    return eglctx__fail(EGLCTX_ERROR_SYSTEM, "cannot show the frame: %s", strerror(error));
}

eglctx_result eglctx__kms_present(struct gbm_window *window, eglctx__swap_function *swap,
                                  void *frame) {
    eglctx__connection_enter(window->base.connection);
    eglctx_result result = window->has_screen ? flip_frame(window, swap, frame) : EGLCTX_OK;
    bool is_seen = window->mode_is_set;
    eglctx__connection_leave(window->base.connection);
    if (!is_seen) /* no vsync paces it */
        poll(NULL, 0, KMS_REST_MS);
    return result;
}
