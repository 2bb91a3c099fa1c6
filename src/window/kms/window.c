/* A window on the bare console. It has its screen while it is visible, our console is the active
 * one, and we can be DRM master. It has the focus while its monitor is there too. */
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/error.h"
#include "window/kms/backend.h"

/* ---- Framebuffers ---- */

/* All of this runs under the card's lock. */

/* Planes often lack the formats with alpha, and boards often render only those, so a buffer is
 * shown as its twin without. The two differ in the first letter of their fourcc. */
static uint32_t format_without_alpha(uint32_t format) {
    if ((format & 0xffU) != 'A')
        return format;
    return (format & ~0xffU) | 'X';
}

/* A GEM handle is valid on one descriptor only, and a context on the render node uses another. */
static bool needs_import(const struct kms_window *window) {
    const struct gbm_connection *connection =
        (struct gbm_connection *)window->base.drawable.connection;
    return connection->node->fd != window->card->kms_fd;
}

/* 0 if it cannot be imported. */
static uint32_t get_plane_handle(const struct kms_window *window, struct gbm_bo *buffer,
                                 int plane) {
    if (!needs_import(window))
        return GBM.bo_get_handle_for_plane(buffer, plane).u32;
    uint32_t handle = 0;
    int dma_buf = GBM.bo_get_fd_for_plane(buffer, plane);
    if (dma_buf < 0)
        return 0;
    (void)DRM.drmPrimeFDToHandle(window->card->kms_fd, dma_buf, &handle);
    close(dma_buf);
    return handle;
}

/* A framebuffer keeps its own reference. Planes of one allocation have one handle. */
static void close_imported_handles(const struct kms_window *window, const uint32_t handles[4]) {
    for (int plane = 0; plane < 4 && needs_import(window); plane++) {
        struct drm_gem_close request = {.handle = handles[plane]};
        bool is_repeat = plane > 0 && handles[plane] == handles[plane - 1];
        if (request.handle && !is_repeat)
            (void)DRM.drmIoctl(window->card->kms_fd, DRM_IOCTL_GEM_CLOSE, &request);
    }
}

/* Returns errno. */
static int add_framebuffer(const struct kms_window *window, struct gbm_bo *buffer, uint32_t *id) {
    uint64_t modifier = GBM.bo_get_modifier(buffer);
    bool has_modifier = modifier != GBM_MODIFIER_LINEAR && modifier != GBM_MODIFIER_INVALID;
    uint32_t handles[4] = {0};
    uint32_t strides[4] = {0};
    uint32_t offsets[4] = {0};
    uint64_t modifiers[4] = {0};
    for (int plane = 0; plane < eglctx__gbm_plane_count(buffer); plane++) {
        handles[plane] = get_plane_handle(window, buffer, plane);
        strides[plane] = GBM.bo_get_stride_for_plane(buffer, plane);
        offsets[plane] = GBM.bo_get_offset(buffer, plane);
        modifiers[plane] = has_modifier ? modifier : 0;
    }
    int error = -DRM.drmModeAddFB2WithModifiers(
        window->card->kms_fd, GBM.bo_get_width(buffer), GBM.bo_get_height(buffer),
        format_without_alpha(GBM.bo_get_format(buffer)), handles, strides, offsets, modifiers, id,
        has_modifier ? DRM_MODE_FB_MODIFIERS : 0);
    close_imported_handles(window, handles);
    return error;
}

static bool kms_can_scan_out(const struct kms_window *window, struct gbm_bo *buffer) {
    uint32_t id = 0;
    if (add_framebuffer(window, buffer, &id))
        return false;
    return DRM.drmModeRmFB(window->card->kms_fd, id) == 0;
}

/* The buffer's own, else a free one, else one that is not in use. */
static struct kms_framebuffer *find_framebuffer_slot(struct kms_window *window,
                                                     const struct gbm_bo *buffer) {
    struct kms_framebuffer *idle = NULL;
    for (int i = 0; i < KMS_MAX_FRAMEBUFFERS; i++) {
        struct kms_framebuffer *slot = &window->framebuffers[i];
        if (slot->buffer == buffer || !slot->buffer)
            return slot;
        if (slot->buffer != window->shown && slot->buffer != window->flipping)
            idle = slot;
    }
    return idle;
}

