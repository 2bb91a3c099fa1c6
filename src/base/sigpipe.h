/* A write to a dead X server, or to a pipe whose reader has gone, raises SIGPIPE. These do not
 * nest. */
#ifndef EGLCTX_BASE_SIGPIPE_H
#define EGLCTX_BASE_SIGPIPE_H

#include <stdbool.h>

void eglctx__block_sigpipe(void);
/* With `discard`, one that was raised meanwhile is dropped. */
void eglctx__unblock_sigpipe(bool discard);

#endif
