/* A simulated kernel, preloaded in front of one of Mesa's DRM shims. It adds what the shims leave
 * out: Intel's i915, a second GPU, dma-bufs, sync files and resets. Nothing is ever drawn.
 * tests/beds/hardware.sh sets it up through the environment. */
#ifndef TESTS_SIM_KERNEL_H
#define TESTS_SIM_KERNEL_H

#include <stdbool.h>
#include <stdint.h>

/* A test finds this with dlsym. Its arrays are for renderD128 and renderD129. */
struct simulated_kernel {
    _Atomic int opens[2];
    _Atomic int submissions[2];     /* on AMD and Intel */
    _Atomic uint32_t last_context;  /* the kernel's contexts are numbered from 1 */
    _Atomic uint32_t last_lost_one; /* set this to last_context to reset the GPUs */
};
extern struct simulated_kernel simulated_kernel;

/* ---- Between the kernel's own files ---- */

/* 0 for renderD128, and 1 for renderD129. */
int gpu_of(int fd);

int shim_ioctl(int fd, unsigned long request, void *argument);
int refuse_with(int error);
bool context_is_lost(uint32_t context);

/* Both kinds of GPU keep their buffers in AMD's shim. */
int create_buffer(int fd, uint64_t size, uint32_t *handle);
uint64_t buffer_offset(int fd, uint32_t handle);

int amdgpu_ioctl(int fd, unsigned long request, void *argument);
int i915_ioctl(int fd, unsigned long request, void *argument);

#endif
