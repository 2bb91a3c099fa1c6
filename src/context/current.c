/* Which thread has which context. A thread claims a context before it binds it, and whatever is
 * destroyed meanwhile goes when the thread lets go, or ends. */
#include "context/current.h"

#include "base/error.h"
#include "context/context.h"

static EGLCTX_THREAD_LOCAL struct {
    uint64_t id; /* 0 until its first claim; unlike the system's ids, never used again */
    eglctx_context *current;
    bool end_is_watched;
    size_t depth;
    struct eglctx__pushed pushed[EGLCTX_MAX_PUSHES];
} this_thread;

eglctx_context *eglctx__current(void) {
    return this_thread.current;
}

bool eglctx__is_current(const eglctx_context *context) {
    return (context == this_thread.current || context->is_adopted) && eglctx__is_bound(context);
}

eglctx_result eglctx__require_current(const eglctx_context *context,
                                      const struct eglctx__surface *surface) {
    if (!eglctx__is_current(context) || (surface && surface != context->bound))
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "the %s is not current on this thread; call eglctx_make_current",
                            surface ? "surface" : "context");
    return EGLCTX_OK;
}

/* This takes no lock, which keeps the calls of every frame cheap. */
static struct eglctx__surface *match_bound_surface(const eglctx_surface *handle) {
    struct eglctx__surface *bound = this_thread.current ? this_thread.current->bound : NULL;
    return bound && bound->handle == handle ? bound : NULL;
}

struct eglctx__surface *eglctx__resolve_surface(const eglctx_surface *handle) {
    if (!handle) {
        eglctx__fail_null("surface");
        return NULL;
    }
    struct eglctx__surface *surface = match_bound_surface(handle);
    if (!surface)
        surface = eglctx__find_surface(handle);
    if (!surface)
        eglctx__fail(EGLCTX_ERROR_INVALID, "the surface, or its context, was destroyed");
    return surface;
}

static eglctx_result fail_closed_surface(void) {
    return eglctx__fail(EGLCTX_ERROR_INVALID, "the surface's context was destroyed");
}

eglctx_result eglctx__use_surface(const eglctx_surface *handle, struct eglctx__surface **out) {
    if (handle && !match_bound_surface(handle)) {
        if (eglctx__check_inherited(NULL))
            return EGLCTX_ERROR_SYSTEM;
        if (eglctx__is_closing(handle, this_thread.current))
            return fail_closed_surface();
    }
    *out = eglctx__resolve_surface(handle);
    if (!*out)
        return EGLCTX_ERROR_INVALID;
    if (!(*out)->context)
        return fail_closed_surface();
    return eglctx__check_inherited((*out)->context);
}

void eglctx__suspend_current(struct eglctx__saved_binding *saved) {
    if (!this_thread.current)
        return;
    eglctx__save_binding(saved, this_thread.current->display->library, EGLCTX_SAVE_LIBRARY);
    (void)eglctx__unbind(this_thread.current);
}

bool eglctx__is_claimed_elsewhere(const eglctx_context *context) {
    return context->claims > 0 && context->claimant != this_thread.id;
}

static uint64_t new_thread_id(void) {
    static eglctx__mutex lock;
    static uint64_t last_id;
    eglctx__os_lock(&lock);
    last_id++;
    uint64_t id = last_id;
    eglctx__os_unlock(&lock);
    return id;
}

eglctx_result eglctx__claim(eglctx_context *context) {
    if (!this_thread.id)
        this_thread.id = new_thread_id();
    eglctx__os_lock(&context->claim_lock);
    bool is_busy = eglctx__is_claimed_elsewhere(context);
    if (!is_busy) {
        context->claimant = this_thread.id;
        context->claims++;
    }
    eglctx__os_unlock(&context->claim_lock);
    if (is_busy)
        return eglctx__fail(EGLCTX_ERROR_BUSY, "the context is current on another thread; call "
                                               "eglctx_release_current there first");
    return EGLCTX_OK;
}

