/* A window on Wayland from its creation to its frames, and the back end's table. */

#include <poll.h>

#include "base/error.h"
#include "window/wayland/backend.h"

static eglctx_result create_wayland_window(struct eglctx__window *base,
                                           const eglctx_surface_desc *desc,
                                           const struct eglctx__config *config EGLCTX_UNUSED) {
    struct wayland_window *window = (struct wayland_window *)base;
    struct wayland_desktop *desktop = wayland_desktop_of(window);
    if (!desktop->compositor)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "the compositor has no wl_compositor");
    WL.display_dispatch_pending(
        desktop->display); /* the outputs' scales, which the driver has read */
    if (*base->output && eglctx__wayland_round_trip(desktop->base.connection, NULL))
        return EGLCTX_ERROR_DISCONNECTED;
    window->surface = wl_compositor_create_surface(desktop->compositor);
    if (!window->surface)
        return eglctx__fail_out_of_memory();
    eglctx_result result =
        eglctx__presenter_init(&window->presenter, &base->drawable, window->surface);
    if (!result)
        result = eglctx__wayland_create_icon(window, desc);
    if (result)
        return result;

    eglctx__wayland_follow_scale(window);
    if (!desc->hidden) /* the role tells us what size to make the first buffer */
        return eglctx__wayland_show(window);
    eglctx__wayland_take_wanted_size(window);
    return EGLCTX_OK;
}

static void destroy_wayland_window(struct eglctx__drawable *drawable) {
    struct wayland_window *window = (struct wayland_window *)drawable;
    eglctx__presenter_finish(&window->presenter);
    if (window->decor_frame || window->toplevel)
        eglctx__wayland_hide(window);
#if EGLCTX_INPUT
    eglctx__wayland_forget_window(window); /* only now, because hiding may take events */
#endif
    wayland_destroy(window->icon);
    wayland_destroy(window->icon_buffer);
    wayland_destroy(window->fractional_scale);
    wayland_destroy(window->viewport);
    wayland_destroy(window->surface);
    WL.display_flush(wayland_desktop_of(window)->display);
    eglctx__remove_window(&window->base);
}

/* A frame that is committed between a new role and its first configure ends the connection. */
static void await_last_frame(struct wayland_window *window) {
    if (!window->mapped)
        return;
    eglctx__connection_unlock(window->base.drawable.connection);
    eglctx__presenter_await_commit(&window->presenter);
    eglctx__connection_lock(window->base.drawable.connection);
}

static eglctx_result wayland_request(struct eglctx__window *base,
                                     enum eglctx__window_request request) {
    struct wayland_window *window = (struct wayland_window *)base;
    if (!eglctx__wayland_note_request(&window->states, &base->model, request))
        return EGLCTX_OK;
    eglctx_result result = EGLCTX_OK;
    switch (request) {
    case EGLCTX_REQUEST_SHOW:
        result = eglctx__wayland_show(window);
        break;
    case EGLCTX_REQUEST_HIDE:
        await_last_frame(window);
        eglctx__wayland_hide(window);
        break;
    case EGLCTX_REQUEST_MAXIMIZED:
        result = eglctx__wayland_request_maximized(window);
        break;
    case EGLCTX_REQUEST_SIZE:
        eglctx__wayland_take_wanted_size(window);
        eglctx__wayland_request_of_role(window, request);
        break;
    case EGLCTX_REQUEST_CURSOR:
#if EGLCTX_INPUT
        result = eglctx__wayland_apply_cursor(window);
#endif
        break;
    default:
        eglctx__wayland_request_of_role(window, request);
        break;
    }
    WL.display_flush(wayland_desktop_of(window)->display);
    return result;
}

static int64_t wayland_states_held_until(const struct eglctx__window *base) {
    return ((const struct wayland_window *)base)->states.held_until;
}

static bool wayland_may_be_minimized(const struct eglctx__window *base) {
    return ((const struct wayland_window *)base)->states.may_be_minimized;
}

/* ---- Frames ---- */

static void resize_wayland_window(struct eglctx__drawable *drawable,
                                  const struct eglctx__geometry *geometry) {
    struct wayland_window *window = (struct wayland_window *)drawable;
    window->drawn = *geometry;
    if (window->newest_configure.is_pending)
        window->drawn_configure = window->newest_configure;
    window->newest_configure.is_pending = false;
    eglctx__presenter_resize(&window->presenter, geometry);
}

static void send_opaque_region(const struct wayland_window *window) {
    struct wl_region *region = wl_compositor_create_region(wayland_desktop_of(window)->compositor);
    if (!region)
        return;
    wl_region_add(region, 0, 0, window->drawn.width, window->drawn.height);
    wl_surface_set_opaque_region(window->surface, region);
    wl_region_destroy(region);
}

