#include "window/common/settle.h"

#include "base/os.h"
#include "window/common/model.h"
#include "window/common/objects.h"
#include "window/common/window_state.h"

static eglctx_result make_request(struct eglctx__window *window,
                                  enum eglctx__window_request request) {
    eglctx_result result = window->desktop->backend->request(window, request);
    if (result)
        eglctx__model_refuse(&window->model, request);
    eglctx__set_window_hidden(window, !window->model.is_shown);
    return result;
}

static int64_t states_held_until(const struct eglctx__window *window) {
    const struct eglctx__backend *backend = window->desktop->backend;
    return backend->states_held_until ? backend->states_held_until(window) : 0;
}

eglctx_result eglctx__settle_window(struct eglctx__window *window) {
    if (window->is_settling)
        return EGLCTX_OK;
    window->is_settling = true;
    eglctx_result result = EGLCTX_OK;
    bool may_change_state = true;
    while (!result) {
        int64_t now = eglctx__os_now_ms();
        may_change_state = now >= states_held_until(window);
        enum eglctx__window_request request = eglctx__model_next_request(
            &window->model, eglctx__has_focus(window), may_change_state, now);
        if (!request)
            break;
        result = make_request(window, request);
    }
    window->is_settling = false;
    if (!may_change_state && eglctx__model_has_state_due(&window->model))
        eglctx__pump_again_at(window->desktop, states_held_until(window));
    return result;
}

bool eglctx__pump(struct eglctx__desktop *desktop) {
    if (desktop->backend->settles_itself)
        return desktop->backend->pump(desktop);
    desktop->pump_again_at = 0;
    bool has_more = desktop->backend->pump(desktop);
    for (struct eglctx__window *window = desktop->windows; window; window = window->next)
        (void)eglctx__settle_window(window);
    return has_more;
}

void eglctx__pump_again_at(struct eglctx__desktop *desktop, int64_t time_ms) {
    if (!desktop->pump_again_at || time_ms < desktop->pump_again_at)
        desktop->pump_again_at = time_ms;
}
