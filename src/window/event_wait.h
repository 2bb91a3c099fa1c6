#ifndef EGLCTX_WINDOW_EVENT_WAIT_H
#define EGLCTX_WINDOW_EVENT_WAIT_H

#include "window/common/objects.h"

/* Takes the queue's next event, pumping the connection and sleeping as eglctx_poll_event says. */
bool eglctx__wait_for_event(struct eglctx__desktop *desktop, struct eglctx__event_queue *queue,
                            eglctx_event *event, int timeout_ms);

#endif
