/* The search for a context, from the outside in: EGL library, display, version, flags. The last
 * level, the config, is in construct.c. Each level fills in its part of search->attempt, and
 * records the failures that are its own. The search keeps nothing: if it must go back to a context
 * that worked, it makes that context again. */

#include "base/alloc.h"
#include "context/context.h"
#include "negotiation/negotiation.h"
#include "rules/flags.h"
#include "rules/version.h"

static struct eglctx__outcome try_displays(struct eglctx__search *search,
                                           struct eglctx__display_plan *plan, eglctx_context **out);
static struct eglctx__outcome try_flags(struct eglctx__search *search,
                                        struct eglctx__display *display, eglctx_context **out);

static bool ends_search(struct eglctx__outcome outcome) {
    return !outcome.result || outcome.failure == EGLCTX_FAILURE_FATAL;
}

static bool ends_display(struct eglctx__outcome outcome) {
    return !outcome.result || outcome.failure >= EGLCTX_FAILURE_SAMPLES;
}

static struct eglctx__outcome record(struct eglctx__search *search, enum eglctx__failure failure,
                                     eglctx_result result) {
    return eglctx__record_failure(search, eglctx__failed(failure, result));
}

static enum eglctx__renderer requested_renderer(const struct eglctx__request *request) {
    if (request->selector.kind == EGLCTX_SELECT_SOFTWARE)
        return EGLCTX_ONLY_SOFTWARE;
    if (request->desc.require & EGLCTX_HARDWARE)
        return EGLCTX_ONLY_HARDWARE;
    return EGLCTX_ANY_RENDERER;
}

/* ---- Libraries ---- */

/* Saves whatever a context of this library would replace on the thread. */
static struct eglctx__outcome enter_library(struct eglctx__search *search) {
    struct eglctx__library *library = search->attempt.library;
    if (search->request->desc.keep_current) {
        eglctx__save_binding(&search->saved, library, EGLCTX_SAVE_ALL);
        return eglctx__succeeded();
    }
    eglctx__save_binding(&search->saved, library, EGLCTX_SAVE_LIBRARY);

    /* glvnd refuses to bind over a GLX context, but this library would silently replace it. */
    if (eglctx__binds_native_context(library) && !library->egl.eglGetCurrentContext() &&
        eglctx__glx_is_current())
        return record(search, EGLCTX_FAILURE_FATAL, eglctx__fail_glx_is_current());
    return eglctx__succeeded();
}

/* The caller frees *plan, also after a failure. */
static struct eglctx__outcome open_library(struct eglctx__search *search, size_t index,
                                           struct eglctx__display_plan **plan) {
    const eglctx_desc *desc = &search->request->desc;
    search->attempt =
        (struct eglctx__attempt){.library_name = eglctx__library_name(desc, index), .device = ""};
    eglctx_result result = eglctx__load_library(desc, index, &search->attempt.library);
    if (result)
        return record(search, EGLCTX_FAILURE_LIBRARY, result);
    result = eglctx__survey_displays(search->request, search->attempt.library, plan);
    if (result)
        return record(search, EGLCTX_FAILURE_PLATFORM, result);
    return enter_library(search);
}

/* A request with `share` or `egl_display` has no choice of library or display. */
static struct eglctx__outcome try_given_display(struct eglctx__search *search,
                                                eglctx_context **out) {
    struct eglctx__display *display = search->request->display;
    search->attempt = (struct eglctx__attempt){
        .library_name = display->library->name,
        .library = display->library,
        .candidate.platform = eglctx__display_platform(display)->id,
        .device = display->label,
    };
    struct eglctx__outcome outcome = enter_library(search);
    if (outcome.result)
        return outcome;
    return eglctx__try_versions(search, display, requested_renderer(search->request), out);
}

struct eglctx__outcome eglctx__try_libraries(struct eglctx__search *search, eglctx_context **out) {
    const eglctx_desc *desc = &search->request->desc;
    if (search->request->display)
        return try_given_display(search, out);

