/* The ioctls that every DRM driver has. A dma-buf is a file in memory that starts with its buffer's
 * handle, and a sync file is one that has been signalled already. */
#include "kernel.h"

#include <dlfcn.h>
#include <errno.h>
#include <libdrm/msm_drm.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

enum { DMA_BUF_SIZE = 64 << 20 };

struct simulated_kernel simulated_kernel;

int shim_ioctl(int fd, unsigned long request, void *argument) {
    static __typeof__(&ioctl) _Atomic next;
    if (!next)
        next = (__typeof__(&ioctl))dlsym(RTLD_NEXT, "ioctl");
    return next(fd, request, argument);
}

int refuse_with(int error) {
    errno = error;
    return -1;
}

bool context_is_lost(uint32_t context) {
    return context != 0 && context <= simulated_kernel.last_lost_one;
}

static int export_buffer(struct drm_prime_handle *prime) {
    prime->fd = memfd_create("dma-buf", MFD_CLOEXEC);
    if (prime->fd < 0 || ftruncate(prime->fd, DMA_BUF_SIZE) != 0)
        return -1;
    return pwrite(prime->fd, &prime->handle, sizeof prime->handle, 0) < 0 ? -1 : 0;
}

static int import_buffer(struct drm_prime_handle *prime) {
    return pread(prime->fd, &prime->handle, sizeof prime->handle, 0) < 0 ? -1 : 0;
}

/* The shim names descriptor 0 as the fence of a submission, and freedreno would wait for that. */
static int msm_ioctl(int fd, unsigned long request, void *argument) {
    struct drm_msm_gem_submit *submission = argument;
    int result = shim_ioctl(fd, request, argument);
    bool is_submission = _IOC_NR(request) == _IOC_NR(DRM_IOCTL_MSM_GEM_SUBMIT);
    if (result == 0 && is_submission && submission->flags & MSM_SUBMIT_FENCE_FD_OUT)
        submission->fence_fd = eventfd(1, EFD_CLOEXEC);
    return result;
}

static int driver_ioctl(int fd, unsigned long request, void *argument) {
    if (getenv("TEST_INTEL_CHIP") && gpu_of(fd) == 0)
        return i915_ioctl(fd, request, argument);
    if (getenv("AMDGPU_GPU_ID"))
        return amdgpu_ioctl(fd, request, argument);
    if (getenv("FD_GPU_ID"))
        return msm_ioctl(fd, request, argument);
    return shim_ioctl(fd, request, argument);
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int ioctl(int fd, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (_IOC_TYPE(request) != DRM_IOCTL_BASE)
        return shim_ioctl(fd, request, argument);

    /* By number alone, because some of these structs have grown since our headers. */
    struct drm_get_cap *cap = argument;
    switch (_IOC_NR(request)) {
    case _IOC_NR(DRM_IOCTL_GET_CAP):
        if (cap->capability != DRM_CAP_PRIME)
            break;
        cap->value = DRM_PRIME_CAP_IMPORT | DRM_PRIME_CAP_EXPORT;
        return 0;
    case _IOC_NR(DRM_IOCTL_PRIME_HANDLE_TO_FD):
        return export_buffer(argument);
    case _IOC_NR(DRM_IOCTL_PRIME_FD_TO_HANDLE):
        return import_buffer(argument);
    case _IOC_NR(DRM_IOCTL_DROP_MASTER):
        return refuse_with(EACCES); /* as on any render node */
    case _IOC_NR(DRM_IOCTL_SYNCOBJ_SIGNAL):
        return 0;
    case _IOC_NR(DRM_IOCTL_SYNCOBJ_HANDLE_TO_FD):
        ((struct drm_syncobj_handle *)argument)->fd = eventfd(1, EFD_CLOEXEC);
        return 0;
    default:
        break;
    }
    return driver_ioctl(fd, request, argument);
}
