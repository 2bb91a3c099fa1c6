#include "window/wayland/libdecor.h"

#include <signal.h>

#include "base/import.h"
#include "platform_wayland/libwayland.h"
#include "platform_wayland/wayland.h"
#include "window/wayland/objects.h"

struct eglctx__libdecor eglctx__libdecor;

/* The window is then never configured, which is reported where we wait for that. */
static void on_decor_error(struct libdecor *context EGLCTX_UNUSED, unsigned error EGLCTX_UNUSED,
                           const char *message EGLCTX_UNUSED) {}

/* The GTK plug-in has the whole process ignore SIGPIPE. */
static struct libdecor *new_libdecor(struct wl_display *display) {
    static struct decor_listener listener = {.error = on_decor_error};
    struct sigaction action;
    bool has_action = sigaction(SIGPIPE, NULL, &action) == 0;
    struct libdecor *libdecor = DECOR.libdecor_new(display, (struct libdecor_interface *)&listener);
    if (has_action)
        sigaction(SIGPIPE, &action, NULL);
    return libdecor;
}

bool eglctx__libdecor_start(struct wayland_desktop *desktop) {
    static const char *const names[] = {EGLCTX_DECOR(EGLCTX_DECLARED_NAME) NULL};
    if (desktop->libdecor || desktop->tried_libdecor)
        return desktop->libdecor != NULL;
    desktop->tried_libdecor = true;
    if (!desktop->has_subsurfaces) /* libdecor 0.1 would crash */
        return false;
    if (eglctx__import("libdecor-0.so.0", names, &DECOR))
        return false;
    if (eglctx__wayland_round_trip(desktop->base.connection)) /* its own would wait for ever */
        return false;
    desktop->libdecor = new_libdecor(desktop->display);
    if (!desktop->libdecor)
        return false;
    (void)eglctx__wayland_round_trip(
        desktop->base.connection); /* until it has its globals, it ignores states */
    return true;
}
