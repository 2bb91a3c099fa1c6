/* XCB writes to its socket with writev, so a dead server can raise SIGPIPE. These do not nest. */
#ifndef EGLCTX_X11_SIGPIPE_H
#define EGLCTX_X11_SIGPIPE_H

#include <stdbool.h>

void eglctx__block_sigpipe(void);
/* With `discard`, one that was raised meanwhile is dropped. */
void eglctx__unblock_sigpipe(bool discard);

#endif
