#include "platform/platform.h"

#include "base/alloc.h"
#include "base/error.h"

eglctx_result eglctx__connection_open(const struct eglctx__platform *platform,
                                      const eglctx_desc *desc, const char *node,
                                      const struct eglctx__window_maker *maker,
                                      struct eglctx__connection **out) {
    struct eglctx__connection *connection = eglctx__alloc(platform->connection_size);
    if (!connection)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    connection->platform = platform;
    connection->native = desc->native_display;
    connection->borrowed = desc->native_display != NULL;
    connection->enter = platform->enter;
    connection->leave = platform->leave;

    eglctx_result result = EGLCTX_OK;
    if (maker && !connection->borrowed)
        result = maker->open_connection(connection, desc, node);
    else if (platform->open)
        result = platform->open(connection, node);
    if (result) {
        eglctx__connection_close(connection);
        return result;
    }
    *out = connection;
    return EGLCTX_OK;
}

void eglctx__connection_close(struct eglctx__connection *connection) {
    if (!connection)
        return;
    if (connection->maker)
        connection->maker->close_connection(connection);
    else if (connection->platform->close)
        connection->platform->close(connection);
    eglctx__os_finish_mutex(&connection->windows_lock);
    eglctx__os_finish_mutex(&connection->state_lock);
    eglctx__free(connection);
}

void eglctx__connection_lock(struct eglctx__connection *connection) {
    if (!connection->platform->calls_back)
        eglctx__os_lock(&connection->windows_lock);
    eglctx__connection_enter(connection);
}

bool eglctx__connection_try_lock(struct eglctx__connection *connection) {
    if (!connection->platform->calls_back && !eglctx__os_try_lock(&connection->windows_lock))
        return false;
    eglctx__connection_enter(connection);
    return true;
}

void eglctx__connection_unlock(struct eglctx__connection *connection) {
    eglctx__connection_leave(connection);
    if (!connection->platform->calls_back)
        eglctx__os_unlock(&connection->windows_lock);
}

void eglctx__report_connection_lost(struct eglctx__connection *connection) {
    eglctx__os_lock(&connection->state_lock);
    connection->lost = true;
    if (connection->maker)
        connection->maker->on_lost(connection);
    eglctx__os_unlock(&connection->state_lock);
}

eglctx_result eglctx__connection_status(struct eglctx__connection *connection) {
    if (!connection->lost)
        return EGLCTX_OK;
    if (connection->platform->explain_loss)
        return connection->platform->explain_loss(connection);
    return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the connection to the display server is gone");
}

/* ---- Drawables ---- */

eglctx_result eglctx__drawable_open(const struct eglctx__drawable *draft,
                                    const eglctx_surface_desc *desc,
                                    const struct eglctx__config *config,
                                    struct eglctx__drawable **out) {
    struct eglctx__connection *connection = draft->connection;
    struct eglctx__drawable *drawable = eglctx__alloc(connection->platform->drawable_size);
    if (!drawable)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    *drawable = *draft;
    drawable->ops = &connection->platform->drawable_ops;

    eglctx__connection_enter(connection);
    eglctx_result result = eglctx__connection_status(connection);
    if (!result)
        result = connection->platform->create_drawable(drawable, desc, config);
    eglctx__connection_leave(connection);
    if (result) {
        eglctx__drawable_close(drawable);
        return result;
    }
    *out = drawable;
    return EGLCTX_OK;
}

void eglctx__drawable_close(struct eglctx__drawable *drawable) {
    if (!drawable)
        return;
    if (drawable->kind == EGLCTX_SURFACE_WINDOW) {
        drawable->connection->maker->destroy_window(drawable);
    } else if (drawable->ops->destroy) {
        eglctx__connection_enter(drawable->connection);
        drawable->ops->destroy(drawable);
        eglctx__connection_leave(drawable->connection);
    }
    eglctx__os_finish_mutex(&drawable->egl_lock);
    eglctx__free(drawable);
}

static bool is_same_geometry(const struct eglctx__geometry *a, const struct eglctx__geometry *b) {
    return a->width == b->width && a->height == b->height && a->pixel_width == b->pixel_width &&
           a->pixel_height == b->pixel_height && a->scale == b->scale &&
           a->fullscreen == b->fullscreen && a->maximized == b->maximized &&
           a->minimized == b->minimized && a->tiled == b->tiled && a->output == b->output &&
           a->refresh_hz == b->refresh_hz;
}

bool eglctx__update_geometry(struct eglctx__drawable *drawable,
                             const struct eglctx__geometry *geometry) {
    if (is_same_geometry(&drawable->geometry, geometry))
        return false;
    drawable->geometry = *geometry;
    drawable->geometry_is_new = true;
    return true;
}

void eglctx__report_pixels(struct eglctx__drawable *drawable, int width, int height) {
    const struct eglctx__geometry geometry = {
        .width = width, .height = height, .pixel_width = width, .pixel_height = height, .scale = 1};
    eglctx__os_lock(&drawable->connection->state_lock);
    (void)eglctx__update_geometry(drawable, &geometry);
    eglctx__os_unlock(&drawable->connection->state_lock);
}

struct eglctx__geometry eglctx__take_geometry(struct eglctx__drawable *drawable) {
    eglctx__os_lock(&drawable->connection->state_lock);
    struct eglctx__geometry geometry = drawable->geometry;
    drawable->geometry_is_new = false;
    eglctx__os_unlock(&drawable->connection->state_lock);
    return geometry;
}

void eglctx__report_drawable_lost(struct eglctx__drawable *drawable) {
    struct eglctx__connection *connection = drawable->connection;
    eglctx__os_lock(&connection->state_lock);
    drawable->lost = true;
    if (connection->maker)
        connection->maker->on_lost(connection);
    eglctx__os_unlock(&connection->state_lock);
}

eglctx_result eglctx__drawable_status(struct eglctx__drawable *drawable) {
    if (drawable->connection->lost)
        return eglctx__connection_status(drawable->connection);
    if (drawable->lost)
        return eglctx__fail(EGLCTX_ERROR_DISCONNECTED, "the window is gone");
    return EGLCTX_OK;
}
