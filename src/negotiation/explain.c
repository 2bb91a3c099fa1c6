#include "negotiation/explain.h"

#include <string.h>

#include "base/error.h"
#include "base/installation.h"
#include "base/text.h"
#include "base/utf8.h"
#include "context/context.h"
#include "context/teardown.h"
#include "display/library.h"
#include "display/objects.h"
#include "display/platforms.h"
#include "negotiation/environment.h"
#include "negotiation/history.h"
#include "negotiation/prepare.h"
#include "negotiation/record.h"
#include "negotiation/survey.h"
#include "negotiation/try_contexts.h"
#include "negotiation/variables.h"
#include "rules/caps.h"
#include "rules/cause.h"
#include "rules/flags.h"
#include "rules/names.h"
#include "rules/outcome.h"
#include "rules/request.h"
#include "rules/selector.h"
#include "rules/version.h"

/* The highest version that a display gives of each API. */
struct offers {
    size_t count;
    eglctx_version versions[3];
    eglctx__label renderer;
};

static void find_offer(struct eglctx__display *display, eglctx_api api, struct offers *offers) {
    const struct eglctx__request highest = {.desc.versions = {{.api = api}}};
    const struct eglctx__context_search search = {.request = &highest,
                                                  .target = eglctx__display_target(display)};
    eglctx_context *context = NULL;
    if (eglctx__try_contexts(&search, &context).result)
        return;
    offers->versions[offers->count] = context->info.version;
    offers->count++;
    eglctx__utf8_copy(offers->renderer, sizeof offers->renderer, context->info.gl_renderer);
    eglctx__context_free(context);
}

static bool is_offered(eglctx_version entry, const struct offers *offers) {
    for (size_t i = 0; i < offers->count; i++) {
        eglctx_version offer = offers->versions[i];
        if (entry.major ? eglctx__version_satisfies(entry, offer) : entry.api == offer.api)
            return true;
    }
    return false;
}

static bool works_without(const struct eglctx__request *request, struct eglctx__display *display,
                          eglctx_flags flags) {
    struct eglctx__request fewer = *request;
    fewer.desc.require = eglctx__without(request->desc.require, flags | EGLCTX_HARDWARE);
    fewer.desc.prefer = 0;
    const struct eglctx__context_search search = {.request = &fewer,
                                                  .target = eglctx__display_target(display)};
    eglctx_context *context = NULL;
    bool works = !eglctx__try_contexts(&search, &context).result;
    eglctx__context_free(context);
    return works;
}

/* Those that are each the only obstacle; or else all, if together they are; or else none. */
static eglctx_flags find_refused_flags(const struct eglctx__request *request,
                                       struct eglctx__display *display) {
    eglctx_flags required = eglctx__without(request->desc.require, EGLCTX_HARDWARE);
    if (!required || !works_without(request, display, required))
        return 0;
    eglctx_flags refused = 0;
    for (eglctx_flags flag = 1; flag & EGLCTX_ALL_FLAGS; flag <<= 1) {
        if (required & flag && flag != required && works_without(request, display, flag))
            refused |= flag;
    }
    return refused ? refused : required;
}

static void describe_refused_flags(char *cause, const struct eglctx__request *request,
                                   eglctx_version entry, struct eglctx__display *display) {
    eglctx__label label;
    eglctx_flags refused = find_refused_flags(request, display);
    eglctx__append(cause, EGLCTX_CAUSE_SIZE, "the driver refuses %s",
                   eglctx__version_label(label, entry));
    if (refused)
        eglctx__append(cause, EGLCTX_CAUSE_SIZE, " with %s; require fewer flags",
                       eglctx__flags_label(label, refused));
    bool needs_robustness = refused & (EGLCTX_ROBUST_ACCESS | EGLCTX_LOSE_ON_RESET);
    if (needs_robustness && !(display->caps & EGLCTX_CAP_ROBUSTNESS))
        eglctx__append(cause, EGLCTX_CAUSE_SIZE, " (it lacks EGL_EXT_create_context_robustness)");
    if (request->desc.egl_context_attribs)
        eglctx__append(cause, EGLCTX_CAUSE_SIZE, "; check egl_context_attribs");
}

