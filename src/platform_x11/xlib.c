#include <X11/Xlibint.h>
#include <stdlib.h>

#include "base/loader.h"
#include "platform_x11/x11.h"

#define EGLCTX_XLIB(F) F(X, OpenDisplay) F(X, CloseDisplay) F(X, DefaultScreen)
#define EGLCTX_XLIB_XCB(F)                                                                         \
    F(xcb_connection_t *, XGetXCBConnection, (Display *))                                          \
    F(void, XSetEventQueueOwner, (Display *, unsigned))

enum { XCB_OWNS_EVENT_QUEUE = 1 };

static struct { EGLCTX_XLIB(EGLCTX_IMPORT_POINTER) } xlib;
static struct { EGLCTX_XLIB_XCB(EGLCTX_DECLARED_POINTER) } xlib_xcb;

/* Opening and closing are safe side by side only after XInitThreads, which libX11 calls by itself
 * from 1.8 on. Where nobody has called it, they take turns, although each makes round trips. */
static eglctx__mutex xlib_lock;
static void *const *xlib_global_lock; /* the address of Xlib's own, which XInitThreads makes */

static bool lock_unless_threaded(void) {
    if (*xlib_global_lock)
        return false;
    eglctx__os_lock(&xlib_lock);
    return true;
}

eglctx_result eglctx__xlib_load(void) {
    static const char *const names[] = {EGLCTX_XLIB(EGLCTX_IMPORT_NAME) NULL};
    static const char *const xcb_names[] = {EGLCTX_XLIB_XCB(EGLCTX_DECLARED_NAME) NULL};
    static const char *const lock_name[] = {"_Xglobal_lock", NULL};
    eglctx_result result = eglctx__import("libX11.so.6", names, &xlib);
    if (!result)
        result = eglctx__import("libX11.so.6", lock_name, (void *)&xlib_global_lock);
    if (result)
        return result;
    return eglctx__import("libX11-xcb.so.1", xcb_names, &xlib_xcb);
}

void *eglctx__xlib_open(void) {
    bool is_locked = lock_unless_threaded();
    Display *display = xlib.OpenDisplay(NULL);
    if (is_locked)
        eglctx__os_unlock(&xlib_lock);
    if (display)
        xlib_xcb.XSetEventQueueOwner(display, XCB_OWNS_EVENT_QUEUE);
    return display;
}

/* XCloseDisplay talks to the server, and exits if that fails, unless it is already closing. */
static void abandon_dead_display(Display *display) {
    display->flags |= XlibDisplayClosing | XlibDisplayIOError;
    for (int i = 0; i < display->nscreens; i++)
        free(display->screens[i].default_gc); /* what it then skips */
}

void eglctx__xlib_close(void *display, bool is_dead) {
    if (is_dead)
        abandon_dead_display(display);
    bool is_locked = lock_unless_threaded();
    xlib.CloseDisplay(display);
    if (is_locked)
        eglctx__os_unlock(&xlib_lock);
}

xcb_connection_t *eglctx__xlib_connection(void *display) {
    return xlib_xcb.XGetXCBConnection(display);
}

int eglctx__xlib_default_screen(void *display) {
    return (xlib.DefaultScreen)(display); /* in parentheses, as Xlib has a macro of that name */
}
