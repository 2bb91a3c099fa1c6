#include "base/waiter.h"

#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

static bool watch_fd(const struct eglctx__waiter *waiter, int fd) {
    struct epoll_event readable = {.events = EPOLLIN};
    return fd < 0 || epoll_ctl(waiter->fd, EPOLL_CTL_ADD, fd, &readable) == 0;
}

bool eglctx__waiter_init(struct eglctx__waiter *waiter, const int fds[2]) {
    waiter->fd = epoll_create1(EPOLL_CLOEXEC);
    waiter->signal_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (waiter->fd < 0 || waiter->signal_fd < 0)
        return false;
    return watch_fd(waiter, fds[0]) && watch_fd(waiter, fds[1]) &&
           watch_fd(waiter, waiter->signal_fd);
}

void eglctx__waiter_finish(struct eglctx__waiter *waiter) {
    if (waiter->fd >= 0)
        close(waiter->fd);
    if (waiter->signal_fd >= 0)
        close(waiter->signal_fd);
}

void eglctx__waiter_signal(struct eglctx__waiter *waiter) {
    (void)eventfd_write(waiter->signal_fd, 1);
}

void eglctx__waiter_clear(struct eglctx__waiter *waiter) {
    eventfd_t count;
    (void)eventfd_read(waiter->signal_fd, &count);
}

void eglctx__waiter_wait(struct eglctx__waiter *waiter, int timeout_ms) {
    struct epoll_event ready;
    (void)epoll_wait(waiter->fd, &ready, 1, timeout_ms);
}
