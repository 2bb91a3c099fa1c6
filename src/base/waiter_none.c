/* For systems on which we have no windows, and so nothing to wait for. */
#include "base/waiter.h"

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
