/* The last step of a failed negotiation: putting its cause into words. The message quotes what was
 * seen, and does not guess, because a false cause is worse than none. */
#include <string.h>

#include "base/system_names.h"
#include "base/text.h"
#include "context/context.h"
#include "negotiation/negotiation.h"
#include "rules/flags.h"
#include "rules/version.h"

/* ---- What a driver refused ---- */

/* A context for `request` on this display, or NULL. The attempts are not recorded. */
static eglctx_context *probe_display(struct eglctx__display *display,
                                     const struct eglctx__request *request) {
    struct eglctx__search search = {.request = request};
    eglctx_context *context = NULL;
    (void)eglctx__try_versions(&search, display, EGLCTX_ANY_RENDERER, &context);
    return context;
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

/* The highest version that a display gives of each API. */
struct offers {
    size_t count;
    eglctx_version versions[3];
    eglctx__label renderer;
    bool is_software;
};

static struct offers find_offers(struct eglctx__display *display) {
    struct offers offers = {0};
    for (int api = EGLCTX_GL_CORE; api <= EGLCTX_GLES; api++) {
        const struct eglctx__request highest = {.desc.versions = {{.api = (eglctx_api)api}}};
        eglctx_context *context = probe_display(display, &highest);
        if (!context)
            continue;
        offers.versions[offers.count] = context->info.version;
        offers.count++;
        eglctx__utf8_copy(offers.renderer, sizeof offers.renderer, context->info.gl_renderer);
        offers.is_software = !(context->info.flags & EGLCTX_HARDWARE);
        eglctx__context_free(context);
    }
    return offers;
}

/* The first entry of the request that the driver has, whatever the flags; or NULL. */
static const eglctx_version *find_offered_entry(const struct eglctx__request *request,
                                                const struct offers *offers) {
    for (size_t i = 0; i < eglctx__entry_count(request); i++) {
        const eglctx_version *entry = &request->desc.versions[i];
        for (size_t at = 0; at < offers->count && eglctx__entry_applies(request, *entry); at++) {
            eglctx_version offer = offers->versions[at];
            if (entry->major ? eglctx__version_satisfies(*entry, offer) : entry->api == offer.api)
                return entry;
        }
    }
    return NULL;
}

/* An EGL error does not say whether the version or a flag was refused, so this finds out. It leaves
 * the reason alone if the display gives no context at all. */
static void explain_refused_context(struct eglctx__search *search,
                                    struct eglctx__display *display) {
    const struct eglctx__request *request = search->request;
    struct offers offers = find_offers(display);
    if (offers.count == 0)
        return;
    search->cause.outcome.is_software = offers.is_software;
    char *reason = search->reason;
    const size_t size = sizeof search->reason;
    eglctx__label label;
    reason[0] = '\0';

    const eglctx_version *entry = find_offered_entry(request, &offers);
    if (entry) {
        eglctx_flags refused = find_refused_flags(request, display);
        eglctx__append(reason, size, "the driver refuses %s", eglctx__version_label(label, *entry));
        if (refused)
            eglctx__append(reason, size, " with %s", eglctx__flags_label(label, refused));
        else if (request->desc.egl_context_attribs)
            eglctx__append(reason, size, " with your egl_context_attribs");
    } else {
        entry = request->desc.versions;
        while (!eglctx__entry_applies(request, *entry))
            entry++;
        eglctx__append(reason, size, "%s is not available%s", eglctx__version_label(label, *entry),
                       eglctx__entry_count(request) > 1 ? ", nor is the rest of the list" : "");
    }

    eglctx__append(reason, size, "; this driver offers up to ");
    for (size_t i = 0; i < offers.count; i++) {
        if (i > 0)
            eglctx__append(reason, size, "%s", i + 1 < offers.count ? ", " : " and ");
        eglctx__append(reason, size, "%s", eglctx__version_label(label, offers.versions[i]));
    }
    eglctx__append(reason, size, " (%s)", offers.renderer);
}

/* A driver refuses a surface without saying whether for its size, its format or a flag. */
static void explain_refused_surface(struct eglctx__search *search,
                                    struct eglctx__display *display) {
    eglctx_flags refused = find_refused_flags(search->request, display);
    eglctx__label label;
    eglctx__flags_label(label, refused);
    bool is_named_already = eglctx__skip_prefix(search->reason, label) != NULL;
    if (!refused || is_named_already)
        return;
    eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "%s cannot be had here: %s", label, search->reason);
    eglctx__utf8_copy(search->reason, sizeof search->reason, eglctx_error_message());
}

