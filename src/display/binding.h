/* Saving and restoring what is current on this thread, in each EGL library and in GLX or WGL.
 * Whatever may disturb a host's context goes between eglctx__save_binding and
 * eglctx__restore_binding. */
#ifndef EGLCTX_DISPLAY_BINDING_H
#define EGLCTX_DISPLAY_BINDING_H

#include "base/thread.h"
#include "display/library.h"

enum eglctx__binding_scope {
    EGLCTX_SAVE_NOTHING,
    EGLCTX_SAVE_LIBRARY, /* what a bind in the library would replace */
    EGLCTX_SAVE_NATIVE,  /* the context of the system's EGL, GLX or WGL */
    EGLCTX_SAVE_ALL      /* everything; it also calls eglctx__release_contexts for the library */
};

void eglctx__save_binding(struct eglctx__saved_binding *saved, struct eglctx__library *library,
                          enum eglctx__binding_scope scope);

/* The API that was bound in this library, or EGL_NONE if nothing of it was saved. */
EGLenum eglctx__saved_api(const struct eglctx__saved_binding *saved,
                          const struct eglctx__library *library);

/* It returns false if something cannot be made current again. */
bool eglctx__restore_binding(const struct eglctx__saved_binding *saved);

/* A restore in one bind, if all that was saved is a context of this library. If it returns false,
 * nothing has changed. */
bool eglctx__replace_by_saved(const struct eglctx__saved_binding *saved,
                              const struct eglctx__library *library);

/* The two halves of a restore, for a caller that binds a context of its own in between. The first
 * releases whatever would be in the way of a context of `next`. */
void eglctx__release_contexts(const struct eglctx__library *next);
bool eglctx__rebind_saved(const struct eglctx__saved_binding *saved);

/* The context of the system's EGL, GLX or WGL that is current, or NULL. */
void *eglctx__native_context(void);

#endif
