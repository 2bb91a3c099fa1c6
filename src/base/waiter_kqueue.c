#include "base/waiter.h"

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
