/* Which context is current on which thread. */
#ifndef EGLCTX_CONTEXT_CURRENT_H
#define EGLCTX_CONTEXT_CURRENT_H

#include "context/context.h"
#include "context/surface.h"

/* ---- current.c ---- */

eglctx_context *eglctx__current(void);

/* False too if other code has since bound its own context. */
bool eglctx__is_current(const eglctx_context *context);

/* Fails with EGLCTX_ERROR_INVALID unless the context is current on this thread, with `surface`
 * bound if that is given. */
eglctx_result eglctx__require_current(const eglctx_context *context,
                                      const struct eglctx__surface *surface);

/* The surface that is bound on this thread, if it has this handle; else NULL. The binding holds it,
 * so it serves this thread even after another has destroyed it. */
struct eglctx__surface *eglctx__find_bound_surface(const eglctx_surface *handle);

/* How a public call on a surface starts: it holds the surface, and guards its context. After a
 * success, end the call with eglctx__release_surface. */
eglctx_result eglctx__hold_surface(const eglctx_surface *handle, enum eglctx__use use,
                                   struct eglctx__surface **out);

/* Saves the current context's binding in `saved`, and unbinds it: two libraries cannot both have a
 * context current. It stays claimed, until `saved` is restored or another context is set. */
void eglctx__suspend_current(struct eglctx__saved_binding *saved);

/* Records what is bound on this thread, and lets go of what was. It takes over a hold on the
 * surface, and a claim on the context unless that is current already. Either may be NULL. */
void eglctx__set_current(eglctx_context *context, struct eglctx__surface *surface);

/* For a forked child, which can neither unbind nor free anything. */
void eglctx__abandon_current(void);

size_t eglctx__push_depth(void);
void eglctx__push(const struct eglctx__pushed *pushed);
struct eglctx__pushed eglctx__pop(void);

/* For a context that this thread destroys: its pushes let go of it at once. */
void eglctx__forget_pushes_of(eglctx_context *context);

/* ---- bind.c ---- */

/* Gives the surface a size that is already known, if its context is current on this thread. The
 * size then holds from the next frame, also in a program that never polls. */
eglctx_result eglctx__take_on_size(struct eglctx__surface *surface);

#endif
