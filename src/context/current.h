/* Which context is current on which thread. */
#ifndef EGLCTX_CONTEXT_CURRENT_H
#define EGLCTX_CONTEXT_CURRENT_H

#include "context/surface.h"
#include "display/binding.h"

/* ---- current.c ---- */

eglctx_context *eglctx__current(void);
/* False too if other code has since bound its own context. */
bool eglctx__is_current(const eglctx_context *context);
/* INVALID unless the context is current on this thread, with `surface` bound if that is given. */
eglctx_result eglctx__require_current(const eglctx_context *context,
                                      const struct eglctx__surface *surface);

/* The surface behind a program's handle, closed or not. NULL, with the message set, if none. */
struct eglctx__surface *eglctx__resolve_surface(const eglctx_surface *handle);
/* The same, but it also fails for a closed surface, and in a child that must not use it. */
eglctx_result eglctx__use_surface(const eglctx_surface *handle, struct eglctx__surface **out);

/* Saves the current context's binding in `saved`, and unbinds it: two libraries cannot both have a
 * context current. It stays claimed, until `saved` is restored or another context is set. */
void eglctx__suspend_current(struct eglctx__saved_binding *saved);

/* One thread can claim a context many times. EGLCTX_ERROR_BUSY if another has. */
eglctx_result eglctx__claim(eglctx_context *context);
void eglctx__unclaim(eglctx_context *context);
/* Under the context's claim_lock. */
bool eglctx__is_claimed_elsewhere(const eglctx_context *context);

/* Records a claimed context, or none, as this thread's, and lets go of the one before. */
void eglctx__set_current(eglctx_context *context, struct eglctx__surface *surface);
/* For a forked child, which can neither unbind nor free anything. */
void eglctx__abandon_current(void);

#define EGLCTX_MAX_PUSHES 16

/* What an eglctx_push_current has put aside. */
struct eglctx__pushed {
    eglctx_context *context; /* this thread's, with a claim of its own; or NULL */
    eglctx_surface *surface; /* a handle, as the surface may go meanwhile */
    bool was_bound;          /* rather than replaced by other code's context */
    struct eglctx__saved_binding other_code;
};

size_t eglctx__push_depth(void);
void eglctx__push(const struct eglctx__pushed *pushed);
struct eglctx__pushed eglctx__pop(void);

/* ---- bind.c ---- */

/* For arguments that have passed that check. */
eglctx_result eglctx__make_current(eglctx_context *context, struct eglctx__surface *surface);

/* Gives the surface a size that is already known, if its context is current on this thread. The
 * size then holds from the next frame, also in a program that never polls. */
eglctx_result eglctx__take_on_size(struct eglctx__surface *surface);

#endif
