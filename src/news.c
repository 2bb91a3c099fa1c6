/* The state that platforms report about a window. events.c turns it into events. */
#include <string.h>

#include "error.h"
#include "events.h"

eglctx_result eglctx__window_status(struct eglctx__window *window) {
    eglctx__os_lock(&window->link->news_lock);
    bool server_lost = window->link->lost, window_lost = window->news.lost;
    eglctx__os_unlock(&window->link->news_lock);
    if (server_lost || window_lost)
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the %s is gone",
                            server_lost ? "connection to the display server" : "window");
    return EGLCTX_OK;
}

bool eglctx__take_geometry(struct eglctx__window *window, struct eglctx__geometry *geometry) {
    eglctx__os_lock(&window->link->news_lock);
    bool unapplied = window->news.unapplied;
    if (geometry) {
        *geometry = window->news.geometry;
        window->news.unapplied = false;
    }
    eglctx__os_unlock(&window->link->news_lock);
    return unapplied;
}

static void push_and_unlock(struct eglctx__window *window) {
    eglctx__push_owed_events(window);
    eglctx__os_unlock(&window->link->news_lock);
}

void eglctx__report_geometry(struct eglctx__window *window, struct eglctx__geometry geometry) {
    struct eglctx__geometry *old = &window->news.geometry;
    eglctx__os_lock(&window->link->news_lock);
    if (old->width != geometry.width || old->height != geometry.height ||
        old->pixel_width != geometry.pixel_width || old->pixel_height != geometry.pixel_height ||
        old->scale != geometry.scale || old->fullscreen != geometry.fullscreen) {
        if (old->width) /* the first size is no change */
            window->news.owed |= 1U << EGLCTX_EVENT_RESIZE;
        *old = geometry;
        window->news.unapplied = true;
    }
    push_and_unlock(window);
}

void eglctx__report_pixels(struct eglctx__window *window, int width, int height, float scale,
                           bool fullscreen) {
    eglctx__report_geometry(window,
                            (struct eglctx__geometry){eglctx__round_size((float)width / scale),
                                                      eglctx__round_size((float)height / scale),
                                                      width, height, scale, fullscreen});
}

void eglctx__report(struct eglctx__window *window, eglctx_event_type type) {
    eglctx__os_lock(&window->link->news_lock);
    window->news.owed |= 1U << type;
    push_and_unlock(window);
}

static void set_focused(struct eglctx__news *news, bool focused) {
    news->focused = focused;
    if (!focused) {
        memset(news->held, 0, sizeof news->held);
        news->modifiers = 0;
    }
}

void eglctx__report_focus(struct eglctx__window *window, bool focused) {
    eglctx__os_lock(&window->link->news_lock);
    set_focused(&window->news, focused);
    push_and_unlock(window);
}

/* A close event ends even a loop that never looks at what eglctx_swap returns. */
static void lose_window(struct eglctx__window *window) {
    if (!window->news.lost)
        window->news.owed |= 1U << EGLCTX_EVENT_CLOSE;
    window->news.lost = true;
    set_focused(&window->news, false);
    eglctx__push_owed_events(window);
}

void eglctx__report_window_lost(struct eglctx__window *window) {
    eglctx__os_lock(&window->link->news_lock);
    lose_window(window);
    eglctx__os_unlock(&window->link->news_lock);
}

void eglctx__report_link_lost(struct eglctx__link *link) {
    eglctx__os_lock(&link->news_lock);
    link->lost = true;
    for (struct eglctx__window *window = link->windows; window; window = window->next)
        lose_window(window);
    eglctx__os_unlock(&link->news_lock);
}