/* The last claim finishes what other threads destroyed while this one was using it. */
void eglctx__unclaim(eglctx_context *context) {
    eglctx__os_lock(&context->claim_lock);
    bool is_last = context->claims == 1;
    struct eglctx__surface *surface = context->bound;
    if (is_last && surface && surface->destroy_pending) {
        eglctx__os_unlock(&context->claim_lock);
        eglctx__surface_free(surface);
        eglctx__os_lock(&context->claim_lock);
    }
    bool destroy_pending = is_last && context->destroy_pending;
    context->claims--;
    eglctx__os_unlock(&context->claim_lock);
    if (destroy_pending)
        eglctx__context_free(context);
}

static void let_go_at_thread_end(void) {
    eglctx_context *context = this_thread.current;
    this_thread.current = NULL;
    this_thread.end_is_watched = false;
    if (eglctx__os_is_unsafe_child())
        return;
    if (context) {
        eglctx__unbind_at_thread_end(context);
        eglctx__unclaim(context);
    }
    for (; this_thread.depth > 0; this_thread.depth--) {
        struct eglctx__pushed *pushed = &this_thread.pushed[this_thread.depth - 1];
        eglctx__discard_binding(&pushed->other_code);
        if (pushed->context)
            eglctx__unclaim(pushed->context);
    }
}

/* The callback is set only while the thread holds a context, so that an idle thread never calls
 * into a plug-in that is being unloaded. */
static void watch_thread_end(void) {
    static const struct eglctx__callback callback = {let_go_at_thread_end};
    bool holds_something = this_thread.current || this_thread.depth > 0;
    if (holds_something != this_thread.end_is_watched)
        eglctx__os_at_thread_end(holds_something ? &callback : NULL);
    this_thread.end_is_watched = holds_something;
}

static void set_bound_surface(eglctx_context *context, struct eglctx__surface *surface) {
    if (context->bound == surface) /* only the thread that has claimed it writes this */
        return;
    eglctx__os_lock(&context->claim_lock);
    struct eglctx__surface *previous = context->bound;
    bool destroy_pending = previous && previous->destroy_pending;
    context->bound = surface;
    eglctx__os_unlock(&context->claim_lock);
    if (destroy_pending)
        eglctx__surface_free(previous);
}

void eglctx__set_current(eglctx_context *context, struct eglctx__surface *surface) {
    eglctx_context *previous = this_thread.current;
    this_thread.current = context;
    watch_thread_end();
    if (context)
        set_bound_surface(context, surface);
    if (previous && previous != context)
        eglctx__unclaim(previous);
}

void eglctx__abandon_current(void) {
    this_thread.current = NULL;
}

size_t eglctx__push_depth(void) {
    return this_thread.depth;
}

void eglctx__push(const struct eglctx__pushed *pushed) {
    this_thread.pushed[this_thread.depth] = *pushed;
    this_thread.depth++;
    watch_thread_end();
}

struct eglctx__pushed eglctx__pop(void) {
    this_thread.depth--;
    watch_thread_end();
    return this_thread.pushed[this_thread.depth];
}

/* For a context that this thread destroys: the pops will not go back to it. */
static void forget_pushed_over(eglctx_context *context) {
    int claims = 0;
    for (size_t i = 0; i < this_thread.depth; i++) {
        if (this_thread.pushed[i].context == context) {
            this_thread.pushed[i].context = NULL;
            claims++;
        }
    }
    for (; claims > 0; claims--)
        eglctx__unclaim(context);
}

void eglctx_destroy(eglctx_context *context) {
    if (!context || eglctx__os_is_unsafe_child())
        return;
    if (context == eglctx__current()) {
        (void)eglctx__unbind(context);
        eglctx__set_current(NULL, NULL);
    }
    forget_pushed_over(context);
    if (context->windows)
        context->display->connection->maker->retire_windows(context);
    eglctx__os_lock(&context->claim_lock);
    bool is_current_elsewhere = eglctx__is_claimed_elsewhere(context);
    context->destroy_pending = is_current_elsewhere;
    eglctx__os_unlock(&context->claim_lock);
    if (is_current_elsewhere)
        return;
    eglctx__context_finish_work(context);
    eglctx__context_free(context);
}
