#include "window/common/waiter.h"

#include <stdint.h>

#include "base/build_config.h"

#if EGLCTX_LINUX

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

#elif defined(__FreeBSD__)

#include <fcntl.h>
#include <stddef.h>
#include <sys/types.h>

#include <sys/event.h> /* after the types that it needs */
#include <time.h>
#include <unistd.h>

enum { SIGNAL_EVENT = 1, ALARM_EVENT, WAITER_SOURCES = 4 };

static bool change_event(const struct eglctx__waiter *waiter, struct kevent change) {
    return kevent(waiter->fd, &change, 1, NULL, 0, NULL) == 0;
}

static bool add_signal_event(const struct eglctx__waiter *waiter) {
    return change_event(
        waiter, (struct kevent){.ident = SIGNAL_EVENT, .filter = EVFILT_USER, .flags = EV_ADD});
}

bool eglctx__waiter_init(struct eglctx__waiter *waiter, int watched_fd) {
    waiter->fd = kqueue();
    if (waiter->fd < 0 || fcntl(waiter->fd, F_SETFD, FD_CLOEXEC) != 0 || !add_signal_event(waiter))
        return false;
    struct kevent readable = {
        .ident = (uintptr_t)watched_fd, .filter = EVFILT_READ, .flags = EV_ADD};
    return watched_fd < 0 || change_event(waiter, readable);
}

void eglctx__waiter_finish(struct eglctx__waiter *waiter) {
    if (waiter->fd >= 0)
        close(waiter->fd);
}

void eglctx__waiter_signal(struct eglctx__waiter *waiter) {
    (void)change_event(
        waiter,
        (struct kevent){.ident = SIGNAL_EVENT, .filter = EVFILT_USER, .fflags = NOTE_TRIGGER});
}

/* Without EV_CLEAR it stays triggered for as long as it exists. */
void eglctx__waiter_clear(struct eglctx__waiter *waiter) {
    (void)change_event(
        waiter, (struct kevent){.ident = SIGNAL_EVENT, .filter = EVFILT_USER, .flags = EV_DELETE});
    (void)add_signal_event(waiter);
}

void eglctx__waiter_wait(struct eglctx__waiter *waiter, int timeout_ms) {
    struct kevent ready[WAITER_SOURCES];
    struct timespec timeout = {.tv_sec = timeout_ms / 1000,
                               .tv_nsec = timeout_ms % 1000 * 1000000L};
    (void)kevent(waiter->fd, NULL, 0, ready, WAITER_SOURCES, timeout_ms < 0 ? NULL : &timeout);
}

void eglctx__waiter_set_alarm(struct eglctx__waiter *waiter, int delay_ms) {
    struct kevent alarm = {.ident = ALARM_EVENT, .filter = EVFILT_TIMER, .flags = EV_DELETE};
    (void)change_event(waiter, alarm);
    if (delay_ms < 0)
        return;
    alarm.flags = EV_ADD | EV_ONESHOT;
    alarm.data = delay_ms + 1; /* 0 is refused */
    (void)change_event(waiter, alarm);
}

#elif EGLCTX_WIN32

#include <windows.h>

bool eglctx__waiter_init(struct eglctx__waiter *waiter, int watched_fd) {
    (void)watched_fd;
    waiter->fd = -1;
    waiter->event = CreateEventW(NULL, TRUE, FALSE, NULL);
    return waiter->event != NULL;
}

void eglctx__waiter_finish(struct eglctx__waiter *waiter) {
    if (waiter->event)
        CloseHandle(waiter->event);
}

void eglctx__waiter_signal(struct eglctx__waiter *waiter) {
    SetEvent(waiter->event);
}

void eglctx__waiter_clear(struct eglctx__waiter *waiter) {
    ResetEvent(waiter->event);
}

void eglctx__waiter_wait(struct eglctx__waiter *waiter, int timeout_ms) {
    DWORD timeout = timeout_ms < 0 ? INFINITE : (DWORD)timeout_ms;
    MsgWaitForMultipleObjects(1, &waiter->event, FALSE, timeout, QS_ALLINPUT);
}

void eglctx__waiter_set_alarm(struct eglctx__waiter *waiter, int delay_ms) {
    (void)waiter; /* there is no descriptor */
    (void)delay_ms;
}

#else

/* For systems on which we have no windows, and so nothing to wait for. */

bool eglctx__waiter_init(struct eglctx__waiter *waiter, int watched_fd) {
    (void)watched_fd;
    waiter->fd = -1;
    return false;
}

void eglctx__waiter_finish(struct eglctx__waiter *waiter) {
    (void)waiter;
}

void eglctx__waiter_signal(struct eglctx__waiter *waiter) {
    (void)waiter;
}

void eglctx__waiter_clear(struct eglctx__waiter *waiter) {
    (void)waiter;
}

void eglctx__waiter_wait(struct eglctx__waiter *waiter, int timeout_ms) {
    (void)waiter;
    (void)timeout_ms;
}

void eglctx__waiter_set_alarm(struct eglctx__waiter *waiter, int delay_ms) {
    (void)waiter;
    (void)delay_ms;
}

#endif
