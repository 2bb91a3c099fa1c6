/* The platform's window behind a surface, and the calls that change it. */
#include "alloc.h"
#include "context.h"
#include "error.h"
#include "events.h"
#include "text.h"

eglctx_result eglctx__window_open(eglctx_surface *surface, const eglctx_surface_desc *desc,
                                  bool transparent) {
    eglctx_context *context = surface->context;
    struct eglctx__link *link = context->display->link;
    bool ours = desc->kind == EGLCTX_SURFACE_WINDOW;
    eglctx_result result = ours ? eglctx__queue_create(link, &context->queue) : EGLCTX_OK;
    if (result)
        return result;
    struct eglctx__window *window = surface->window = eglctx__alloc(link->platform->window_size);
    if (!window)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    window->link = link;
    window->surface = surface;
    window->queue = ours ? context->queue : NULL;
    window->kind = desc->kind;
    window->native = window->egl_native = desc->native_window;
    window->transparent = transparent;
    window->resizable = desc->resizable;
    window->fullscreen = desc->fullscreen;
    window->width = surface->info.width;
    window->height = surface->info.height;
    eglctx__utf8_copy(window->title, sizeof window->title, desc->title ? desc->title : "");
    eglctx__utf8_copy(window->app_id, sizeof window->app_id, desc->app_id ? desc->app_id : "");
    int least, most;
    eglctx__interval_range(surface, &least, &most);
    window->swap_interval = surface->info.swap_interval = least > 1 ? least : most > 0;

    eglctx__link_enter(link);
    eglctx__add_window(window);
    if (!(result = eglctx__window_status(window)))
        result = link->platform->create_window(window, desc, surface->config);
    eglctx__link_leave(link);
    surface->info.native_window = window->native;
    return result;
}

void eglctx__window_close(struct eglctx__window *window) {
    if (!window)
        return;
    eglctx__link_enter(window->link);
    window->link->platform->destroy_window(window);
    eglctx__remove_window(window);
    eglctx__link_leave(window->link);
    eglctx__free(window);
}

/* On success the link is entered, for the caller to note its wish and call finish_change. */
static eglctx_result begin_change(const eglctx_surface *surface) {
    if (eglctx__surface_check(surface))
        return EGLCTX_ERROR_INVALID;
    if (surface->info.kind != EGLCTX_SURFACE_WINDOW)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "surface is not an EGLCTX_SURFACE_WINDOW");
    eglctx_result result = eglctx__window_status(surface->window);
    if (!result)
        eglctx__link_enter(surface->window->link);
    return result;
}

static eglctx_result finish_change(struct eglctx__window *window, enum eglctx__change what) {
    eglctx_result result = window->link->platform->change(window, what);
    eglctx__link_leave(window->link);
    if (result || (result = eglctx__window_status(window)))
        return result;
    /* A size that is known already holds from the next frame, for a program that never polls. */
    bool may_resize = what == EGLCTX_CHANGE_SIZE || what == EGLCTX_CHANGE_VISIBLE;
    return may_resize && eglctx__is_current(window->surface->context)
               ? eglctx__surface_settle(window->surface)
               : EGLCTX_OK;
}

eglctx_result eglctx_surface_set_title(eglctx_surface *surface, const char *title) {
    eglctx_result result = title ? begin_change(surface) : eglctx__fail_null("title");
    if (result)
        return result;
    eglctx__utf8_copy(surface->window->title, sizeof surface->window->title, title);
    return finish_change(surface->window, EGLCTX_CHANGE_TITLE);
}

eglctx_result eglctx_surface_set_fullscreen(eglctx_surface *surface, bool fullscreen) {
    eglctx_result result = begin_change(surface);
    if (result)
        return result;
    surface->window->fullscreen = fullscreen;
    return finish_change(surface->window, EGLCTX_CHANGE_FULLSCREEN);
}

eglctx_result eglctx_surface_set_visible(eglctx_surface *surface, bool visible) {
    eglctx_result result = begin_change(surface);
    if (result)
        return result;
    surface->window->visible = visible;
    return finish_change(surface->window, EGLCTX_CHANGE_VISIBLE);
}

eglctx_result eglctx_surface_set_cursor(eglctx_surface *surface, eglctx_cursor cursor) {
    if ((unsigned)cursor > EGLCTX_CURSOR_LOCKED)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "cursor: %d is no eglctx_cursor", (int)cursor);
    if (!EGLCTX_INPUT)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "input is compiled out of this build of eglctx");
    eglctx_result result = begin_change(surface);
    if (result)
        return result;
    surface->window->cursor = cursor;
    return finish_change(surface->window, EGLCTX_CHANGE_CURSOR);
}

eglctx_result eglctx_surface_set_size(eglctx_surface *surface, int width, int height) {
    if (eglctx__surface_check(surface) || eglctx__check_size(width, height, 1))
        return EGLCTX_ERROR_INVALID;
    eglctx_result result = eglctx__check_max_size(surface->context, width, height);
    if (result)
        return result;
    if (surface->info.kind == EGLCTX_SURFACE_OFFSCREEN)
        return eglctx__surface_resize_offscreen(surface, width, height);
    if (surface->info.kind == EGLCTX_SURFACE_NATIVE) {
        if (surface->context->info.platform == EGLCTX_PLATFORM_GBM)
            return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "a gbm_surface cannot change its size");
        eglctx__report_pixels(surface->window, width, height, 1, false);
        return eglctx__is_current(surface->context) ? eglctx__surface_settle(surface) : EGLCTX_OK;
    }
    if ((result = begin_change(surface)))
        return result;
    surface->window->width = width;
    surface->window->height = height;
    return finish_change(surface->window, EGLCTX_CHANGE_SIZE);
}
