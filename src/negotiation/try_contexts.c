#include "negotiation/try_contexts.h"

#include "base/error.h"
#include "base/khronos.h"
#include "context/context.h"
#include "context/teardown.h"
#include "display/display.h"
#include "display/objects.h"
#include "negotiation/construct.h"
#include "negotiation/history.h"
#include "rules/attribs.h"
#include "rules/caps.h"
#include "rules/context_plan.h"
#include "rules/flag_search.h"
#include "rules/outcome.h"
#include "rules/refusals.h"
#include "rules/request.h"
#include "rules/version.h"

static struct eglctx__target target_of(const struct eglctx__context_search *search,
                                       eglctx_version version, eglctx_flags flags) {
    struct eglctx__target target = search->target;
    target.version = version;
    target.flags = flags;
    return target;
}

static struct eglctx__context_request
make_context_request(const struct eglctx__context_search *search,
                     const struct eglctx__context_candidate *candidate) {
    const eglctx_desc *desc = &search->request->desc;
    struct eglctx__context_request request = {
        .version = candidate->version,
        .least = candidate->least,
        .required = desc->require,
        .preferred = candidate->preferred,
        .renderer = search->renderer,
        .format = desc->format,
    };
    eglctx__copy_attribs(request.attribs, desc->egl_context_attribs);
    return request;
}

static void note_failed_request(const struct eglctx__context_search *search,
                                const struct eglctx__context_request *request,
                                struct eglctx__outcome outcome) {
    struct eglctx__target target = target_of(search, request->version, request->flags);
    eglctx__note_failure(search->history, target, outcome);
}

/* For a context that worked, but is not the one that the search ends with. Takes NULL. */
static void discard_context(const struct eglctx__context_search *search, eglctx_context *context) {
    if (!context)
        return;
    eglctx__note_success(search->history, context);
    eglctx__context_free(context);
}

static struct eglctx__outcome return_to_context(const struct eglctx__context_search *search,
                                                eglctx_context *context, eglctx_context **out) {
    struct eglctx__outcome outcome = eglctx__unpark_context(context, &search->request->desc);
    if (outcome.result) {
        note_failed_request(search, &context->request, outcome);
        eglctx__context_free(context);
        return outcome;
    }
    *out = context;
    return outcome;
}

/* Finds the best set of flags for one version. The best context so far is parked meanwhile, so that
 * it need not be made a second time. */
static struct eglctx__outcome try_flags(const struct eglctx__context_search *search,
                                        const struct eglctx__context_candidate *candidate,
                                        eglctx_context **out) {
    struct eglctx__context_request request = make_context_request(search, candidate);
    struct eglctx__flag_search flags =
        eglctx__start_flag_search(candidate->required, candidate->preferred);
    struct eglctx__outcome outcome;
    eglctx_context *best = NULL;
    do {
        if (best)
            eglctx__park_context(best);
        eglctx_context *context = NULL;
        request.flags = flags.flags;
        outcome = eglctx__construct_context(search->target.display, &request,
                                            &search->request->desc, &context);
        outcome.had_preferences = request.flags != candidate->required;
        if (context) {
            discard_context(search, best);
            best = context;
            if (flags.guards_version && !outcome.had_preferences)
                request.unpreferred_number = eglctx__version_number(outcome.version);
        } else if (eglctx__ends_display(outcome)) {
            discard_context(search, best);
            note_failed_request(search, &request, outcome);
            return outcome;
        } else {
            note_failed_request(search, &request, outcome);
        }
        flags = eglctx__advance_flag_search(flags, context != NULL);
    } while (!flags.is_done);

    if (best && outcome.result)
        return return_to_context(search, best, out);
    *out = best;
    return outcome;
}

static struct eglctx__outcome try_version(const struct eglctx__context_search *search,
                                          const struct eglctx__context_candidate *candidate,
                                          struct eglctx__refusals *refusals, eglctx_context **out) {
    const struct eglctx__outcome *known = eglctx__find_refusal(refusals, candidate);
    if (known) {
        eglctx__fail(known->result, "skipped; it failed for an earlier entry");
        eglctx__note_failure(search->history,
                             target_of(search, candidate->version, candidate->required),
                             eglctx__failed(EGLCTX_STEP_SKIPPED, known->result));
        return *known;
    }
    struct eglctx__outcome outcome = try_flags(search, candidate, out);
    if (outcome.result)
        eglctx__add_refusal(refusals, candidate->version, outcome);
    return outcome;
}

