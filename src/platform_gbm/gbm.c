#include "gbm_platform.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

struct eglctx__libgbm eglctx__libgbm;

static eglctx_result open_gbm(struct eglctx__link *base, const char *node) {
    struct gbm_link *link = (struct gbm_link *)base;
    link->fd = -1;
    eglctx_result result =
        eglctx__import("libgbm.so.1", EGLCTX_GBM_FUNCTIONS(EGLCTX_IMPORT_NAME), &GBM);
    if (result || base->borrowed)
        return result;
    if ((link->fd = open(node, O_RDWR | O_CLOEXEC)) < 0)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s: %s", node, strerror(errno));
    /* The first to open a card becomes its master, and would lock a compositor out. */
    (void)eglctx__drm_ioctl(base, DRM_IOCTL_DROP_MASTER, NULL);
    if (base->for_window && (result = eglctx__kms_read_card(base, &(struct drm_mode_card_res){0})))
        return result; /* before a driver is loaded for nothing */
    if (!(base->native = GBM.create_device(link->fd)))
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "%s has no GBM driver; " EGLCTX_DRIVER_REMEDY,
                            node);
    return EGLCTX_OK;
}

static void close_gbm(struct eglctx__link *base) {
    const struct gbm_link *link = (struct gbm_link *)base;
    if (link->fd < 0)
        return;
    if (base->native)
        GBM.device_destroy(base->native);
    close(link->fd);
}

static void describe_gbm_config(struct eglctx__link *base, struct eglctx__config *config) {
    (void)base;
    config->opaque_layout = config->visual;
}

static eglctx_result inspect_gbm_surface(struct eglctx__link *base, const eglctx_surface_desc *desc,
                                         struct eglctx__config_want *want) {
    (void)base;
    want->layout = desc->native_format;
    return EGLCTX_OK;
}

/* A gbm_surface allocates nothing until it is drawn in, when it is too late to fail well. */
static eglctx_result try_gbm_surface(struct gbm_window *window, uint32_t format, uint32_t usage) {
    struct eglctx__window *base = &window->base;
    struct gbm_bo *probe = GBM.bo_create(base->link->native, 64, 64, format, usage);
    if (!probe && errno == EACCES)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "this node may not allocate buffers; use the card node");
    bool works = probe && (!window->crtc || eglctx__kms_can_scan_out(window, probe));
    if (probe)
        GBM.bo_destroy(probe);
    if (works)
        window->surface = GBM.surface_create(base->link->native, (uint32_t)base->width,
                                             (uint32_t)base->height, format, usage);
    if (!window->surface)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the device refuses buffers of format %.4s",
                            (const char *)&format);
    base->native = base->egl_native = (uintptr_t)window->surface;
    return EGLCTX_OK;
}

static eglctx_result create_gbm_window(struct eglctx__window *base, const eglctx_surface_desc *desc,
                                       const struct eglctx__config *config) {
    struct gbm_window *window = (struct gbm_window *)base;
    bool screen = desc->kind == EGLCTX_SURFACE_WINDOW;
    eglctx_result result = screen ? eglctx__kms_choose_output(window, desc) : EGLCTX_OK;
    if (!result && screen && !desc->hidden)
        result = eglctx__kms_take_screen(window);
    if (!result && desc->kind != EGLCTX_SURFACE_NATIVE) {
        result = try_gbm_surface(window, config->visual,
                                 GBM_BO_USE_RENDERING | (screen ? GBM_BO_USE_SCANOUT : 0U));
        if (result == EGLCTX_ERROR_UNSUPPORTED) /* NVIDIA's GBM may refuse usage flags */
            result = try_gbm_surface(window, config->visual, 0);
    }
    if (!result)
        eglctx__report_pixels(base, base->width, base->height, 1, screen);
    return result;
}

static bool release_gbm_frame(struct eglctx__window *base, const eglctx_frame *frame) {
    struct gbm_window *window = (struct gbm_window *)base;
    for (struct held_frame *held = window->held; held < window->held + MAX_HELD_FRAMES; held++) {
        if (!held->buffer || &held->frame != frame)
            continue;
        for (int plane = 0; plane < frame->plane_count; plane++)
            close(frame->fds[plane]);
        if (frame->fence_fd >= 0)
            close(frame->fence_fd);
        GBM.surface_release_buffer(window->surface, held->buffer);
        held->buffer = NULL;
        return true;
    }
    return false;
}

