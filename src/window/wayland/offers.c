#include "window/wayland/offers.h"

#include <stdlib.h>

#define TALLEST_TITLE_BAR 64
#define WIDEST_BORDERS 20

void eglctx__wayland_note_shown_size(struct wayland_offers *offers, struct eglctx__size size) {
    struct eglctx__size *shown = offers->shown;
    if (!shown[0].width)
        shown[0] = size;
    if (eglctx__is_same_size(size, shown[1]))
        return;
    for (size_t i = WAYLAND_REMEMBERED_SIZES - 1; i > 1; i--)
        shown[i] = shown[i - 1];
    shown[1] = size;
}

/* Around fullscreen, libdecor 0.1 miscounts the title bar in an offer. */
static bool is_echo_of(const struct wayland_offers *offers, struct eglctx__size offer,
                       struct eglctx__size known) {
    bool may_be_miscounted = offers->is_by_libdecor && offers->has_left_fullscreen;
    int slack = may_be_miscounted ? TALLEST_TITLE_BAR : 0;
    return offer.width == known.width && labs((long)offer.height - known.height) <= slack;
}

/* Until they have had a frame of a new size, mutter and KWin repeat the last one that they knew. A
 * window that is no longer tiled is offered the one that it had before, or its first. */
static bool is_old_size(const struct wayland_offers *offers, struct eglctx__size size) {
    for (size_t i = 0; i < WAYLAND_REMEMBERED_SIZES; i++) {
        if (is_echo_of(offers, size, offers->shown[i]))
            return true;
    }
    return is_echo_of(offers, size, offers->last.report.size);
}

/* sway and weston repeat their last offer whenever they have something else to say. sway 1.7
 * also repeats the offer that ends fullscreen, even after it has had a frame of another size. */
static bool is_repetition(const struct wayland_offers *offers,
                          const struct wayland_configuration *offer) {
    bool has_other_reason = offers->awaits_reply || offers->last_ended_fullscreen ||
                            offer->state_bits != offers->last.state_bits;
    return has_other_reason && eglctx__is_same_size(offer->report.size, offers->last.report.size);
}

/* After fullscreen, sway 1.7 may take its borders and title bar off the window's size, and offer
 * what is left. Nothing marks such an offer but that it is a little smaller. */
static bool is_shrunk_by_sway(const struct wayland_offers *offers, struct eglctx__size size,
                              struct eglctx__size own_size) {
    if (!offers->may_be_by_sway || !offers->has_left_fullscreen)
        return false;
    int lost_width = own_size.width - size.width;
    int lost_height = own_size.height - size.height;
    bool has_lost_borders = lost_width > 0 && lost_width <= WIDEST_BORDERS;
    bool has_lost_title_bar = lost_height >= lost_width && lost_height <= TALLEST_TITLE_BAR;
    return has_lost_borders && has_lost_title_bar;
}

static bool offer_is_news(const struct wayland_offers *offers,
                          const struct wayland_configuration *offer, struct eglctx__size own_size) {
    const struct eglctx__window_report *last = &offers->last.report;
    struct eglctx__size size = offer->report.size;
    if (offer->report.dragged)
        return true;
    if (last->fullscreen || last->maximized)
        return false; /* the window goes back to what it was */
    if ((last->tiled || offers->has_unsent_size) && is_old_size(offers, size))
        return false;
    if (size.width < 1 || size.height < 1)
        return size.width > 0 || size.height > 0;
    return !is_repetition(offers, offer) && !is_shrunk_by_sway(offers, size, own_size);
}

bool eglctx__wayland_judge_offer(struct wayland_offers *offers,
                                 const struct wayland_configuration *offer,
                                 struct eglctx__size own_size) {
    bool is_news = wayland_is_floating(&offer->report) && offer_is_news(offers, offer, own_size);
    if (offers->last.report.fullscreen)
        offers->has_left_fullscreen = true;
    if (is_news && !eglctx__is_same_size(offer->report.size, own_size))
        offers->has_left_fullscreen = false;
    offers->awaits_reply = false;
    offers->last_ended_fullscreen = offers->last.report.fullscreen && !offer->report.fullscreen;
    offers->last = *offer;
    return is_news;
}
