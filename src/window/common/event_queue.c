#include "window/common/event_queue.h"

#include <errno.h>
#include <string.h>

#include "base/alloc.h"
#include "base/os.h"
#include "window/common/waiter.h"

/* A typed character is three to five events. Both sizes are powers of two. */
#define SMALL_RING_SIZE 256U
#define MOST_EVENTS 262144U

struct eglctx__event_queue {
    struct eglctx__waiter waiter;
    bool is_watched;   /* someone has slept on the waiter, or may */
    bool is_signalled; /* the waiter is */
    bool is_exported, has_alarm;

    /* eglctx__queue_wake touches only these and the waiter. */
    EGLCTX_ATOMIC long wakers; /* calls of it that are under way */
    EGLCTX_ATOMIC bool wake_pending;
    EGLCTX_ATOMIC bool wake_has_signalled;

    eglctx_event drop;         /* whose files are being handed out, from `path` on */
    const char *dropped_paths; /* the whole list of those files */

    eglctx_event *ring; /* small_ring, or a larger one until the queue is empty again */
    unsigned capacity, first, count;
    eglctx_event small_ring[SMALL_RING_SIZE];
};

eglctx_result eglctx__queue_create(int fd, struct eglctx__event_queue **out) {
    struct eglctx__event_queue *queue = eglctx__alloc(sizeof *queue);
    if (!queue)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    if (!eglctx__waiter_init(&queue->waiter, fd)) {
        eglctx__os_fail(EGLCTX_ERROR_SYSTEM, "cannot make the event queue");
        eglctx__queue_destroy(queue);
        return EGLCTX_ERROR_SYSTEM;
    }
    queue->ring = queue->small_ring;
    queue->capacity = SMALL_RING_SIZE;
    *out = queue;
    return EGLCTX_OK;
}

static eglctx_event *queue_at(struct eglctx__event_queue *queue, unsigned index) {
    return &queue->ring[(queue->first + index) & (queue->capacity - 1)];
}

static void free_paths(const char *paths) {
    void *list;
    memcpy(&list, &paths, sizeof list); /* const only to its reader */
    eglctx__free(list);
}

static void replace_ring(struct eglctx__event_queue *queue, eglctx_event *ring, unsigned capacity) {
    for (unsigned i = 0; i < queue->count; i++)
        ring[i] = *queue_at(queue, i);
    if (queue->ring != queue->small_ring)
        eglctx__free(queue->ring);
    queue->ring = ring;
    queue->capacity = capacity;
    queue->first = 0;
}

static bool make_room(struct eglctx__event_queue *queue) {
    if (queue->count < queue->capacity)
        return true;
    if (queue->capacity == MOST_EVENTS)
        return false;
    unsigned capacity = 2 * queue->capacity;
    eglctx_event *ring = eglctx__alloc(capacity * sizeof *ring);
    if (!ring)
        return false;
    replace_ring(queue, ring, capacity);
    return true;
}

void eglctx__queue_destroy(struct eglctx__event_queue *queue) {
    if (!queue)
        return;
    /* A program may take the wake event and destroy the context before eglctx_wake has returned. */
    while (queue->wakers > 0)
        eglctx__os_sleep_ms(1);
    for (unsigned i = 0; i < queue->count; i++)
        free_paths(queue_at(queue, i)->path);
    free_paths(queue->dropped_paths);
    if (queue->ring != queue->small_ring)
        eglctx__free(queue->ring);
    eglctx__waiter_finish(&queue->waiter);
    eglctx__free(queue);
}

static void signal_queue(struct eglctx__event_queue *queue) {
    if (!queue->is_watched || queue->is_signalled)
        return;
    eglctx__waiter_signal(&queue->waiter);
    queue->is_signalled = true;
}

static bool events_merge(const eglctx_event *earlier, const eglctx_event *later) {
    if (earlier->type != later->type || earlier->surface != later->surface)
        return false;
    return later->type == EGLCTX_EVENT_MOTION || later->type == EGLCTX_EVENT_RESIZE ||
           later->type == EGLCTX_EVENT_REDRAW;
}