    struct eglctx__outcome outcome = eglctx__failed(EGLCTX_FAILURE_LIBRARY, EGLCTX_ERROR_NO_DRIVER);
    for (size_t i = 0; i < eglctx__library_count(desc) && !ends_search(outcome); i++) {
        struct eglctx__display_plan *plan = NULL;
        outcome = open_library(search, i, &plan);
        if (!outcome.result)
            outcome = try_displays(search, plan, out);
        eglctx__free(plan);
    }
    return outcome;
}

/* ---- Displays ---- */

static struct eglctx__outcome try_display(struct eglctx__search *search,
                                          const struct eglctx__display_candidate *candidate,
                                          enum eglctx__renderer renderer, eglctx_context **out) {
    const struct eglctx__request *request = search->request;
    struct eglctx__attempt *attempt = &search->attempt;
    attempt->candidate = *candidate;
    attempt->device = eglctx__candidate_label(candidate);
    attempt->request = (struct eglctx__context_request){0};

    struct eglctx__display *display = NULL;
    eglctx_result result = eglctx__display_acquire(attempt->library, candidate, request, &display);
    if (result == EGLCTX_ERROR_NO_PLATFORM)
        return record(search, EGLCTX_FAILURE_PLATFORM, result);
    if (result == EGLCTX_ERROR_CONTEXT_LOST) /* a reset must not move a program to another device */
        return record(search, EGLCTX_FAILURE_FATAL, result);
    if (result)
        return record(search, EGLCTX_FAILURE_DRIVER, result);

    struct eglctx__outcome outcome;
    if (candidate->steered_to && !eglctx__display_uses(display, candidate->steered_to)) {
        result = eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                              "platform %s picks its own device and cannot be made to use \"%s\"",
                              eglctx_platform_name(candidate->platform), request->selector.text);
        outcome = record(search, EGLCTX_FAILURE_SKIPPED, result);
    } else {
        attempt->device = display->label;
        outcome = eglctx__try_versions(search, display, renderer, out);
    }
    eglctx__display_release(display);
    return outcome;
}

/* The first display that gives a context wins, except that a software rasteriser waits until all
 * the hardware has been tried. */
static struct eglctx__outcome try_displays(struct eglctx__search *search,
                                           struct eglctx__display_plan *plan,
                                           eglctx_context **out) {
    struct eglctx__outcome outcome =
        eglctx__failed(EGLCTX_FAILURE_PLATFORM, EGLCTX_ERROR_NO_PLATFORM);
    const struct eglctx__display_candidate *waiting = NULL;
    while (!ends_search(outcome)) {
        const struct eglctx__display_candidate *candidate =
            eglctx__take_next_display(plan, waiting != NULL);
        if (!candidate) {
            candidate = waiting;
            waiting = NULL;
        }
        if (!candidate)
            break;

        enum eglctx__renderer renderer =
            waiting ? EGLCTX_ONLY_HARDWARE : requested_renderer(search->request);
        if (candidate->only_software)
            renderer = EGLCTX_ONLY_SOFTWARE;
        outcome = try_display(search, candidate, renderer, out);
        if (!outcome.is_software)
            continue;
        eglctx__mark_software(plan, candidate->device);
        if (!*out || !eglctx__hardware_is_left(plan, (*out)->display->device))
            continue;

        waiting = candidate;
        eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                     "%s is a software rasteriser, not hardware; it waits as the last resort",
                     (*out)->info.gl_renderer);
        outcome = record(search, EGLCTX_FAILURE_SKIPPED, EGLCTX_ERROR_UNSUPPORTED);
        eglctx__context_free(*out);
        *out = NULL;
    }
    return outcome;
}

/* ---- Versions ---- */

