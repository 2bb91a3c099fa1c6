/* Who holds which context and surface. A call holds what it looks up until it returns, a thread
 * holds what it has bound or pushed, and a surface holds its context. The last holder frees it. */
#ifndef EGLCTX_CONTEXT_REGISTRY_H
#define EGLCTX_CONTEXT_REGISTRY_H

#include "base/error.h"
#include "context/surface.h"

/* ---- Contexts ---- */

void eglctx__release_context(eglctx_context *context);

/* A claim is a hold that also keeps other threads from binding the context. One thread can have
 * many. It fails with EGLCTX_ERROR_BUSY if another thread has one, and with EGLCTX_ERROR_INVALID if
 * the context has been destroyed. */
eglctx_result eglctx__claim(eglctx_context *context);
void eglctx__unclaim(eglctx_context *context);

/* Lists a context under its present EGL handle, for eglctx__hold_bound_context. */
void eglctx__list_context(eglctx_context *context);
void eglctx__unlist_context(eglctx_context *context);

/* Holds and returns the listed context that EGL has current, whoever bound it; or NULL. */
eglctx_context *eglctx__hold_bound_context(void);

/* ---- Surfaces ---- */

static inline eglctx_result eglctx__fail_destroyed_surface(void) {
    eglctx__fail(EGLCTX_ERROR_INVALID, "the surface, or its context, was destroyed");
    return EGLCTX_ERROR_INVALID;
}

/* Gives a new surface to the program, which is its first holder. */
void eglctx__open_surface(struct eglctx__surface *surface);

/* Holds and returns the surface, unless it or its context has been destroyed. */
struct eglctx__surface *eglctx__hold_open_surface(const eglctx_surface *handle);
void eglctx__hold_again(struct eglctx__surface *surface);
void eglctx__release_surface(struct eglctx__surface *surface); /* takes NULL */

/* Ends the program's hold, once. The caller holds the surface too. */
void eglctx__close_surface(struct eglctx__surface *surface);

/* Holds each open surface of the context in turn, for `visit`. It stops at the first failure. */
eglctx_result eglctx__visit_surfaces(const eglctx_context *context,
                                     eglctx_result (*visit)(struct eglctx__surface *surface));

/* A closed surface keeps its handle and its info, so that a program can destroy it after its
 * context. These three are for such surfaces too. */
const eglctx_surface_info *eglctx__find_surface_info(const eglctx_surface *handle);
void eglctx__forget_handle(const eglctx_surface *handle);
void eglctx__free_closed_surfaces(void);

#endif
