#include "platform_gbm/gbm.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "platform_gbm/frames.h"
#include "platform_gbm/ioctl.h"
#include "platform_gbm/kms.h"
#include "platform_gbm/kms_output.h"
#include "window/connection.h"
#include "window/window_state.h"

#define PROBE_BUFFER_SIZE 64

static eglctx_result open_gbm(struct eglctx__connection *base, const char *node) {
    struct gbm_connection *connection = (struct gbm_connection *)base;
    connection->fd = -1;
    eglctx_result result = eglctx__gbm_load();
    if (result || base->borrowed)
        return result;
    connection->fd = open(node, O_RDWR | O_CLOEXEC);
    if (connection->fd < 0)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s: %s", node, strerror(errno));
    /* The first to open a card becomes its master, and would lock a compositor out. */
    (void)eglctx__drm_ioctl(connection->fd, DRM_IOCTL_DROP_MASTER, NULL);
    if (base->for_window && eglctx__kms_check_card(connection->fd))
        return EGLCTX_ERROR_NO_PLATFORM; /* before a driver is loaded for nothing */
    base->native = GBM.create_device(connection->fd);
    if (!base->native)
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "%s has no GBM driver", node);
    return EGLCTX_OK;
}

static void close_gbm(struct eglctx__connection *base) {
    const struct gbm_connection *connection = (struct gbm_connection *)base;
    if (connection->fd < 0)
        return;
    if (base->native)
        GBM.device_destroy(base->native);
    close(connection->fd);
}

static void describe_gbm_config(struct eglctx__connection *base, struct eglctx__config *config) {
    (void)base;
    config->opaque_layout = config->visual;
}

static eglctx_result inspect_gbm_surface(struct eglctx__connection *base,
                                         const eglctx_surface_desc *desc,
                                         struct eglctx__config_request *request) {
    (void)base;
    request->layout = desc->native_format;
    return EGLCTX_OK;
}

static eglctx_result fail_refused_format(uint32_t format) {
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the device refuses buffers of format %.4s",
                        (const char *)&format);
}

/* A gbm_surface allocates nothing until it is drawn in, when it is too late to fail well. */
static eglctx_result probe_gbm_buffer(const struct gbm_window *window, uint32_t format,
                                      uint32_t usage) {
    struct gbm_device *device = window->base.connection->native;
    struct gbm_bo *probe =
        GBM.bo_create(device, PROBE_BUFFER_SIZE, PROBE_BUFFER_SIZE, format, usage);
    if (!probe && errno == EACCES)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "this node may not allocate buffers; use the card node");
    if (!probe)
        return fail_refused_format(format);
    bool works = !window->crtc || eglctx__kms_can_scan_out(window, probe);
    GBM.bo_destroy(probe);
    return works ? EGLCTX_OK : fail_refused_format(format);
}

static eglctx_result create_gbm_surface(struct gbm_window *window, uint32_t format,
                                        uint32_t usage) {
    struct eglctx__window *base = &window->base;
    eglctx_result result = probe_gbm_buffer(window, format, usage);
    if (result)
        return result;
    window->surface = GBM.surface_create(base->connection->native, (uint32_t)base->width,
                                         (uint32_t)base->height, format, usage);
    if (!window->surface)
        return fail_refused_format(format);
    base->native = (uintptr_t)window->surface;
    base->egl_native = base->native;
    return EGLCTX_OK;
}

static eglctx_result create_own_gbm_window(struct gbm_window *window,
                                           const eglctx_surface_desc *desc, uint32_t format) {
    uint32_t usage = GBM_BO_USE_RENDERING;
    if (desc->kind == EGLCTX_SURFACE_WINDOW) {
        usage |= GBM_BO_USE_SCANOUT;
        eglctx_result result = eglctx__kms_choose_output(window, desc);
        if (!result && !desc->hidden)
            result = eglctx__kms_take_screen(window);
        if (result)
            return result;
    }
    eglctx_result result = create_gbm_surface(window, format, usage);
    if (result == EGLCTX_ERROR_UNSUPPORTED) /* NVIDIA's GBM may refuse usage flags */
        result = create_gbm_surface(window, format, 0);
    return result;
}

static eglctx_result create_gbm_window(struct eglctx__window *base, const eglctx_surface_desc *desc,
                                       const struct eglctx__config *config) {
    if (desc->kind != EGLCTX_SURFACE_NATIVE) {
        eglctx_result result =
            create_own_gbm_window((struct gbm_window *)base, desc, config->visual);
        if (result)
            return result;
    }
    eglctx__report_pixels(base, base->width, base->height, 1, desc->kind == EGLCTX_SURFACE_WINDOW);
    return EGLCTX_OK;
}

/* NVIDIA needs every locked buffer back before the EGL surface goes. */
static void drop_gbm_buffers(struct eglctx__window *base, bool are_gone) {
    struct gbm_window *window = (struct gbm_window *)base;
    window->buffers_are_gone = are_gone;
    eglctx__gbm_release_all_frames(window);
    eglctx__kms_drop_buffers(window);
    window->buffers_are_gone = false;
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
    if (what != EGLCTX_CHANGE_VISIBLE)
        return EGLCTX_OK; /* there is no title or cursor to show */
    if (base->visible)
        return eglctx__kms_take_screen(window);
    eglctx__kms_give_up_screen(window);
    return EGLCTX_OK;
}

static eglctx_result present_gbm_window(struct eglctx__window *base, eglctx__swap_function *swap,
                                        void *frame) {
    if (base->kind == EGLCTX_SURFACE_NATIVE)
        return swap(frame); /* the caller locks the front buffer */
    return eglctx__kms_present((struct gbm_window *)base, swap, frame);
}

const struct eglctx__platform eglctx__gbm_platform = {
    .id = EGLCTX_PLATFORM_GBM,
    .egl_platform = EGL_PLATFORM_GBM_KHR,
    .extensions = {"EGL_KHR_platform_gbm", "EGL_MESA_platform_gbm"},
    .lacks_pbuffers = true,
    .paces_swaps = true,
    .needs_vsync = true,
    .connection_size = sizeof(struct gbm_connection),
    .window_size = sizeof(struct gbm_window),
    .open = open_gbm,
    .close = close_gbm,
    .enter = eglctx__connection_lock,
    .leave = eglctx__connection_unlock,
    .describe_config = describe_gbm_config,
    .inspect = inspect_gbm_surface,
    .create_window = create_gbm_window,
    .drop_buffers = drop_gbm_buffers,
    .destroy_window = destroy_gbm_window,
    .change = change_gbm_window,
    .present = present_gbm_window,
    .export_frame = eglctx__gbm_export_frame,
    .release_frame = eglctx__gbm_release_frame,
};
