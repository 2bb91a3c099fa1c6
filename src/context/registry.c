#include "context/registry.h"

#include "base/alloc.h"
#include "base/thread.h"
#include "context/context.h"

/* ---- Contexts ---- */

static eglctx__mutex contexts_lock;
static eglctx_context *listed_contexts;

static void hold_context(eglctx_context *context) {
    eglctx__os_lock(&context->lock);
    context->holders++;
    eglctx__os_unlock(&context->lock);
}

static void drop_holder(eglctx_context *context, bool is_claim) {
    eglctx__os_lock(&context->lock);
    if (is_claim)
        context->claims--;
    context->holders--;
    bool was_last = context->holders == 0;
    eglctx__os_unlock(&context->lock);
    if (!was_last)
        return;
    eglctx__context_finish_work(context);
    eglctx__context_free(context);
}

void eglctx__release_context(eglctx_context *context) {
    drop_holder(context, false);
}

eglctx_result eglctx__claim(eglctx_context *context) {
    struct eglctx__thread *thread = eglctx__thread();
    if (!thread)
        return eglctx__fail_out_of_memory();
    if (!thread->id) {
        static uint64_t last_id;
        eglctx__os_lock(&contexts_lock);
        last_id++;
        thread->id = last_id;
        eglctx__os_unlock(&contexts_lock);
    }
    if (context->is_destroyed)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "the context was destroyed");

    eglctx__os_lock(&context->lock);
    bool is_busy = context->claims > 0 && context->claimant != thread->id;
    if (!is_busy) {
        context->claimant = thread->id;
        context->claims++;
        context->holders++;
    }
    eglctx__os_unlock(&context->lock);
    if (is_busy)
        return eglctx__fail(
            EGLCTX_ERROR_BUSY,
            "the context is current on another thread; call eglctx_release_current there first");
    return EGLCTX_OK;
}

void eglctx__unclaim(eglctx_context *context) {
    drop_holder(context, true);
}

void eglctx__list_context(eglctx_context *context) {
    eglctx__os_lock(&contexts_lock);
    context->listed_handle = context->info.egl_context;
    if (!context->previous) {
        context->next = listed_contexts;
        context->previous = &listed_contexts;
        if (context->next)
            context->next->previous = &context->next;
        listed_contexts = context;
    }
    eglctx__os_unlock(&contexts_lock);
}

void eglctx__unlist_context(eglctx_context *context) {
    eglctx__os_lock(&contexts_lock);
    *context->previous = context->next;
    if (context->next)
        context->next->previous = context->previous;
    eglctx__os_unlock(&contexts_lock);
}

static eglctx_context *hold_listed_context(const struct eglctx__library *library) {
    EGLContext handle = library->egl.eglGetCurrentContext();
    if (!handle)
        return NULL;
    eglctx__os_lock(&contexts_lock);
    eglctx_context *context = listed_contexts;
    while (context && (context->listed_handle != handle ||
                       context->display->library->handle != library->handle))
        context = context->next;
    if (context)
        hold_context(context);
    eglctx__os_unlock(&contexts_lock);
    return context;
}

eglctx_context *eglctx__hold_bound_context(void) {
    struct eglctx__loaded_libraries loaded = eglctx__loaded_libraries();
    eglctx_context *context = NULL;
    for (size_t i = 0; i < loaded.count && !context; i++)
        context = hold_listed_context(loaded.libraries[i]);
    return context;
}

/* ---- Surfaces ---- */

/* A hash table, by handle. */
static eglctx__mutex surfaces_lock;
static struct eglctx__surface *surface_lists[64];

/* Returns the link that points to the surface, or else the NULL at the end of its list. */
static struct eglctx__surface **find_link(const eglctx_surface *handle) {
    size_t index = (uintptr_t)handle / EGLCTX_HANDLE_STEP % EGLCTX_COUNT(surface_lists);
    struct eglctx__surface **link = &surface_lists[index];
    while (*link && (*link)->handle != handle)
        link = &(*link)->next;
    return link;
}

void eglctx__open_surface(struct eglctx__surface *surface) {
    hold_context(surface->context);
    surface->was_made_in_child = eglctx__os_is_unsafe_child();
    eglctx__os_lock(&surfaces_lock);
    surface->holders = 1;
    surface->is_open = true;
    surface->is_listed = true;
    *find_link(surface->handle) = surface;
    eglctx__os_unlock(&surfaces_lock);
}

