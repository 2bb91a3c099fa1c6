/* The search for a context, from the outside in: EGL library, display, version, flags. The last
 * level, the config, is in construct.c. Each level fills in its part of search->attempt, and
 * records the failures that are its own. */

#include "base/alloc.h"
#include "context/context.h"
#include "negotiation/negotiation.h"
#include "rules/context_plan.h"

static struct eglctx__outcome try_displays(struct eglctx__search *search,
                                           struct eglctx__library *library,
                                           struct eglctx__display_plan *plan, eglctx_context **out);
static struct eglctx__outcome try_flags(struct eglctx__search *search, eglctx_context **out);

static enum eglctx__renderer requested_renderer(const struct eglctx__request *request) {
    if (request->selector.kind == EGLCTX_SELECT_SOFTWARE)
        return EGLCTX_ONLY_SOFTWARE;
    if (request->desc.require & EGLCTX_HARDWARE)
        return EGLCTX_ONLY_HARDWARE;
    return EGLCTX_ANY_RENDERER;
}

/* Goes back to a suspended context, which search->attempt must describe. */
static struct eglctx__outcome resume(struct eglctx__search *search, eglctx_context *context,
                                     eglctx_context **out) {
    struct eglctx__outcome outcome = eglctx__resume_context(context, &search->request->desc, out);
    return outcome.result ? eglctx__record_failure(search, outcome) : outcome;
}

/* ---- Libraries ---- */

/* Saves whatever a context of this library would replace on the thread. */
static struct eglctx__outcome enter_library(struct eglctx__search *search,
                                            struct eglctx__library *library) {
    if (search->request->desc.keep_current) {
        eglctx__save_binding(&search->saved, library, EGLCTX_SAVE_ALL);
        return eglctx__succeeded();
    }
    eglctx__save_binding(&search->saved, library, EGLCTX_SAVE_LIBRARY);

    /* glvnd refuses to bind over a GLX context, but this library would silently replace it. */
    if (eglctx__binds_native_context(library) && !library->egl.eglGetCurrentContext() &&
        eglctx__glx_is_current())
        return eglctx__failed(EGLCTX_FAILURE_THREAD, eglctx__fail_glx_is_current());
    return eglctx__succeeded();
}

/* The caller releases *library and frees *plan, also after a failure. */
static struct eglctx__outcome open_library(struct eglctx__search *search, const char *name,
                                           struct eglctx__library **library,
                                           struct eglctx__display_plan **plan) {
    search->attempt = (struct eglctx__attempt){.library = eglctx__library_file_name(name)};
    eglctx_result result = eglctx__load_library(name, library);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_LIBRARY, result);
    result = eglctx__survey_displays(search->request, *library, plan);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_PLATFORM, result);
    return enter_library(search, *library);
}

/* A request with `share` has no choice of library or display: it takes its parent's. */
static struct eglctx__outcome try_shared_display(struct eglctx__search *search,
                                                 eglctx_context **out) {
    struct eglctx__display *display = search->request->desc.share->display;
    search->attempt = eglctx__attempt_on(display);
    search->renderer = requested_renderer(search->request);
    struct eglctx__outcome outcome = enter_library(search, display->library);
    if (outcome.result)
        return eglctx__record_failure(search, outcome);
    return eglctx__try_versions(search, out);
}

struct eglctx__outcome eglctx__try_libraries(struct eglctx__search *search, eglctx_context **out) {
    const eglctx_desc *desc = &search->request->desc;
    if (desc->share)
        return try_shared_display(search, out);

    struct eglctx__outcome outcome = eglctx__failed(EGLCTX_FAILURE_LIBRARY, EGLCTX_ERROR_NO_DRIVER);
    for (size_t i = 0; i < eglctx__library_count(desc) && !eglctx__ends_negotiation(outcome); i++) {
        struct eglctx__library *library = NULL;
        struct eglctx__display_plan *plan = NULL;
        outcome = open_library(search, desc->egl_libraries[i], &library, &plan);
        if (outcome.result)
            eglctx__record_failure(search, outcome);
        else
            outcome = try_displays(search, library, plan, out);
        eglctx__free(plan);
    }
    return outcome;
}

/* ---- Displays ---- */

