/* Plain EGL, with no eglctx, as the judge of what a driver has. */
#ifndef TESTS_PLAIN_H
#define TESTS_PLAIN_H

#include "test.h"

#define PLAIN(name) ((__typeof__(&name))plain_function(#name))

/* From the bed's EGL library; NULL if that does not load. */
eglctx_proc plain_function(const char *name);

/* The device at this place in EGL's own list, or NULL. */
EGLDeviceEXT plain_device(int index);

/* An initialised display, or NULL. `attribs` may be NULL. */
EGLDisplay plain_display(EGLenum platform, void *native, const EGLint *attribs);

/* The same on the surfaceless platform, or on the bed's back end of ANGLE. */
EGLDisplay plain_headless_display(void);

bool plain_has_extension(EGLDisplay display, const char *name);

/* `config` may be NULL. It returns NULL if the driver refuses. */
EGLContext plain_context(EGLDisplay display, EGLConfig config, eglctx_version version,
                         eglctx_flags flags);

/* The flags that a context has by itself, and that every driver may have. */
enum {
    CONTEXT_FLAGS = EGLCTX_DEBUG | EGLCTX_FORWARD_COMPATIBLE | EGLCTX_ROBUST_ACCESS |
                    EGLCTX_LOSE_ON_RESET | EGLCTX_NO_ERROR | EGLCTX_HIGH_PRIORITY |
                    EGLCTX_LOW_PRIORITY | EGLCTX_NO_FLUSH_ON_RELEASE
};

struct seen_context {
    eglctx_api api; /* 0 if there is no context */
    int version;    /* 4.5 as 45 */
    eglctx_flags flags;
};

/* What the current context is, by its behaviour where that can tell. Where GL has no way to tell of
 * a flag, it is as in `assumed`. */
struct seen_context look_at_current_context(eglctx_flags assumed);

/* Makes a context with no config, looks at it, and destroys it. */
struct seen_context try_plain_context(EGLDisplay display, eglctx_version version,
                                      eglctx_flags flags);

#endif
