/* The surfaces that a program holds. A handle outlives its context, closed, so that the two can be
 * destroyed in either order. */
#ifndef EGLCTX_CONTEXT_SURFACE_REGISTRY_H
#define EGLCTX_CONTEXT_SURFACE_REGISTRY_H

#include "context/surface.h"

void eglctx__register_surface(struct eglctx__surface *surface);

/* NULL if the surface is gone. */
struct eglctx__surface *eglctx__find_surface(const eglctx_surface *handle);

/* NULL too if it is another context's, or is about to go. It takes only the context's lock. */
struct eglctx__surface *eglctx__find_surface_of(eglctx_context *context,
                                                const eglctx_surface *handle);

/* A surface is closing while its context, destroyed, waits for another thread to let go. That
 * thread may free either at any time. `own` is the context that is current on this one. */
bool eglctx__is_closing(const eglctx_surface *handle, const eglctx_context *own);
/* If the surface is closing, this marks it to be freed along with its context, and returns true. */
bool eglctx__destroy_with_context(const eglctx_surface *handle, const eglctx_context *own);

/* Registered or not. Takes NULL. */
void eglctx__surface_free(struct eglctx__surface *surface);

/* Closes the context's surfaces, and leaves them as handles for the program to destroy. */
void eglctx__orphan_surfaces(eglctx_context *context);
void eglctx__free_orphaned_surfaces(void);

#endif
