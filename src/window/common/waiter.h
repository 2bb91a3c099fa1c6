/* Sleeping until another thread signals, or the window system has something. Each system has its
 * own way. */
#ifndef EGLCTX_WINDOW_COMMON_WAITER_H
#define EGLCTX_WINDOW_COMMON_WAITER_H

#include <stdbool.h>

struct eglctx__waiter {
    int fd;                                /* readable whenever a wait would end; -1 on Windows */
    int signal_fd, alarm_fd, watched_copy; /* only on Linux */
    void *event;                           /* only on Windows */
};

/* `watched_fd` is the window system's, or -1. Whatever arrives there ends a wait, even if another
 * thread reads it first. Finish the waiter even if this fails. */
bool eglctx__waiter_init(struct eglctx__waiter *waiter, int watched_fd);
void eglctx__waiter_finish(struct eglctx__waiter *waiter);

/* A signal stays until it is cleared. */
void eglctx__waiter_signal(struct eglctx__waiter *waiter);
void eglctx__waiter_clear(struct eglctx__waiter *waiter);

/* A negative timeout waits for ever. */
void eglctx__waiter_wait(struct eglctx__waiter *waiter, int timeout_ms);

/* Makes `fd` readable after a delay, in place of any earlier alarm. A negative delay sets none. */
void eglctx__waiter_set_alarm(struct eglctx__waiter *waiter, int delay_ms);

#endif
