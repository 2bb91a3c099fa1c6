#include "platform_x11/screen_saver.h"

#define IDLE_RESET_MS 20000

static bool any_is_fullscreen(const struct x11_connection *connection) {
    for (const struct eglctx__window *base = connection->base.windows; base; base = base->next) {
        const struct eglctx__window_model *model = &base->model;
        if (model->is_shown && model->fullscreen.reported && !model->minimized.reported)
            return true;
    }
    return false;
}

void eglctx__x11_update_screen_saver(struct x11_connection *connection) {
    enum { SCREEN_SAVER_SUSPEND = 5 };
    static xcb_extension_t extension = {.name = "MIT-SCREEN-SAVER"};
    bool is_wanted = any_is_fullscreen(connection);
    if (is_wanted == connection->keeps_awake)
        return;
    connection->keeps_awake = is_wanted;
    if (!eglctx__xcb_opcode(connection->xcb, &extension))
        return;
    uint32_t request[] = {0, is_wanted};
    (void)eglctx__xcb_send(connection->xcb, &extension, SCREEN_SAVER_SUSPEND, request,
                           sizeof request, false);
    XCB.flush(connection->xcb);
}

void eglctx__x11_reset_idle_time(struct x11_connection *connection) {
    if (!connection->keeps_awake)
        return;
    int64_t now = eglctx__os_now_ms();
    if (now - connection->idle_reset_at < IDLE_RESET_MS)
        return;
    connection->idle_reset_at = now;
    XCB.force_screen_saver(connection->xcb, XCB_SCREEN_SAVER_RESET);
}
