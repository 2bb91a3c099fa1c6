#include "platform_gbm/screens.h"

#include <sys/eventfd.h>
#include <unistd.h>

#include "base/error.h"
#include "platform_gbm/framebuffers.h"
#include "platform_gbm/kms_output.h"
#include "platform_gbm/node.h"
#include "platform_gbm/watch.h"
#include "window/window_state.h"

/* Not every change comes with an event, and a container hears none. */
#define OUTPUT_CHECK_MS 500

static bool other_window_wants_screen(const struct gbm_node *card, const struct gbm_window *but) {
    for (const struct gbm_window *window = card->windows; window; window = window->next_on_card) {
        if (window != but && window->wants_screen)
            return true;
    }
    return false;
}

static bool any_window_wants_screen(const struct gbm_node *card) {
    return other_window_wants_screen(card, NULL);
}

static void clear_screen(struct gbm_window *window) {
    if (window->shown)
        eglctx__kms_restore_screen(window);
    window->mode_is_set = false;
    eglctx__kms_remove_framebuffers(window);
}

static void take_screen(struct gbm_window *window) {
    if (!window->saved.is_saved)
        eglctx__kms_save_screen(window);
    (void)DRM.drmModeSetCursor(window->card->kms_fd, window->crtc, 0, 0, 0); /* a desktop's */
    window->has_screen = true;
    window->mode_is_set = false;
}

static void report_screen(struct gbm_window *window) {
    bool is_seen = window->has_screen && window->output == KMS_OUTPUT_READY;
    if (is_seen == window->is_seen)
        return;
    window->is_seen = is_seen;
    eglctx__report_focus(&window->base, is_seen);
    if (is_seen)
        eglctx__report_redraw(&window->base);
}

static void give_up_card(struct gbm_node *card) {
    if (!eglctx__drop_master(card) || card->active_console == card->own_console)
        return;
    eglctx__repeat_console_switch(&card->watch, card->own_console, card->active_console);
    card->active_console = eglctx__watch_active_console(&card->watch);
}

static void share_out_screens(struct gbm_node *card) {
    bool is_our_console = card->active_console == card->own_console;
    bool is_any_waiting = false;
    for (struct gbm_window *window = card->windows; window; window = window->next_on_card) {
        if (!window->wants_screen || !is_our_console) {
            clear_screen(window);
            window->has_screen = false;
        } else if (!window->has_screen) {
            is_any_waiting = true;
        }
    }
    bool is_master = is_any_waiting && eglctx__try_master(card);
    for (struct gbm_window *window = card->windows; window; window = window->next_on_card) {
        if (is_master && window->wants_screen && !window->has_screen)
            take_screen(window);
        report_screen(window);
    }
    eglctx__watch_set_retrying(&card->watch, is_any_waiting && !is_master);
    if (!is_our_console || !any_window_wants_screen(card))
        give_up_card(card);
}

static void check_outputs(struct gbm_node *card, bool after_hotplug) {
    int64_t now = eglctx__os_now_ms();
    if (!after_hotplug && now - card->outputs_checked_at < OUTPUT_CHECK_MS)
        return;
    card->outputs_checked_at = now;
    for (struct gbm_window *window = card->windows; window; window = window->next_on_card) {
        window->output = eglctx__kms_read_output(window);
        /* Even a cable that was back before we looked may need its link trained again. */
        if (after_hotplug || window->output != KMS_OUTPUT_READY)
            window->mode_is_set = false;
    }
}

void eglctx__kms_update(struct gbm_node *card) {
    struct kms_news news = eglctx__watch_read(&card->watch);
    if (news.console_changed)
        card->active_console = eglctx__watch_active_console(&card->watch);
    if (!any_window_wants_screen(card))
        card->own_console = card->active_console;
    check_outputs(card, news.display_changed);
    share_out_screens(card);
}

static eglctx_result find_window_card(struct gbm_connection *connection) {
    if (connection->card)
        return EGLCTX_OK;
    eglctx_result result = eglctx__node_acquire_card(connection->node, &connection->card);
    if (result)
        return result;
    eglctx__os_lock(&connection->card->lock);
    eglctx__watch_open(&connection->card->watch);
    eglctx__watch_wake_epoll(&connection->card->watch, connection->base.fd);
    eglctx__os_unlock(&connection->card->lock);
    return EGLCTX_OK;
}

/* With no framebuffer console nothing has looked for monitors yet, and only a master can. A hidden
 * window does without, if it must. */
static eglctx_result choose_output_as_master(struct gbm_window *window,
                                             const eglctx_surface_desc *desc) {
    struct gbm_node *card = window->card;
    eglctx_result result = eglctx__kms_check_card(card);
    if (result)
        return result;
    bool is_ours_already = any_window_wants_screen(card);
    if (!is_ours_already && eglctx__take_master(card) && !desc->hidden)
        return EGLCTX_ERROR_BUSY;
    result = eglctx__kms_choose_output(window, desc);
    if (!is_ours_already)
        (void)eglctx__drop_master(card);
    return result;
}

eglctx_result eglctx__kms_attach(struct gbm_window *window, const eglctx_surface_desc *desc) {
    struct gbm_connection *connection = (struct gbm_connection *)window->base.connection;
    eglctx_result result = find_window_card(connection);
    if (result)
        return result;
    window->flip_ended_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (window->flip_ended_fd < 0)
        return eglctx__fail(EGLCTX_ERROR_SYSTEM, "there is no descriptor left for an eventfd");
    struct gbm_node *card = connection->card;
    window->card = card;
    eglctx__os_lock(&card->lock);
    result = choose_output_as_master(window, desc);
    if (!result) {
        window->next_on_card = card->windows;
        card->windows = window;
    }
    eglctx__os_unlock(&card->lock);
    return result;
}

void eglctx__kms_detach(struct gbm_window *window) {
    struct gbm_node *card = window->card;
    if (!card)
        return;
    eglctx__os_lock(&card->lock);
    window->wants_screen = false;
    share_out_screens(card);
    struct gbm_window **at = &card->windows;
    while (*at && *at != window)
        at = &(*at)->next_on_card;
    if (*at)
        *at = window->next_on_card;
    eglctx__os_unlock(&card->lock);
    close(window->flip_ended_fd);
}

/* The first window to be shown makes the active console ours, and the last to go gives it back. */
static eglctx_result change_visibility(struct gbm_window *window, bool visible) {
    struct gbm_node *card = window->card;
    eglctx__kms_update(card);
    if (visible == window->wants_screen)
        return EGLCTX_OK;
    if (!other_window_wants_screen(card, window)) {
        eglctx_result result =
            visible ? eglctx__take_master(card) : eglctx__check_can_drop_master(card);
        if (result)
            return result;
    }
    window->wants_screen = visible;
    share_out_screens(card);
    if (!visible)
        window->saved.is_saved = false;
    return EGLCTX_OK;
}

eglctx_result eglctx__kms_set_visible(struct gbm_window *window, bool visible) {
    eglctx__os_lock(&window->card->lock);
    eglctx_result result = change_visibility(window, visible);
    eglctx__os_unlock(&window->card->lock);
    return result;
}

void eglctx__kms_drop_buffers(struct gbm_window *window) {
    if (!window->card)
        return;
    eglctx__os_lock(&window->card->lock);
    clear_screen(window);
    eglctx__os_unlock(&window->card->lock);
}