static bool was_refused_a_surface(struct eglctx__outcome outcome) {
    return outcome.result == EGLCTX_ERROR_UNSUPPORTED &&
           (outcome.failed_at == EGLCTX_STEP_CONFIG || outcome.failed_at == EGLCTX_STEP_SURFACE);
}

/* A driver refuses a surface without saying whether for its size, its format or a flag. */
static void describe_refused_surface(char *cause, const struct eglctx__request *request,
                                     const struct eglctx__history *history) {
    eglctx_flags refused = find_refused_flags(request, history->refusing_display);
    eglctx__label label;
    eglctx__flags_label(label, refused);
    bool is_named_already = eglctx__skip_prefix(history->reason, label) != NULL;
    if (refused && !is_named_already)
        eglctx__append(cause, EGLCTX_CAUSE_SIZE, "%s cannot be had here: %s", label,
                       history->reason);
}

static const char *list_separator(size_t index, size_t count) {
    if (index == 0)
        return "";
    return index + 1 < count ? "," : " and";
}

static void describe_offers(char *cause, eglctx_version first_entry, bool has_more_entries,
                            const struct offers *offers) {
    eglctx__label label;
    eglctx__append(cause, EGLCTX_CAUSE_SIZE, "%s is not available%s; this driver offers up to",
                   eglctx__version_label(label, first_entry),
                   has_more_entries ? ", nor is the rest of the list" : "");
    for (size_t i = 0; i < offers->count; i++)
        eglctx__append(cause, EGLCTX_CAUSE_SIZE, "%s %s", list_separator(i, offers->count),
                       eglctx__version_label(label, offers->versions[i]));
    eglctx__append(cause, EGLCTX_CAUSE_SIZE, " (%s)", offers->renderer);
}

/* An EGL error does not say whether the version or a flag was refused, so this finds out. It leaves
 * `cause` empty if the display gives no context at all. */
static void describe_refusal(char *cause, const struct eglctx__request *request,
                             struct eglctx__display *display) {
    struct offers offers = {0};
    find_offer(display, EGLCTX_GL_CORE, &offers);
    find_offer(display, EGLCTX_GL_COMPAT, &offers);
    find_offer(display, EGLCTX_GLES, &offers);
    if (offers.count == 0)
        return;

    eglctx_version first_entry = {0};
    size_t entries = 0;
    for (size_t i = 0; i < eglctx__entry_count(request); i++) {
        eglctx_version entry = request->desc.versions[i];
        if (!eglctx__entry_applies(request, entry))
            continue;
        if (is_offered(entry, &offers)) {
            describe_refused_flags(cause, request, entry, display);
            return;
        }
        if (entries == 0)
            first_entry = entry;
        entries++;
    }
    describe_offers(cause, first_entry, entries > 1, &offers);
}

static bool found_no_display_server(const struct eglctx__request *request,
                                    struct eglctx__cause cause) {
    bool left_it_to_us = !request->desc.platform && request->selector.kind == EGLCTX_SELECT_ANY;
    if (eglctx__only_platform()) /* a system with no such servers */
        return false;
    return left_it_to_us && request->desc.surface.kind == EGLCTX_SURFACE_WINDOW &&
           eglctx__progress(cause.outcome) == EGLCTX_PROGRESS_NO_PLATFORM && !cause.names_device;
}

