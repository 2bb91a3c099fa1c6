#include "negotiation/create.h"

#include "base/error.h"
#include "context/context.h"
#include "context/current.h"
#include "context/egl_context.h"
#include "context/ready.h"
#include "context/teardown.h"
#include "display/thread_state.h"
#include "negotiation/environment.h"
#include "negotiation/explain.h"
#include "negotiation/history.h"
#include "negotiation/prepare.h"
#include "negotiation/try_libraries.h"
#include "platform/platform.h"
#include "rules/flags.h"
#include "rules/outcome.h"
#include "rules/request.h"

/* Shows the winner's window, and readies its first frame. */
static eglctx_result start_context(eglctx_context *context, const eglctx_surface_desc *surface) {
    if (surface->kind == EGLCTX_SURFACE_WINDOW && !surface->hidden) {
        eglctx_result result = eglctx_surface_set_visible(context->primary->handle, true);
        if (result)
            return result;
    }
    context->bound = context->primary;
    return eglctx__ready_new_context(context);
}

static void make_winner_current(eglctx_context *context, struct eglctx__thread_state *thread) {
    (void)eglctx__claim(context); /* no other thread knows of it yet */
    eglctx__set_current(context, context->bound);
    eglctx__forget_thread_state(thread);
}

/* Frees the context if that fails: a host must not go on to draw without its own. */
static eglctx_result give_thread_back(eglctx_context *context,
                                      struct eglctx__thread_state *thread) {
    (void)eglctx__unbind(context);
    if (eglctx__restore_thread_state(thread))
        return EGLCTX_OK;
    eglctx__context_free(context);
    return eglctx__fail(EGLCTX_ERROR_SYSTEM,
                        "keep_current: the context that was current cannot be bound again");
}

/* Returns the winner, bound; or NULL, with the cause in `history`. */
static eglctx_context *find_context(const struct eglctx__request *request,
                                    struct eglctx__thread_state *thread,
                                    struct eglctx__history *history) {
    eglctx_context *context = NULL;
    (void)eglctx__take_egl_error(); /* of an earlier call */
    eglctx__suspend_current(thread);
    struct eglctx__outcome outcome = eglctx__try_libraries(request, thread, history, &context);
    bool may_do_without = history->met_empty_samples && !eglctx__ends_negotiation(outcome) &&
                          !(request->desc.require & EGLCTX_EXACT_FORMAT);
    if (may_do_without) { /* no display has samples that work, so none is the closest */
        struct eglctx__request plain = *request;
        plain.desc.format.samples = 0;
        plain.desc.prefer = eglctx__without(plain.desc.prefer, EGLCTX_EXACT_FORMAT);
        (void)eglctx__try_libraries(&plain, thread, history, &context);
    }
    if (context)
        eglctx__note_success(history, context);
    return context;
}

static eglctx_result fail_negotiation(const struct eglctx__request *request,
                                      const struct eglctx__environment *environment,
                                      struct eglctx__thread_state *thread,
                                      struct eglctx__history *history) {
    eglctx_result result = eglctx__explain(request, environment, history);
    eglctx__history_finish(history);
    (void)eglctx__restore_thread_state(thread);
    return result;
}

eglctx_result eglctx__negotiate(const eglctx_desc *desc, struct eglctx__environment *environment,
                                const struct eglctx__window_maker *maker, eglctx_context **out) {
    struct eglctx__request request;
    eglctx_result result = eglctx__prepare_request(desc, environment, &request);
    if (result)
        return result;
    request.maker = maker;

    struct eglctx__thread_state thread = {0};
    struct eglctx__history history = {.desc = &request.desc};
    eglctx_context *context = find_context(&request, &thread, &history);
    if (!context)
        return fail_negotiation(&request, environment, &thread, &history);

    result = start_context(context, &request.desc.surface);
    if (result) {
        eglctx__note_failure(&history, eglctx__context_target(context),
                             eglctx__failed(EGLCTX_STEP_FINISH, result));
        eglctx__context_free(context);
        return fail_negotiation(&request, environment, &thread, &history);
    }
    eglctx__history_finish(&history);
    if (!request.desc.keep_current)
        make_winner_current(context, &thread);
    else if (give_thread_back(context, &thread))
        return EGLCTX_ERROR_SYSTEM;
    eglctx__message()[0] = '\0';
    *out = context;
    return EGLCTX_OK;
}
