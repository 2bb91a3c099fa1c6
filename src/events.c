/* A context's event queue is a ring of fixed size. What must not be lost is kept as state in each
 * window, and becomes an event as soon as there is room. */
#include "events.h"

#include <string.h>

#include "alloc.h"
#include "context.h"
#include "error.h"

#define QUEUE_SIZE 512U

struct eglctx__queue {
    struct eglctx__link *link;
    struct eglctx__waiter waiter;
    bool watched;   /* someone has slept on the waiter, or may */
    bool signalled; /* the waiter is */
    bool woken;
    unsigned first, count;
    eglctx_event ring[QUEUE_SIZE];
};

eglctx_result eglctx__queue_create(struct eglctx__link *link, struct eglctx__queue **queue) {
    if (*queue)
        return EGLCTX_OK;
    struct eglctx__queue *made = eglctx__alloc(sizeof *made);
    if (!made)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    made->link = link;
    if (!eglctx__os_waiter_init(&made->waiter, link->fds)) {
        eglctx__queue_destroy(made);
        return eglctx__fail(EGLCTX_ERROR_SYSTEM, "out of handles for the event queue");
    }
    eglctx__os_lock(&link->news_lock);
    *queue = made;
    eglctx__os_unlock(&link->news_lock);
    return EGLCTX_OK;
}

void eglctx__queue_destroy(struct eglctx__queue *queue) {
    if (queue)
        eglctx__os_waiter_finish(&queue->waiter);
    eglctx__free(queue);
}

static eglctx_event *queue_at(struct eglctx__queue *queue, unsigned index) {
    return &queue->ring[(queue->first + index) % QUEUE_SIZE];
}

static void signal_queue(struct eglctx__queue *queue) {
    if (queue->watched && !queue->signalled) {
        eglctx__os_waiter_signal(&queue->waiter, true);
        queue->signalled = true;
    }
}

bool eglctx__push_event(struct eglctx__window *window, eglctx_event event) {
    struct eglctx__queue *queue = window->queue;
    if (!queue)
        return true;
    event.surface = window->surface;
    eglctx_event *last = queue_at(queue, queue->count - 1);
    bool repeats = queue->count && last->type == event.type && last->surface == event.surface;
    if (repeats && (event.type == EGLCTX_EVENT_MOTION || event.type == EGLCTX_EVENT_RESIZE ||
                    event.type == EGLCTX_EVENT_REDRAW)) {
        event.dx += last->dx;
        event.dy += last->dy;
    } else if (queue->count == QUEUE_SIZE) {
        return false;
    } else {
        last = queue_at(queue, queue->count++);
    }
    *last = event;
    signal_queue(queue);
    return true;
}

static void push_owed_releases(struct eglctx__window *window) {
    struct eglctx__news *news = &window->news;
    for (unsigned i = 0; i < EGLCTX_SWITCH_COUNT; i++) {
        uint8_t bit = (uint8_t)(1 << i % 8);
        if (!(news->told_held[i / 8] & ~news->held[i / 8] & bit))
            continue;
        bool key = i <= EGLCTX_KEY_MAX;
        if (!eglctx__push_event(
                window, (eglctx_event){.type = key ? EGLCTX_EVENT_KEY_UP : EGLCTX_EVENT_BUTTON_UP,
                                       .modifiers = news->modifiers,
                                       .key = (eglctx_key)(key ? i : 0),
                                       .button = (eglctx_button)(key ? 0 : i - EGLCTX_KEY_MAX),
                                       .x = key ? 0 : news->x,
                                       .y = key ? 0 : news->y}))
            return;
        news->told_held[i / 8] ^= bit;
    }
}

void eglctx__push_owed_events(struct eglctx__window *window) {
    struct eglctx__news *news = &window->news;
    if (memcmp(news->held, news->told_held, sizeof news->held) != 0)
        push_owed_releases(window);
    eglctx_event focus = {.type = news->focused ? EGLCTX_EVENT_FOCUS_IN : EGLCTX_EVENT_FOCUS_OUT};
    if (news->focused != news->told_focused && eglctx__push_event(window, focus))
        news->told_focused = news->focused;
    for (unsigned type = EGLCTX_EVENT_CLOSE; news->owed >> type; type++) {
        eglctx_event event = {.type = (eglctx_event_type)type};
        if (type == EGLCTX_EVENT_RESIZE) {
            event.width = news->geometry.width;
            event.height = news->geometry.height;
            event.pixel_width = news->geometry.pixel_width;
            event.pixel_height = news->geometry.pixel_height;
            event.scale = news->geometry.scale;
        }
        if (news->owed >> type & 1 && eglctx__push_event(window, event))
            news->owed ^= 1U << type;
    }
}

