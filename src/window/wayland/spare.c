#include "window/wayland/spare.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/dynamic.h"
#include "base/os.h"
#include "base/text.h"
#include "platform_wayland/libwayland.h"
#include "window/wayland/libdecor.h"
#include "window/wayland/objects.h"

struct spare_connection {
    struct wl_display *display;
    struct libdecor *libdecor;
    pid_t process;
    char socket[WAYLAND_SOCKET_PATH_SIZE];
};

static struct spare_connection spare;
static eglctx__mutex spare_lock;

/* One that a parent process kept is not ours to use, or to close. */
static struct spare_connection exchange_spare(struct spare_connection next) {
    eglctx__os_lock(&spare_lock);
    struct spare_connection previous = spare;
    spare = next;
    eglctx__os_unlock(&spare_lock);
    return previous.process == getpid() ? previous : (struct spare_connection){0};
}

static void close_connection(struct spare_connection connection) {
    if (connection.libdecor)
        DECOR.libdecor_unref(connection.libdecor);
    if (connection.display)
        WL.display_disconnect(connection.display);
}

static bool has_hung_up(struct wl_display *display) {
    struct pollfd socket = {.fd = WL.display_get_fd(display)};
    return WL.display_get_error(display) || poll(&socket, 1, 0) != 0;
}

/* The name stays empty for an inherited socket, which cannot be connected to again. */
static void name_socket(struct wayland_desktop *desktop) {
    const char *name = getenv("WAYLAND_DISPLAY");
    if (!name)
        name = "wayland-0";
    const char *folder = *name == '/' ? "" : getenv("XDG_RUNTIME_DIR");
    if (folder && !getenv("WAYLAND_SOCKET"))
        eglctx__append(desktop->socket, sizeof desktop->socket, "%s/%s", folder, name);
}

void eglctx__wayland_take_spare(struct wayland_desktop *desktop) {
    name_socket(desktop);
    struct spare_connection kept = exchange_spare((struct spare_connection){0});
    if (!kept.display)
        return;
    if (strcmp(kept.socket, desktop->socket) != 0 || has_hung_up(kept.display)) {
        close_connection(kept);
        return;
    }
    desktop->base.connection->native = kept.display;
    desktop->libdecor = kept.libdecor;
}

void eglctx__wayland_disconnect(struct wayland_desktop *desktop) {
    static struct eglctx__watched_library gtk = {.name = "libgtk-3.so.0"};
    struct spare_connection ending = {
        .display = desktop->display, .libdecor = desktop->libdecor, .process = getpid()};
    memcpy(ending.socket, desktop->socket, sizeof ending.socket);
    if (ending.libdecor && *ending.socket && eglctx__find_loaded(&gtk)) {
        WL.display_flush(ending.display);
        ending = exchange_spare(ending);
    }
    close_connection(ending);
}

void eglctx__wayland_close_spare(void) {
    close_connection(exchange_spare((struct spare_connection){0}));
}
