/* From libXcursor, only what reads a theme's files: its other functions talk to the server through
 * Xlib, which exits if that has died. A test checks this against the real header. */
#ifndef EGLCTX_WINDOW_X11_LIBXCURSOR_H
#define EGLCTX_WINDOW_X11_LIBXCURSOR_H

#include <stdint.h>

struct xcursor_image {
    uint32_t version, size, width, height, xhot, yhot, delay;
    uint32_t *pixels; /* premultiplied ARGB */
};

/* clang-format off */
#define EGLCTX_XCURSOR(X) \
    X(struct xcursor_image *, XcursorLibraryLoadImage, (const char *, const char *, int)) \
    X(void, XcursorImageDestroy, (struct xcursor_image *))
/* clang-format on */

#endif
