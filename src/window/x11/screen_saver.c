#include "window/x11/screen_saver.h"

#include "base/os.h"
#include "window/common/model.h"
#include "window/common/objects.h"
#include "window/x11/libxcb.h"
#include "window/x11/objects.h"

#define IDLE_RESET_MS 20000

static bool any_is_fullscreen(const struct x11_desktop *desktop) {
    for (const struct eglctx__window *base = desktop->base.windows; base; base = base->next) {
        const struct eglctx__window_model *model = &base->model;
        if (model->is_shown && model->fullscreen.reported && !model->minimized.reported)
            return true;
    }
    return false;
}

void eglctx__x11_update_screen_saver(struct x11_desktop *desktop) {
    enum { SCREEN_SAVER_SUSPEND = 5 };
    static xcb_extension_t extension = {.name = "MIT-SCREEN-SAVER"};
    bool is_wanted = any_is_fullscreen(desktop);
    if (is_wanted == desktop->keeps_awake)
        return;
    desktop->keeps_awake = is_wanted;
    if (!eglctx__xcb_opcode(desktop->xcb, &extension))
        return;
    uint32_t request[] = {0, is_wanted};
    (void)eglctx__xcb_send(desktop->xcb, &extension, SCREEN_SAVER_SUSPEND, request, sizeof request,
                           false);
    XCB.flush(desktop->xcb);
}

void eglctx__x11_reset_idle_time(struct eglctx__desktop *base) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    if (!desktop->keeps_awake)
        return;
    int64_t now = eglctx__os_now_ms();
    if (now - desktop->idle_reset_at < IDLE_RESET_MS)
        return;
    desktop->idle_reset_at = now;
    XCB.force_screen_saver(desktop->xcb, XCB_SCREEN_SAVER_RESET);
}