/* Says why this display cannot even be asked for an entry of the request, if that is so. */
static enum eglctx__failure check_entry(const struct eglctx__request *request, eglctx_version entry,
                                        eglctx__caps caps) {
    const eglctx_result result = EGLCTX_ERROR_UNSUPPORTED;
    if (!eglctx__entry_applies(request, entry)) {
        eglctx__fail_entry(request, entry, result);
        return EGLCTX_FAILURE_SKIPPED;
    }
    if (!(caps & (entry.api == EGLCTX_GLES ? EGLCTX_CAP_GLES : EGLCTX_CAP_GL))) {
        eglctx__fail(result, "this driver has no %s",
                     entry.api == EGLCTX_GLES ? "GLES" : "desktop GL");
        return EGLCTX_FAILURE_CONTEXT;
    }
    bool needs_profile =
        entry.api == EGLCTX_GL_CORE && (entry.major == 0 || eglctx__version_number(entry) >= 32);
    if (needs_profile && !(caps & EGLCTX_CAPS_VERSIONS)) {
        eglctx__fail(result,
                     "a core profile needs EGL_KHR_create_context, which this driver lacks");
        return EGLCTX_FAILURE_FLAGS;
    }
    eglctx_flags required = request->desc.require | request->share_flags;
    eglctx_flags unavailable = eglctx__unavailable_flags(caps, entry.api, required);
    eglctx_flags flag = unavailable & ~(unavailable - 1); /* the lowest bit */
    if (!flag)
        return EGLCTX_FAILURE_NONE;
    eglctx__fail(result, "%s needs %s, which this driver lacks; %s", eglctx_flag_name(flag),
                 eglctx__flag_extension(entry.api, flag),
                 flag == EGLCTX_ROBUST_INIT ? "add ANGLE to egl_libraries, or use zero-surface"
                                            : "prefer the flag instead of requiring it");
    return EGLCTX_FAILURE_FLAGS;
}

