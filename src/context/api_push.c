/* Binding a context for a while, on a thread that belongs to someone else. */

#include "base/error.h"
#include "context/bind.h"
#include "context/context.h"
#include "context/current.h"
#include "context/egl_context.h"
#include "context/fork.h"
#include "context/surface.h"
#include "context/surface_registry.h"
#include "display/binding.h"
#include "display/library.h"
#include "rules/version.h"

/* Whether a bind alone gets from one to the other, and changes nothing else on the thread. */
static bool can_switch_directly(const eglctx_context *from, const eglctx_context *to) {
    const struct eglctx__library *library = to->display->library;
    if (!from || from->display->library != library || eglctx__binds_native_context(library))
        return false;
    return eglctx__is_same_api(from->request.version.api, to->request.version.api) &&
           eglctx__is_bound(from);
}

/* Our own context is remembered as ours, not by its EGL handles, which a resize may replace. */
static struct eglctx__pushed put_binding_aside(const eglctx_context *next) {
    struct eglctx__pushed pushed = {.context = eglctx__current()};
    bool is_direct = can_switch_directly(pushed.context, next);
    if (pushed.context) {
        (void)eglctx__claim(pushed.context);
        pushed.surface = pushed.context->bound ? pushed.context->bound->handle : NULL;
        pushed.was_bound = is_direct || eglctx__is_bound(pushed.context);
    }
    if (is_direct)
        return pushed;
    (void)eglctx_release_current();
    eglctx__save_binding(&pushed.other_code, next->display->library, EGLCTX_SAVE_ALL);
    return pushed;
}

static eglctx_result make_pushed_current(const struct eglctx__pushed *pushed) {
    const struct eglctx__surface *surface =
        eglctx__find_surface_of(pushed->context, pushed->surface);
    return eglctx_make_current(pushed->context, surface ? surface->handle : NULL);
}

/* If its surface is lost, the context is bound without one, so that the program can clean up. */
static eglctx_result bind_pushed_context(const struct eglctx__pushed *pushed) {
    eglctx_result result = make_pushed_current(pushed);
    if (result == EGLCTX_ERROR_DISCONNECTED)
        (void)eglctx_make_current(pushed->context, NULL);
    return result;
}

static bool switch_directly_back(const struct eglctx__pushed *pushed) {
    bool only_ours_was_put_aside = pushed->context && !pushed->other_code.is_complete;
    if (!only_ours_was_put_aside || !can_switch_directly(eglctx__current(), pushed->context))
        return false;
    return make_pushed_current(pushed) == EGLCTX_OK;
}

static eglctx_result put_binding_back(struct eglctx__pushed *pushed) {
    if (switch_directly_back(pushed)) {
        eglctx__unclaim(pushed->context);
        return EGLCTX_OK;
    }
    eglctx_result result = eglctx_release_current();
    bool is_restored;
    if (pushed->context && pushed->was_bound) {
        eglctx__release_contexts(pushed->context->display->library);
        result = bind_pushed_context(pushed);
        is_restored = eglctx__rebind_saved(&pushed->other_code);
    } else {
        if (pushed->context && eglctx__current() != pushed->context) {
            (void)eglctx__claim(pushed->context);
            eglctx__set_current(pushed->context,
                                eglctx__find_surface_of(pushed->context, pushed->surface));
        }
        is_restored = eglctx__restore_binding(&pushed->other_code);
    }
    if (pushed->context)
        eglctx__unclaim(pushed->context);
    if (!is_restored)
        return eglctx__fail(EGLCTX_ERROR_SYSTEM,
                            "the context that other code had current cannot be bound again: it or "
                            "its surface is gone, or another thread has it");
    return result;
}

static eglctx_result push_claimed(eglctx_context *context, struct eglctx__surface *surface) {
    struct eglctx__pushed pushed = put_binding_aside(context);
    eglctx_result result = eglctx__make_current(context, surface);
    if (result) {
        (void)put_binding_back(&pushed);
        return result;
    }
    eglctx__push(&pushed);
    return EGLCTX_OK;
}

eglctx_result eglctx_push_current(eglctx_context *context, eglctx_surface *surface) {
    struct eglctx__surface *target = NULL;
    eglctx_result result = eglctx__check_bindable(context, surface, &target);
    if (result)
        return result;
    if (eglctx__push_depth() == EGLCTX_MAX_PUSHES)
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "%d pushes are open on this thread, which is the most; is an "
                            "eglctx_pop_current missing?",
                            EGLCTX_MAX_PUSHES);
    if (eglctx__claim(context)) /* before the thread is touched */
        return EGLCTX_ERROR_BUSY;
    result = push_claimed(context, target);
    eglctx__unclaim(context);
    return result;
}

eglctx_result eglctx_pop_current(void) {
    if (eglctx__push_depth() == 0)
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "there is no eglctx_push_current to pop on this thread");
    struct eglctx__pushed pushed = eglctx__pop();
    if (eglctx__check_inherited(eglctx__current())) {
        eglctx__abandon_current();
        return EGLCTX_ERROR_SYSTEM;
    }
    return put_binding_back(&pushed);
}
