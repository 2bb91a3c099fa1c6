/* A Vulkan driver in front of lavapipe, whose device can be lost as a GPU's is in a reset. After
 * lose_devices, each submission to a device that existed then gives VK_ERROR_DEVICE_LOST. */
#include <dlfcn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define VK_NO_PROTOTYPES
#include <vulkan/vulkan.h>

enum { MOST_QUEUES = 1024 };

/* In the order in which they were fetched. A new queue may have the address of an old one. */
static VkQueue _Atomic queues[MOST_QUEUES];
static _Atomic int queue_count, lost_count;

static PFN_vkGetDeviceProcAddr real_find_in_device;
static PFN_vkGetDeviceQueue real_get_queue;
static PFN_vkGetDeviceQueue2 real_get_queue2;
static PFN_vkQueueSubmit real_submit;
static PFN_vkQueueSubmit2 real_submit2;
static PFN_vkQueueWaitIdle real_wait_idle;

void lose_devices(void) {
    lost_count = queue_count;
}

static void add_queue(VkQueue queue) {
    int index = queue_count++;
    if (index == MOST_QUEUES)
        abort();
    queues[index] = queue;
}

static bool is_lost(VkQueue queue) {
    for (int i = queue_count - 1; i >= lost_count; i--) {
        if (queues[i] == queue)
            return false;
    }
    return true;
}

static void get_queue(VkDevice device, uint32_t family, uint32_t index, VkQueue *queue) {
    real_get_queue(device, family, index, queue);
    add_queue(*queue);
}

static void get_queue2(VkDevice device, const VkDeviceQueueInfo2 *info, VkQueue *queue) {
    real_get_queue2(device, info, queue);
    add_queue(*queue);
}

/* The work is still done to its end, because the caller may now free what the work uses. */
static VkResult report_loss(VkQueue queue, VkResult result) {
    static _Atomic long submissions;
    const char *last_good = getenv("TEST_LOSE_AFTER"); /* for a program that cannot call us */
    if (last_good && submissions++ == strtol(last_good, NULL, 10))
        lose_devices();
    if (!is_lost(queue))
        return result;
    real_wait_idle(queue);
    /* Zink submits on a thread. If that thread has its answer before the flush that woke it has
     * returned, zink later hangs in destroying the context, with plain EGL too. */
    usleep(50000);
    return VK_ERROR_DEVICE_LOST;
}

static VkResult submit(VkQueue queue, uint32_t count, const VkSubmitInfo *work, VkFence fence) {
    return report_loss(queue, real_submit(queue, count, work, fence));
}

static VkResult submit2(VkQueue queue, uint32_t count, const VkSubmitInfo2 *work, VkFence fence) {
    return report_loss(queue, real_submit2(queue, count, work, fence));
}

static PFN_vkVoidFunction find_in_device(VkDevice device, const char *name);

static PFN_vkVoidFunction intercept(const char *name, PFN_vkVoidFunction real) {
    static const struct {
        const char *name;
        void *real;
        PFN_vkVoidFunction ours;
    } functions[] = {
        {"vkGetDeviceProcAddr", &real_find_in_device, (PFN_vkVoidFunction)find_in_device},
        {"vkGetDeviceQueue", &real_get_queue, (PFN_vkVoidFunction)get_queue},
        {"vkGetDeviceQueue2", &real_get_queue2, (PFN_vkVoidFunction)get_queue2},
        {"vkQueueSubmit", &real_submit, (PFN_vkVoidFunction)submit},
        {"vkQueueSubmit2", &real_submit2, (PFN_vkVoidFunction)submit2},
        {"vkQueueWaitIdle", &real_wait_idle, NULL},
    };
    for (size_t i = 0; real && i < sizeof functions / sizeof *functions; i++) {
        if (strcmp(name, functions[i].name) != 0)
            continue;
        memcpy(functions[i].real, &real, sizeof real);
        return functions[i].ours ? functions[i].ours : real;
    }
    return real;
}

static PFN_vkVoidFunction find_in_device(VkDevice device, const char *name) {
    return intercept(name, real_find_in_device(device, name));
}

static void *find_in_lavapipe(const char *name) {
    return dlsym(dlopen("libvulkan_lvp.so", RTLD_NOW), name);
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name) {
    PFN_vkGetInstanceProcAddr find =
        (PFN_vkGetInstanceProcAddr)find_in_lavapipe("vk_icdGetInstanceProcAddr");
    return intercept(name, find(instance, name));
}

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
    enum { LAST_THAT_NEEDS_NO_MORE_FUNCTIONS = 5 };
    if (*version > LAST_THAT_NEEDS_NO_MORE_FUNCTIONS)
        *version = LAST_THAT_NEEDS_NO_MORE_FUNCTIONS;
    return ((VkResult(*)(uint32_t *))find_in_lavapipe(__func__))(version);
}