bool eglctx__queue_push(struct eglctx__event_queue *queue, eglctx_event event) {
    eglctx_event *last = queue->count > 0 ? queue_at(queue, queue->count - 1) : NULL;
    if (last && events_merge(last, &event)) {
        event.dx += last->dx;
        event.dy += last->dy;
        *last = event;
    } else if (make_room(queue)) {
        *queue_at(queue, queue->count) = event;
        queue->count++;
    } else {
        return false;
    }
    signal_queue(queue);
    return true;
}

static bool pop_dropped_file(struct eglctx__event_queue *queue, eglctx_event *event) {
    eglctx_event *drop = &queue->drop;
    if (!drop->path)
        return false;
    if (!*drop->path) {
        free_paths(queue->dropped_paths);
        queue->dropped_paths = NULL;
        *drop = (eglctx_event){0};
        return false;
    }
    *event = *drop;

    drop->path += strlen(drop->path) + 1;
    return true;
}

bool eglctx__queue_pop(struct eglctx__event_queue *queue, eglctx_event *event) {
    if (pop_dropped_file(queue, event))
        return true;
    if (queue->count > 0) {
        *event = *queue_at(queue, 0);
        queue->first++;
        queue->count--;
        if (event->type != EGLCTX_EVENT_DROP)
            return true;
        queue->drop = *event;
        queue->dropped_paths = event->path;
        return pop_dropped_file(queue, event);
    }
    replace_ring(queue, queue->small_ring, SMALL_RING_SIZE);
    /* The waiter is cleared first, so that a wake which comes later finds its signal intact. */
    if (queue->is_signalled || queue->wake_has_signalled) {
        queue->is_signalled = false;
        queue->wake_has_signalled = false;
        eglctx__waiter_clear(&queue->waiter);
    }
    if (!queue->wake_pending)
        return false;
    queue->wake_pending = false;
    *event = (eglctx_event){.type = EGLCTX_EVENT_WAKE};
    return true;
}

void eglctx__queue_purge(struct eglctx__event_queue *queue, const eglctx_surface *surface) {
    if (queue->drop.surface == surface)
        queue->drop.path = ""; /* the one that was last handed out stays valid */
    unsigned kept = 0;
    for (unsigned i = 0; i < queue->count; i++) {
        if (queue_at(queue, i)->surface == surface) {
            free_paths(queue_at(queue, i)->path);
            continue;
        }
        *queue_at(queue, kept) = *queue_at(queue, i);
        kept++;
    }
    queue->count = kept;
}

void eglctx__queue_wake(struct eglctx__event_queue *queue) {
    int saved_errno = errno;
    EGLCTX_ATOMIC_ADD(queue->wakers, 1);
    queue->wake_pending = true;
    eglctx__waiter_signal(&queue->waiter);
    queue->wake_has_signalled = true;
    EGLCTX_ATOMIC_ADD(queue->wakers, -1);
    errno = saved_errno;
}

void eglctx__queue_watch(struct eglctx__event_queue *queue) {
    queue->is_watched = true;
    if (queue->count > 0 || queue->drop.path)
        signal_queue(queue);
}

int eglctx__queue_export_fd(struct eglctx__event_queue *queue) {
    eglctx__queue_watch(queue);
    queue->is_exported = queue->waiter.fd >= 0;
    return queue->waiter.fd;
}

void eglctx__queue_sleep(struct eglctx__event_queue *queue, int timeout_ms) {
    eglctx__waiter_wait(&queue->waiter, timeout_ms);
}

void eglctx__queue_rearm_fd(struct eglctx__event_queue *queue) {
    eglctx__queue_set_alarm(queue, -1);
    if (queue->is_exported)
        eglctx__waiter_wait(&queue->waiter, 0);
}

void eglctx__queue_set_alarm(struct eglctx__event_queue *queue, int delay_ms) {
    if (!queue->is_exported || (delay_ms < 0 && !queue->has_alarm))
        return;
    eglctx__waiter_set_alarm(&queue->waiter, delay_ms);
    queue->has_alarm = delay_ms >= 0;
}
