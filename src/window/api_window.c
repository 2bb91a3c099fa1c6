/* The calls that change a window. */

#include "base/text.h"
#include "context/current.h"
#include "context/registry.h"
#include "window/maker.h"

static struct eglctx__window *window_of(const struct eglctx__surface *surface) {
    return (struct eglctx__window *)surface->drawable;
}

/* On success the connection is locked, and the caller must call finish_change. This first takes in
 * what the user has done by now, so that the program's change is the later of the two. */
static eglctx_result enter_window(struct eglctx__window *window) {
    if (eglctx__drawable_status(&window->drawable))
        return EGLCTX_ERROR_DISCONNECTED;
    eglctx__connection_lock(window->drawable.connection);
    if (!window->desktop->backend->settles_itself)
        eglctx__pump_all(window->desktop);
    return EGLCTX_OK;
}

/* The same, from the program's handle. On success the caller must call end_call, too. */
static eglctx_result begin_change(const eglctx_surface *handle, struct eglctx__surface **out) {
    eglctx_result result = eglctx__hold_surface(handle, EGLCTX_USES_CONTEXT, out);
    if (result)
        return result;
    if ((*out)->info.kind == EGLCTX_SURFACE_WINDOW)
        result = enter_window(window_of(*out));
    else
        result = eglctx__fail(EGLCTX_ERROR_INVALID, "surface is not an EGLCTX_SURFACE_WINDOW");
    if (result)
        eglctx__release_surface(*out);
    return result;
}

static eglctx_result end_call(struct eglctx__surface *surface, eglctx_result result) {
    eglctx__release_surface(surface);
    return result;
}

static eglctx_result finish_change(struct eglctx__window *window) {
    eglctx_result result = eglctx__settle_window(window);
    eglctx__connection_unlock(window->drawable.connection);
    if (result)
        return result;
    return eglctx__drawable_status(&window->drawable);
}

static eglctx_result finish_change_of_size(struct eglctx__surface *surface) {
    eglctx_result result = finish_change(window_of(surface));
    return result ? result : eglctx__take_on_size(surface);
}

static eglctx_result refuse_to_leave_fullscreen(const struct eglctx__window *window) {
    eglctx__connection_unlock(window->drawable.connection);
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "a KMS window is always its whole output");
}

eglctx_result eglctx_surface_set_title(eglctx_surface *surface, const char *title) {
    if (!title)
        return eglctx__fail_null("title");
    struct eglctx__surface *target = NULL;
    eglctx_result result = begin_change(surface, &target);
    if (result)
        return result;
    struct eglctx__window *window = window_of(target);
    eglctx__utf8_copy(window->title, sizeof window->title, title);
    if (window->desktop->backend->send_title)
        window->desktop->backend->send_title(window);
    return end_call(target, finish_change(window));
}

eglctx_result eglctx_surface_set_fullscreen(eglctx_surface *surface, bool fullscreen) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = begin_change(surface, &target);
    if (result)
        return result;
    struct eglctx__window *window = window_of(target);
    if (!fullscreen && window->desktop->backend->only_fullscreen)
        return end_call(target, refuse_to_leave_fullscreen(window));
    eglctx__model_want_fullscreen(&window->model, fullscreen);
    return end_call(target, finish_change(window));
}

static void show_anew_if_needed(struct eglctx__window *window) {
    const struct eglctx__backend *backend = window->desktop->backend;
    if (backend->restores_by_showing_anew && backend->restores_by_showing_anew(window))
        eglctx__model_want_showing_anew(&window->model);
}

eglctx_result eglctx__set_window_visible(struct eglctx__surface *surface, bool visible) {
    struct eglctx__window *window = window_of(surface);
    eglctx_result result = enter_window(window);
    if (result)
        return result;
    if (visible)
        show_anew_if_needed(window);
    eglctx__model_want_visible(&window->model, visible);
    bool is_opening = window->state.is_opening;
    result = finish_change_of_size(surface);
    if (is_opening) /* no event tells of this, and no other thread has the new surface yet */
        surface->info.unseen = eglctx__is_unseen(&window->drawable);
    return result;
}

eglctx_result eglctx_surface_set_state(eglctx_surface *surface, eglctx_window_state state) {
    if ((unsigned)state > EGLCTX_WINDOW_MINIMIZED)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "state: %d is no eglctx_window_state",
                            (int)state);
    struct eglctx__surface *target = NULL;
    eglctx_result result = begin_change(surface, &target);
    if (result)
        return result;
    struct eglctx__window *window = window_of(target);
    if (state != EGLCTX_WINDOW_NORMAL && window->desktop->backend->only_fullscreen)
        return end_call(target, refuse_to_leave_fullscreen(window));
    if (state == EGLCTX_WINDOW_MAXIMIZED && !window->model.resizable) {
        eglctx__connection_unlock(window->drawable.connection);
        return end_call(target,
                        eglctx__fail(EGLCTX_ERROR_INVALID,
                                     "only a window with surface.resizable can be maximised"));
    }
    if (state != EGLCTX_WINDOW_MINIMIZED)
        show_anew_if_needed(window);
    eglctx__model_want_state(&window->model, state);
    return end_call(target, finish_change(window));
}

static eglctx_result warp_pointer_in(struct eglctx__window *window, float x, float y) {
    const struct eglctx__backend *backend = window->desktop->backend;
    const struct eglctx__window_model *model = &window->model;
    struct eglctx__size size = model->reported_size;
    bool is_inside = x >= 0 && x <= (float)size.width && y >= 0 && y <= (float)size.height;
    if (!is_inside)
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "x and y are not inside the window, which is %dx%d", size.width,
                            size.height);
    if (!backend->warp_pointer)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "a program cannot move the pointer on %s; lock it for relative motion",
                            EGLCTX_INPUT
                                ? eglctx_platform_name(window->drawable.connection->platform->id)
                                : "a build with no input");
    if (!model->is_shown || model->minimized.reported)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "the window is not on the screen");
    if (model->cursor == EGLCTX_CURSOR_LOCKED)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "the pointer is locked");
    float scale = window->drawable.geometry.scale;
    backend->warp_pointer(window, (int)(x * scale), (int)(y * scale));
    return EGLCTX_OK;
}

eglctx_result eglctx_surface_warp_pointer(eglctx_surface *surface, float x, float y) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = begin_change(surface, &target);
    if (result)
        return result;
    struct eglctx__window *window = window_of(target);
    result = warp_pointer_in(window, x, y);
    eglctx__connection_unlock(window->drawable.connection);
    return end_call(target, result);
}

eglctx_result eglctx_surface_set_cursor(eglctx_surface *surface, eglctx_cursor cursor) {
    if ((unsigned)cursor > EGLCTX_CURSOR_RESIZE_NESW)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "cursor: %d is no eglctx_cursor", (int)cursor);
    if (!EGLCTX_INPUT)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "input is compiled out of this build of eglctx");
    struct eglctx__surface *target = NULL;
    eglctx_result result = begin_change(surface, &target);
    if (result)
        return result;
    struct eglctx__window *window = window_of(target);
    eglctx__model_want_cursor(&window->model, cursor);
    return end_call(target, finish_change(window));
}

eglctx_result eglctx__set_window_size(struct eglctx__surface *surface, struct eglctx__size size) {
    struct eglctx__window *window = window_of(surface);
    eglctx_result result = enter_window(window);
    if (result)
        return result;
    if (window->desktop->backend->only_fullscreen)
        return refuse_to_leave_fullscreen(window);
    eglctx__model_want_size(&window->model, size);
    return finish_change_of_size(surface);
}
