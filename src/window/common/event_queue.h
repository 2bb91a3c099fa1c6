/* A context's events: a ring that grows up to a limit, and the means to sleep on it. From `push` to
 * `export_fd`, this runs under the connection's state_lock. */
#ifndef EGLCTX_WINDOW_COMMON_EVENT_QUEUE_H
#define EGLCTX_WINDOW_COMMON_EVENT_QUEUE_H

#include "eglctx.h"

struct eglctx__event_queue;

/* `fd` is the connection's. */
eglctx_result eglctx__queue_create(int fd, struct eglctx__event_queue **out);
void eglctx__queue_destroy(struct eglctx__event_queue *queue); /* takes NULL */

/* False if the queue is full. Motion, resize and redraw events merge with the one before.
 * A drop stands for all of its files: `path` is their list, which the queue then owns. */
bool eglctx__queue_push(struct eglctx__event_queue *queue, eglctx_event event);
/* False if the queue is empty. */
bool eglctx__queue_pop(struct eglctx__event_queue *queue, eglctx_event *event);
/* Drops every event of one surface. */
void eglctx__queue_purge(struct eglctx__event_queue *queue, const eglctx_surface *surface);

/* Signalling costs a system call, so it starts only when someone may sleep. */
void eglctx__queue_watch(struct eglctx__event_queue *queue);
/* A descriptor that is from now on readable while there may be events. */
int eglctx__queue_export_fd(struct eglctx__event_queue *queue);

/* Queues one EGLCTX_EVENT_WAKE, after all else. It takes no lock, and a signal handler may call it.
 */
void eglctx__queue_wake(struct eglctx__event_queue *queue);

void eglctx__queue_sleep(struct eglctx__event_queue *queue, int timeout_ms);

/* These two are for a program that sleeps on that descriptor, and do nothing for any other. The
 * first comes before a pump. The second ends that sleep after a delay, unless it is negative. */
void eglctx__queue_rearm_fd(struct eglctx__event_queue *queue);
void eglctx__queue_set_alarm(struct eglctx__event_queue *queue, int delay_ms);

#endif
