/* A context's events: a ring of fixed size, and the means to sleep on it. Apart from creating,
 * destroying and sleeping, all of this runs under the connection's state_lock. */
#ifndef EGLCTX_WINDOW_EVENT_QUEUE_H
#define EGLCTX_WINDOW_EVENT_QUEUE_H

#include "eglctx.h"

struct eglctx__event_queue;

/* `fds` are the connection's. */
eglctx_result eglctx__queue_create(const int fds[2], struct eglctx__event_queue **out);
void eglctx__queue_destroy(struct eglctx__event_queue *queue); /* takes NULL */

/* False if the queue is full. Motion, resize and redraw events merge with the one before. */
bool eglctx__queue_push(struct eglctx__event_queue *queue, eglctx_event event);
/* False if the queue is empty. */
bool eglctx__queue_pop(struct eglctx__event_queue *queue, eglctx_event *event);
/* Drops every event of one surface. */
void eglctx__queue_purge(struct eglctx__event_queue *queue, const eglctx_surface *surface);
/* Queues one EGLCTX_EVENT_WAKE, after all else. */
void eglctx__queue_wake(struct eglctx__event_queue *queue);

/* Signalling costs a system call, so it starts only when someone may sleep. Returns the descriptor
 * that is then readable while there may be events. */
int eglctx__queue_watch(struct eglctx__event_queue *queue);
void eglctx__queue_sleep(struct eglctx__event_queue *queue, int timeout_ms);

#endif
