#include "window/window.h"

#include "base/alloc.h"
#include "base/text.h"
#include "base/utf8.h"
#include "window/connection.h"
#include "window/event_queue.h"
#include "window/window_state.h"

static void add_window(struct eglctx__window *window) {
    struct eglctx__connection *connection = window->connection;
    eglctx__os_lock(&connection->state_lock);
    window->next = connection->windows;
    connection->windows = window;
    eglctx__os_unlock(&connection->state_lock);
}

static void remove_window(struct eglctx__window *window) {
    struct eglctx__connection *connection = window->connection;
    eglctx__os_lock(&connection->state_lock);
    struct eglctx__window **at = &connection->windows;
    while (*at != window)
        at = &(*at)->next;
    *at = window->next;
    if (window->queue)
        eglctx__queue_purge(window->queue, window->surface);
    eglctx__os_unlock(&connection->state_lock);
}

eglctx_result eglctx__window_open(struct eglctx__connection *connection,
                                  const eglctx_surface_desc *desc,
                                  const struct eglctx__window_setup *setup,
                                  struct eglctx__window **out) {
    struct eglctx__window *window = eglctx__alloc(connection->platform->window_size);
    if (!window)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    window->connection = connection;
    window->surface = setup->surface;
    window->queue = setup->queue;
    window->kind = desc->kind;
    window->native = desc->native_window;
    window->egl_native = desc->native_window;
    window->transparent = setup->transparent;
    window->swap_interval = setup->swap_interval;
    window->state.hidden = desc->kind == EGLCTX_SURFACE_WINDOW;
    window->model.resizable = desc->resizable;
    window->model.minimizes_blindly = connection->platform->minimizes_blindly;
    if (desc->kind == EGLCTX_SURFACE_WINDOW)
        window->model.min_size = (struct eglctx__size){desc->min_width, desc->min_height};
    struct eglctx__size size = {setup->width, setup->height};
    window->model.size = eglctx__model_limit_size(&window->model, size);
    window->model.fullscreen.wanted = desc->fullscreen;
    eglctx__utf8_copy(window->title, sizeof window->title, desc->title);
    eglctx__utf8_copy(window->app_id, sizeof window->app_id, desc->app_id);
    if (!*window->app_id && desc->kind == EGLCTX_SURFACE_WINDOW)
        eglctx__utf8_copy(window->app_id, sizeof window->app_id, eglctx__os_program_name());
    eglctx__utf8_copy(window->output, sizeof window->output, desc->output);
    eglctx__make_lower_case(window->output);

    eglctx__connection_enter(connection);
    add_window(window);
    eglctx_result result = eglctx__window_status(window);
    if (!result)
        result = connection->platform->create_window(window, desc, setup->config);
    eglctx__connection_leave(connection);
    if (result) {
        eglctx__window_close(window);
        return result;
    }
    *out = window;
    return EGLCTX_OK;
}

void eglctx__window_retire(struct eglctx__window *window) {
    if (!window || !window->connection->platform->retire_window)
        return;
    eglctx__os_lock(&window->connection->state_lock);
    window->state.retired = true;
    eglctx__os_unlock(&window->connection->state_lock);
    window->connection->platform->retire_window(window);
}

static struct eglctx__window *find_live_window(struct eglctx__connection *connection,
                                               const struct eglctx__event_queue *queue) {
    eglctx__os_lock(&connection->state_lock);
    struct eglctx__window *window = connection->windows;
    while (window && (window->queue != queue || window->state.retired))
        window = window->next;
    eglctx__os_unlock(&connection->state_lock);
    return window;
}

void eglctx__retire_windows_of(struct eglctx__connection *connection,
                               const struct eglctx__event_queue *queue) {
    if (!connection->platform->retire_window)
        return;
    for (struct eglctx__window *window = find_live_window(connection, queue); window;
         window = find_live_window(connection, queue))
        eglctx__window_retire(window);
}

void eglctx__window_close(struct eglctx__window *window) {
    if (!window)
        return;
    struct eglctx__connection *connection = window->connection;
    eglctx__connection_enter(connection);
    connection->platform->destroy_window(window);
    remove_window(window);
    eglctx__connection_leave(connection);
    eglctx__free(window);
}
