#include <signal.h>
#include <time.h>

#include "base/os.h"

static EGLCTX_THREAD_LOCAL bool sigpipe_was_blocked;

static sigset_t only_sigpipe(void) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGPIPE);
    return set;
}

void eglctx__block_sigpipe(void) {
    sigset_t set = only_sigpipe();
    sigset_t before;
    pthread_sigmask(SIG_BLOCK, &set, &before);
    sigpipe_was_blocked = sigismember(&before, SIGPIPE);
}

void eglctx__unblock_sigpipe(bool discard) {
    if (sigpipe_was_blocked)
        return;
    sigset_t set = only_sigpipe();
    const struct timespec no_wait = {0};
    if (discard)
        sigtimedwait(&set, NULL, &no_wait);
    pthread_sigmask(SIG_UNBLOCK, &set, NULL);
}