/* The search has kept no display, so the one that refused is opened again. */
static void explain_refusal(struct eglctx__search *search) {
    const struct eglctx__attempt *cause = &search->cause;
    struct eglctx__display *display = search->request->display;
    if (display)
        eglctx__display_retain(display);
    else if (eglctx__display_acquire(cause->library, &cause->candidate, search->request, &display))
        return;
    if (cause->outcome.failure == EGLCTX_FAILURE_CONTEXT)
        explain_refused_context(search, display);
    else
        explain_refused_surface(search, display);
    eglctx__display_release(display);
}

/* ---- What the machine lacks ---- */

static bool wanted_any_display_server(const struct eglctx__search *search) {
    const struct eglctx__request *request = search->request;
    if (eglctx__only_platform()) /* this system has no such servers */
        return false;
    bool names_nothing = !request->desc.platform && request->selector.kind == EGLCTX_SELECT_ANY;
    return names_nothing && request->desc.surface.kind == EGLCTX_SURFACE_WINDOW &&
           !*search->cause.device;
}

/* Says why each server that the environment names has failed. If it names none, naming one is the
 * remedy. */
static void describe_display_servers(char *text) {
    eglctx__append(text, EGLCTX_CAUSE_SIZE, "no display server can be reached");
    eglctx_platform described = EGLCTX_PLATFORM_AUTO;
    for (const eglctx_attempt *attempt = eglctx_get_attempts(); attempt; attempt = attempt->next) {
        if (!eglctx__server_is_named(attempt->platform) || attempt->platform == described)
            continue;
        eglctx__append(text, EGLCTX_CAUSE_SIZE, "%s %s", described ? "; and" : ":",
                       attempt->detail);
        described = attempt->platform;
    }
    if (!described)
        eglctx__append(text, EGLCTX_CAUSE_SIZE,
                       "; set WAYLAND_DISPLAY or DISPLAY, or draw offscreen");
}

/* For a cause that is a software rasteriser's. If the search began with a GPU that would not start,
 * that matters more. */
static void describe_failed_gpu(char *text) {
    const eglctx_attempt *first = eglctx_get_attempts();
    while (first && !*first->device)
        first = first->next;
    if (!first ||
        (first->result != EGLCTX_ERROR_NO_PLATFORM && first->result != EGLCTX_ERROR_NO_DRIVER))
        return;
    if (!strstr(first->detail, first->device))
        eglctx__append(text, EGLCTX_CAUSE_SIZE, "device %s: ", first->device);
    eglctx__append(text, EGLCTX_CAUSE_SIZE, "%s", first->detail);
}

static enum eglctx__lack find_lack(const struct eglctx__attempt *cause) {
    eglctx_platform platform = cause->candidate.platform;
    bool is_server = platform == EGLCTX_PLATFORM_WAYLAND || platform == EGLCTX_PLATFORM_X11;
    bool is_nvidia = cause->candidate.device && cause->candidate.device->is_nvidia;
    if (cause->outcome.failure == EGLCTX_FAILURE_DRIVER)
        return is_nvidia ? EGLCTX_LACKS_GPU : EGLCTX_LACKS_DRIVER;
    if (cause->outcome.failure == EGLCTX_FAILURE_PLATFORM && !is_server)
        return EGLCTX_LACKS_GPU;
    return cause->outcome.is_software ? EGLCTX_LACKS_GPU : EGLCTX_LACKS_FEATURE;
}

