/* The cards that have windows, and being a card's DRM master. */
#include "window/kms/card.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/drm_nodes.h"
#include "base/error.h"
#include "base/os.h"
#include "platform_gbm/gbm.h"
#include "platform_gbm/libgbm.h"
#include "window/kms/libdrm.h"
#include "window/kms/objects.h"
#include "window/kms/watch.h"

static eglctx__mutex kms_cards_lock;
static struct kms_card *kms_cards;

/* NULL if memory runs out. */
static struct kms_card *add_kms_card(struct gbm_node *node) {
    struct kms_card *card = eglctx__alloc(sizeof *card);
    if (!card)
        return NULL;
    card->node = node;
    card->kms_fd = node->fd;
    card->watch = (struct kms_watch){.console_fd = -1, .hotplug_fd = -1, .retry_fd = -1};
    card->next = kms_cards;
    kms_cards = card;
    return card;
}

/* Each user of a card is also a user of its node. */
eglctx_result eglctx__card_acquire(const char *path, struct kms_card **out) {
    struct gbm_node *node = NULL;
    eglctx_result result = eglctx__node_acquire(path, &node);
    if (result)
        return result;
    eglctx__os_lock(&kms_cards_lock);
    struct kms_card *card = kms_cards;
    while (card && card->node != node)
        card = card->next;
    if (!card)
        card = add_kms_card(node);
    if (card)
        card->users++;
    eglctx__os_unlock(&kms_cards_lock);
    if (!card) {
        eglctx__node_release(node);
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    }
    *out = card;
    return EGLCTX_OK;
}

eglctx_result eglctx__card_acquire_for_node(const struct gbm_node *node, struct kms_card **out) {
    if (!eglctx__is_render_node(node->path))
        return eglctx__card_acquire(node->path, out);
    char *path = DRM.drmGetPrimaryDeviceNameFromFd(node->fd);
    if (!path)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s has no card node, so no outputs",
                            node->path);
    eglctx_result result = eglctx__check_node(path);
    if (!result)
        result = eglctx__card_acquire(path, out);
    free(path);
    return result;
}

static void free_kms_card(struct kms_card *card) {
    struct kms_card **at = &kms_cards;
    while (*at != card)
        at = &(*at)->next;
    *at = card->next;
    eglctx__watch_close(&card->watch);
    if (card->kms_fd != card->node->fd)
        close(card->kms_fd);
    eglctx__os_finish_mutex(&card->lock);
    eglctx__free(card);
}

void eglctx__card_release(struct kms_card *card) {
    if (!card)
        return;
    struct gbm_node *node = card->node;
    eglctx__os_lock(&kms_cards_lock);
    card->users--;
    if (card->users == 0)
        free_kms_card(card);
    eglctx__os_unlock(&kms_cards_lock);
    eglctx__node_release(node);
}

/* ---- DRM master ---- */

static bool has_framebuffers(const struct kms_card *card) {
    for (const struct kms_window *window = card->windows; window; window = window->next_on_card) {
        if (window->framebuffers[0].buffer)
            return true;
    }
    return false;
}

/* Without root, the kernel makes a descriptor master only if it has been before, which one that was
 * opened beside a boot splash has not; and before Linux 6.7, only for the thread that opened it. A
 * new descriptor is master at once if no other is. */
static bool reopen_as_master(struct kms_card *card) {
    int fd = has_framebuffers(card) ? -1 : open(card->node->path, O_RDWR | O_CLOEXEC);
    if (fd < 0)
        return false;
    if (!DRM.drmIsMaster(fd)) {
        close(fd);
        return false;
    }
    if (card->kms_fd != card->node->fd)
        close(card->kms_fd);
    card->kms_fd = fd;
    return true;
}

bool eglctx__try_master(struct kms_card *card) {
    if (DRM.drmIsMaster(card->kms_fd) || DRM.drmSetMaster(card->kms_fd) == 0)
        return true;
    return errno == EACCES && reopen_as_master(card);
}

eglctx_result eglctx__take_master(struct kms_card *card) {
    if (eglctx__try_master(card))
        return EGLCTX_OK;
    return eglctx__fail(EGLCTX_ERROR_BUSY,
                        "another process is DRM master; stop the compositor, X server or boot "
                        "splash, or switch to a free console");
}

/* Asking to be master again changes nothing, and passes the same check as dropping it. */
eglctx_result eglctx__check_can_drop_master(const struct kms_card *card) {
    if (card->kms_fd != card->node->fd || !DRM.drmIsMaster(card->node->fd) ||
        DRM.drmSetMaster(card->node->fd) == 0)
        return EGLCTX_OK;
    return eglctx__fail(EGLCTX_ERROR_BUSY,
                        "without root, this kernel lets only the thread that opened %s give up DRM "
                        "master; hide the window on the thread that created the first context",
                        card->node->path);
}

bool eglctx__drop_master(struct kms_card *card) {
    if (!DRM.drmIsMaster(card->kms_fd))
        return false;
    if (DRM.drmDropMaster(card->kms_fd) == 0)
        return true;
    if (card->kms_fd == card->node->fd)
        return false;
    close(card->kms_fd); /* which any thread may do */
    card->kms_fd = card->node->fd;
    return true;
}
