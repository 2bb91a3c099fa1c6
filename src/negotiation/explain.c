/* The last step of a failed negotiation: finding its cause, and saying what to do about it. */
#include <string.h>

#include "base/text.h"
#include "context/context.h"
#include "negotiation/negotiation.h"
#include "rules/flags.h"
#include "rules/version.h"

/* ---- What a driver refused ---- */

/* The highest version that a display gives of each API. */
struct offers {
    size_t count;
    eglctx_version versions[3];
    eglctx__label renderer;
};

/* A context for `request` on this display, or NULL. The attempts are not recorded. */
static eglctx_context *probe_display(struct eglctx__display *display,
                                     const struct eglctx__request *request) {
    struct eglctx__search search = {.request = request, .attempt = eglctx__attempt_on(display)};
    eglctx_context *context = NULL;
    (void)eglctx__try_versions(&search, &context);
    return context;
}

static void find_offer(struct eglctx__display *display, eglctx_api api, struct offers *offers) {
    const struct eglctx__request highest = {.desc.versions = {{.api = api}}};
    eglctx_context *context = probe_display(display, &highest);
    if (!context)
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
    eglctx_context *context = probe_display(display, &fewer);
    bool works = context != NULL;
    eglctx__context_free(context);
    return works;
}

/* Returns each required flag without which the request works. If there is none, it returns all of
 * them if the request works with no flag at all, and otherwise 0. */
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