/* Returns the preferences that are worth asking for. The order of the displays sees to hardware. */
static eglctx_flags askable_preferences(const eglctx_desc *desc, eglctx_version version,
                                        const struct eglctx__display *display) {
    eglctx_flags pointless = EGLCTX_HARDWARE | eglctx__inapplicable_flags(version.api);
    pointless |= eglctx__unavailable_flags(display->caps, version.api, desc->prefer);
    if (desc->surface.kind == EGLCTX_SURFACE_OFFSCREEN || !eglctx__expects_windows(display))
        pointless |= EGLCTX_TRANSPARENT;
    if (eglctx__version_number(version) < 30)
        pointless |= EGLCTX_FORWARD_COMPATIBLE;
    return eglctx__without(desc->prefer, pointless);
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
struct eglctx__outcome eglctx__try_versions(struct eglctx__search *search,
                                            struct eglctx__display *display,
                                            enum eglctx__renderer renderer, eglctx_context **out) {
    const eglctx_desc *desc = &search->request->desc;
    struct eglctx__context_request *asked = &search->attempt.request;
    struct eglctx__outcome outcome =
        eglctx__failed(EGLCTX_FAILURE_SKIPPED, EGLCTX_ERROR_UNSUPPORTED);

    for (size_t i = 0; i < eglctx__entry_count(search->request) && !ends_display(outcome); i++) {
        eglctx_version entry = desc->versions[i];
        *asked = (struct eglctx__context_request){.version = entry,
                                                  .flags = desc->require,
                                                  .required = desc->require,
                                                  .renderer = renderer};
        enum eglctx__failure obstacle = check_entry(search->request, entry, display->caps);
        if (obstacle) {
            outcome = record(search, obstacle, EGLCTX_ERROR_UNSUPPORTED);
            continue;
        }

        struct eglctx__version_list list =
            eglctx__versions_to_try(entry, desc->require, display->caps & EGLCTX_CAPS_VERSIONS);
        EGLint useless_renderable = 0;
        for (size_t at = 0; at < list.count && !ends_display(outcome); at++) {
            eglctx_version version = list.versions[at];
            EGLint renderable = eglctx__renderable_bit(display->caps, version);
            if (renderable == useless_renderable)
                continue;
            if (!entry.major && is_needless_gles_1(display, version))
                break;
            asked->version = version;
            asked->least = entry.major ? entry : version;
            asked->preferred = askable_preferences(desc, version, display);
            outcome = try_flags(search, display, out);
            if (outcome.failure >= EGLCTX_FAILURE_CONFIG)
                useless_renderable = renderable;
        }
    }
    return outcome;
}

/* ---- Flags ---- */

/* One attempt, with the required flags and these preferences. It first frees the context in *out,
 * if there is one, because a window or an output has room for only one surface. */
static struct eglctx__outcome try_with(struct eglctx__search *search,
                                       struct eglctx__display *display, eglctx_flags preferences,
                                       eglctx_context **out) {
    if (*out)
        eglctx__record_success(search, *out);
    eglctx__context_free(*out);
    *out = NULL;

    const struct eglctx__request *request = search->request;
    struct eglctx__context_request *asked = &search->attempt.request;
    asked->flags = request->desc.require | request->share_flags | preferences;
    struct eglctx__outcome outcome = eglctx__try_configs(display, asked, &request->desc, out);
    if (!outcome.result)
        return outcome;
    if (!ends_display(outcome) && preferences) /* a preference is never the cause */
        record(search, EGLCTX_FAILURE_SKIPPED, outcome.result);
    else if (!ends_display(outcome) && outcome.result != EGLCTX_ERROR_UNSUPPORTED)
        outcome = record(search, EGLCTX_FAILURE_DISPLAY, outcome.result);
    else
        eglctx__record_failure(search, outcome);
    return outcome;
}

/* Finds the best set of flags for one version. It tries all the preferences at once; then none, to
 * see if the version works at all; then one by one. Of two that conflict, the earlier one wins. */
static struct eglctx__outcome try_flags(struct eglctx__search *search,
                                        struct eglctx__display *display, eglctx_context **out) {
    struct eglctx__context_request *asked = &search->attempt.request;
    eglctx_flags all = 0;
    for (eglctx_flags flag = 1; flag & EGLCTX_ALL_FLAGS; flag <<= 1)
        all |= eglctx__without(asked->preferred & flag, eglctx__conflicting_flags(all));

    /* By the spec, forward-compatible stops a driver from giving more than was asked for. So it
     * waits until the version that it must not lower is known. */
    struct eglctx__outcome outcome =
        eglctx__failed(EGLCTX_FAILURE_SKIPPED, EGLCTX_ERROR_UNSUPPORTED);
    eglctx_flags refused = all & EGLCTX_FORWARD_COMPATIBLE ? 0 : all;
    asked->unpreferred_number = 0;
    if (refused)
        outcome = try_with(search, display, all, out);
    if (ends_display(outcome))
        return outcome;

    /* A surface that was refused speaks against the flags of surfaces alone. */
    eglctx_flags kept =
        eglctx__without(all, EGLCTX_SRGB | EGLCTX_TRANSPARENT | EGLCTX_EXACT_FORMAT);
    if (outcome.failure >= EGLCTX_FAILURE_CONFIG && kept && kept != all)
        outcome = try_with(search, display, kept, out);
    if (!ends_display(outcome)) {
        kept = 0;
        outcome = try_with(search, display, 0, out);
    }
    if (!*out)
        return outcome;
    asked->unpreferred_number = eglctx__version_number((*out)->info.version);

    for (eglctx_flags flag = 1; flag & EGLCTX_ALL_FLAGS; flag <<= 1) {
        bool fits = asked->preferred & flag && !((kept | eglctx__conflicting_flags(kept)) & flag);
        if (!fits || (kept | flag) == refused)
            continue;
        outcome = try_with(search, display, kept | flag, out);
        if (*out)
            kept |= flag;
        else if (ends_display(outcome))
            return outcome;
    }
    return *out ? outcome : try_with(search, display, kept, out);
}
