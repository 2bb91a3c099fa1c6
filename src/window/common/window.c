#include "window/common/window.h"

#include "base/os.h"
#include "window/common/event_queue.h"
#include "window/common/objects.h"

void eglctx__remove_window(struct eglctx__window *window) {
    struct eglctx__desktop *desktop = window->desktop;
    eglctx__os_lock(&desktop->connection->state_lock);
    struct eglctx__window **at = &desktop->windows;
    while (*at != window)
        at = &(*at)->next;
    *at = window->next;
    eglctx__queue_purge(window->queue, window->surface);
    eglctx__os_unlock(&desktop->connection->state_lock);
}
