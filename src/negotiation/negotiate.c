/* A negotiation from end to end: check the request, search, and then start the context or explain
 * why there is none. */

#include "context/current.h"
#include "context/registry.h"
#include "negotiation/negotiation.h"
#include "rules/flags.h"

/* Shows the chosen context's window, and readies its first frame. */
static eglctx_result start_context(eglctx_context *context, const eglctx_surface_desc *surface) {
    if (surface->kind == EGLCTX_SURFACE_WINDOW && !surface->hidden) {
        eglctx_result result =
            context->display->connection->maker->set_visible(context->bound, true);
        if (result)
            return result;
    }

    return eglctx__ready_new_context(context);
}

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
static eglctx_result set_final_binding(struct eglctx__search *search, eglctx_context *context) {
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

/* `context` is what the search found, or NULL. */
static eglctx_result end_negotiation(struct eglctx__search *search,
                                     const struct eglctx__environment *environment,
                                     eglctx_context *context) {
    if (context) {
        eglctx__record_success(search, context);
        eglctx_result result = start_context(context, &search->request->desc.surface);
        if (!result) {
            eglctx__display_release(search->cause.display);
            return set_final_binding(search, context);
        }
        search->attempt = eglctx__attempt_of(context);
        eglctx__record_failure(search, eglctx__failed(EGLCTX_FAILURE_FINISH, result));
        eglctx__context_free(context);
    }
    eglctx_result result = eglctx__explain(search, environment);
    eglctx__display_release(search->cause.display);
    (void)eglctx__restore_binding(&search->saved);
    return result;
}

eglctx_result eglctx__negotiate(const eglctx_desc *desc, struct eglctx__environment *environment,
                                const struct eglctx__window_maker *maker, eglctx_context **out) {
    struct eglctx__request request;
    eglctx_result result = eglctx__prepare_request(desc, environment, &request);
    if (result)
        return result;
    request.maker = maker;
    request.is_probe = !environment;

    struct eglctx__search search = {.request = &request, .thread = eglctx__thread()};
    eglctx_context *context = NULL;
    (void)eglctx__take_egl_error(); /* of an earlier call */
    eglctx__suspend_current(&search.saved);
    struct eglctx__outcome outcome = eglctx__try_libraries(&search, &context);

    /* If multisampling works on no display, then no samples is the closest format. */
    if (search.met_empty_samples && !eglctx__ends_negotiation(outcome) &&
        !(request.desc.require & EGLCTX_EXACT_FORMAT)) {
        struct eglctx__request without_samples = request;
        without_samples.desc.format.samples = 0;
        without_samples.desc.prefer = eglctx__without(request.desc.prefer, EGLCTX_EXACT_FORMAT);
        search.request = &without_samples;
        (void)eglctx__try_libraries(&search, &context);
        search.request = &request;
    }

    result = end_negotiation(&search, environment, context);
    if (result)
        return result;
    eglctx__set_message("");
    *out = context;
    return EGLCTX_OK;
}