void eglctx__add_window(struct eglctx__window *window) {
    eglctx__os_lock(&window->link->news_lock);
    window->next = window->link->windows;
    window->link->windows = window;
    eglctx__os_unlock(&window->link->news_lock);
}

void eglctx__remove_window(struct eglctx__window *window) {
    eglctx__os_lock(&window->link->news_lock);
    struct eglctx__window **at = &window->link->windows;
    while (*at != window)
        at = &(*at)->next;
    *at = window->next;
    struct eglctx__queue *queue = window->queue;
    if (queue) {
        unsigned kept = 0;
        for (unsigned i = 0; i < queue->count; i++)
            if (queue_at(queue, i)->surface != window->surface)
                *queue_at(queue, kept++) = *queue_at(queue, i);
        queue->count = kept;
    }
    eglctx__os_unlock(&window->link->news_lock);
}

/* False if there is no event; *hopeless then says whether one can ever come. */
static bool take_event(struct eglctx__queue *queue, eglctx_event *event, bool will_sleep,
                       bool *hopeless) {
    struct eglctx__link *link = queue->link;
    eglctx__os_lock(&link->news_lock);
    *hopeless = true;
    for (struct eglctx__window *window = link->windows; window; window = window->next) {
        if (window->queue == queue) {
            eglctx__push_owed_events(window);
            *hopeless = link->lost;
        }
    }
    bool found = queue->count || queue->woken;
    if (queue->count) {
        *event = *queue_at(queue, 0);
        queue->first++;
        queue->count--;
    } else if (queue->woken) {
        *event = (eglctx_event){.type = EGLCTX_EVENT_WAKE};
        queue->woken = false;
    } else if (queue->signalled) {
        eglctx__os_waiter_signal(&queue->waiter, false);
        queue->signalled = false;
    }
    queue->watched |= will_sleep;
    eglctx__os_unlock(&link->news_lock);
    return found;
}

static struct eglctx__queue *require_queue(const eglctx_context *context) {
    if (!context) {
        eglctx__fail_null("context");
        return NULL;
    }
    eglctx__os_lock(&context->display->link->news_lock);
    struct eglctx__queue *queue = context->queue;
    eglctx__os_unlock(&context->display->link->news_lock);
    if (!queue)
        eglctx__fail(EGLCTX_ERROR_INVALID, "the context has no EGLCTX_SURFACE_WINDOW");
    return queue;
}

static bool wait_for_event(struct eglctx__queue *queue, eglctx_event *event, int timeout_ms) {
    struct eglctx__link *link = queue->link;
    int64_t deadline = timeout_ms > 0 ? eglctx__os_now_ms() + timeout_ms + 1 : 0;
    bool hopeless;
    if (take_event(queue, event, false, &hopeless))
        return true;
    for (;;) {
        bool more = false;
        if (link->platform->pump) {
            eglctx__link_enter(link);
            more = link->platform->pump(link);
            eglctx__link_leave(link);
        }
        if (take_event(queue, event, timeout_ms != 0, &hopeless))
            return true;
        if (more)
            continue;
        int64_t left = timeout_ms > 0 ? deadline - eglctx__os_now_ms() : timeout_ms;
        if (hopeless || (timeout_ms >= 0 && left <= 0))
            return false;
        eglctx__os_waiter_wait(&queue->waiter, left > INT32_MAX ? INT32_MAX : (int)left);
    }
}

bool eglctx_poll_event(eglctx_context *context, eglctx_event *event, int timeout_ms) {
    if (!event) {
        eglctx__fail_null("event");
        return false;
    }
    struct eglctx__queue *queue = require_queue(context);
    if (!queue || !wait_for_event(queue, event, timeout_ms))
        return false;
    /* Otherwise the current thread takes on the size at its next swap or bind. */
    if (event->type == EGLCTX_EVENT_RESIZE && eglctx__is_current(context))
        (void)eglctx__surface_settle(event->surface);
    return true;
}

eglctx_result eglctx_wake(eglctx_context *context) {
    struct eglctx__queue *queue = require_queue(context);
    if (!queue)
        return EGLCTX_ERROR_INVALID;
    eglctx__os_lock(&queue->link->news_lock);
    queue->woken = queue->watched = true;
    signal_queue(queue);
    eglctx__os_unlock(&queue->link->news_lock);
    return EGLCTX_OK;
}

int eglctx_get_event_fd(eglctx_context *context) {
    struct eglctx__queue *queue = require_queue(context);
    if (!queue)
        return -1;
    eglctx__os_lock(&queue->link->news_lock);
    queue->watched = true;
    if (queue->count)
        signal_queue(queue);
    eglctx__os_unlock(&queue->link->news_lock);
    return queue->waiter.fd;
}