/* A driver refuses a surface without saying whether for its size, its format or a flag. */
static void describe_refused_surface(char *cause, const struct eglctx__search *search) {
    eglctx_flags refused = find_refused_flags(search->request, search->cause.display);
    eglctx__label label;
    eglctx__flags_label(label, refused);
    bool is_named_already = eglctx__skip_prefix(search->reason, label) != NULL;
    if (refused && !is_named_already)
        eglctx__append(cause, EGLCTX_CAUSE_SIZE, "%s cannot be had here: %s", label,
                       search->reason);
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

/* ---- What the machine lacks ---- */

static bool wanted_any_display_server(const struct eglctx__search *search) {
    const struct eglctx__request *request = search->request;
    if (eglctx__only_platform()) /* this system has no such servers */
        return false;
    bool names_nothing = !request->desc.platform && request->selector.kind == EGLCTX_SELECT_ANY;
    return names_nothing && request->desc.surface.kind == EGLCTX_SURFACE_WINDOW &&
           !search->cause.names_device;
}

/* Says why each server that the environment names has failed. If it names none, naming one is the
 * remedy. */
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

/* Returns the groups of variables that can bring this failure about. */
static unsigned describe_library_failure(char *cause, const char *name) {
    if (!eglctx__library_lacks_vendor(name))
        return EGLCTX_CHOOSES_LIBRARY;
    eglctx__describe_missing_vendor(name, cause, EGLCTX_CAUSE_SIZE);
    return EGLCTX_CHOOSES_LIBRARY | EGLCTX_CHOOSES_VENDOR;
}

/* Whether a GPU that is out of reach could have brought the failure about. */
static bool may_lack_gpu(const struct eglctx__attempt *attempt, struct eglctx__meaning meaning) {
    if (!(meaning.variables & EGLCTX_CHOOSES_VENDOR))
        return false;
    if (meaning.diagnosis == EGLCTX_DIAGNOSE_SERVERS)
        return attempt->platform != EGLCTX_PLATFORM_WAYLAND &&
               attempt->platform != EGLCTX_PLATFORM_X11;
    if (meaning.diagnosis == EGLCTX_DIAGNOSE_VENDORS)
        return attempt->outcome.is_software;
    return meaning.diagnosis == EGLCTX_DIAGNOSE_LIBRARY ||
           meaning.diagnosis == EGLCTX_DIAGNOSE_DRIVER;
}

/* Another driver on the same machine may well have what this one lacks. */
static void describe_driver_file(char *cause, const struct eglctx__attempt *attempt) {
    if (strcmp(attempt->library, eglctx__library_file_name(NULL)) == 0)
        eglctx__describe_foreign_driver(cause, EGLCTX_CAUSE_SIZE);
    else if (attempt->display && !strstr(cause, attempt->library))
        eglctx__append(cause, EGLCTX_CAUSE_SIZE, "; the driver is %s", attempt->library);
}

/* ---- Environment variables ---- */

static const struct {
    const char *name;
    unsigned group;
} driver_variables[] = {
    {"__EGL_VENDOR_LIBRARY_FILENAMES", EGLCTX_CHOOSES_VENDOR},
    {"__EGL_VENDOR_LIBRARY_DIRS", EGLCTX_CHOOSES_VENDOR},
    {"GBM_BACKEND", EGLCTX_CHOOSES_GBM_BACK_END},
    {"GBM_BACKENDS_PATH", EGLCTX_CHOOSES_GBM_BACK_END},
    {"GBM_ALWAYS_SOFTWARE", EGLCTX_CHOOSES_DRIVER},
    {"LIBGL_DRIVERS_PATH", EGLCTX_CHOOSES_DRIVER_LOADING},
    {"LIBGL_DRI3_DISABLE", EGLCTX_CHOOSES_DRIVER_LOADING},
    {"LIBGL_ALWAYS_SOFTWARE", EGLCTX_CHOOSES_DRIVER},
    {"GALLIUM_DRIVER", EGLCTX_CHOOSES_DRIVER},
    {"MESA_LOADER_DRIVER_OVERRIDE", EGLCTX_CHOOSES_DRIVER},
    {"DRI_PRIME", EGLCTX_CHOOSES_DRIVER},
    {"MESA_GL_VERSION_OVERRIDE", EGLCTX_CHOOSES_FEATURES},
    {"MESA_GLES_VERSION_OVERRIDE", EGLCTX_CHOOSES_FEATURES},
    {"MESA_GLSL_VERSION_OVERRIDE", EGLCTX_CHOOSES_FEATURES},
    {"MESA_EXTENSION_OVERRIDE", EGLCTX_CHOOSES_FEATURES},
    {"MESA_NO_ERROR", EGLCTX_CHOOSES_FEATURES},
};

static void add_variable(char *cause, bool *is_first, const char *name, const char *value) {
    eglctx__append(cause, EGLCTX_CAUSE_SIZE, "%s %s=%.200s",
                   *is_first ? "; the environment sets" : ",", name, value);
    *is_first = false;
}

/* Names the variables of these groups that are set. A variable that was left in a profile or a job
 * script is the cause that people find last. */
static void describe_variables(char *cause, unsigned groups,
                               const struct eglctx__environment *environment) {
    bool is_first = true;
    if (environment && *environment->library && groups & EGLCTX_CHOOSES_LIBRARY)
        add_variable(cause, &is_first, "EGLCTX_EGL_LIBRARY", environment->library);
    if (environment && *environment->platform && groups & EGLCTX_CHOOSES_DISPLAY)
        add_variable(cause, &is_first, "EGLCTX_PLATFORM", environment->platform);
    if (environment && *environment->device && groups & EGLCTX_CHOOSES_DISPLAY)
        add_variable(cause, &is_first, "EGLCTX_DEVICE", environment->device);

    for (size_t i = 0; i < EGLCTX_COUNT(driver_variables); i++) {
        const char *name = driver_variables[i].name;
        char value[256];
        if (driver_variables[i].group & groups && eglctx__os_getenv(name, value, sizeof value))
            add_variable(cause, &is_first, name, value);
    }
}

/* ---- The message ---- */

eglctx_result eglctx__explain(const struct eglctx__search *search,
                              const struct eglctx__environment *environment) {
    const struct eglctx__attempt *attempt = &search->cause;
    struct eglctx__meaning meaning = eglctx__meaning_of(attempt->outcome);
    char cause[EGLCTX_CAUSE_SIZE] = "";

    /* What these find out takes the place of the attempt's own reason. */
    if (meaning.diagnosis == EGLCTX_DIAGNOSE_VERSIONS)
        describe_refusal(cause, search->request, attempt->display);
    else if (meaning.diagnosis == EGLCTX_DIAGNOSE_SURFACE)
        describe_refused_surface(cause, search);
    else if (meaning.diagnosis == EGLCTX_DIAGNOSE_SERVERS && wanted_any_display_server(search))
        describe_display_servers(cause);
    if (!*cause)
        eglctx__append(cause, sizeof cause, "%s", search->reason);

    /* These look at the installation, and add to the reason. */
    eglctx_result result = attempt->outcome.result;
    if (meaning.diagnosis == EGLCTX_DIAGNOSE_LIBRARY)
        meaning.variables = describe_library_failure(cause, attempt->library);
    else if (meaning.diagnosis == EGLCTX_DIAGNOSE_DRIVER && result == EGLCTX_ERROR_NO_DRIVER)
        eglctx__describe_failed_driver(attempt->is_angle, cause, sizeof cause);
    else if (meaning.diagnosis == EGLCTX_DIAGNOSE_VENDORS)
        eglctx__describe_broken_vendors(cause, sizeof cause);
    if (may_lack_gpu(attempt, meaning))
        eglctx__describe_missing_gpu(cause, sizeof cause);
    if (meaning.variables & EGLCTX_CHOOSES_VENDOR)
        describe_driver_file(cause, attempt);

    describe_variables(cause, meaning.variables, environment);
    eglctx__set_failure_message(search, cause);
    return result;
}

eglctx_result eglctx__explain_libraries(eglctx_result result, const eglctx_desc *desc,
                                        const struct eglctx__environment *environment) {
    if (result == EGLCTX_ERROR_OUT_OF_MEMORY)
        return result;
    char cause[EGLCTX_CAUSE_SIZE] = "";
    eglctx__append(cause, sizeof cause, "%s", eglctx_error_message());
    unsigned variables = EGLCTX_CHOOSES_LIBRARY;
    if (result == EGLCTX_ERROR_NO_DRIVER) {
        const char *last = desc->egl_libraries[eglctx__library_count(desc) - 1];
        variables = describe_library_failure(cause, eglctx__library_file_name(last));
    }
    if (variables & EGLCTX_CHOOSES_VENDOR)
        eglctx__describe_missing_gpu(cause, sizeof cause);
    describe_variables(cause, variables, environment);
    eglctx__set_message(cause);
    return result;
}
