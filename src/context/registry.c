/* The surfaces that a program holds. A handle outlives its context, closed, so that the two can be
 * destroyed in either order. */

#include "base/alloc.h"
#include "context/context.h"
#include "context/surface.h"

static struct eglctx__surface *all_surfaces; /* under eglctx__surfaces_lock */

void eglctx__register_surface(struct eglctx__surface *surface) {
    eglctx__os_lock(&eglctx__surfaces_lock);
    eglctx__os_lock(&surface->context->claim_lock);
    surface->sibling = surface->context->surfaces;
    surface->context->surfaces = surface;
    eglctx__os_unlock(&surface->context->claim_lock);
    surface->next = all_surfaces;
    surface->previous = &all_surfaces;
    if (all_surfaces)
        all_surfaces->previous = &surface->next;
    all_surfaces = surface;
    eglctx__os_unlock(&eglctx__surfaces_lock);
}

static struct eglctx__surface *find_registered(const eglctx_surface *handle) {
    struct eglctx__surface *surface = all_surfaces;
    while (surface && surface->handle != handle)
        surface = surface->next;
    return surface;
}

struct eglctx__surface *eglctx__find_surface(const eglctx_surface *handle) {
    eglctx__os_lock(&eglctx__surfaces_lock);
    struct eglctx__surface *surface = find_registered(handle);
    eglctx__os_unlock(&eglctx__surfaces_lock);
    return surface;
}

static struct eglctx__surface *find_closing(const eglctx_surface *handle,
                                            const eglctx_context *own) {
    struct eglctx__surface *surface = find_registered(handle);
    if (!surface || !surface->context || surface->context == own)
        return NULL;
    eglctx__os_lock(&surface->context->claim_lock);
    bool is_closing = surface->context->destroy_pending;
    eglctx__os_unlock(&surface->context->claim_lock);
    return is_closing ? surface : NULL;
}

bool eglctx__is_closing(const eglctx_surface *handle, const eglctx_context *own) {
    eglctx__os_lock(&eglctx__surfaces_lock);
    const struct eglctx__surface *surface = find_closing(handle, own);
    eglctx__os_unlock(&eglctx__surfaces_lock);
    return surface != NULL;
}

bool eglctx__destroy_with_context(const eglctx_surface *handle, const eglctx_context *own) {
    eglctx__os_lock(&eglctx__surfaces_lock);
    struct eglctx__surface *surface = find_closing(handle, own);
    if (surface) {
        eglctx__os_lock(&surface->context->claim_lock);
        surface->destroy_pending = true;
        eglctx__os_unlock(&surface->context->claim_lock);
    }
    eglctx__os_unlock(&eglctx__surfaces_lock);
    return surface != NULL;
}

struct eglctx__surface *eglctx__find_surface_of(eglctx_context *context,
                                                const eglctx_surface *handle) {
    if (!handle)
        return NULL;
    eglctx__os_lock(&context->claim_lock);
    struct eglctx__surface *surface = context->surfaces;
    while (surface && (surface->handle != handle || surface->destroy_pending))
        surface = surface->sibling;
    eglctx__os_unlock(&context->claim_lock);
    return surface;
}

static void remove_from_context(struct eglctx__surface *surface) {
    eglctx_context *context = surface->context;
    eglctx__os_lock(&context->claim_lock);
    struct eglctx__surface **at = &context->surfaces;
    while (*at != surface)
        at = &(*at)->sibling;
    *at = surface->sibling;
    if (context->bound == surface)
        context->bound = NULL;
    if (context->primary == surface)
        context->primary = NULL;
    eglctx__os_unlock(&context->claim_lock);
}

static void unregister_surface(struct eglctx__surface *surface) {
    if (!surface->previous)
        return;
    *surface->previous = surface->next;
    if (surface->next)
        surface->next->previous = surface->previous;
    if (surface->context)
        remove_from_context(surface);
}

void eglctx__surface_free(struct eglctx__surface *surface) {
    if (!surface)
        return;
    eglctx__os_lock(&eglctx__surfaces_lock);
    unregister_surface(surface);
    eglctx__os_unlock(&eglctx__surfaces_lock);
    if (surface->context)
        eglctx__surface_release_storage(surface);
    eglctx__free(surface);
}

void eglctx__orphan_surfaces(eglctx_context *context) {
    while (context->surfaces) {
        struct eglctx__surface *surface = context->surfaces;
        eglctx__surface_release_storage(surface);
        eglctx__os_lock(&eglctx__surfaces_lock);
        eglctx__os_lock(&context->claim_lock);
        context->surfaces = surface->sibling;
        eglctx__os_unlock(&context->claim_lock);
        surface->context = NULL;
        if (surface->destroy_pending) {
            unregister_surface(surface);
            eglctx__free(surface);
        }
        eglctx__os_unlock(&eglctx__surfaces_lock);
    }
}

void eglctx__free_orphaned_surfaces(void) {
    eglctx__os_lock(&eglctx__surfaces_lock);
    struct eglctx__surface *next = NULL;
    for (struct eglctx__surface *surface = all_surfaces; surface; surface = next) {
        next = surface->next;
        if (surface->context)
            continue;
        unregister_surface(surface);
        eglctx__free(surface);
    }
    eglctx__os_unlock(&eglctx__surfaces_lock);
}
