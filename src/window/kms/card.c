/* The cards that have windows, and being a card's DRM master. */
#include <errno.h>
#include <fcntl.h>
#include <linux/netlink.h>
#include <linux/vt.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "window/kms/backend.h"

struct eglctx__libdrm eglctx__libdrm;

eglctx_result eglctx__drm_load(void) {
    static const char *const names[] = {EGLCTX_DRM(EGLCTX_DECLARED_NAME) NULL};
    return eglctx__import("libdrm.so.2", names, &DRM);
}

/* ---- Console switches and hot plugs ---- */

/* These are noticed through descriptors, with no signal and no thread. */

#define MASTER_RETRY_MS 250
#define CONSOLE_SWITCH_MS 1000

static int open_hotplug_socket(void) {
    enum { KERNEL_EVENTS = 1 };
    int fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_KOBJECT_UEVENT);
    struct sockaddr_nl address = {.nl_family = AF_NETLINK, .nl_groups = KERNEL_EVENTS};
    if (fd < 0 || bind(fd, (struct sockaddr *)&address, sizeof address) == 0)
        return fd;
    close(fd);
    return -1;
}

void eglctx__watch_open(struct kms_watch *watch) {
    if (watch->console_fd < 0)
        watch->console_fd = open("/sys/class/tty/tty0/active", O_RDONLY | O_CLOEXEC);
    if (watch->hotplug_fd < 0)
        watch->hotplug_fd = open_hotplug_socket();
    if (watch->retry_fd < 0)
        watch->retry_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
}

static void watch_close(struct kms_watch *watch) {
    const int fds[] = {watch->console_fd, watch->hotplug_fd, watch->retry_fd};
    for (size_t i = 0; i < EGLCTX_COUNT(fds); i++) {
        if (fds[i] >= 0)
            close(fds[i]);
    }
}

static void add_to_epoll(int epoll_fd, int fd, uint32_t events) {
    struct epoll_event event = {.events = events};
    if (fd >= 0)
        (void)epoll_ctl(epoll_fd, EPOLL_CTL_ADD, fd, &event);
}

/* A sysfs file is always readable. It is urgent from a change until it is read. */
void eglctx__watch_wake_epoll(const struct kms_watch *watch, int epoll_fd) {
    add_to_epoll(epoll_fd, watch->console_fd, EPOLLPRI);
    add_to_epoll(epoll_fd, watch->hotplug_fd, EPOLLIN);
    add_to_epoll(epoll_fd, watch->retry_fd, EPOLLIN);
}

static bool read_hotplug_events(int fd) {
    static const char of_drm[] = "SUBSYSTEM=drm";
    bool has_drm_event = false;
    for (;;) {
        char message[2048];
        ssize_t size = recv(fd, message, sizeof message, 0);
        if (size <= 0)
            return has_drm_event;
        if (memmem(message, (size_t)size, of_drm, sizeof of_drm))
            has_drm_event = true;
    }
}

struct kms_news eglctx__watch_read(const struct kms_watch *watch) {
    enum { CONSOLE, HOTPLUG, RETRY };
    struct pollfd fds[] = {[CONSOLE] = {.fd = watch->console_fd, .events = POLLPRI},
                           [HOTPLUG] = {.fd = watch->hotplug_fd, .events = POLLIN},
                           [RETRY] = {.fd = watch->retry_fd, .events = POLLIN}};
    struct kms_news news = {0};
    if (poll(fds, EGLCTX_COUNT(fds), 0) <= 0)
        return news;
    news.console_changed = fds[CONSOLE].revents != 0;
    news.display_changed = fds[HOTPLUG].revents && read_hotplug_events(watch->hotplug_fd);
    eventfd_t ticks; /* a timer counts as an eventfd does */
    if (fds[RETRY].revents)
        (void)eventfd_read(watch->retry_fd, &ticks);
    return news;
}

void eglctx__watch_set_retrying(struct kms_watch *watch, bool is_retrying) {
    if (watch->is_retrying == is_retrying)
        return;
    watch->is_retrying = is_retrying;
    struct itimerspec timer = {0};
    timer.it_interval.tv_nsec = is_retrying ? MASTER_RETRY_MS * 1000000L : 0;
    timer.it_value = timer.it_interval;
    (void)timerfd_settime(watch->retry_fd, 0, &timer, NULL);
}

int eglctx__watch_active_console(const struct kms_watch *watch) {
    char name[16] = "";
    if (pread(watch->console_fd, name, sizeof name - 1, 0) <= 0)
        return 0;
    const char *digits = eglctx__skip_prefix(name, "tty");
    int number = digits ? eglctx__read_number(&digits, 10) : 0;
    return number > 0 ? number : 0;
}

static int open_console(int number) {
    char path[24] = "";
    eglctx__append(path, sizeof path, "/dev/tty%d", number);
    return open(path, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
}

/* A display server, or logind for it, asks to be told of switches. A text console does not. */
static bool console_has_desktop(int number) {
    int console = open_console(number);
    if (console < 0)
        return false;
    struct vt_mode mode = {0};
    bool has_desktop = ioctl(console, VT_GETMODE, &mode) == 0 && mode.mode == VT_PROCESS;
    close(console);
    return has_desktop;
}

static void switch_console(const struct kms_watch *watch, int console, int number) {
    if (ioctl(console, VT_ACTIVATE, number) != 0)
        return;
    int64_t deadline = eglctx__os_now_ms() + CONSOLE_SWITCH_MS;
    struct pollfd change = {.fd = watch->console_fd, .events = POLLPRI};
    while (eglctx__watch_active_console(watch) != number && eglctx__os_now_ms() < deadline)
        (void)poll(&change, 1, MASTER_RETRY_MS);
}

void eglctx__repeat_console_switch(const struct kms_watch *watch, int from, int to) {
    int console = console_has_desktop(to) ? open_console(from) : -1;
    if (console < 0)
        return;
    switch_console(watch, console, from);
    switch_console(watch, console, to);
    close(console);
}

/* ---- Cards ---- */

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
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s has no card node, so it has no outputs",
                            node->path);
    eglctx_result result = eglctx__explain_node(path, eglctx__card_acquire(path, out));
    free(path);
    return result;
}

static void free_kms_card(struct kms_card *card) {
    struct kms_card **at = &kms_cards;
    while (*at != card)
        at = &(*at)->next;
    *at = card->next;
    watch_close(&card->watch);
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
        errno = EBUSY;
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
    /* Without root, the kernel gives EACCES in place of EBUSY. Before Linux 5.9 it gave EINVAL. */
    if (errno != EBUSY && errno != EACCES && errno != EINVAL)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "cannot become DRM master of %s: %s",
                            card->node->path, strerror(errno));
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
