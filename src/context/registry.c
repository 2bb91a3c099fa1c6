/* ---- Contexts ---- */
#include "context/registry.h"

#include "base/alloc.h"
#include "base/thread.h"
#include "context/context.h"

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

static uint64_t new_thread_id(void) {
    static uint64_t last_id;
    eglctx__os_lock(&contexts_lock);
    last_id++;
    uint64_t id = last_id;
    eglctx__os_unlock(&contexts_lock);
    return id;
}

eglctx_result eglctx__claim(eglctx_context *context) {
    struct eglctx__thread *thread = eglctx__thread();
    if (!thread)
        return eglctx__fail_out_of_memory();
    if (!thread->id)
        thread->id = new_thread_id();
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

/* A hash table with a lock for each list, so that threads which bind surfaces of their own seldom
 * wait for each other. */
static struct surface_list {
    eglctx__mutex lock;
    struct eglctx__surface *first;
} surface_lists[64];

static struct surface_list *list_for(const eglctx_surface *handle) {
    return &surface_lists[(uintptr_t)handle / EGLCTX_HANDLE_STEP % EGLCTX_COUNT(surface_lists)];
}

/* Returns the link that points to the surface, or else the NULL at the end of the list. */
static struct eglctx__surface **find_link(struct surface_list *list, const eglctx_surface *handle) {
    struct eglctx__surface **at = &list->first;
    while (*at && (*at)->handle != handle)
        at = &(*at)->next;
    return at;
}

void eglctx__open_surface(struct eglctx__surface *surface) {
    struct surface_list *list = list_for(surface->handle);
    hold_context(surface->context);
    surface->was_made_in_child = eglctx__os_is_unsafe_child();
    eglctx__os_lock(&list->lock);
    surface->holders = 1;
    surface->is_open = true;
    surface->is_listed = true;
    surface->next = list->first;
    list->first = surface;
    eglctx__os_unlock(&list->lock);
}

struct eglctx__surface *eglctx__hold_open_surface(const eglctx_surface *handle) {
    if (!handle)
        return NULL;
    struct surface_list *list = list_for(handle);
    eglctx__os_lock(&list->lock);
    struct eglctx__surface *surface = *find_link(list, handle);
    if (surface && surface->is_open)
        surface->holders++;
    else
        surface = NULL;
    eglctx__os_unlock(&list->lock);
    return surface;
}

void eglctx__hold_again(struct eglctx__surface *surface) {
    struct surface_list *list = list_for(surface->handle);
    eglctx__os_lock(&list->lock);
    surface->holders++;
    eglctx__os_unlock(&list->lock);
}

/* The struct itself goes with its last holder or with its handle, whichever is later. */
void eglctx__release_surface(struct eglctx__surface *surface) {
    if (!surface)
        return;
    struct surface_list *list = list_for(surface->handle);
    eglctx__os_lock(&list->lock);
    surface->holders--;
    bool was_last = surface->holders == 0;
    eglctx__os_unlock(&list->lock);
    if (!was_last)
        return;

    eglctx__surface_release_storage(surface);
    eglctx__os_lock(&list->lock);
    eglctx_context *context = surface->context;
    surface->context = NULL;
    bool is_listed = surface->is_listed;
    eglctx__os_unlock(&list->lock);
    if (!is_listed)
        eglctx__free(surface);
    eglctx__release_context(context);
}

void eglctx__close_surface(struct eglctx__surface *surface) {
    struct surface_list *list = list_for(surface->handle);
    eglctx__os_lock(&list->lock);
    if (surface->is_open)
        surface->holders--;
    surface->is_open = false;
    eglctx__os_unlock(&list->lock);
}

/* The list may change during a visit, so the walk goes by the order of the handles. */
static struct eglctx__surface *hold_next_surface(struct surface_list *list,
                                                 const eglctx_context *context, uintptr_t after) {
    struct eglctx__surface *next = NULL;
    eglctx__os_lock(&list->lock);
    for (struct eglctx__surface *surface = list->first; surface; surface = surface->next) {
        uintptr_t number = (uintptr_t)surface->handle;
        if (surface->is_open && surface->context == context && number > after &&
            (!next || number < (uintptr_t)next->handle))
            next = surface;
    }
    if (next)
        next->holders++;
    eglctx__os_unlock(&list->lock);
    return next;
}

eglctx_result eglctx__visit_surfaces(const eglctx_context *context,
                                     eglctx_result (*visit)(struct eglctx__surface *surface)) {
    for (size_t i = 0; i < EGLCTX_COUNT(surface_lists); i++) {
        struct eglctx__surface *surface = hold_next_surface(&surface_lists[i], context, 0);
        while (surface) {
            uintptr_t visited = (uintptr_t)surface->handle;
            eglctx_result result = visit(surface);
            eglctx__release_surface(surface);
            if (result)
                return result;
            surface = hold_next_surface(&surface_lists[i], context, visited);
        }
    }
    return EGLCTX_OK;
}

/* In a child where no context works, nothing changes the lists, and a lock may be held for ever. */
const eglctx_surface_info *eglctx__find_surface_info(const eglctx_surface *handle) {
    struct surface_list *list = list_for(handle);
    bool needs_lock = !eglctx__is_stranded(NULL);
    if (needs_lock)
        eglctx__os_lock(&list->lock);
    const struct eglctx__surface *surface = *find_link(list, handle);
    if (needs_lock)
        eglctx__os_unlock(&list->lock);
    return surface ? &surface->info : NULL;
}

/* Returns the surface if the caller must free it, and otherwise NULL. */
static struct eglctx__surface *unlist_surface(struct eglctx__surface **link) {
    struct eglctx__surface *surface = *link;
    *link = surface->next;
    surface->is_listed = false;
    return surface->context ? NULL : surface;
}

void eglctx__forget_handle(const eglctx_surface *handle) {
    struct surface_list *list = list_for(handle);
    eglctx__os_lock(&list->lock);
    struct eglctx__surface **link = find_link(list, handle);
    struct eglctx__surface *unused = *link ? unlist_surface(link) : NULL;
    eglctx__os_unlock(&list->lock);
    eglctx__free(unused);
}

/* Returns NULL if the list has no surface that has lost its last holder. */
static struct eglctx__surface *unlist_unheld_surface(struct surface_list *list) {
    eglctx__os_lock(&list->lock);
    struct eglctx__surface **link = &list->first;
    while (*link && (*link)->context)
        link = &(*link)->next;
    struct eglctx__surface *unused = *link ? unlist_surface(link) : NULL;
    eglctx__os_unlock(&list->lock);
    return unused;
}

void eglctx__free_closed_surfaces(void) {
    for (size_t i = 0; i < EGLCTX_COUNT(surface_lists); i++) {
        for (;;) {
            struct eglctx__surface *unused = unlist_unheld_surface(&surface_lists[i]);
            if (!unused)
                break;
            eglctx__free(unused);
        }
    }
}
