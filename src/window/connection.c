#include "window/connection.h"

#include "base/alloc.h"

eglctx_result eglctx__connection_open(const struct eglctx__platform *platform,
                                      const eglctx_desc *desc, const char *node,
                                      struct eglctx__connection **out) {
    struct eglctx__connection *connection = eglctx__alloc(platform->connection_size);
    if (!connection)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    connection->platform = platform;
    connection->native = desc->native_display;
    connection->borrowed = desc->native_display != NULL;
    connection->for_window = desc->surface.kind == EGLCTX_SURFACE_WINDOW;
    connection->fd = -1;
    eglctx_result result = platform->open ? platform->open(connection, node) : EGLCTX_OK;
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
    if (connection->platform->close)
        connection->platform->close(connection);
    eglctx__os_finish_mutex(&connection->in_use);
    eglctx__os_finish_mutex(&connection->state_lock);
    eglctx__free(connection);
}

void eglctx__connection_lock(struct eglctx__connection *connection) {
    eglctx__os_lock(&connection->in_use);
}

void eglctx__connection_unlock(struct eglctx__connection *connection) {
    eglctx__os_unlock(&connection->in_use);
}