static struct eglctx__outcome fail_at_obstacle(const struct eglctx__context_search *search,
                                               eglctx_version entry,
                                               const struct eglctx__context_plan *plan) {
    const eglctx_result result = EGLCTX_ERROR_UNSUPPORTED;
    eglctx_flags flag = plan->unavailable_flag;
    switch (plan->obstacle) {
    case EGLCTX_OBSTACLE_NO_API:
        eglctx__fail(result, "this driver has no %s",
                     entry.api == EGLCTX_GLES ? "GLES" : "desktop GL");
        /* As a refusal, so that the explanation says which GLES there is instead. */
        if (!(search->target.display->caps & EGLCTX_CAP_GL))
            return eglctx__failed(EGLCTX_STEP_CONTEXT, result);
        return eglctx__failed(EGLCTX_STEP_SKIPPED, result); /* a refusal of GL says more */
    case EGLCTX_OBSTACLE_NO_PROFILES:
        eglctx__fail(result,
                     "a core profile needs EGL_KHR_create_context, which this driver lacks");
        return eglctx__failed(EGLCTX_STEP_EXTENSION, result);
    case EGLCTX_OBSTACLE_NO_EXTENSION:
        eglctx__fail(result, "%s needs %s, which this driver lacks; %s", eglctx_flag_name(flag),
                     eglctx__flag_extension(entry.api, flag),
                     flag == EGLCTX_ROBUST_INIT ? "add ANGLE to egl_libraries, or use zero-surface"
                                                : "prefer the flag instead of requiring it");
        return eglctx__failed(EGLCTX_STEP_EXTENSION, result);
    default:
        eglctx__fail_entry(search->request, entry, result);
        return eglctx__failed(EGLCTX_STEP_SKIPPED, result);
    }
}

/* GLES 1 is another API, and no program that asks for the highest expects it beside a later one. */
static bool is_needless_gles_1(struct eglctx__display *display, eglctx_version version) {
    if (version.api != EGLCTX_GLES || version.major != 1 || eglctx__display_read_configs(display))
        return false;
    for (size_t i = 0; i < display->configs->count; i++) {
        if (display->configs->configs[i].renderable & EGL_OPENGL_ES2_BIT)
            return true;
    }
    return false;
}

static struct eglctx__outcome try_entry(const struct eglctx__context_search *search,
                                        eglctx_version entry, struct eglctx__refusals *refusals,
                                        eglctx_context **out) {
    const struct eglctx__display *display = search->target.display;
    bool has_windows = eglctx__display_platform(display)->create_drawable != NULL;
    struct eglctx__context_plan plan =
        eglctx__plan_contexts(search->request, entry, display->caps, has_windows);
    if (plan.obstacle) {
        struct eglctx__outcome outcome = fail_at_obstacle(search, entry, &plan);
        eglctx__note_failure(search->history,
                             target_of(search, entry, search->request->desc.require), outcome);
        return outcome;
    }

    struct eglctx__outcome outcome = eglctx__failed(EGLCTX_STEP_SKIPPED, EGLCTX_ERROR_UNSUPPORTED);
    EGLint useless_renderable = 0;
    for (size_t i = 0; i < plan.count && !eglctx__ends_display(outcome); i++) {
        EGLint renderable = eglctx__renderable_bit(display->caps, plan.candidates[i].version);
        if (renderable == useless_renderable)
            continue;
        if (!entry.major && is_needless_gles_1(search->target.display, plan.candidates[i].version))
            break;
        outcome = try_version(search, &plan.candidates[i], refusals, out);
        if (eglctx__next_step(outcome) == EGLCTX_NEXT_RENDERABLE)
            useless_renderable = renderable;
    }
    return outcome;
}

struct eglctx__outcome eglctx__try_contexts(const struct eglctx__context_search *search,
                                            eglctx_context **out) {
    struct eglctx__refusals refusals = {0};
    struct eglctx__outcome outcome = eglctx__failed(EGLCTX_STEP_SKIPPED, EGLCTX_ERROR_UNSUPPORTED);
    size_t count = eglctx__entry_count(search->request);
    for (size_t i = 0; i < count && !eglctx__ends_display(outcome); i++)
        outcome = try_entry(search, search->request->desc.versions[i], &refusals, out);
    return outcome;
}
