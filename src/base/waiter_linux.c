#include "base/waiter.h"

#include <fcntl.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

enum { WAITER_SOURCES = 4 };

static bool watch_fd(const struct eglctx__waiter *waiter, int fd, uint32_t events) {
    struct epoll_event wanted = {.events = events};
    return fd >= 0 && epoll_ctl(waiter->fd, EPOLL_CTL_ADD, fd, &wanted) == 0;
}

/* A driver or a library may share the socket, and read our events into memory. epoll drops a
 * wake-up whose descriptor is no longer ready by the time that we run. So a copy is watched for
 * edges, and for being writable, which it still is then. */
static bool watch_arrivals(struct eglctx__waiter *waiter, int fd) {
    waiter->watched_copy = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    return watch_fd(waiter, fd, EPOLLIN) &&
           watch_fd(waiter, waiter->watched_copy, EPOLLIN | EPOLLOUT | EPOLLET);
}

bool eglctx__waiter_init(struct eglctx__waiter *waiter, int watched_fd) {
    waiter->fd = epoll_create1(EPOLL_CLOEXEC);
    waiter->signal_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    waiter->alarm_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
    waiter->watched_copy = -1;
    if (!watch_fd(waiter, waiter->signal_fd, EPOLLIN))
        return false;
    if (!watch_fd(waiter, waiter->alarm_fd, EPOLLIN))
        return false;
    return watched_fd < 0 || watch_arrivals(waiter, watched_fd);
}

static void close_if_open(int fd) {
    if (fd >= 0)
        close(fd);
}

void eglctx__waiter_finish(struct eglctx__waiter *waiter) {
    close_if_open(waiter->fd);
    close_if_open(waiter->signal_fd);
    close_if_open(waiter->alarm_fd);
    close_if_open(waiter->watched_copy);
}

void eglctx__waiter_signal(struct eglctx__waiter *waiter) {
    (void)eventfd_write(waiter->signal_fd, 1);
}

void eglctx__waiter_clear(struct eglctx__waiter *waiter) {
    eventfd_t count;
    (void)eventfd_read(waiter->signal_fd, &count);
}

void eglctx__waiter_wait(struct eglctx__waiter *waiter, int timeout_ms) {
    struct epoll_event ready[WAITER_SOURCES];
    (void)epoll_wait(waiter->fd, ready, WAITER_SOURCES, timeout_ms);
}

void eglctx__waiter_set_alarm(struct eglctx__waiter *waiter, int delay_ms) {
    struct itimerspec timer = {0};
    if (delay_ms >= 0) {
        timer.it_value.tv_sec = delay_ms / 1000;
        timer.it_value.tv_nsec = delay_ms % 1000 * 1000000L + 1; /* 0 would disarm it */
    }
    timerfd_settime(waiter->alarm_fd, 0, &timer, NULL);
}
