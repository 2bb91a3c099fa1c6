/* The life of a platform's connection, and taking turns on it. */
#ifndef EGLCTX_WINDOW_CONNECTION_H
#define EGLCTX_WINDOW_CONNECTION_H

#include "window/platform.h"

/* `node` is the DRM node to use, or NULL. */
eglctx_result eglctx__connection_open(const struct eglctx__platform *platform,
                                      const eglctx_desc *desc, const char *node,
                                      struct eglctx__connection **out);
void eglctx__connection_close(struct eglctx__connection *connection); /* takes NULL */

/* Whatever may talk to the server, the driver included, goes between these. */
static inline void eglctx__connection_enter(struct eglctx__connection *connection) {
    if (connection->platform->enter)
        connection->platform->enter(connection);
}

static inline void eglctx__connection_leave(struct eglctx__connection *connection) {
    if (connection->platform->leave)
        connection->platform->leave(connection);
}

/* An `enter` and a `leave` for platforms that only need `in_use` taken. */
void eglctx__connection_lock(struct eglctx__connection *connection);
void eglctx__connection_unlock(struct eglctx__connection *connection);

#endif