/* Sent with the frame that it describes. Any earlier commit would apply it to the old buffer, and a
 * scale that does not divide a buffer ends the connection. */
static void describe_frame(struct wayland_window *window) {
    const struct eglctx__geometry *drawn = &window->drawn;
    const struct eglctx__geometry *shown = &window->shown;
    if (drawn->width == shown->width && drawn->height == shown->height &&
        drawn->scale == shown->scale)
        return;

#if WAYLAND_HAS_FRACTIONS
    if (window->viewport)
        wp_viewport_set_destination(window->viewport, drawn->width, drawn->height);
#endif
    if (!window->viewport && (drawn->scale > 1 || shown->scale > 1))
        wl_surface_set_buffer_scale(window->surface, (int32_t)drawn->scale);
    if (!window->base.drawable.transparent)
        send_opaque_region(window);
}

/* Whether a frame that a newer geometry has overtaken still fits what the compositor was told. */
static bool can_show_old_frame(const struct wayland_window *window) {
    const struct eglctx__geometry *drawn = &window->drawn;
    if (!window->mapped)
        return false;
    if (!window->decor_frame)
        return true;
    bool was_floating = !drawn->fullscreen && !drawn->maximized && !drawn->tiled;
    return was_floating && eglctx__model_is_floating(&window->base.model);
}

/* If a floating window's frames change their size after it has asked for fullscreen, sway 1.7 and
 * 1.10 make that the size of the fullscreen window. Such a frame is out of date in any case. */
static bool is_overtaken_by_fullscreen(const struct wayland_window *window) {
    const struct eglctx__geometry *drawn = &window->drawn;
    bool changes_size =
        drawn->width != window->shown.width || drawn->height != window->shown.height;
    return window->mapped && changes_size && !drawn->fullscreen &&
           eglctx__model_heads_for_fullscreen(&window->base.model);
}

static eglctx_result send_frame(struct wayland_window *window, eglctx__swap_function *swap,
                                void *frame) {
    if (window->base.drawable.geometry_is_new && !can_show_old_frame(window))
        return EGLCTX_OK;
    if (eglctx__drawable_status(&window->base.drawable))
        return EGLCTX_OK;
    if (is_overtaken_by_fullscreen(window)) {
        eglctx__report_redraw(&window->base);
        return EGLCTX_OK;
    }
    describe_frame(window);
    if (window->toplevel)
        eglctx__toplevel_before_frame(window);
    else if (window->decor_frame)
        eglctx__decor_before_frame(window);
    bool is_first = !window->mapped;
    window->shown = window->drawn;
    window->mapped = true;

    /* A swap can take as long as the frame, and the window thread must go on meanwhile. */
    window->base.is_swapping = true;
    eglctx__connection_unlock(window->base.drawable.connection);
    eglctx_result result = eglctx__presenter_swap(&window->presenter, is_first, swap, frame);
    eglctx__connection_lock(window->base.drawable.connection);
    window->base.is_swapping = false;

    eglctx__wayland_note_frame(window);
    return result;
}

static eglctx_result present_wayland_window(struct eglctx__drawable *drawable,
                                            eglctx__swap_function *swap, void *frame) {
    struct wayland_window *window = (struct wayland_window *)drawable;
    bool is_listening = eglctx__presenter_wait(&window->presenter);
    if (!is_listening)
        eglctx__report_redraw(&window->base);

    eglctx__connection_lock(drawable->connection);
    bool is_dropped = !is_listening || !window->configured || window->base.is_busy;
    eglctx_result result = EGLCTX_OK;
    if (!is_dropped) {
        eglctx__decor_begin_frame(window);
        result = send_frame(window, swap, frame);
        eglctx__decor_end_frame(window);
    }
    eglctx__pump_all(window->base.desktop);
    eglctx__connection_unlock(drawable->connection);
    return result;
}

/* Wayland does not say that a window is unseen, but then it sends no frame callback. All that had
 * arrived by `now` has been read. A thread that has the presenter will come here after its swap. */
static void report_visibility(struct wayland_window *window, int64_t now) {
    struct wayland_presenter *presenter = &window->presenter;
    if (!window->mapped || window->base.is_swapping || window->base.is_busy ||
        !eglctx__os_try_lock(&presenter->drawable->egl_lock))
        return;
    WL.display_dispatch_queue_pending(wayland_desktop_of(window)->display, presenter->frame_queue);
    bool awaits_callback = presenter->frame_callback != NULL;
    int64_t overdue_at = presenter->frame_asked_at + LOOKS_HIDDEN_MS;
    eglctx__os_unlock(&presenter->drawable->egl_lock);

    eglctx__report_obscured(&window->base, awaits_callback && now >= overdue_at);
    if (awaits_callback && now < overdue_at)
        eglctx__pump_again_at(window->base.desktop, overdue_at);
}

