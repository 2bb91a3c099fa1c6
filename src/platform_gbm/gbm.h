/* The GBM platform: buffers straight from a DRM device. A KMS window is built on these parts of it.
 */
#ifndef EGLCTX_PLATFORM_GBM_GBM_H
#define EGLCTX_PLATFORM_GBM_GBM_H

#include <sys/types.h>

#include "platform/platform.h"
#include "platform_gbm/libgbm.h"
#include "rules/request.h"

#define GBM_MODIFIER_LINEAR 0
#define GBM_MODIFIER_INVALID 0x00ffffffffffffffULL

/* An open node. A card has one master, so the whole process shares one of these for each card. */
struct gbm_node {
    struct gbm_node *next; /* the lock of the list of cards guards these two */
    int users;

    eglctx__mutex device_lock; /* held while the driver loads, which every user must wait for */
    struct gbm_device *device; /* NULL until a connection draws on it */
    dev_t id;
    char path[64];
    int fd;
};

struct gbm_connection {
    struct eglctx__connection base;
    struct gbm_node *node; /* NULL for the caller's device */
};

/* A card that is open already is shared. Opening one leaves its master as it was. */
eglctx_result eglctx__node_acquire(const char *path, struct gbm_node **out);
void eglctx__node_release(struct gbm_node *node); /* takes NULL */
bool eglctx__is_render_node(const char *path);

/* What the buffers of a gbm_surface must be like. */
struct gbm_layout {
    struct gbm_device *device;
    struct eglctx__size size;
    uint32_t format;
    uint32_t needed_usage;
    uint32_t wanted_usage; /* it is left out if the device refuses it */
    /* If there are any, GBM is asked for these in place of a usage. */
    uint64_t modifiers[EGLCTX_MAX_MODIFIERS];
    unsigned modifier_count;
    /* Whether the buffers' reader can take this one. NULL accepts any. */
    bool (*accepts)(void *user, struct gbm_bo *buffer);
    void *user;
};

/* Makes a gbm_surface whose buffers are known to work. */
eglctx_result eglctx__gbm_create_surface(const struct gbm_layout *layout, struct gbm_surface **out);

#endif
