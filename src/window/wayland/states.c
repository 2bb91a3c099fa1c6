#include "window/wayland/states.h"

/* Asked to leave a fullscreen that it is not in, weston forgets a maximised window's size, and ends
 * the connection at the next frame. */
static bool leaves_fullscreen_in_vain(const struct eglctx__window_model *model) {
    if (model->fullscreen.wanted || model->fullscreen.reported)
        return false;
    return model->maximized.reported || model->maximized.is_awaited;
}

bool eglctx__wayland_note_request(struct wayland_states *states,
                                  const struct eglctx__window_model *model,
                                  enum eglctx__window_request request) {
    if (request == EGLCTX_REQUEST_SHOW)
        *states = (struct wayland_states){0};
    if (request == EGLCTX_REQUEST_MINIMIZED)
        states->may_be_minimized = model->minimized.wanted;
    return request != EGLCTX_REQUEST_FULLSCREEN || !leaves_fullscreen_in_vain(model);
}

void eglctx__wayland_note_focus(struct wayland_states *states) {
    states->may_be_minimized = false;
}
