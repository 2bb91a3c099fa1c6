#include "window/settle.h"

#include "window/window_state.h"

static eglctx_result make_request(struct eglctx__window *window,
                                  enum eglctx__window_request request) {
    eglctx_result result = window->connection->platform->request(window, request);
    if (result)
        eglctx__model_refuse(&window->model, request);
    eglctx__set_hidden(window, !window->model.is_shown);
    return result;
}

eglctx_result eglctx__settle_window(struct eglctx__window *window) {
    if (window->is_settling)
        return EGLCTX_OK;
    window->is_settling = true;
    eglctx_result result = EGLCTX_OK;
    while (!result) {
        enum eglctx__window_request request = eglctx__model_next_request(
            &window->model, eglctx__has_focus(window), eglctx__os_now_ms());
        if (!request)
            break;
        result = make_request(window, request);
    }
    window->is_settling = false;
    int64_t held_until = eglctx__model_held_until(&window->model, eglctx__os_now_ms());
    if (held_until)
        eglctx__pump_again_at(window->connection, held_until);
    return result;
}

bool eglctx__pump(struct eglctx__connection *connection) {
    const struct eglctx__platform *platform = connection->platform;
    if (!platform->pump)
        return false;
    if (platform->settles_itself)
        return platform->pump(connection);
    connection->pump_again_at = 0;
    bool has_more = platform->pump(connection);
    for (struct eglctx__window *window = connection->windows; window; window = window->next) {
        if (window->kind == EGLCTX_SURFACE_WINDOW)
            (void)eglctx__settle_window(window);
    }
    return has_more;
}

void eglctx__pump_again_at(struct eglctx__connection *connection, int64_t time_ms) {
    if (!connection->pump_again_at || time_ms < connection->pump_again_at)
        connection->pump_again_at = time_ms;
}
