#include "negotiation/try_displays.h"

#include "base/error.h"
#include "context/context.h"
#include "context/teardown.h"
#include "display/display.h"
#include "display/library.h"
#include "display/objects.h"
#include "negotiation/construct.h"
#include "negotiation/history.h"
#include "negotiation/try_contexts.h"
#include "rules/device.h"
#include "rules/display_plan.h"
#include "rules/display_search.h"
#include "rules/outcome.h"
#include "rules/request.h"
#include "rules/selector.h"

struct display_search {
    const struct eglctx__request *request;
    struct eglctx__library *library;
    struct eglctx__display_plan *plan;
    struct eglctx__history *history;
};

static enum eglctx__renderer wanted_renderer(const struct eglctx__request *request) {
    if (request->selector.kind == EGLCTX_SELECT_SOFTWARE)
        return EGLCTX_ONLY_SOFTWARE;
    if (request->desc.require & EGLCTX_HARDWARE)
        return EGLCTX_ONLY_HARDWARE;
    return EGLCTX_ANY_RENDERER;
}

static struct eglctx__outcome open_display(const struct display_search *search,
                                           const struct eglctx__display_candidate *candidate,
                                           struct eglctx__display **out) {
    eglctx_result result = eglctx__display_acquire(
        search->library, candidate, &search->request->desc, search->request->maker, out);
    if (result == EGLCTX_ERROR_NO_PLATFORM)
        return eglctx__failed(EGLCTX_STEP_PLATFORM, result);
    if (result)
        return eglctx__failed(EGLCTX_STEP_DRIVER, result);

    const struct eglctx__device *named = search->plan->named_device;
    if (!named || candidate->device || eglctx__display_uses(*out, named))
        return eglctx__succeeded();
    eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                 "platform %s picks its own device and cannot be made to use \"%s\"",
                 eglctx_platform_name(candidate->platform), search->request->selector.text);
    return eglctx__failed(EGLCTX_STEP_SKIPPED, EGLCTX_ERROR_UNSUPPORTED);
}

static struct eglctx__outcome try_display(const struct display_search *search,
                                          const struct eglctx__display_candidate *candidate,
                                          bool hardware_only, eglctx_context **out) {
    struct eglctx__target target = {
        .library = search->library->name,
        .is_angle = search->library->is_angle,
        .platform = candidate->platform,
        .device = eglctx__candidate_label(candidate),
        .hardware_is_left = eglctx__hardware_is_left(search->plan, candidate->device),
    };
    struct eglctx__outcome outcome = open_display(search, candidate, &target.display);
    if (outcome.result) {
        eglctx__note_failure(search->history, target, outcome);
        eglctx__display_release(target.display);
        return outcome;
    }
    struct eglctx__context_search contexts = {
        .request = search->request,
        .history = search->history,
        .target = target,
        .renderer = hardware_only ? EGLCTX_ONLY_HARDWARE : wanted_renderer(search->request),
    };
    if (candidate->only_software)
        contexts.renderer = EGLCTX_ONLY_SOFTWARE;
    outcome = eglctx__try_contexts(&contexts, out);
    eglctx__display_release(target.display);
    if (outcome.is_software)
        eglctx__mark_software(search->plan, candidate->device);
    return outcome;
}

/* Until one gives a context, or nothing is left to try. */
static struct eglctx__outcome try_each_display(const struct display_search *search,
                                               bool hardware_only, eglctx_context **out) {
    struct eglctx__outcome outcome = eglctx__failed(EGLCTX_STEP_PLATFORM, EGLCTX_ERROR_NO_PLATFORM);
    while (!eglctx__ends_negotiation(outcome)) {
        const struct eglctx__display_candidate *candidate =
            eglctx__take_next_display(search->plan, hardware_only);
        if (!candidate)
            break;
        outcome = try_display(search, candidate, hardware_only, out);
    }
    return outcome;
}

/* Parks a software rasteriser's context while the rest of the hardware has its turn. */
static struct eglctx__outcome look_for_hardware(const struct display_search *search,
                                                eglctx_context *software, eglctx_context **out) {
    struct eglctx__target target = eglctx__context_target(software);
    eglctx__park_context(software);
    eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                 "%s is a software rasteriser, not hardware; it waits as the last resort",
                 software->info.gl_renderer);
    eglctx__note_failure(search->history, target,
                         eglctx__failed(EGLCTX_STEP_SKIPPED, EGLCTX_ERROR_UNSUPPORTED));

    struct eglctx__outcome outcome = try_each_display(search, true, out);
    if (eglctx__ends_negotiation(outcome)) {
        eglctx__context_free(software);
        return outcome;
    }
    outcome = eglctx__unpark_context(software, &search->request->desc);
    if (!outcome.result) {
        *out = software;
        return outcome;
    }
    eglctx__note_failure(search->history, target, outcome);
    eglctx__context_free(software);
    if (eglctx__ends_negotiation(outcome))
        return outcome;
    return try_each_display(search, false, out);
}

struct eglctx__outcome eglctx__try_displays(const struct eglctx__request *request,
                                            struct eglctx__library *library,
                                            struct eglctx__display_plan *plan,
                                            struct eglctx__history *history, eglctx_context **out) {
    const struct display_search search = {request, library, plan, history};
    eglctx_context *first = NULL;
    struct eglctx__outcome outcome = try_each_display(&search, false, &first);
    if (!first)
        return outcome;
    if (outcome.is_software && eglctx__hardware_is_left(plan, first->display->device))
        return look_for_hardware(&search, first, out);
    *out = first;
    return outcome;
}

struct eglctx__outcome eglctx__try_shared_display(const struct eglctx__request *request,
                                                  struct eglctx__history *history,
                                                  eglctx_context **out) {
    struct eglctx__context_search search = {
        .request = request,
        .history = history,
        .target = eglctx__display_target(request->desc.share->display),
        .renderer = wanted_renderer(request),
    };
    return eglctx__try_contexts(&search, out);
}
