/* The window maker: what the core calls in order to open windows, and the table of back ends. */
#include "window/maker.h"

#include "base/alloc.h"
#include "base/loader.h"
#include "base/text.h"
#include "context/context.h"
#include "negotiation/negotiation.h"
#include "window/common/event_queue.h"

const struct eglctx__backend *eglctx__find_backend(eglctx_platform id) {
    static const struct eglctx__backend *const built_in[EGLCTX_PLATFORM_COUNT] = {
        [EGLCTX_PLATFORM_AUTO] = NULL,
#if EGLCTX_WIN32
        [EGLCTX_PLATFORM_WIN32] = &eglctx__win32_backend,
#endif
#if EGLCTX_WAYLAND
        [EGLCTX_PLATFORM_WAYLAND] = &eglctx__wayland_backend,
#endif
#if EGLCTX_X11
        [EGLCTX_PLATFORM_X11] = &eglctx__x11_backend,
#endif
#if EGLCTX_GBM
        [EGLCTX_PLATFORM_GBM] = &eglctx__kms_backend,
#endif
    };
    return built_in[id];
}

/* ---- Connections ---- */

#if EGLCTX_WAYLAND || EGLCTX_X11
/* These libraries are loaded when they are first needed, which is too late for the log. */
static void log_missing_libraries(const struct eglctx__backend *backend, const eglctx_desc *desc) {
    bool may_get_window = desc->surface.kind == EGLCTX_SURFACE_WINDOW || desc->platform;
    if (!may_get_window || !backend->optional_libraries || !eglctx__has_log(desc))
        return;
    for (const struct eglctx__optional_library *library = backend->optional_libraries;
         library->name; library++) {
        if (eglctx__open_library(library->name, "install it"))
            continue;
        char line[512] = "";
        eglctx__append(line, sizeof line, "without %s, %s: %s", library->name, library->loss,
                       eglctx_error_message());
        eglctx__log(desc, line);
    }
}
#endif

static eglctx_result open_desktop(struct eglctx__connection *connection, const eglctx_desc *desc,
                                  const char *node) {
    const struct eglctx__platform *platform = connection->platform;
    const struct eglctx__backend *backend = eglctx__find_backend(platform->id);
    if (!backend)
        return platform->open ? platform->open(connection, node) : EGLCTX_OK;
    struct eglctx__desktop *desktop = eglctx__alloc(backend->desktop_size);
    if (!desktop)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    desktop->backend = backend;
    desktop->connection = connection;
    desktop->fd = -1;
    connection->maker = &eglctx__own_windows;
    connection->desktop = desktop;
    eglctx_result result = backend->open(desktop, desc, node);

#if EGLCTX_WAYLAND || EGLCTX_X11
    if (!result)
        log_missing_libraries(backend, desc);
#endif
    return result;
}

/* Most clipboard managers read a new text unasked, one type after another. So a program waits a
 * little after its copy or the last request, and longer for a reader that has begun. */
static bool expects_reader(struct eglctx__desktop *desktop, int64_t now) {
    enum { NEXT_READER_MS = 300, SLOW_READER_MS = 1500 };
    struct eglctx__readers readers = desktop->backend->hand_over(desktop);
    if (readers.used_at && now < readers.used_at + NEXT_READER_MS)
        return true;
    return readers.manager_is_saving || (readers.fed_at && now < readers.fed_at + SLOW_READER_MS);
}

/* On X11 and Wayland, copied text is gone with the connection unless a manager has taken it. */
static void hand_over_clipboard(struct eglctx__desktop *desktop) {
    enum { HAND_OVER_MS = 2000 };
    int64_t deadline = eglctx__os_now_ms() + HAND_OVER_MS;
    eglctx__connection_lock(desktop->connection);
    while (expects_reader(desktop, 0) && !desktop->connection->lost) { /* if there is any text */
        int64_t now = eglctx__os_now_ms();
        eglctx__pump_all(desktop);
        if (now >= deadline || !expects_reader(desktop, now))
            break;
        eglctx__connection_unlock(desktop->connection);
        eglctx__os_sleep_ms(1);
        eglctx__connection_lock(desktop->connection);
    }
    eglctx__connection_unlock(desktop->connection);
}

static void close_desktop(struct eglctx__connection *connection) {
    struct eglctx__desktop *desktop = connection->desktop;
    if (desktop->has_copied && desktop->backend->hand_over)
        hand_over_clipboard(desktop);
    if (desktop->backend->close)
        desktop->backend->close(desktop);
    while (desktop->output_names) {
        struct eglctx__output_name *name = desktop->output_names;
        desktop->output_names = name->next;
        eglctx__free(name);
    }
    eglctx__free(desktop);
}

/* A program that only swaps must still answer pings, and serve the readers of its clipboard. */
static void pump_after_swap(struct eglctx__connection *connection) {
    struct eglctx__desktop *desktop = connection->desktop;
    eglctx__pump_all(desktop);
    if (desktop->backend->after_swap)
        desktop->backend->after_swap(desktop);
}

