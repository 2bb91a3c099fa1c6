#include "window/x11/state.h"

#include <stdlib.h>

#include "base/os.h"
#include "window/common/model.h"
#include "window/common/window_state.h"
#include "window/x11/libxcb.h"
#include "window/x11/objects.h"
#include "window/x11/screen_saver.h"

#define MOST_WINDOW_STATES 64
#define FRAME_ECHO_MS 500

void eglctx__x11_report(struct x11_window *window) {
    float scale = x11_desktop_of(window)->scale;
    window->report.size = eglctx__size_in_units(window->pixels, scale);
    eglctx__report_window(&window->base, &window->report, window->pixels, scale);
    eglctx__x11_update_screen_saver(x11_desktop_of(window));
}

static xcb_get_property_reply_t *read_words(const struct x11_window *window, enum x11_atom name,
                                            uint32_t most) {
    const struct x11_desktop *desktop = x11_desktop_of(window);
    return eglctx__xcb_read_words(desktop->xcb, window->id, desktop->atoms[name], most);
}

void eglctx__x11_read_states(struct x11_window *window) {
    const xcb_atom_t *atoms = x11_desktop_of(window)->atoms;
    if (window->is_mapping)
        return;
    xcb_get_property_reply_t *states = read_words(window, ATOM_NET_WM_STATE, MOST_WINDOW_STATES);
    bool is_tall = eglctx__xcb_has_word(states, atoms[ATOM_NET_WM_STATE_MAXIMIZED_VERT]);
    bool is_wide = eglctx__xcb_has_word(states, atoms[ATOM_NET_WM_STATE_MAXIMIZED_HORZ]);
    window->report.fullscreen = eglctx__xcb_has_word(states, atoms[ATOM_NET_WM_STATE_FULLSCREEN]);
    window->report.minimized = eglctx__xcb_has_word(states, atoms[ATOM_NET_WM_STATE_HIDDEN]);
    window->report.maximized = is_tall && is_wide;
    window->report.tiled = is_tall != is_wide;
    window->has_been_fullscreen |= window->report.fullscreen;
    free(states);
}

/* In mutter 48 another process makes the frame. If it finds the window fullscreen, it asks for that
 * again just after the window appears, and so undoes a request to leave. */
void eglctx__x11_hold_first_fullscreen(struct x11_window *window) {
    const struct eglctx__window_model *model = &window->base.model;
    if (!model->fullscreen.wanted && !model->fullscreen.reported)
        return;
    xcb_get_property_reply_t *needs_frame = read_words(window, ATOM_MUTTER_NEEDS_FRAME, 1);
    if (eglctx__xcb_has_word(needs_frame, true))
        window->states_held_until = eglctx__os_now_ms() + FRAME_ECHO_MS;
    free(needs_frame);
}

bool eglctx__x11_is_withdrawn(const struct x11_window *window) {
    enum { WITHDRAWN_STATE = 0 };
    xcb_get_property_reply_t *state = read_words(window, ATOM_WM_STATE, 1);
    bool is_withdrawn = !state || eglctx__xcb_has_word(state, WITHDRAWN_STATE);
    free(state);
    return is_withdrawn;
}