/* The caller releases search->attempt.display, also after a failure. */
static struct eglctx__outcome open_display(struct eglctx__search *search,
                                           struct eglctx__library *library,
                                           const struct eglctx__display_plan *plan,
                                           const struct eglctx__display_candidate *candidate) {
    const struct eglctx__request *request = search->request;
    search->attempt = (struct eglctx__attempt){
        .library = library->name,
        .is_angle = library->is_angle,
        .platform = candidate->platform,
        .device = eglctx__candidate_label(candidate),
        .hardware_is_left = eglctx__hardware_is_left(plan, candidate->device),
    };
    eglctx_result result =
        eglctx__display_acquire(library, candidate, request, &search->attempt.display);
    if (candidate->absence)
        return eglctx__failed(candidate->absence, result);
    if (result == EGLCTX_ERROR_NO_PLATFORM)
        return eglctx__failed(EGLCTX_FAILURE_PLATFORM, result);
    if (result)
        return eglctx__failed(EGLCTX_FAILURE_DRIVER, result);

    const struct eglctx__device *named = plan->named_device;
    if (!named || candidate->device || eglctx__display_uses(search->attempt.display, named))
        return eglctx__succeeded();
    result = eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                          "platform %s picks its own device and cannot be made to use \"%s\"",
                          eglctx_platform_name(candidate->platform), request->selector.text);
    return eglctx__failed(EGLCTX_FAILURE_SKIPPED, result);
}

static struct eglctx__outcome keep_as_last_resort(struct eglctx__search *search,
                                                  eglctx_context *software) {
    eglctx__suspend_context(software);
    search->attempt = eglctx__attempt_of(software);
    eglctx_result result =
        eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                     "%s is a software rasteriser, not hardware; it waits as the last resort",
                     software->info.gl_renderer);
    return eglctx__record_failure(search, eglctx__failed(EGLCTX_FAILURE_SKIPPED, result));
}

/* The first display that gives a context wins, except that a software rasteriser's context waits
 * until all the hardware has been tried. */
static struct eglctx__outcome try_displays(struct eglctx__search *search,
                                           struct eglctx__library *library,
                                           struct eglctx__display_plan *plan,
                                           eglctx_context **out) {
    struct eglctx__outcome outcome =
        eglctx__failed(EGLCTX_FAILURE_PLATFORM, EGLCTX_ERROR_NO_PLATFORM);
    eglctx_context *waiting = NULL;
    while (!eglctx__ends_negotiation(outcome)) {
        const struct eglctx__display_candidate *candidate =
            eglctx__take_next_display(plan, waiting != NULL);
        if (!candidate && !waiting)
            break;
        if (!candidate) {
            search->attempt = eglctx__attempt_of(waiting);
            outcome = resume(search, waiting, out);
            waiting = NULL;
            continue;
        }

        search->renderer = waiting ? EGLCTX_ONLY_HARDWARE : requested_renderer(search->request);
        if (candidate->only_software)
            search->renderer = EGLCTX_ONLY_SOFTWARE;
        outcome = open_display(search, library, plan, candidate);
        if (outcome.result)
            eglctx__record_failure(search, outcome);
        else
            outcome = eglctx__try_versions(search, out);
        eglctx__display_release(search->attempt.display);

        if (outcome.is_software)
            eglctx__mark_software(plan, candidate->device);
        if (*out && outcome.is_software &&
            eglctx__hardware_is_left(plan, (*out)->display->device)) {
            waiting = *out;
            *out = NULL;
            outcome = keep_as_last_resort(search, waiting);
        }
    }
    eglctx__context_free(waiting);
    return outcome;
}

/* ---- Versions ---- */

/* For an entry of the request that this display cannot even be asked for. */
static struct eglctx__outcome skip_entry(struct eglctx__search *search, eglctx_version entry,
                                         const struct eglctx__context_plan *plan) {
    const eglctx_result result = EGLCTX_ERROR_UNSUPPORTED;
    eglctx_flags flag = plan->unavailable_flag;
    if (plan->obstacle == EGLCTX_FAILURE_INAPPLICABLE)
        eglctx__fail_entry(search->request, entry, result);
    else if (plan->obstacle == EGLCTX_FAILURE_NO_PROFILES)
        eglctx__fail(result,
                     "a core profile needs EGL_KHR_create_context, which this driver lacks");
    else if (plan->obstacle == EGLCTX_FAILURE_NO_EXTENSION)
        eglctx__fail(result, "%s needs %s, which this driver lacks; %s", eglctx_flag_name(flag),
                     eglctx__flag_extension(entry.api, flag),
                     flag == EGLCTX_ROBUST_INIT ? "add ANGLE to egl_libraries, or use zero-surface"
                                                : "prefer the flag instead of requiring it");
    else
        eglctx__fail(result, "this driver has no %s",
                     entry.api == EGLCTX_GLES ? "GLES" : "desktop GL");

    search->attempt.request.version = entry;
    search->attempt.request.flags = search->request->desc.require;
    return eglctx__record_failure(search, eglctx__failed(plan->obstacle, result));
}