/* A server that was named and failed says why. Only where none was is naming one the remedy. */
static void describe_display_servers(char *cause) {
    eglctx__append(cause, EGLCTX_CAUSE_SIZE, "no display server can be reached");
    eglctx_platform described = EGLCTX_PLATFORM_AUTO;
    for (const eglctx_attempt *attempt = eglctx_get_attempts(); attempt; attempt = attempt->next) {
        if (!eglctx__server_is_named(attempt->platform) || attempt->platform == described)
            continue;
        eglctx__append(cause, EGLCTX_CAUSE_SIZE, "%s %s", described ? "; and" : ":",
                       attempt->detail);
        described = attempt->platform;
    }
    if (!described)
        eglctx__append(cause, EGLCTX_CAUSE_SIZE,
                       "; set WAYLAND_DISPLAY or DISPLAY, or draw offscreen");
}

/* Returns what the failure is a lack of, as eglctx__bearing bits. */
static unsigned describe_library_failure(char *cause, const char *name) {
    if (!eglctx__library_lacks_vendor(name))
        return EGLCTX_BEARS_ON_LIBRARY;
    eglctx__describe_missing_vendor(name, cause, EGLCTX_CAUSE_SIZE);
    return EGLCTX_BEARS_ON_VENDOR;
}

/* Adds what only a look at the installation can tell. Returns the same bits. */
static unsigned describe_installation(char *cause, const struct eglctx__history *history) {
    switch (history->cause.outcome.failed_at) {
    case EGLCTX_STEP_LIBRARY:
        return describe_library_failure(cause, history->library);
    case EGLCTX_STEP_PLATFORM:
        return EGLCTX_BEARS_ON_PLATFORM;
    case EGLCTX_STEP_DRIVER:
        if (history->cause.outcome.result == EGLCTX_ERROR_NO_DRIVER)
            eglctx__describe_failed_driver(history->is_angle, cause, EGLCTX_CAUSE_SIZE);
        return EGLCTX_BEARS_ON_DRIVER;
    case EGLCTX_STEP_RENDERER:
        (void)eglctx__describe_broken_vendors(cause, EGLCTX_CAUSE_SIZE);
        return EGLCTX_BEARS_ON_HARDWARE;
    case EGLCTX_STEP_THREAD:
    case EGLCTX_STEP_FINISH:
        return 0;
    default:
        return EGLCTX_BEARS_ON_FEATURES;
    }
}

eglctx_result eglctx__explain(const struct eglctx__request *request,
                              const struct eglctx__environment *environment,
                              const struct eglctx__history *history) {
    char cause[EGLCTX_CAUSE_SIZE] = "";
    eglctx_result result = history->cause.outcome.result;
    if (eglctx__progress(history->cause.outcome) == EGLCTX_PROGRESS_REFUSED)
        describe_refusal(cause, request, history->refusing_display);
    else if (history->refusing_display && was_refused_a_surface(history->cause.outcome))
        describe_refused_surface(cause, request, history);
    else if (found_no_display_server(request, history->cause))
        describe_display_servers(cause);
    if (!*cause)
        eglctx__append(cause, sizeof cause, "%s", history->reason);
    if (result != EGLCTX_ERROR_OUT_OF_MEMORY && result != EGLCTX_ERROR_INVALID) {
        unsigned bearings = describe_installation(cause, history);
        eglctx__describe_variables(bearings, environment, cause, sizeof cause);
    }
    eglctx__set_failure_message(cause);
    return result;
}

eglctx_result eglctx__explain_libraries(eglctx_result result, const eglctx_desc *desc,
                                        const struct eglctx__environment *environment) {
    if (result == EGLCTX_ERROR_OUT_OF_MEMORY)
        return result;
    char cause[EGLCTX_CAUSE_SIZE] = "";
    eglctx__append(cause, sizeof cause, "%s", eglctx_error_message());
    unsigned bearings = EGLCTX_BEARS_ON_LIBRARY;
    if (result == EGLCTX_ERROR_NO_DRIVER) {
        const char *last = desc->egl_libraries[eglctx__library_count(desc) - 1];
        bearings = describe_library_failure(cause, eglctx__library_file_name(last));
    }
    eglctx__describe_variables(bearings, environment, cause, sizeof cause);
    memcpy(eglctx__message(), cause, strlen(cause) + 1);
    return result;
}
