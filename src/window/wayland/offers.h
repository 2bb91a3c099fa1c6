/* Which of a compositor's offers of a size are news, and which only echo the past. An offer that is
 * not recognised as an echo is the choice of the user or of a window rule, and must be taken. These
 * are decisions over plain data. */
#ifndef EGLCTX_WINDOW_WAYLAND_OFFERS_H
#define EGLCTX_WINDOW_WAYLAND_OFFERS_H

#include "window/common/model.h"

#define WAYLAND_REMEMBERED_SIZES 8

/* A configure event. A length of 0 leaves it to eglctx. */
struct wayland_configuration {
    struct eglctx__window_report report;
    uint32_t state_bits; /* all of its states, such as being active; only to compare */
};

/* What has passed between a window and the compositor since it got its role. It starts as all
 * zeros.
 */
struct wayland_offers {
    struct wayland_configuration last;
    /* The size of the first frame, and then the latest sizes of other frames, the newest first. */
    struct eglctx__size shown[WAYLAND_REMEMBERED_SIZES];
    bool is_by_libdecor;
    bool may_be_by_sway;        /* a compositor that is built on wlroots draws the frame */
    bool has_unsent_size;       /* the compositor has had no frame of the size that eglctx chose */
    bool awaits_reply;          /* to a request for a state */
    bool has_left_fullscreen;   /* and has taken no offer since */
    bool last_ended_fullscreen; /* `last` was the first offer after fullscreen */
};

void eglctx__wayland_note_shown_size(struct wayland_offers *offers, struct eglctx__size size);

/* Notes a configure event after the first, and returns whether the window must take its size.
 * `own_size` is the size that it would otherwise have while it floats. */
bool eglctx__wayland_judge_offer(struct wayland_offers *offers,
                                 const struct wayland_configuration *offer,
                                 struct eglctx__size own_size);

static inline bool wayland_is_floating(const struct eglctx__window_report *report) {
    return !report->fullscreen && !report->maximized && !report->tiled;
}

#endif