/* A variable that was left in a profile or a job script is the cause that people find last. */
static void describe_environment(char *text, enum eglctx__lack lack, const eglctx_desc *desc) {
    static const char *const variables[] = {"EGLCTX_EGL_LIBRARY",
                                            "EGLCTX_PLATFORM",
                                            "EGLCTX_DEVICE",
                                            "__EGL_VENDOR_LIBRARY_FILENAMES",
                                            "__EGL_VENDOR_LIBRARY_DIRS",
                                            "GBM_BACKEND",
                                            "GBM_BACKENDS_PATH",
                                            "GBM_ALWAYS_SOFTWARE",
                                            "LIBGL_DRIVERS_PATH",
                                            "LIBGL_DRI3_DISABLE",
                                            "LIBGL_ALWAYS_SOFTWARE",
                                            "GALLIUM_DRIVER",
                                            "MESA_LOADER_DRIVER_OVERRIDE",
                                            "DRI_PRIME",
                                            "MESA_GL_VERSION_OVERRIDE",
                                            "MESA_GLES_VERSION_OVERRIDE",
                                            "MESA_GLSL_VERSION_OVERRIDE",
                                            "MESA_EXTENSION_OVERRIDE",
                                            "MESA_NO_ERROR",
                                            "LD_LIBRARY_PATH"};
    if (eglctx__system_egl_is_loaded() && !desc->egl_get_proc_address)
        eglctx__describe_installation(eglctx__loaded_system_library() ? lack : EGLCTX_LACKS_VENDOR,
                                      text, EGLCTX_CAUSE_SIZE);
    const char *lead = "; the environment sets";
    for (size_t i = 0; i < EGLCTX_COUNT(variables); i++) {
        char value[201];
        if (!eglctx__os_getenv(variables[i], value, sizeof value))
            continue;
        eglctx__append(text, EGLCTX_CAUSE_SIZE, "%s %s=%s", lead, variables[i], value);
        lead = ",";
    }
}

/* ---- The message ---- */

eglctx_result eglctx__explain(struct eglctx__search *search) {
    const struct eglctx__attempt *cause = &search->cause;
    enum eglctx__failure failure = cause->outcome.failure;
    if (failure == EGLCTX_FAILURE_FATAL) {
        eglctx__set_failure_message(search, search->reason);
        return cause->outcome.result;
    }
    if (failure == EGLCTX_FAILURE_CONTEXT || failure == EGLCTX_FAILURE_CONFIG ||
        failure == EGLCTX_FAILURE_SURFACE)
        explain_refusal(search);

    char text[EGLCTX_CAUSE_SIZE] = "";
    if (failure == EGLCTX_FAILURE_PLATFORM && wanted_any_display_server(search))
        describe_display_servers(text);
    else if (cause->outcome.is_software)
        describe_failed_gpu(text);
    if (!*text)
        eglctx__append(text, sizeof text, "%s", search->reason);
    else if (cause->outcome.is_software && failure != EGLCTX_FAILURE_RENDERER)
        eglctx__append(text, sizeof text, "; and in software, %s", search->reason);

    bool is_system = strcmp(cause->library_name, EGLCTX_SYSTEM_LIBRARY) == 0;
    if (failure > EGLCTX_FAILURE_DRIVER && !is_system)
        eglctx__append(text, sizeof text, "; the driver is %s", cause->library_name);
    describe_environment(text, find_lack(cause), &search->request->desc);
    eglctx__set_failure_message(search, text);
    return cause->outcome.result;
}

eglctx_result eglctx__explain_libraries(eglctx_result result, const eglctx_desc *desc) {
    if (result == EGLCTX_ERROR_OUT_OF_MEMORY)
        return result;
    char text[EGLCTX_CAUSE_SIZE] = "";
    eglctx__append(text, sizeof text, "%s", eglctx_error_message());
    describe_environment(text, EGLCTX_LACKS_FEATURE, desc);
    eglctx__set_message(text);
    return result;
}