/* Returns errno. A buffer keeps its framebuffer from one frame to the next. */
static int kms_get_framebuffer(struct kms_window *window, struct gbm_bo *buffer, uint32_t *id) {
    struct kms_framebuffer *slot = find_framebuffer_slot(window, buffer);
    /* Mesa frees buffers that lie idle. A new one may get the same address, but not the user data.
     */
    if (slot->buffer == buffer && GBM.bo_get_user_data(buffer) == slot) {
        *id = slot->id;
        return 0;
    }
    int error = add_framebuffer(window, buffer, id);
    if (error)
        return error;
    if (slot->buffer)
        (void)DRM.drmModeRmFB(window->card->kms_fd, slot->id);
    *slot = (struct kms_framebuffer){buffer, *id};
    GBM.bo_set_user_data(buffer, slot, NULL);
    return 0;
}

static void release_unless_shown(struct kms_window *window, struct gbm_bo *buffer) {
    if (buffer && buffer != window->shown && !window->buffers_are_gone)
        GBM.surface_release_buffer(window->surface, buffer);
}

/* `buffer`, which may be NULL, is on the screen. The others go back to be drawn in. */
static void kms_set_shown(struct kms_window *window, struct gbm_bo *buffer) {
    struct gbm_bo *was_shown = window->shown;
    window->shown = buffer;
    release_unless_shown(window, was_shown);
    release_unless_shown(window, window->flipping);
    window->flipping = NULL;
    window->awaited_flip = 0;
}

/* Removing one that is on the screen turns the screen off. */
static void kms_remove_framebuffers(struct kms_window *window) {
    kms_set_shown(window, NULL);
    for (int i = 0; i < KMS_MAX_FRAMEBUFFERS && window->framebuffers[i].buffer; i++) {
        (void)DRM.drmModeRmFB(window->card->kms_fd, window->framebuffers[i].id);
        window->framebuffers[i] = (struct kms_framebuffer){0};
    }
}

/* ---- Windows ---- */

/* Not every change comes with an event, and a container hears none. */
#define OUTPUT_CHECK_MS 500

static bool other_window_wants_screen(const struct kms_card *card, const struct kms_window *but) {
    for (const struct kms_window *window = card->windows; window; window = window->next_on_card) {
        if (window != but && window->wants_screen)
            return true;
    }
    return false;
}

static bool any_window_wants_screen(const struct kms_card *card) {
    return other_window_wants_screen(card, NULL);
}

static void clear_screen(struct kms_window *window) {
    if (window->shown)
        eglctx__kms_restore_screen(window);
    window->mode_is_set = false;
    kms_remove_framebuffers(window);
}

static void take_screen(struct kms_window *window) {
    if (!window->saved.is_saved)
        eglctx__kms_save_screen(window);
    (void)DRM.drmModeSetCursor(window->card->kms_fd, window->crtc, 0, 0, 0); /* a desktop's */
    window->has_screen = true;
    window->mode_is_set = false;
}

static void report_screen(struct kms_window *window) {
    bool is_seen = window->has_screen && window->output == KMS_OUTPUT_READY;
    eglctx__report_obscured(&window->base, !is_seen);
    if (is_seen == window->is_seen)
        return;
    window->is_seen = is_seen;
    eglctx__report_focus(&window->base, is_seen);
    if (is_seen)
        eglctx__report_redraw(&window->base);
}

static void give_up_card(struct kms_card *card) {
    if (!eglctx__drop_master(card) || card->active_console == card->own_console)
        return;
    eglctx__repeat_console_switch(&card->watch, card->own_console, card->active_console);
    card->active_console = eglctx__watch_active_console(&card->watch);
}

static void share_out_screens(struct kms_card *card) {
    bool is_our_console = card->active_console == card->own_console;
    bool is_any_waiting = false;
    for (struct kms_window *window = card->windows; window; window = window->next_on_card) {
        if (!window->wants_screen || !is_our_console) {
            clear_screen(window);
            window->has_screen = false;
        } else if (!window->has_screen) {
            is_any_waiting = true;
        }
    }
    bool is_master = is_any_waiting && eglctx__try_master(card);
    bool is_any_unplugged = false;
    for (struct kms_window *window = card->windows; window; window = window->next_on_card) {
        if (is_master && window->wants_screen && !window->has_screen)
            take_screen(window);
        report_screen(window);
        if (window->has_screen && !window->is_seen)
            is_any_unplugged = true;
    }
    /* An unseen window may never swap, and a container may get no hotplug events. */
    eglctx__watch_set_retrying(&card->watch, is_any_unplugged || (is_any_waiting && !is_master));
    if (!is_our_console || !any_window_wants_screen(card))
        give_up_card(card);
}

