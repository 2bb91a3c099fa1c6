#include "platform_gbm/flip.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/eventfd.h>

#include "base/error.h"
#include "platform_gbm/framebuffers.h"
#include "platform_gbm/screens.h"
#include "window/window_state.h"

#define FLIP_LATE_MS 1000 /* after which a swap drops its frame rather than wait */
#define FLIP_LOST_MS 3000 /* after which the flip is given up, and the mode set again */
#define KMS_REST_MS 20

/* libdrm gives an event's handler one pointer, and that carries the flip's number. */
static EGLCTX_THREAD_LOCAL const struct gbm_node *card_being_read;

static void on_flip_ended(int fd, unsigned sequence, unsigned seconds, unsigned microseconds,
                          void *number) {
    (void)fd;
    (void)sequence;
    (void)seconds;
    (void)microseconds;
    for (struct gbm_window *window = card_being_read->windows; window;
         window = window->next_on_card) {
        if (window->awaited_flip != (uintptr_t)number)
            continue;
        window->awaited_flip = 0;
        (void)eventfd_write(window->flip_ended_fd, 1);
    }
}

/* The card's events may be for any of its windows, on any thread. */
static void read_flip_events(const struct gbm_node *card) {
    struct kms_event_context handlers = {.version = KMS_EVENT_CONTEXT_VERSION,
                                         .page_flip_handler = on_flip_ended};
    struct pollfd events = {.fd = card->kms_fd, .events = POLLIN};
    card_being_read = card;
    if (poll(&events, 1, 0) > 0)
        (void)DRM.drmHandleEvent(card->kms_fd, &handlers);
}

/* It lets go of the card's lock while it sleeps, so that no output waits for a slower one. */
static void await_flip(struct gbm_window *window) {
    struct gbm_node *card = window->card;
    int64_t deadline = eglctx__os_now_ms() + FLIP_LATE_MS;
    while (window->awaited_flip) {
        int64_t left = deadline - eglctx__os_now_ms();
        if (left <= 0)
            return;
        eventfd_t count;
        (void)eventfd_read(window->flip_ended_fd, &count);
        struct pollfd fds[] = {{.fd = card->kms_fd, .events = POLLIN},
                               {.fd = window->flip_ended_fd, .events = POLLIN}};
        eglctx__os_unlock(&card->lock);
        (void)poll(fds, EGLCTX_COUNT(fds), (int)left);
        eglctx__os_lock(&card->lock);
        read_flip_events(card);
    }
    if (window->flipping)
        eglctx__kms_set_shown(window, window->flipping);
}

/* Flips are numbered, so that the event of one that was given up ends no later one. */
static bool ask_for_flip(struct gbm_window *window, struct gbm_bo *buffer, uint32_t framebuffer) {
    struct gbm_node *card = window->card;
    card->last_flip = card->last_flip % UINT32_MAX + 1;
    void *number;
    memcpy(&number, &card->last_flip, sizeof number);
    if (DRM.drmModePageFlip(card->kms_fd, window->crtc, framebuffer, DRM_MODE_PAGE_FLIP_EVENT,
                            number) != 0)
        return false;
    window->flipping = buffer;
    window->awaited_flip = card->last_flip;
    window->flip_asked_at = eglctx__os_now_ms();
    return true;
}

/* Returns errno. A flip that fails may mean that another master changed the mode meanwhile. */
static int scan_out(struct gbm_window *window, struct gbm_bo *buffer) {
    uint32_t framebuffer = 0;
    int error = eglctx__kms_get_framebuffer(window, buffer, &framebuffer);
    if (error)
        return error;
    if (window->mode_is_set && !window->flipping && ask_for_flip(window, buffer, framebuffer))
        return 0;
    error = -DRM.drmModeSetCrtc(window->card->kms_fd, window->crtc, framebuffer, 0, 0,
                                &window->connector, 1, &window->mode);
    window->mode_is_set = !error;
    if (!error)
        eglctx__kms_set_shown(window, buffer);
    return error;
}

static eglctx_result check_kms_output(const struct gbm_window *window) {
    if (window->output == KMS_OUTPUT_UNPLUGGED)
        return eglctx__fail(
            EGLCTX_ERROR_DISCONNECTED,
            "the monitor on %s is unplugged; the window works again when it is back",
            window->output_name);
    if (window->output == KMS_OUTPUT_LACKS_MODE)
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED,
                            "the monitor that is now on %s has no %dx%d mode; make a new window",
                            window->output_name, window->mode.hdisplay, window->mode.vdisplay);
    return EGLCTX_OK;
}

static eglctx_result flip_frame(struct gbm_window *window, eglctx__swap_function *swap,
                                void *frame) {
    if (window->flipping && eglctx__os_now_ms() - window->flip_asked_at < FLIP_LOST_MS) {
        eglctx__report_redraw(&window->base);
        return EGLCTX_OK;
    }
    eglctx_result result = swap(frame);
    if (result)
        return result;
    struct gbm_bo *buffer = GBM.surface_lock_front_buffer(window->surface);
    int error = buffer ? scan_out(window, buffer) : ENOBUFS;
    if (!error)
        return EGLCTX_OK;
    if (buffer)
        GBM.surface_release_buffer(window->surface, buffer);
    if (error != EACCES)
        return eglctx__fail(EGLCTX_ERROR_SYSTEM, "cannot show the frame: %s", strerror(error));
    window->has_screen = false; /* master was taken from us, as logind does it */
    eglctx__kms_update(window->card);
    return EGLCTX_OK;
}

eglctx_result eglctx__kms_present(struct gbm_window *window, eglctx__swap_function *swap,
                                  void *frame) {
    eglctx__os_lock(&window->card->lock);
    await_flip(window);
    eglctx__kms_update(window->card);
    eglctx_result result = check_kms_output(window);
    if (!result && window->has_screen)
        result = flip_frame(window, swap, frame);
    bool is_paced = window->mode_is_set;
    eglctx__os_unlock(&window->card->lock);
    if (!is_paced) /* by vsync */
        poll(NULL, 0, KMS_REST_MS);
    return result;
}
