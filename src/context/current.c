#include "context/current.h"

#include "base/thread.h"
#include "context/registry.h"

eglctx_context *eglctx__current(void) {
    const struct eglctx__thread *thread = eglctx__find_thread();
    return thread ? thread->current : NULL;
}

bool eglctx__is_current(const eglctx_context *context) {
    return (context == eglctx__current() || context->is_adopted) && eglctx__is_bound(context);
}

eglctx_result eglctx__require_current(const eglctx_context *context,
                                      const struct eglctx__surface *surface) {
    if (!eglctx__is_current(context) || (surface && surface != context->bound))
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "the %s is not current on this thread; call eglctx_make_current",
                            surface ? "surface" : "context");
    return EGLCTX_OK;
}

struct eglctx__surface *eglctx__find_bound_surface(const eglctx_surface *handle) {
    const eglctx_context *context = eglctx__current();
    return context && context->bound && context->bound->handle == handle ? context->bound : NULL;
}

eglctx_result eglctx__hold_surface(const eglctx_surface *handle, enum eglctx__use use,
                                   struct eglctx__surface **out) {
    if (!handle)
        return eglctx__fail_null("surface");
    if (eglctx__is_stranded(NULL))
        return eglctx__fail_stranded();

    struct eglctx__surface *surface = eglctx__find_bound_surface(handle);
    if (surface)
        eglctx__hold_again(surface);
    else
        surface = eglctx__hold_open_surface(handle);
    if (!surface)
        return eglctx__fail_destroyed_surface();

    eglctx_result result = eglctx__guard(surface->context, use);
    if (result) {
        eglctx__release_surface(surface);
        return result;
    }
    *out = surface;
    return EGLCTX_OK;
}

void eglctx__suspend_current(struct eglctx__saved_binding *saved) {
    const eglctx_context *context = eglctx__current();
    if (!context)
        return;
    eglctx__save_binding(saved, context->display->library, EGLCTX_SAVE_LIBRARY);
    (void)eglctx__unbind(context);
}

static void replace_current(struct eglctx__thread *thread, eglctx_context *context,
                            struct eglctx__surface *surface) {
    eglctx_context *previous = thread->current;
    struct eglctx__surface *previous_surface = previous ? previous->bound : NULL;
    if (previous) {
        previous->bound = NULL;
        previous->witness.thread = NULL;
    }
    thread->current = context;
    if (context) {
        context->witness.thread = thread;
        context->bound = surface;
        context->last_bound = surface ? surface->handle : NULL;
    }
    eglctx__release_surface(previous_surface);
    if (previous && previous != context)
        eglctx__unclaim(previous);
}

static void let_go_at_thread_end(struct eglctx__thread *thread) {
    if (eglctx__is_stranded(thread->current))
        return;
    if (thread->current)
        eglctx__unbind_at_thread_end(thread->current);
    replace_current(thread, NULL, NULL);
    for (; thread->push_depth > 0; thread->push_depth--) {
        const struct eglctx__pushed *pushed = &thread->pushes[thread->push_depth - 1];
        if (pushed->context)
            eglctx__unclaim(pushed->context);
    }
}

static void watch_thread_end(struct eglctx__thread *thread) {
    bool holds_something = thread->current || thread->push_depth > 0;
    eglctx__at_thread_end(thread, holds_something ? let_go_at_thread_end : NULL);
}

/* The callers of these four have had a claim, so the thread has its state. */
void eglctx__set_current(eglctx_context *context, struct eglctx__surface *surface) {
    struct eglctx__thread *thread = eglctx__thread();
    replace_current(thread, context, surface);
    watch_thread_end(thread);
}

void eglctx__abandon_current(void) {
    eglctx__thread()->current = NULL;
}

void eglctx__push(const struct eglctx__pushed *pushed) {
    struct eglctx__thread *thread = eglctx__thread();
    thread->pushes[thread->push_depth] = *pushed;
    thread->push_depth++;
    watch_thread_end(thread);
}

struct eglctx__pushed eglctx__pop(void) {
    struct eglctx__thread *thread = eglctx__thread();
    thread->push_depth--;
    watch_thread_end(thread);
    return thread->pushes[thread->push_depth];
}

size_t eglctx__push_depth(void) {
    const struct eglctx__thread *thread = eglctx__find_thread();
    return thread ? thread->push_depth : 0;
}

void eglctx__forget_pushes_of(eglctx_context *context) {
    struct eglctx__thread *thread = eglctx__find_thread();
    for (size_t i = 0; thread && i < thread->push_depth; i++) {
        if (thread->pushes[i].context != context)
            continue;
        thread->pushes[i].context = NULL;
        eglctx__unclaim(context);
    }
}
