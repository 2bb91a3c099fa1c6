#include "platform_gbm/gbm.h"

#include <sys/epoll.h>
#include <unistd.h>

#include "base/error.h"
#include "platform_gbm/allocate.h"
#include "platform_gbm/flip.h"
#include "platform_gbm/frames.h"
#include "platform_gbm/kms_output.h"
#include "platform_gbm/node.h"
#include "platform_gbm/screens.h"
#include "window/connection.h"
#include "window/window_state.h"

static eglctx_result open_gbm(struct eglctx__connection *base, const char *node) {
    struct gbm_connection *connection = (struct gbm_connection *)base;
    if (eglctx__gbm_load())
        return EGLCTX_ERROR_NO_PLATFORM;
    if (base->borrowed)
        return EGLCTX_OK;
    if (eglctx__drm_load())
        return EGLCTX_ERROR_NO_PLATFORM;
    eglctx_result result = eglctx__node_acquire(node, &connection->node);
    if (result)
        return result;
    if (base->for_window && eglctx__kms_check_card(connection->node))
        return EGLCTX_ERROR_NO_PLATFORM;     /* before a driver is loaded for nothing */
    base->fd = epoll_create1(EPOLL_CLOEXEC); /* for what the card of a window will watch */
    if (base->fd < 0)
        return eglctx__fail(EGLCTX_ERROR_SYSTEM, "there is no descriptor left for an epoll");
    base->native = eglctx__node_device(connection->node);
    if (!base->native)
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "%s has no GBM driver", node);
    return EGLCTX_OK;
}

static void close_gbm(struct eglctx__connection *base) {
    const struct gbm_connection *connection = (struct gbm_connection *)base;
    if (base->fd >= 0)
        close(base->fd);
    eglctx__node_release(connection->card);
    eglctx__node_release(connection->node);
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

static eglctx_result create_own_gbm_window(struct gbm_window *window,
                                           const eglctx_surface_desc *desc, uint32_t format) {
    eglctx_result result = EGLCTX_OK;
    if (desc->kind == EGLCTX_SURFACE_WINDOW)
        result = eglctx__kms_attach(window, desc);
    if (!result)
        result = eglctx__gbm_allocate(window, desc, format);
    window->base.native = (uintptr_t)window->surface;
    window->base.egl_native = window->base.native;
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
    struct eglctx__window_report report = {.size = base->model.size,
                                           .fullscreen = desc->kind == EGLCTX_SURFACE_WINDOW};
    eglctx__report_window(base, &report, report.size, 1);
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
    eglctx__kms_detach(window);
    if (window->surface)
        GBM.surface_destroy(window->surface);
}

/* There is no cursor to show, and no state but fullscreen. */
static eglctx_result request_of_kms(struct eglctx__window *base,
                                    enum eglctx__window_request request) {
    if (request != EGLCTX_REQUEST_SHOW && request != EGLCTX_REQUEST_HIDE)
        return EGLCTX_OK;
    return eglctx__kms_set_visible((struct gbm_window *)base, request == EGLCTX_REQUEST_SHOW);
}

static eglctx_result present_gbm_window(struct eglctx__window *base, eglctx__swap_function *swap,
                                        void *frame) {
    if (base->kind == EGLCTX_SURFACE_NATIVE)
        return swap(frame); /* the caller locks the front buffer */
    return eglctx__kms_present((struct gbm_window *)base, swap, frame);
}

static bool pump_gbm(struct eglctx__connection *base) {
    struct gbm_node *card = ((struct gbm_connection *)base)->card;
    if (!card)
        return false;
    eglctx__os_lock(&card->lock);
    eglctx__kms_update(card);
    eglctx__os_unlock(&card->lock);
    return false;
}

const struct eglctx__platform eglctx__gbm_platform = {
    .id = EGLCTX_PLATFORM_GBM,
    .egl_platform = EGL_PLATFORM_GBM_KHR,
    .extensions = {"EGL_KHR_platform_gbm", "EGL_MESA_platform_gbm"},
    .lacks_pbuffers = true,
    .paces_swaps = true,
    .needs_vsync = true,
    .only_fullscreen = true,
    .connection_size = sizeof(struct gbm_connection),
    .window_size = sizeof(struct gbm_window),
    .open = open_gbm,
    .close = close_gbm,
    .list_outputs = eglctx__kms_list_outputs,
    .enter = eglctx__connection_lock,
    .leave = eglctx__connection_unlock,
    .describe_config = describe_gbm_config,
    .inspect = inspect_gbm_surface,
    .create_window = create_gbm_window,
    .drop_buffers = drop_gbm_buffers,
    .destroy_window = destroy_gbm_window,
    .request = request_of_kms,
    .present = present_gbm_window,
    .pump = pump_gbm,
    .export_frame = eglctx__gbm_export_frame,
    .release_frame = eglctx__gbm_release_frame,
};
