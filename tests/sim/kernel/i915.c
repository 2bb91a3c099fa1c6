/* As much of Intel's kernel driver as iris and crocus need. TEST_INTEL_CHIP is its PCI id. */
#include "kernel.h"

#include <errno.h>
#include <libdrm/i915_drm.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static void *to_pointer(uint64_t address) {
    return (void *)(uintptr_t)address; /* NOLINT(performance-no-int-to-ptr) */
}

static int parameter_value(int parameter) {
    enum { A_LATE_VERSION = 10 }; /* of whichever feature is asked about */
    const char *chip = getenv("TEST_INTEL_CHIP");
    if (parameter == I915_PARAM_CHIPSET_ID && chip)
        return (int)strtol(chip, NULL, 16);
    return parameter == I915_PARAM_HAS_USERPTR_PROBE ? 0 : A_LATE_VERSION;
}

/* Only the topology is known: one slice of two subslices, with eight units each. */
static void answer_query(const struct drm_i915_query *query) {
    static const uint8_t masks[] = {0x1, 0x3, 0xff, 0xff};
    struct drm_i915_query_item *item = to_pointer(query->items_ptr);
    struct drm_i915_query_topology_info *topology = to_pointer(item->data_ptr);
    if (item->query_id != DRM_I915_QUERY_TOPOLOGY_INFO) {
        item->length = -EINVAL;
        return;
    }
    if (item->length > 0) {
        *topology = (struct drm_i915_query_topology_info){.max_slices = 1,
                                                          .max_subslices = 2,
                                                          .max_eus_per_subslice = 8,
                                                          .subslice_offset = 1,
                                                          .subslice_stride = 1,
                                                          .eu_offset = 2,
                                                          .eu_stride = 1};
        memcpy(topology->data, masks, sizeof masks);
    }
    item->length = sizeof *topology + sizeof masks;
}

static void map_buffer(int fd, struct drm_i915_gem_mmap *map) {
    off_t offset = (off_t)buffer_offset(fd, map->handle);
    map->addr_ptr =
        (uintptr_t)mmap(NULL, map->size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
}

static int buffer_ioctl(int fd, unsigned number, void *argument) {
    struct drm_i915_gem_create *create = argument;
    struct drm_i915_gem_mmap_offset *map = argument;
    switch (number) {
    case DRM_I915_GEM_CREATE:
    case DRM_I915_GEM_CREATE_EXT:
        return create_buffer(fd, create->size, &create->handle);
    case DRM_I915_GEM_MMAP_GTT:
        map->offset = buffer_offset(fd, map->handle);
        return 0;
    case DRM_I915_GEM_MMAP:
        map_buffer(fd, argument);
        return 0;
    case DRM_I915_GEM_GET_APERTURE:
        ((struct drm_i915_gem_get_aperture *)argument)->aper_size = 1ULL << 31;
        return 0;
    case DRM_I915_GEM_MADVISE:
        ((struct drm_i915_gem_madvise *)argument)->retained = 1;
        return 0;
    case DRM_I915_GEM_USERPTR:
        return refuse_with(ENODEV);
    default:
        return 0;
    }
}

static int own_ioctl(int fd, unsigned number, void *argument) {
    struct drm_i915_getparam *parameter = argument;
    struct drm_i915_gem_context_param *setting = argument;
    struct drm_i915_gem_execbuffer2 *submission = argument;
    struct drm_i915_reset_stats *resets = argument;
    switch (number) {
    case DRM_I915_GETPARAM:
        *parameter->value = parameter_value(parameter->param);
        return 0;
    case DRM_I915_QUERY:
        answer_query(argument);
        return 0;
    case DRM_I915_GEM_CONTEXT_CREATE:
        ((struct drm_i915_gem_context_create *)argument)->ctx_id = ++simulated_kernel.last_context;
        return 0;
    case DRM_I915_GEM_VM_CREATE:
        ((struct drm_i915_gem_vm_control *)argument)->vm_id = 1;
        return 0;
    case DRM_I915_GEM_CONTEXT_GETPARAM:
        setting->value = setting->param == I915_CONTEXT_PARAM_GTT_SIZE ? 1ULL << 48 : 0;
        return 0;
    case DRM_I915_GEM_EXECBUFFER2:
        simulated_kernel.submissions[0]++;
        return context_is_lost((uint32_t)submission->rsvd1) ? refuse_with(EIO) : 0;
    case DRM_I915_GET_RESET_STATS:
        resets->batch_active = context_is_lost(resets->ctx_id);
        return 0;
    default:
        return buffer_ioctl(fd, number, argument);
    }
}

int i915_ioctl(int fd, unsigned long request, void *argument) {
    static const char name[] = {'i', '9', '1', '5'};
    unsigned number = _IOC_NR(request);
    if (number >= DRM_COMMAND_BASE && number < DRM_COMMAND_END)
        return own_ioctl(fd, number - DRM_COMMAND_BASE, argument);

    int result = shim_ioctl(fd, request, argument);
    struct drm_version *version = argument;
    if (result == 0 && request == DRM_IOCTL_VERSION) {
        if (version->name)
            memcpy(version->name, name, sizeof name);
        version->name_len = sizeof name;
    }
    return result;
}
