/* The calls that change a window, or a surface's size. */
#include "eglctx.h"

#include "base/build_config.h"
#include "base/error.h"
#include "base/utf8.h"
#include "context/current.h"
#include "context/ready.h"
#include "rules/validate.h"
#include "window/connection.h"
#include "window/settle.h"
#include "window/window_state.h"

/* On success the connection is entered, for the caller to note its wish and call finish_change.
 * What the user has done by now is taken in first, so that the wish is the later of the two. */
static eglctx_result begin_change(const eglctx_surface *handle, struct eglctx__surface **out) {
    eglctx_result result = eglctx__use_surface(handle, out);
    if (result)
        return result;
    const struct eglctx__surface *surface = *out;
    if (surface->info.kind != EGLCTX_SURFACE_WINDOW)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface is not an EGLCTX_SURFACE_WINDOW");
    if (eglctx__window_status(surface->window))
        return EGLCTX_ERROR_DISCONNECTED;
    struct eglctx__connection *connection = surface->window->connection;
    eglctx__connection_enter(connection);
    if (!connection->platform->settles_itself)
        (void)eglctx__pump(connection);
    return EGLCTX_OK;
}

/* A size that is known already holds from the next frame, for a program that never polls. */
static eglctx_result take_on_size(struct eglctx__surface *surface) {
    if (!eglctx__is_current(surface->context))
        return EGLCTX_OK;
    return eglctx__ready_next_frame(surface);
}

static eglctx_result finish_change(struct eglctx__surface *surface) {
    struct eglctx__window *window = surface->window;
    eglctx_result result = eglctx__settle_window(window);
    eglctx__connection_leave(window->connection);
    if (result)
        return result;
    return eglctx__window_status(window);
}

static eglctx_result finish_change_of_size(struct eglctx__surface *surface) {
    eglctx_result result = finish_change(surface);
    return result ? result : take_on_size(surface);
}

static eglctx_result refuse_to_leave_fullscreen(const struct eglctx__window *window) {
    eglctx__connection_leave(window->connection);
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "a KMS window is always its whole output");
}

eglctx_result eglctx_surface_set_title(eglctx_surface *surface, const char *title) {
    if (!title)
        return eglctx__fail_null("title");
    struct eglctx__surface *target = NULL;
    eglctx_result result = begin_change(surface, &target);
    if (result)
        return result;
    struct eglctx__window *window = target->window;
    eglctx__utf8_copy(window->title, sizeof window->title, title);
    if (window->connection->platform->send_title)
        window->connection->platform->send_title(window);
    return finish_change(target);
}

eglctx_result eglctx_surface_set_fullscreen(eglctx_surface *surface, bool fullscreen) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = begin_change(surface, &target);
    if (result)
        return result;
    if (!fullscreen && target->window->connection->platform->only_fullscreen)
        return refuse_to_leave_fullscreen(target->window);
    eglctx__model_want_fullscreen(&target->window->model, fullscreen);
    return finish_change(target);
}

eglctx_result eglctx_surface_set_visible(eglctx_surface *surface, bool visible) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = eglctx__use_surface(surface, &target);
    if (result)
        return result;
    if (target->info.kind == EGLCTX_SURFACE_NATIVE) {
        eglctx__set_hidden(target->window, !visible);
        return eglctx__window_status(target->window);
    }
    result = begin_change(surface, &target);
    if (result)
        return result;
    eglctx__model_want_visible(&target->window->model, visible);
    return finish_change_of_size(target);
}

eglctx_result eglctx_surface_set_state(eglctx_surface *surface, eglctx_window_state state) {
    if ((unsigned)state > EGLCTX_WINDOW_MINIMIZED)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "state: %d is no eglctx_window_state",
                            (int)state);
    struct eglctx__surface *target = NULL;
    eglctx_result result = begin_change(surface, &target);
    if (result)
        return result;
    struct eglctx__window *window = target->window;
    if (state != EGLCTX_WINDOW_NORMAL && window->connection->platform->only_fullscreen)
        return refuse_to_leave_fullscreen(window);
    if (state == EGLCTX_WINDOW_MAXIMIZED && !window->model.resizable) {
        eglctx__connection_leave(window->connection);
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "only a window with surface.resizable can be maximised");
    }
    eglctx__model_want_state(&window->model, state);
    return finish_change(target);
}

static eglctx_result warp_pointer_in(struct eglctx__window *window, float x, float y) {
    const struct eglctx__platform *platform = window->connection->platform;
    const struct eglctx__window_model *model = &window->model;
    struct eglctx__size size = model->reported_size;
    bool is_inside = x >= 0 && x <= (float)size.width && y >= 0 && y <= (float)size.height;
    if (!is_inside)
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "x and y are not inside the window, which is %dx%d", size.width,
                            size.height);
    if (!platform->warp_pointer)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "a program cannot move the pointer on %s; lock it for relative motion",
                            EGLCTX_INPUT ? eglctx_platform_name(platform->id)
                                         : "a build with no input");
    if (!model->is_shown || model->minimized.reported)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "the window is not on the screen");
    if (model->cursor == EGLCTX_CURSOR_LOCKED)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "the pointer is locked");
    float scale = window->state.geometry.scale;
    platform->warp_pointer(window, (int)(x * scale), (int)(y * scale));
    return EGLCTX_OK;
}

eglctx_result eglctx_surface_warp_pointer(eglctx_surface *surface, float x, float y) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = begin_change(surface, &target);
    if (result)
        return result;
    result = warp_pointer_in(target->window, x, y);
    eglctx__connection_leave(target->window->connection);
    return result;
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
    eglctx__model_want_cursor(&target->window->model, cursor);
    return finish_change(target);
}

static eglctx_result set_offscreen_size(struct eglctx__surface *surface, int width, int height) {
    if (surface->frames_held > 0)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "release the surface's frames before resizing it");
    if (eglctx__check_termination(surface->context))
        return EGLCTX_ERROR_CONTEXT_LOST;
    eglctx_result result = eglctx__require_current(surface->context, NULL);
    if (result)
        return result;
    return eglctx__resize_offscreen(surface, width, height);
}

static eglctx_result set_native_size(struct eglctx__surface *surface, int width, int height) {
    if (surface->context->info.platform == EGLCTX_PLATFORM_GBM)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "a gbm_surface cannot change its size");
    eglctx__report_pixels(surface->window, width, height);
    return take_on_size(surface);
}

static eglctx_result set_window_size(struct eglctx__surface *surface, int width, int height) {
    eglctx_result result = begin_change(surface->handle, &surface);
    if (result)
        return result;
    if (surface->window->connection->platform->only_fullscreen)
        return refuse_to_leave_fullscreen(surface->window);
    eglctx__model_want_size(&surface->window->model, (struct eglctx__size){width, height});
    return finish_change_of_size(surface);
}

eglctx_result eglctx_surface_set_size(eglctx_surface *surface, int width, int height) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = eglctx__use_surface(surface, &target);
    if (result)
        return result;
    if (eglctx__check_size(width, height, 1))
        return EGLCTX_ERROR_INVALID;
    if (eglctx__check_max_size(target->context, width, height))
        return EGLCTX_ERROR_UNSUPPORTED;
    if (target->info.kind == EGLCTX_SURFACE_OFFSCREEN)
        return set_offscreen_size(target, width, height);
    if (target->info.kind == EGLCTX_SURFACE_NATIVE)
        return set_native_size(target, width, height);
    return set_window_size(target, width, height);
}
