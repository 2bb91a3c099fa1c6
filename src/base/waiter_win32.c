#include "base/waiter.h"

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
