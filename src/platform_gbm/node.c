#include "platform_gbm/node.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/drm_nodes.h"
#include "base/error.h"
#include "base/text.h"
#include "platform_gbm/watch.h"

static eglctx__mutex cards_lock;
static struct gbm_node *open_cards;

static bool is_render_node(const char *path) {
    return strncmp(eglctx__file_name(path), "renderD", 7) == 0;
}

static eglctx_result open_node(const char *path, dev_t id, struct gbm_node **out) {
    struct gbm_node *node = eglctx__alloc(sizeof *node);
    if (!node)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    node->fd = open(path, O_RDWR | O_CLOEXEC);
    if (node->fd < 0) {
        eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s: %s", path, strerror(errno));
        eglctx__free(node);
        return EGLCTX_ERROR_NO_PLATFORM;
    }
    /* The first to open a card becomes its master, and would lock a compositor out. */
    (void)DRM.drmDropMaster(node->fd);
    node->id = id;
    node->kms_fd = node->fd;
    node->watch = (struct kms_watch){.console_fd = -1, .hotplug_fd = -1, .retry_fd = -1};
    eglctx__append(node->path, sizeof node->path, "%s", path);
    if (!is_render_node(path)) {
        node->next = open_cards;
        open_cards = node;
    }
    *out = node;
    return EGLCTX_OK;
}

eglctx_result eglctx__node_acquire(const char *path, struct gbm_node **out) {
    struct stat file;
    if (stat(path, &file) != 0)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s: %s", path, strerror(errno));
    eglctx__os_lock(&cards_lock);
    struct gbm_node *node = open_cards;
    while (node && node->id != file.st_rdev)
        node = node->next;
    eglctx_result result = node ? EGLCTX_OK : open_node(path, file.st_rdev, &node);
    if (node) {
        node->users++;
        *out = node;
    }
    eglctx__os_unlock(&cards_lock);
    return result;
}

eglctx_result eglctx__node_acquire_card(const struct gbm_node *node, struct gbm_node **out) {
    if (!is_render_node(node->path))
        return eglctx__node_acquire(node->path, out);
    char *path = DRM.drmGetPrimaryDeviceNameFromFd(node->fd);
    if (!path)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s has no card node, so no outputs",
                            node->path);
    eglctx_result result = eglctx__check_node(path);
    if (!result)
        result = eglctx__node_acquire(path, out);
    free(path);
    return result;
}

static void close_node(struct gbm_node *node) {
    struct gbm_node **at = &open_cards;
    while (*at && *at != node)
        at = &(*at)->next;
    if (*at)
        *at = node->next;
    eglctx__watch_close(&node->watch);
    if (node->device)
        GBM.device_destroy(node->device);
    if (node->kms_fd != node->fd)
        close(node->kms_fd);
    close(node->fd);
    eglctx__free(node);
}

void eglctx__node_release(struct gbm_node *node) {
    if (!node)
        return;
    eglctx__os_lock(&cards_lock);
    node->users--;
    if (node->users == 0)
        close_node(node);
    eglctx__os_unlock(&cards_lock);
}

struct gbm_device *eglctx__node_device(struct gbm_node *node) {
    eglctx__os_lock(&cards_lock);
    if (!node->device)
        node->device = GBM.create_device(node->fd);
    struct gbm_device *device = node->device;
    eglctx__os_unlock(&cards_lock);
    return device;
}

static bool has_framebuffers(const struct gbm_node *card) {
    for (const struct gbm_window *window = card->windows; window; window = window->next_on_card) {
        if (window->framebuffers[0].buffer)
            return true;
    }
    return false;
}

/* Without root, the kernel makes a descriptor master only if it has been before, which one that was
 * opened beside a boot splash has not; and before Linux 6.7, only for the thread that opened it. A
 * new descriptor is master at once if no other is. */
static bool reopen_as_master(struct gbm_node *card) {
    int fd = has_framebuffers(card) ? -1 : open(card->path, O_RDWR | O_CLOEXEC);
    if (fd < 0)
        return false;
    if (!DRM.drmIsMaster(fd)) {
        close(fd);
        return false;
    }
    if (card->kms_fd != card->fd)
        close(card->kms_fd);
    card->kms_fd = fd;
    return true;
}

bool eglctx__try_master(struct gbm_node *card) {
    if (DRM.drmIsMaster(card->kms_fd) || DRM.drmSetMaster(card->kms_fd) == 0)
        return true;
    return errno == EACCES && reopen_as_master(card);
}

eglctx_result eglctx__take_master(struct gbm_node *card) {
    if (eglctx__try_master(card))
        return EGLCTX_OK;
    return eglctx__fail(EGLCTX_ERROR_BUSY,
                        "another process is DRM master; stop the compositor, X server or boot "
                        "splash, or switch to a free console");
}

/* Asking to be master again changes nothing, and passes the same check as dropping it. */
eglctx_result eglctx__check_can_drop_master(const struct gbm_node *card) {
    if (card->kms_fd != card->fd || !DRM.drmIsMaster(card->fd) || DRM.drmSetMaster(card->fd) == 0)
        return EGLCTX_OK;
    return eglctx__fail(EGLCTX_ERROR_BUSY,
                        "without root, this kernel lets only the thread that opened %s give up DRM "
                        "master; hide the window on the thread that created the first context",
                        card->path);
}

bool eglctx__drop_master(struct gbm_node *card) {
    if (!DRM.drmIsMaster(card->kms_fd))
        return false;
    if (DRM.drmDropMaster(card->kms_fd) == 0)
        return true;
    if (card->kms_fd == card->fd)
        return false;
    close(card->kms_fd); /* which any thread may do */
    card->kms_fd = card->fd;
    return true;
}