static eglctx_result export_gbm_frame(struct eglctx__window *base, eglctx__swap_function *swap,
                                      void *frame, eglctx_frame **out) {
    struct gbm_window *window = (struct gbm_window *)base;
    struct held_frame *held = window->held;
    while (held->buffer)
        if (++held == window->held + MAX_HELD_FRAMES)
            return eglctx__fail(EGLCTX_ERROR_BUSY, "%d frames are held; release one first",
                                MAX_HELD_FRAMES);
    eglctx_result result = swap(frame);
    if (result)
        return result;
    struct gbm_bo *buffer = held->buffer = GBM.surface_lock_front_buffer(window->surface);
    if (!buffer)
        return eglctx__fail(EGLCTX_ERROR_SYSTEM, "gbm_surface_lock_front_buffer failed");
    held->frame = (eglctx_frame){.width = base->width,
                                 .height = base->height,
                                 .format = GBM.bo_get_format(buffer),
                                 .modifier = GBM.bo_get_modifier(buffer),
                                 .fds = {-1, -1, -1, -1},
                                 .fence_fd = -1};
    for (int plane = 0; plane < GBM.bo_get_plane_count(buffer) && plane < 4; plane++) {
        if ((held->frame.fds[plane] = GBM.bo_get_fd_for_plane(buffer, plane)) < 0) {
            result =
                eglctx__fail(EGLCTX_ERROR_SYSTEM, "cannot export a dma-buf: %s", strerror(errno));
            (void)release_gbm_frame(base, &held->frame);
            return result;
        }
        held->frame.strides[plane] = GBM.bo_get_stride_for_plane(buffer, plane);
        held->frame.offsets[plane] = GBM.bo_get_offset(buffer, plane);
        held->frame.plane_count++;
    }
    *out = &held->frame;
    return EGLCTX_OK;
}

/* NVIDIA needs every locked buffer back before the EGL surface goes. */
static void drop_gbm_buffers(struct eglctx__window *base) {
    struct gbm_window *window = (struct gbm_window *)base;
    for (int i = 0; i < MAX_HELD_FRAMES; i++)
        (void)release_gbm_frame(base, &window->held[i].frame);
    eglctx__kms_drop_buffers(window);
}

static void destroy_gbm_window(struct eglctx__window *base) {
    struct gbm_window *window = (struct gbm_window *)base;
    eglctx__kms_give_up_screen(window);
    if (window->surface)
        GBM.surface_destroy(window->surface);
}

static eglctx_result change_gbm_window(struct eglctx__window *base, enum eglctx__change what) {
    struct gbm_window *window = (struct gbm_window *)base;
    if (what == EGLCTX_CHANGE_SIZE || (what == EGLCTX_CHANGE_FULLSCREEN && !base->fullscreen))
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "a KMS window is always its whole output");
    if (what == EGLCTX_CHANGE_VISIBLE && base->visible)
        return eglctx__kms_take_screen(window);
    if (what == EGLCTX_CHANGE_VISIBLE)
        eglctx__kms_give_up_screen(window);
    return EGLCTX_OK; /* there is no title or cursor to show */
}

static eglctx_result present_gbm_window(struct eglctx__window *base, eglctx__swap_function *swap,
                                        void *frame) {
    if (base->kind == EGLCTX_SURFACE_NATIVE)
        return swap(frame); /* the caller locks the front buffer */
    return eglctx__kms_present((struct gbm_window *)base, swap, frame);
}

const struct eglctx__platform eglctx__gbm = {
    .id = EGLCTX_PLATFORM_GBM,
    .egl_platform = EGL_PLATFORM_GBM_KHR,
    .extensions = "EGL_KHR_platform_gbm\0EGL_MESA_platform_gbm\0",
    .device_use = EGLCTX_TAKES_DRM_NODE,
    .lacks_pbuffers = true,
    .paces_swaps = true,
    .needs_vsync = true,
    .link_size = sizeof(struct gbm_link),
    .window_size = sizeof(struct gbm_window),
    .open = open_gbm,
    .close = close_gbm,
    .enter = eglctx__link_lock,
    .leave = eglctx__link_unlock,
    .describe_config = describe_gbm_config,
    .inspect = inspect_gbm_surface,
    .create_window = create_gbm_window,
    .drop_buffers = drop_gbm_buffers,
    .destroy_window = destroy_gbm_window,
    .change = change_gbm_window,
    .present = present_gbm_window,
    .export_frame = export_gbm_frame,
    .release_frame = release_gbm_frame,
};
