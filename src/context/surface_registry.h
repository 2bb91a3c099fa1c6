/* The surfaces that a program holds. A handle outlives its context, closed, so that the two can be
 * destroyed in either order. */
#ifndef EGLCTX_CONTEXT_SURFACE_REGISTRY_H
#define EGLCTX_CONTEXT_SURFACE_REGISTRY_H

#include "context/surface.h"

void eglctx__register_surface(eglctx_surface *surface);

/* Under eglctx__contexts_lock. It does not touch `surface`, which may be gone. */
bool eglctx__surface_is_registered(const eglctx_surface *surface);

/* Registered or not. Takes NULL. */
void eglctx__surface_free(eglctx_surface *surface);

/* Closes the context's surfaces, and leaves them as handles for the program to destroy. */
void eglctx__orphan_surfaces(eglctx_context *context);
void eglctx__free_orphaned_surfaces(void);

#endif