/* For a version that this display has refused before. The search goes on as it did then. */
static struct eglctx__outcome skip_refused_version(struct eglctx__search *search,
                                                   const struct eglctx__outcome *refusal) {
    eglctx__fail(refusal->result, "skipped; this version has failed for an earlier entry");
    eglctx__record_failure(search, eglctx__failed(EGLCTX_FAILURE_SKIPPED, refusal->result));
    return *refusal;
}

/* GLES 1 is an API of its own. A program that asks for the highest GLES does not expect it from a
 * display that has a later one. */
static bool is_needless_gles_1(struct eglctx__display *display, eglctx_version version) {
    if (version.api != EGLCTX_GLES || version.major != 1 || eglctx__display_read_configs(display))
        return false;
    for (size_t i = 0; i < display->configs->count; i++) {
        if (display->configs->configs[i].renderable & EGL_OPENGL_ES2_BIT)
            return true;
    }
    return false;
}

/* Each entry of the request stands for one or more versions to ask the driver for. */
struct eglctx__outcome eglctx__try_versions(struct eglctx__search *search, eglctx_context **out) {
    const struct eglctx__request *request = search->request;
    struct eglctx__display *display = search->attempt.display;
    bool has_windows = eglctx__display_platform(display)->create_drawable != NULL;
    struct eglctx__refusals refusals = {0};
    struct eglctx__outcome outcome =
        eglctx__failed(EGLCTX_FAILURE_SKIPPED, EGLCTX_ERROR_UNSUPPORTED);

    for (size_t i = 0; i < eglctx__entry_count(request) && !eglctx__ends_display(outcome); i++) {
        eglctx_version entry = request->desc.versions[i];
        struct eglctx__context_plan plan =
            eglctx__plan_contexts(request, entry, display->caps, has_windows);
        if (plan.obstacle)
            outcome = skip_entry(search, entry, &plan);

        EGLint useless_renderable = 0;
        for (size_t at = 0; at < plan.count && !eglctx__ends_display(outcome); at++) {
            const struct eglctx__context_request *candidate = &plan.candidates[at];
            EGLint renderable = eglctx__renderable_bit(display->caps, candidate->version);
            if (renderable == useless_renderable)
                continue;
            if (!entry.major && is_needless_gles_1(display, candidate->version))
                break;

            search->attempt.request = *candidate;
            search->attempt.request.renderer = search->renderer;
            const struct eglctx__outcome *refusal = eglctx__find_refusal(&refusals, candidate);
            outcome = refusal ? skip_refused_version(search, refusal) : try_flags(search, out);
            if (outcome.result)
                eglctx__add_refusal(&refusals, candidate->version, outcome);
            if (eglctx__next_step(outcome) == EGLCTX_NEXT_RENDERABLE)
                useless_renderable = renderable;
        }
    }
    return outcome;
}

/* ---- Flags ---- */

/* For a context that worked, but is not the one that the search ends with. Takes NULL. */
static void discard_context(const struct eglctx__search *search, eglctx_context *context) {
    if (!context)
        return;
    eglctx__record_success(search, context);
    eglctx__context_free(context);
}

/* Finds the best set of flags for one version. The best context so far is suspended meanwhile, so
 * that it need not be made a second time. */
static struct eglctx__outcome try_flags(struct eglctx__search *search, eglctx_context **out) {
    struct eglctx__context_request *request = &search->attempt.request;
    struct eglctx__flag_search flags =
        eglctx__start_flag_search(request->flags, request->preferred);
    struct eglctx__outcome outcome;
    eglctx_context *best = NULL;
    do {
        if (best)
            eglctx__suspend_context(best);
        eglctx_context *context = NULL;
        request->flags = flags.flags;
        outcome = eglctx__try_configs(&search->attempt, &search->request->desc, &context);
        outcome.had_preferences = flags.flags != flags.required;

        if (context) {
            discard_context(search, best);
            best = context;
            if (flags.guards_version && !outcome.had_preferences)
                request->unpreferred_number = eglctx__version_number(outcome.version);
        } else if (eglctx__ends_display(outcome)) {
            discard_context(search, best);
            return eglctx__record_failure(search, outcome);
        } else {
            eglctx__record_failure(search, outcome);
        }
        flags = eglctx__advance_flag_search(flags, context != NULL);
    } while (!flags.is_done);

    if (best && outcome.result) {
        *request = best->request;
        return resume(search, best, out);
    }
    *out = best;
    return outcome;
}