static void shut_down_backends(void) {
    for (int id = 0; id < EGLCTX_PLATFORM_COUNT; id++) {
        const struct eglctx__backend *backend = eglctx__find_backend((eglctx_platform)id);
        if (backend && backend->shut_down)
            backend->shut_down();
    }
}

/* ---- Windows ---- */

static eglctx_result add_context_windows(eglctx_context *context) {
    struct eglctx__connection *connection = context->display->connection;
    struct eglctx__context_windows *windows = eglctx__alloc(sizeof *windows);
    if (!windows)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    eglctx_result result = eglctx__queue_create(connection->desktop->fd, &windows->queue);
    if (result) {
        eglctx__free(windows);
        return result;
    }
    context->windows = windows;
    return EGLCTX_OK;
}

static void free_context_windows(eglctx_context *context) {
    eglctx__queue_destroy(context->windows->queue);
    eglctx__free(context->windows->pasted_text);
    eglctx__free(context->windows);
}

static void make_lower_case(char *text) {
    for (; *text; text++) {
        if (*text >= 'A' && *text <= 'Z')
            *text = (char)(*text - 'A' + 'a');
    }
}

static void apply_window_desc(struct eglctx__window *window, const eglctx_surface_desc *desc) {
    window->model.resizable = desc->resizable;
    window->model.min_size = (struct eglctx__size){desc->min_width, desc->min_height};
    window->model.size = eglctx__model_limit_size(&window->model, window->drawable.size);
    window->model.fullscreen.wanted = desc->fullscreen;
    window->is_unscaled = desc->unscaled;
    window->state.is_opening = !desc->hidden;
    window->state.sent_unseen = desc->hidden;
    eglctx__utf8_copy(window->title, sizeof window->title, desc->title);
    eglctx__utf8_copy(window->app_id, sizeof window->app_id, desc->app_id);
    if (!*window->app_id)
        eglctx__utf8_copy(window->app_id, sizeof window->app_id, eglctx__os_program_name());
    eglctx__utf8_copy(window->output, sizeof window->output, desc->output);
    make_lower_case(window->output);
}

static void add_window(struct eglctx__window *window) {
    struct eglctx__desktop *desktop = window->desktop;
    eglctx__os_lock(&desktop->connection->state_lock);
    window->next = desktop->windows;
    desktop->windows = window;
    eglctx__os_unlock(&desktop->connection->state_lock);
}

static eglctx_result create_window(struct eglctx__surface *surface,
                                   const struct eglctx__drawable *draft,
                                   const eglctx_surface_desc *desc) {
    struct eglctx__desktop *desktop = draft->connection->desktop;
    eglctx_context *context = surface->context;
    eglctx_result result = context->windows ? EGLCTX_OK : add_context_windows(context);
    if (result)
        return result;
    struct eglctx__window *window = eglctx__alloc(desktop->backend->window_size);
    if (!window)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    window->drawable = *draft;
    window->drawable.ops = &desktop->backend->drawable_ops;
    window->drawable.hidden = true;
    window->desktop = desktop;
    window->surface = surface->handle;
    window->queue = context->windows->queue;
    apply_window_desc(window, desc);

    eglctx__connection_lock(desktop->connection);
    window->is_busy = true;
    add_window(window);
    result = eglctx__connection_status(desktop->connection);
    if (!result)
        result = desktop->backend->create_window(window, desc, surface->config);
    window->is_busy = false;
    eglctx__connection_unlock(desktop->connection);
    if (result) {
        eglctx__drawable_close(&window->drawable);
        return result;
    }
    surface->drawable = &window->drawable;
    return EGLCTX_OK;
}

static void retire_window(struct eglctx__drawable *drawable) {
    struct eglctx__window *window = (struct eglctx__window *)drawable;
    if (!window->desktop->backend->retire_window)
        return;
    eglctx__os_lock(&drawable->connection->state_lock);
    window->state.retired = true;
    eglctx__os_unlock(&drawable->connection->state_lock);
    window->desktop->backend->retire_window(window);
}

/* Another thread's pump may be waiting for the server on this window's behalf, and must end first.
 */
static void destroy_window(struct eglctx__drawable *drawable) {
    struct eglctx__window *window = (struct eglctx__window *)drawable;
    struct eglctx__connection *connection = drawable->connection;
    eglctx__connection_lock(connection);
    while (window->is_busy && !connection->platform->calls_back) {
        eglctx__connection_unlock(connection);
        eglctx__os_sleep_ms(1);
        eglctx__connection_lock(connection);
    }
    window->is_busy = true;
    drawable->ops->destroy(drawable);
    eglctx__connection_unlock(connection);
}

const struct eglctx__window_maker eglctx__own_windows = {
    .open_connection = open_desktop,
    .close_connection = close_desktop,
    .after_swap = pump_after_swap,
    .on_lost = eglctx__close_lost_windows,
    .create_window = create_window,
    .set_visible = eglctx__set_window_visible,
    .set_size = eglctx__set_window_size,
    .retire_window = retire_window,
    .destroy_window = destroy_window,
    .free_windows = free_context_windows,
    .shut_down = shut_down_backends,
};
