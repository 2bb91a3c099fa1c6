/* A negotiation from end to end: check the request, search, and then start the context or explain
 * why there is none. */

#include "context/current.h"
#include "context/registry.h"
#include "negotiation/negotiation.h"
#include "rules/flags.h"

/* From here on the context and its surface have holders, of which the program is the first. */
static void hand_to_program(eglctx_context *context) {
    struct eglctx__surface *surface = context->bound;
    context->bound = NULL;
    if (surface) {
        context->primary = surface->handle;
        context->last_bound = surface->handle;
        eglctx__open_surface(surface);
    }
    eglctx__list_context(context);
}

/* Leaves the new context current; or, for keep_current, whatever was current before. */
static eglctx_result set_final_binding(const struct eglctx__search *search,
                                       eglctx_context *context) {
    if (!search->request->desc.keep_current) {
        hand_to_program(context);
        (void)eglctx__claim(context); /* no other thread knows of it yet */
        eglctx__set_current(context, eglctx__hold_open_surface(context->primary));
        return EGLCTX_OK;
    }
    (void)eglctx__unbind(context);
    if (eglctx__restore_binding(&search->saved)) {
        hand_to_program(context);
        return EGLCTX_OK;
    }

    /* The call must fail, or the host would go on to draw without its own context. */
    eglctx__context_free(context);
    return eglctx__fail(EGLCTX_ERROR_SYSTEM,
                        "keep_current: the context that was current cannot be bound again");
}

/* Returns the context that the search ends with, or NULL. */
static eglctx_context *find_context(struct eglctx__search *search,
                                    struct eglctx__request *request) {
    eglctx_context *context = NULL;
    struct eglctx__outcome outcome = eglctx__try_libraries(search, &context);
    /* If only the attempt itself has shown that a display is lost, the next one starts it anew. */
    bool has_met_loss =
        outcome.result == EGLCTX_ERROR_CONTEXT_LOST && search->attempt.request.version.api;
    if (has_met_loss && !request->display)
        outcome = eglctx__try_libraries(search, &context);
    if (context || outcome.failure == EGLCTX_FAILURE_FATAL)
        return context;

    /* EGL cannot say which of these flags a context has that is not current, but it refuses to
     * share unless they are the same. */
    static const eglctx_flags guesses[] = {EGLCTX_LOSE_ON_RESET, EGLCTX_NO_ERROR,
                                           EGLCTX_LOSE_ON_RESET | EGLCTX_NO_ERROR};
    bool is_raw_share = request->desc.egl_share_context && !request->desc.share;
    for (size_t i = 0; i < EGLCTX_COUNT(guesses) && is_raw_share && !context; i++) {
        struct eglctx__request guess = *request;
        guess.share_flags = guesses[i];
        guess.desc.prefer &= ~(guesses[i] | eglctx__conflicting_flags(guesses[i]));
        search->request = &guess;
        if (!(request->desc.require & eglctx__conflicting_flags(guesses[i])))
            (void)eglctx__try_libraries(search, &context);
        search->request = request;
    }

    /* If multisampling works on no display, then no samples is the closest format. */
    if (!context && search->met_empty_samples && !(request->desc.require & EGLCTX_EXACT_FORMAT)) {
        request->desc.format.samples = 0;
        request->desc.prefer = eglctx__without(request->desc.prefer, EGLCTX_EXACT_FORMAT);
        (void)eglctx__try_libraries(search, &context);
    }
    return context;
}

static eglctx_result search_and_start(struct eglctx__request *request, eglctx_context **out) {
    eglctx_result result = EGLCTX_OK;
    struct eglctx__search search = {.request = request, .thread = eglctx__thread()};
    (void)eglctx__take_egl_error(); /* of an earlier call */
    eglctx__suspend_current(&search.saved);
    eglctx_context *context = find_context(&search, request);
    if (context) {
        eglctx__record_success(&search, context);
        if (request->desc.surface.kind == EGLCTX_SURFACE_WINDOW && !request->desc.surface.hidden)
            result = context->display->connection->maker->set_visible(context->bound, true);
        if (!result)
            result = eglctx__ready_new_context(context);
    }
    if (result) {
        eglctx__record_failure(&search, eglctx__failed(EGLCTX_FAILURE_FATAL, result));
        eglctx__context_free(context);
    }
    if (!context || result) {
        result = eglctx__explain(&search);
        (void)eglctx__restore_binding(&search.saved);
        return result;
    }

    result = set_final_binding(&search, context);
    if (result)
        return result;
    eglctx__set_message("");
    *out = context;
    return EGLCTX_OK;
}

eglctx_result eglctx__negotiate(struct eglctx__request *request, eglctx_context **out) {
    eglctx_result result = eglctx__prepare_request(request);
    if (!result)
        result = search_and_start(request, out);
    eglctx__display_release(request->display);
    return result;
}
