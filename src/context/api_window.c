/* The calls that change a window, or a surface's size. */
#include "eglctx.h"

#include "base/build_config.h"
#include "base/error.h"
#include "base/utf8.h"
#include "context/current.h"
#include "context/ready.h"
#include "rules/validate.h"
#include "window/connection.h"
#include "window/window_state.h"

/* On success the connection is entered, for the caller to note its wish and call finish_change. */
static eglctx_result begin_change(const eglctx_surface *handle, struct eglctx__surface **out) {
    eglctx_result result = eglctx__use_surface(handle, out);
    if (result)
        return result;
    const struct eglctx__surface *surface = *out;
    if (surface->info.kind != EGLCTX_SURFACE_WINDOW)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface is not an EGLCTX_SURFACE_WINDOW");
    if (eglctx__window_status(surface->window))
        return EGLCTX_ERROR_DISCONNECTED;
    eglctx__connection_enter(surface->window->connection);
    return EGLCTX_OK;
}

/* A size that is known already holds from the next frame, for a program that never polls. */
static eglctx_result take_on_size(struct eglctx__surface *surface) {
    if (!eglctx__is_current(surface->context))
        return EGLCTX_OK;
    return eglctx__ready_next_frame(surface);
}

static eglctx_result finish_change(struct eglctx__surface *surface, enum eglctx__change what) {
    struct eglctx__window *window = surface->window;
    eglctx_result result = window->connection->platform->change(window, what);
    eglctx__connection_leave(window->connection);
    if (result)
        return result;
    if (eglctx__window_status(window))
        return EGLCTX_ERROR_DISCONNECTED;
    if (what == EGLCTX_CHANGE_SIZE || what == EGLCTX_CHANGE_VISIBLE)
        return take_on_size(surface);
    return EGLCTX_OK;
}

eglctx_result eglctx_surface_set_title(eglctx_surface *surface, const char *title) {
    if (!title)
        return eglctx__fail_null("title");
    struct eglctx__surface *target = NULL;
    eglctx_result result = begin_change(surface, &target);
    if (result)
        return result;
    eglctx__utf8_copy(target->window->title, sizeof target->window->title, title);
    return finish_change(target, EGLCTX_CHANGE_TITLE);
}

eglctx_result eglctx_surface_set_fullscreen(eglctx_surface *surface, bool fullscreen) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = begin_change(surface, &target);
    if (result)
        return result;
    target->window->fullscreen = fullscreen;
    return finish_change(target, EGLCTX_CHANGE_FULLSCREEN);
}

eglctx_result eglctx_surface_set_visible(eglctx_surface *surface, bool visible) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = begin_change(surface, &target);
    if (result)
        return result;
    target->window->visible = visible;
    return finish_change(target, EGLCTX_CHANGE_VISIBLE);
}

eglctx_result eglctx_surface_set_cursor(eglctx_surface *surface, eglctx_cursor cursor) {
    if ((unsigned)cursor > EGLCTX_CURSOR_LOCKED)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "cursor: %d is no eglctx_cursor", (int)cursor);
    if (!EGLCTX_INPUT)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "input is compiled out of this build of eglctx");
    struct eglctx__surface *target = NULL;
    eglctx_result result = begin_change(surface, &target);
    if (result)
        return result;
    target->window->cursor = cursor;
    return finish_change(target, EGLCTX_CHANGE_CURSOR);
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
    eglctx__report_pixels(surface->window, width, height, 1, false);
    return take_on_size(surface);
}

static eglctx_result set_window_size(struct eglctx__surface *surface, int width, int height) {
    eglctx_result result = begin_change(surface->handle, &surface);
    if (result)
        return result;
    surface->window->width = width;
    surface->window->height = height;
    return finish_change(surface, EGLCTX_CHANGE_SIZE);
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
