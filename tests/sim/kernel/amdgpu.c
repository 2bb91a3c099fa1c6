/* What AMD's shim lacks: contexts that can be lost, and fences. */
#include "kernel.h"

#include <errno.h>
#include <libdrm/amdgpu_drm.h>
#include <sys/eventfd.h>

int create_buffer(int fd, uint64_t size, uint32_t *handle) {
    union drm_amdgpu_gem_create create = {.in.bo_size = size};
    int result = shim_ioctl(fd, DRM_IOCTL_AMDGPU_GEM_CREATE, &create);
    *handle = create.out.handle;
    return result;
}

uint64_t buffer_offset(int fd, uint32_t handle) {
    union drm_amdgpu_gem_mmap map = {.in.handle = handle};
    shim_ioctl(fd, DRM_IOCTL_AMDGPU_GEM_MMAP, &map);
    return map.out.addr_ptr;
}

static void manage_context(union drm_amdgpu_ctx *context) {
    const struct drm_amdgpu_ctx_in in = context->in;
    *context = (union drm_amdgpu_ctx){0};
    if (in.op == AMDGPU_CTX_OP_ALLOC_CTX)
        context->out.alloc.ctx_id = ++simulated_kernel.last_context;
    if (in.op == AMDGPU_CTX_OP_QUERY_STATE2 && context_is_lost(in.ctx_id))
        context->out.state.flags = AMDGPU_CTX_QUERY2_FLAGS_RESET | AMDGPU_CTX_QUERY2_FLAGS_GUILTY;
}

int amdgpu_ioctl(int fd, unsigned long request, void *argument) {
    switch (request) {
    case DRM_IOCTL_AMDGPU_CTX:
        manage_context(argument);
        return 0;
    case DRM_IOCTL_AMDGPU_FENCE_TO_HANDLE:
        ((union drm_amdgpu_fence_to_handle *)argument)->out.handle =
            (uint32_t)eventfd(1, EFD_CLOEXEC);
        return 0;
    case DRM_IOCTL_AMDGPU_CS:
        simulated_kernel.submissions[gpu_of(fd)]++;
        if (context_is_lost(((union drm_amdgpu_cs *)argument)->in.ctx_id))
            return refuse_with(ECANCELED);
        break;
    default:
        break;
    }
    return shim_ioctl(fd, request, argument);
}
