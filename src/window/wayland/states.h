/* What Wayland and its compositors add to the model's requests for fullscreen, maximised and
 * minimised. These are decisions over plain data. */
#ifndef EGLCTX_WINDOW_WAYLAND_STATES_H
#define EGLCTX_WINDOW_WAYLAND_STATES_H

#include "window/common/model.h"

struct wayland_states {
    /* Until this time, the compositor would ignore a request to change fullscreen or maximised. */
    int64_t held_until;
    /* Wayland never says that a window is minimised, and restores one only by showing it anew. This
     * is set from our request to minimise until the window is shown or gets the focus. */
    bool may_be_minimized;
};

/* Notes a request that the model has made. It returns false if the request must not be sent. */
bool eglctx__wayland_note_request(struct wayland_states *states,
                                  const struct eglctx__window_model *model,
                                  enum eglctx__window_request request);
void eglctx__wayland_note_focus(struct wayland_states *states);

#endif
