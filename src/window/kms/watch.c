#include "window/kms/watch.h"

#include <fcntl.h>
#include <linux/netlink.h>
#include <linux/vt.h>
#include <poll.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/compiler.h"
#include "base/os.h"
#include "base/text.h"
#include "window/kms/objects.h"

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

void eglctx__watch_close(struct kms_watch *watch) {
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
