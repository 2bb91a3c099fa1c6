#include "platform_gbm/frames.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"

static void release_held_frame(struct gbm_window *window, struct gbm_held_frame *held) {
    for (int plane = 0; plane < held->frame.plane_count; plane++)
        close(held->frame.fds[plane]);
    if (held->frame.fence_fd >= 0)
        close(held->frame.fence_fd);
    if (!window->buffers_are_gone)
        GBM.surface_release_buffer(window->surface, held->buffer);
    held->buffer = NULL;
}

bool eglctx__gbm_release_frame(struct eglctx__window *base, const eglctx_frame *frame) {
    struct gbm_window *window = (struct gbm_window *)base;
    for (int i = 0; i < GBM_MAX_HELD_FRAMES; i++) {
        if (window->held[i].buffer && &window->held[i].frame == frame) {
            release_held_frame(window, &window->held[i]);
            return true;
        }
    }
    return false;
}

void eglctx__gbm_release_all_frames(struct gbm_window *window) {
    for (int i = 0; i < GBM_MAX_HELD_FRAMES; i++) {
        if (window->held[i].buffer)
            release_held_frame(window, &window->held[i]);
    }
}

static struct gbm_held_frame *find_free_frame(struct gbm_window *window) {
    for (int i = 0; i < GBM_MAX_HELD_FRAMES; i++) {
        if (!window->held[i].buffer)
            return &window->held[i];
    }
    return NULL;
}

static eglctx_result export_planes(struct gbm_bo *buffer, eglctx_frame *frame) {
    for (int plane = 0; plane < eglctx__gbm_plane_count(buffer); plane++) {
        frame->fds[plane] = GBM.bo_get_fd_for_plane(buffer, plane);
        if (frame->fds[plane] < 0)
            return eglctx__fail(EGLCTX_ERROR_SYSTEM, "cannot export a dma-buf: %s",
                                strerror(errno));
        frame->strides[plane] = GBM.bo_get_stride_for_plane(buffer, plane);
        frame->offsets[plane] = GBM.bo_get_offset(buffer, plane);
        frame->plane_count++;
    }
    return EGLCTX_OK;
}

eglctx_result eglctx__gbm_export_frame(struct eglctx__window *base, eglctx__swap_function *swap,
                                       void *frame, eglctx_frame **out) {
    struct gbm_window *window = (struct gbm_window *)base;
    struct gbm_held_frame *held = find_free_frame(window);
    if (!held)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "%d frames are held; release one first",
                            GBM_MAX_HELD_FRAMES);
    eglctx_result result = swap(frame);
    if (result)
        return result;
    held->buffer = GBM.surface_lock_front_buffer(window->surface);
    if (!held->buffer)
        return eglctx__fail(EGLCTX_ERROR_SYSTEM, "gbm_surface_lock_front_buffer failed");
    uint64_t modifier =
        window->knows_modifier ? window->modifier : GBM.bo_get_modifier(held->buffer);
    held->frame = (eglctx_frame){.width = base->model.size.width,
                                 .height = base->model.size.height,
                                 .format = GBM.bo_get_format(held->buffer),
                                 .modifier = modifier,
                                 .fds = {-1, -1, -1, -1},
                                 .fence_fd = -1};
    result = export_planes(held->buffer, &held->frame);
    if (result) {
        release_held_frame(window, held);
        return result;
    }
    *out = &held->frame;
    return EGLCTX_OK;
}