/* ---- The back end ---- */

static eglctx_result open_wayland_desktop(struct eglctx__desktop *base,
                                          const eglctx_desc *desc EGLCTX_UNUSED,
                                          const char *node EGLCTX_UNUSED) {
    struct wayland_desktop *desktop = (struct wayland_desktop *)base;
    eglctx__wayland_take_spare(desktop);
    eglctx_result result = eglctx__wayland_connect(base->connection);
    desktop->display = base->connection->native;
    if (result)
        return result;
    base->fd = WL.display_get_fd(desktop->display);
    eglctx__connection_lock(base->connection);
    result = eglctx__wayland_read_globals(desktop);
    eglctx__connection_unlock(base->connection);
    return result;
}

static void close_wayland_desktop(struct eglctx__desktop *base) {
    struct wayland_desktop *desktop = (struct wayland_desktop *)base;
    if (!desktop->display)
        return;
    desktop->is_closing = true;
#if EGLCTX_INPUT
    eglctx__wayland_finish_clipboard(desktop);
    eglctx__wayland_remove_seats(desktop);
#endif
    eglctx__wayland_forget_globals(desktop);
    eglctx__wayland_release_display(base->connection);
    eglctx__wayland_disconnect(desktop);
}

/* Returns whether there may be more, since the socket gives only a few kilobytes at a time. A
 * driver may move events from the socket to the queue at any moment, so the queue comes last. */
static bool take_wayland_events(struct wayland_desktop *desktop) {
    struct pollfd socket = {.fd = desktop->base.fd, .events = POLLIN};
    if (poll(&socket, 1, 0) > 0 || WL.display_dispatch_pending(desktop->display) < 0)
        return eglctx__wayland_dispatch(desktop->base.connection, NULL, 0);
    return false;
}

static bool wayland_pump(struct eglctx__desktop *base) {
    struct wayland_desktop *desktop = (struct wayland_desktop *)base;
    int64_t now = eglctx__os_now_ms();
    if (take_wayland_events(desktop))
        return true;
    for (struct eglctx__window *window = base->windows; window; window = window->next)
        report_visibility((struct wayland_window *)window, now);
#if EGLCTX_INPUT
    for (size_t i = 0; i < WAYLAND_MAX_SEATS; i++) {
        struct wayland_seat *seat = &desktop->seats[i];
        if (!seat->proxy)
            continue;
        eglctx__wayland_repeat_key(seat);
        eglctx__wayland_rescale_cursor(seat);
        eglctx__wayland_feed_drop(seat);
    }
    eglctx__wayland_feed_receiver(desktop, &desktop->paste);
    eglctx__wayland_feed_readers(desktop);
#endif
    WL.display_flush(desktop->display);
    return false;
}

static eglctx_result read_wayland_outputs(struct eglctx__desktop *base,
                                          struct eglctx__output_list *list) {
    struct wayland_desktop *desktop = (struct wayland_desktop *)base;
    eglctx_result result = eglctx__wayland_round_trip(base->connection, NULL);
    if (!result)
        eglctx__wayland_list_outputs(desktop, list);
    return result;
}

static const struct eglctx__optional_library optional_wayland_libraries[] = {
    {"libdecor-0.so.0", "a window has no title bar on GNOME and weston"},
#if EGLCTX_INPUT
    {"libxkbcommon.so.0", "typing gives keys but no text"},
    {"libwayland-cursor.so.0", "a window shows no cursor"},
#endif
    {0}};

const struct eglctx__backend eglctx__wayland_backend = {
    .desktop_size = sizeof(struct wayland_desktop),
    .window_size = sizeof(struct wayland_window),
    .optional_libraries = optional_wayland_libraries,
    .open = open_wayland_desktop,
    .close = close_wayland_desktop,
    .shut_down = eglctx__wayland_close_spare,
    .read_outputs = read_wayland_outputs,
    .drawable_ops = {.present = present_wayland_window,
                     .resize = resize_wayland_window,
                     .destroy = destroy_wayland_window},
    .create_window = create_wayland_window,
    .request = wayland_request,
    .states_held_until = wayland_states_held_until,
    .restores_by_showing_anew = wayland_may_be_minimized,
    .send_title = eglctx__wayland_send_title,
    .pump = wayland_pump,
#if EGLCTX_INPUT
    .copy = eglctx__wayland_copy,
    .key_character = eglctx__wayland_key_character,
    .start_paste = eglctx__wayland_start_paste,
    .end_paste = eglctx__wayland_end_paste,
    .hand_over = eglctx__wayland_hand_over,
#endif
};
