/* From a window's state to its events. What must not be lost is kept as state, and becomes an event
 * as soon as the queue has room. Call these under the connection's state_lock. */
#ifndef EGLCTX_WINDOW_COMMON_WINDOW_EVENTS_H
#define EGLCTX_WINDOW_COMMON_WINDOW_EVENTS_H

#include "window/common/objects.h"

/* False if the queue is full. */
bool eglctx__send_event(struct eglctx__window *window, eglctx_event event);

void eglctx__send_pending_events(struct eglctx__window *window);

#endif