static void check_outputs(struct kms_card *card, bool after_hotplug) {
    int64_t now = eglctx__os_now_ms();
    if (!after_hotplug && now - card->outputs_checked_at < OUTPUT_CHECK_MS)
        return;
    card->outputs_checked_at = now;
    for (struct kms_window *window = card->windows; window; window = window->next_on_card) {
        window->output = eglctx__kms_read_output(window);
        /* Even a cable that was back before we looked may need its link trained again. */
        if (after_hotplug || window->output != KMS_OUTPUT_READY)
            window->mode_is_set = false;
    }
}

/* Acts on console switches and on monitors that come and go. It runs under the card's lock. */
static void update_card(struct kms_card *card) {
    struct kms_news news = eglctx__watch_read(&card->watch);
    if (news.console_changed)
        card->active_console = eglctx__watch_active_console(&card->watch);
    if (!any_window_wants_screen(card))
        card->own_console = card->active_console;
    check_outputs(card, news.display_changed);
    share_out_screens(card);
}

static eglctx_result find_window_card(struct kms_desktop *desktop) {
    if (desktop->card)
        return EGLCTX_OK;
    const struct gbm_connection *connection = (struct gbm_connection *)desktop->base.connection;
    eglctx_result result = eglctx__card_acquire_for_node(connection->node, &desktop->card);
    if (result)
        return result;
    eglctx__os_lock(&desktop->card->lock);
    eglctx__watch_open(&desktop->card->watch);
    eglctx__watch_wake_epoll(&desktop->card->watch, desktop->base.fd);
    eglctx__os_unlock(&desktop->card->lock);
    return EGLCTX_OK;
}

/* With no framebuffer console nothing has looked for monitors yet, and only a master can. A hidden
 * window does without, if it must. */