struct eglctx__surface *eglctx__hold_open_surface(const eglctx_surface *handle) {
    if (!handle)
        return NULL;
    eglctx__os_lock(&surfaces_lock);
    struct eglctx__surface *surface = *find_link(handle);
    if (surface && surface->is_open)
        surface->holders++;
    else
        surface = NULL;
    eglctx__os_unlock(&surfaces_lock);
    return surface;
}

void eglctx__hold_again(struct eglctx__surface *surface) {
    eglctx__os_lock(&surfaces_lock);
    surface->holders++;
    eglctx__os_unlock(&surfaces_lock);
}

/* The struct itself goes with its last holder or with its handle, whichever is later. */
void eglctx__release_surface(struct eglctx__surface *surface) {
    if (!surface)
        return;
    eglctx__os_lock(&surfaces_lock);
    surface->holders--;
    bool was_last = surface->holders == 0;
    eglctx__os_unlock(&surfaces_lock);
    if (!was_last)
        return;

    eglctx__surface_release_storage(surface);
    eglctx__os_lock(&surfaces_lock);
    eglctx_context *context = surface->context;
    surface->context = NULL;
    bool is_listed = surface->is_listed;
    eglctx__os_unlock(&surfaces_lock);
    if (!is_listed)
        eglctx__free(surface);
    eglctx__release_context(context);
}

void eglctx__close_surface(struct eglctx__surface *surface) {
    eglctx__os_lock(&surfaces_lock);
    if (surface->is_open)
        surface->holders--;
    surface->is_open = false;
    eglctx__os_unlock(&surfaces_lock);
}

/* The list may change during a visit, so the walk goes by the order of the handles. */
static struct eglctx__surface *hold_next_surface(size_t list, const eglctx_context *context,
                                                 uintptr_t after) {
    struct eglctx__surface *next = NULL;
    eglctx__os_lock(&surfaces_lock);
    for (struct eglctx__surface *surface = surface_lists[list]; surface; surface = surface->next) {
        uintptr_t number = (uintptr_t)surface->handle;
        if (surface->is_open && surface->context == context && number > after &&
            (!next || number < (uintptr_t)next->handle))
            next = surface;
    }
    if (next)
        next->holders++;
    eglctx__os_unlock(&surfaces_lock);
    return next;
}

eglctx_result eglctx__visit_surfaces(const eglctx_context *context,
                                     eglctx_result (*visit)(struct eglctx__surface *surface)) {
    for (size_t list = 0; list < EGLCTX_COUNT(surface_lists); list++) {
        struct eglctx__surface *surface = hold_next_surface(list, context, 0);
        while (surface) {
            uintptr_t visited = (uintptr_t)surface->handle;
            eglctx_result result = visit(surface);
            eglctx__release_surface(surface);
            if (result)
                return result;
            surface = hold_next_surface(list, context, visited);
        }
    }
    return EGLCTX_OK;
}

/* In a child where no context works, nothing changes the lists, and the lock may be held for ever.
 */
const eglctx_surface_info *eglctx__find_surface_info(const eglctx_surface *handle) {
    bool needs_lock = !eglctx__is_stranded(NULL);
    if (needs_lock)
        eglctx__os_lock(&surfaces_lock);
    const struct eglctx__surface *surface = *find_link(handle);
    if (needs_lock)
        eglctx__os_unlock(&surfaces_lock);
    return surface ? &surface->info : NULL;
}

void eglctx__forget_handle(const eglctx_surface *handle) {
    eglctx__os_lock(&surfaces_lock);
    struct eglctx__surface **link = find_link(handle);
    struct eglctx__surface *surface = *link;
    bool is_unheld = surface && !surface->context;
    if (surface) {
        *link = surface->next;
        surface->is_listed = false;
    }
    eglctx__os_unlock(&surfaces_lock);
    if (is_unheld)
        eglctx__free(surface);
}

void eglctx__free_closed_surfaces(void) {
    for (size_t list = 0; list < EGLCTX_COUNT(surface_lists); list++) {
        const eglctx_surface *handle = NULL;
        do {
            eglctx__os_lock(&surfaces_lock);
            const struct eglctx__surface *surface = surface_lists[list];
            while (surface && surface->context)
                surface = surface->next;
            handle = surface ? surface->handle : NULL;
            eglctx__os_unlock(&surfaces_lock);
            eglctx__forget_handle(handle);
        } while (handle);
    }
}
