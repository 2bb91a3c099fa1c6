#include "context/surface_registry.h"

#include "base/alloc.h"

static eglctx_surface *all_surfaces; /* under eglctx__contexts_lock */

void eglctx__register_surface(eglctx_surface *surface) {
    eglctx__os_lock(&eglctx__contexts_lock);
    surface->sibling = surface->context->surfaces;
    surface->context->surfaces = surface;
    surface->next = all_surfaces;
    surface->previous = &all_surfaces;
    if (all_surfaces)
        all_surfaces->previous = &surface->next;
    all_surfaces = surface;
    eglctx__os_unlock(&eglctx__contexts_lock);
}

bool eglctx__surface_is_registered(const eglctx_surface *surface) {
    for (const eglctx_surface *known = all_surfaces; known; known = known->next) {
        if (known == surface)
            return true;
    }
    return false;
}

static void remove_from_context(eglctx_surface *surface) {
    eglctx_context *context = surface->context;
    eglctx_surface **at = &context->surfaces;
    while (*at != surface)
        at = &(*at)->sibling;
    *at = surface->sibling;
    if (context->bound == surface)
        context->bound = NULL;
    if (context->primary == surface)
        context->primary = NULL;
}

static void unregister_surface(eglctx_surface *surface) {
    if (!surface->previous)
        return;
    *surface->previous = surface->next;
    if (surface->next)
        surface->next->previous = surface->previous;
    if (surface->context)
        remove_from_context(surface);
}

void eglctx__surface_free(eglctx_surface *surface) {
    if (!surface)
        return;
    eglctx__os_lock(&eglctx__contexts_lock);
    unregister_surface(surface);
    eglctx__os_unlock(&eglctx__contexts_lock);
    if (surface->context)
        eglctx__surface_release_storage(surface);
    eglctx__free(surface);
}

void eglctx__orphan_surfaces(eglctx_context *context) {
    while (context->surfaces) {
        eglctx_surface *surface = context->surfaces;
        eglctx__surface_release_storage(surface);
        eglctx__os_lock(&eglctx__contexts_lock);
        context->surfaces = surface->sibling;
        surface->context = NULL;
        eglctx__os_unlock(&eglctx__contexts_lock);
    }
}

void eglctx__free_orphaned_surfaces(void) {
    eglctx__os_lock(&eglctx__contexts_lock);
    eglctx_surface *next = NULL;
    for (eglctx_surface *surface = all_surfaces; surface; surface = next) {
        next = surface->next;
        if (surface->context)
            continue;
        unregister_surface(surface);
        eglctx__free(surface);
    }
    eglctx__os_unlock(&eglctx__contexts_lock);
}