static eglctx_result choose_output_as_master(struct kms_window *window,
                                             const eglctx_surface_desc *desc) {
    struct kms_card *card = window->card;
    eglctx_result result = eglctx__kms_check_card(card->node);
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

/* Gives a new window its card and its output. Detach it even if this fails. */
static eglctx_result attach_to_card(struct kms_window *window, const eglctx_surface_desc *desc) {
    struct kms_desktop *desktop = (struct kms_desktop *)window->base.desktop;
    eglctx_result result = find_window_card(desktop);
    if (result)
        return result;
    window->flip_ended_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (window->flip_ended_fd < 0)
        return eglctx__os_fail(EGLCTX_ERROR_SYSTEM, "cannot make an eventfd");
    struct kms_card *card = desktop->card;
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

static void detach_from_card(struct kms_window *window) {
    struct kms_card *card = window->card;
    if (!card)
        return;
    eglctx__os_lock(&card->lock);
    window->wants_screen = false;
    share_out_screens(card);
    struct kms_window **at = &card->windows;
    while (*at && *at != window)
        at = &(*at)->next_on_card;
    if (*at)
        *at = window->next_on_card;
    eglctx__os_unlock(&card->lock);
    close(window->flip_ended_fd);
}

/* The first window to be shown makes the active console ours, and the last to go gives it back. */
static eglctx_result change_visibility(struct kms_window *window, bool visible) {
    struct kms_card *card = window->card;
    update_card(card);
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

/* ---- Putting frames on the screen ---- */

#define FLIP_LATE_MS 1000 /* after which a swap drops its frame rather than wait */
#define FLIP_LOST_MS 3000 /* after which the flip is given up, and the mode set again */

/* libdrm gives an event's handler one pointer, and that carries the flip's number. */
static EGLCTX_THREAD_LOCAL const struct kms_card *card_being_read;

static void on_flip_ended(int fd, unsigned sequence, unsigned seconds, unsigned microseconds,
                          void *number) {
    (void)fd;
    (void)sequence;
    (void)seconds;
    (void)microseconds;
    for (struct kms_window *window = card_being_read->windows; window;
         window = window->next_on_card) {
        if (window->awaited_flip != (uintptr_t)number)
            continue;
        window->awaited_flip = 0;
        (void)eventfd_write(window->flip_ended_fd, 1);
    }
}

/* The card's events may be for any of its windows, on any thread. */
static void read_flip_events(const struct kms_card *card) {
    struct kms_event_context handlers = {.version = KMS_EVENT_CONTEXT_VERSION,
                                         .page_flip_handler = on_flip_ended};
    struct pollfd events = {.fd = card->kms_fd, .events = POLLIN};
    card_being_read = card;
    if (poll(&events, 1, 0) > 0)
        (void)DRM.drmHandleEvent(card->kms_fd, &handlers);
}

/* It lets go of the card's lock while it sleeps, so that no output waits for a slower one. */
static void await_flip(struct kms_window *window) {
    struct kms_card *card = window->card;
    int64_t deadline = eglctx__os_now_ms() + FLIP_LATE_MS;
    while (window->awaited_flip) {
        int64_t left = deadline - eglctx__os_now_ms();
        if (left <= 0) {
            read_flip_events(card);
            break;
        }
        eventfd_t count;
        (void)eventfd_read(window->flip_ended_fd, &count);
        struct pollfd fds[] = {{.fd = card->kms_fd, .events = POLLIN},
                               {.fd = window->flip_ended_fd, .events = POLLIN}};
        eglctx__os_unlock(&card->lock);
        (void)poll(fds, EGLCTX_COUNT(fds), (int)left);
        eglctx__os_lock(&card->lock);
        read_flip_events(card);
    }
    if (window->flipping && !window->awaited_flip)
        kms_set_shown(window, window->flipping);
}

/* Flips are numbered, so that the late event of an abandoned flip does not end a newer one. */
static bool ask_for_flip(struct kms_window *window, struct gbm_bo *buffer, uint32_t framebuffer) {
    struct kms_card *card = window->card;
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
static int scan_out(struct kms_window *window, struct gbm_bo *buffer) {
    uint32_t framebuffer = 0;
    int error = kms_get_framebuffer(window, buffer, &framebuffer);
    if (error)
        return error;
    if (window->mode_is_set && !window->flipping && ask_for_flip(window, buffer, framebuffer))
        return 0;
    error = -DRM.drmModeSetCrtc(window->card->kms_fd, window->crtc, framebuffer, 0, 0,
                                &window->connector, 1, &window->mode);
    window->mode_is_set = !error;
    if (!error)
        kms_set_shown(window, buffer);
    return error;
}

static eglctx_result check_kms_output(const struct kms_window *window) {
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

static eglctx_result flip_frame(struct kms_window *window, eglctx__swap_function *swap,
                                void *frame) {
    if (window->flipping && eglctx__os_now_ms() - window->flip_asked_at < FLIP_LOST_MS) {
        eglctx__report_redraw(&window->base);
        return EGLCTX_OK;
    }
    eglctx__os_unlock(&window->card->lock); /* other outputs and the window thread need it */
    eglctx_result result = swap(frame);
    eglctx__os_lock(&window->card->lock);
    if (result)
        return result;

    struct gbm_bo *buffer = GBM.surface_lock_front_buffer(window->surface);
    if (buffer && !window->has_screen) { /* it was hidden meanwhile, or the console was switched */
        GBM.surface_release_buffer(window->surface, buffer);
        return EGLCTX_OK;
    }
    int error = buffer ? scan_out(window, buffer) : ENOBUFS;
    if (!error)
        return EGLCTX_OK;
    if (buffer)
        GBM.surface_release_buffer(window->surface, buffer);
    if (error != EACCES)
        return eglctx__fail(EGLCTX_ERROR_SYSTEM, "cannot show the frame: %s", strerror(error));
    window->has_screen = false; /* master was taken from us, as logind does it */
    update_card(window->card);
    return EGLCTX_OK;
}

static eglctx_result present_kms_window(struct eglctx__drawable *drawable,
                                        eglctx__swap_function *swap, void *frame) {
    struct kms_window *window = (struct kms_window *)drawable;
    eglctx__os_lock(&window->card->lock);
    await_flip(window);
    update_card(window->card);
    eglctx_result result = check_kms_output(window);
    if (!result && window->has_screen)
        result = flip_frame(window, swap, frame);

    eglctx__os_unlock(&window->card->lock);

    return result;
}

/* ---- The back end ---- */

static bool card_accepts_buffer(void *user, struct gbm_bo *buffer) {
    struct kms_window *window = user;
    eglctx__os_lock(&window->card->lock);
    bool can_scan_out = kms_can_scan_out(window, buffer);
    eglctx__os_unlock(&window->card->lock);
    return can_scan_out;
}

static eglctx_result create_kms_window(struct eglctx__window *base, const eglctx_surface_desc *desc,
                                       const struct eglctx__config *config) {
    struct kms_window *window = (struct kms_window *)base;
    eglctx_result result = attach_to_card(window, desc);
    if (result)
        return result;
    const struct gbm_layout layout = {
        .device = base->drawable.connection->native,
        .size = {window->mode.hdisplay, window->mode.vdisplay},
        .format = config->visual,
        .wanted_usage = GBM_BO_USE_RENDERING | GBM_BO_USE_SCANOUT,
        .accepts = card_accepts_buffer,
        .user = window,
    };
    result = eglctx__gbm_create_surface(&layout, &window->surface);
    if (result)
        return result;
    base->drawable.native = (uintptr_t)window->surface;
    base->drawable.egl_native = base->drawable.native;
    base->drawable.needs_vsync = true;
    const struct eglctx__window_report report = {.size = layout.size, .fullscreen = true};
    eglctx__note_output(base, window->output_name, (float)window->mode.vrefresh);
    eglctx__report_window(base, &report, report.size, 1);
    return EGLCTX_OK;
}

/* NVIDIA needs every locked buffer back before the EGL surface goes. */
static void drop_kms_buffers(struct eglctx__drawable *drawable, bool are_gone) {
    struct kms_window *window = (struct kms_window *)drawable;
    eglctx__os_lock(&window->card->lock);
    window->buffers_are_gone = are_gone;
    clear_screen(window);
    window->buffers_are_gone = false;
    eglctx__os_unlock(&window->card->lock);
}

static void destroy_kms_window(struct eglctx__drawable *drawable) {
    struct kms_window *window = (struct kms_window *)drawable;
    detach_from_card(window);
    if (window->surface)
        GBM.surface_destroy(window->surface);
    eglctx__remove_window(&window->base);
}

/* There is no cursor to show, and no state but fullscreen. */
static eglctx_result kms_request(struct eglctx__window *base, enum eglctx__window_request request) {
    struct kms_window *window = (struct kms_window *)base;
    if (request != EGLCTX_REQUEST_SHOW && request != EGLCTX_REQUEST_HIDE)
        return EGLCTX_OK;
    eglctx__os_lock(&window->card->lock);
    eglctx_result result = change_visibility(window, request == EGLCTX_REQUEST_SHOW);
    eglctx__os_unlock(&window->card->lock);
    return result;
}

static bool kms_pump(struct eglctx__desktop *base) {
    struct kms_card *card = ((struct kms_desktop *)base)->card;
    if (!card)
        return false;
    eglctx__os_lock(&card->lock);
    update_card(card);
    eglctx__os_unlock(&card->lock);
    return false;
}

/* A card with no outputs is turned down before its driver is loaded for nothing. */
static eglctx_result open_for_kms_window(struct eglctx__connection *connection, const char *path) {
    struct gbm_node *node = NULL;
    eglctx_result result = eglctx__node_acquire(path, &node);
    if (!result)
        result = eglctx__kms_check_card(node);
    if (!result)
        result = eglctx__gbm_platform.open(connection, path);
    eglctx__node_release(node);
    return result;
}

static eglctx_result open_kms_desktop(struct eglctx__desktop *base, const eglctx_desc *desc,
                                      const char *node) {
    if (eglctx__gbm_load() || eglctx__drm_load())
        return EGLCTX_ERROR_NO_PLATFORM;
    base->fd = epoll_create1(EPOLL_CLOEXEC); /* for what the card of a window will watch */
    if (base->fd < 0)
        return eglctx__os_fail(EGLCTX_ERROR_SYSTEM, "cannot make an epoll");
    if (desc->surface.kind == EGLCTX_SURFACE_WINDOW)
        return open_for_kms_window(base->connection, node);
    return eglctx__gbm_platform.open(base->connection, node);
}

static void close_kms_desktop(struct eglctx__desktop *base) {
    if (base->fd >= 0)
        close(base->fd);
    eglctx__card_release(((struct kms_desktop *)base)->card);
    eglctx__gbm_platform.close(base->connection);
}

const struct eglctx__backend eglctx__kms_backend = {
    .only_fullscreen = true,
    .desktop_size = sizeof(struct kms_desktop),
    .window_size = sizeof(struct kms_window),
    .open = open_kms_desktop,
    .close = close_kms_desktop,
    .list_outputs = eglctx__kms_list_outputs,
    .drawable_ops = {.present = present_kms_window,
                     .drop_buffers = drop_kms_buffers,
                     .destroy = destroy_kms_window},
    .create_window = create_kms_window,
    .request = kms_request,
    .pump = kms_pump,
};
