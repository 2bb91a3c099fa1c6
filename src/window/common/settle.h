/* Brings windows of ours to what the program wants. Call these between `enter` and `leave`. */
#ifndef EGLCTX_WINDOW_COMMON_SETTLE_H
#define EGLCTX_WINDOW_COMMON_SETTLE_H

#include "window/common/objects.h"

/* Makes each request that the window's model has due, and stops at the first that fails. */
eglctx_result eglctx__settle_window(struct eglctx__window *window);

/* The back end's `pump`, and then the requests that the news has made due. True if it left some for
 * later. */
bool eglctx__pump(struct eglctx__desktop *desktop);

/* From inside a back end's `pump` or `request`: there will be work then, though nothing arrives. */
void eglctx__pump_again_at(struct eglctx__desktop *desktop, int64_t time_ms);

#endif
