/* From a request to a context: the libraries, then the sites of each. */
#include <string.h>

#include "alloc.h"
#include "negotiate.h"
#include "record.h"
#include "text.h"

static bool is_over(const struct eglctx__negotiation *negotiation) {
    return negotiation->context || negotiation->stage == EGLCTX_STAGE_FATAL;
}

static void begin_attempt(struct eglctx__negotiation *negotiation, const char *library,
                          eglctx_platform platform, const char *device) {
    negotiation->attempt =
        (eglctx_attempt){.egl_library = library, .platform = platform, .device = device};
}

/* Returns whether the site turned out to be a software rasteriser that was not wanted now. */
static bool try_site(struct eglctx__negotiation *negotiation, struct eglctx__library *library,
                     const struct eglctx__site *site, const struct eglctx__device *named) {
    struct eglctx__display *display = NULL;
    begin_attempt(negotiation, library->name, site->id, eglctx__site_label(site));
    eglctx_result result = eglctx__display_acquire(library, site, &negotiation->desc, &display);
    if (result) {
        eglctx__note(negotiation,
                     result == EGLCTX_ERROR_NO_PLATFORM ? EGLCTX_STAGE_PLATFORM
                                                        : EGLCTX_STAGE_DRIVER,
                     result);
        return false;
    }
    if (named && !site->device && !eglctx__display_uses(display, named))
        result = eglctx__note(
            negotiation, EGLCTX_STAGE_SKIPPED,
            eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                         "platform %s picks its own device and cannot be made to use \"%s\"",
                         eglctx_platform_name(site->id), negotiation->selector.text));
    else
        eglctx__negotiate(negotiation, display);
    eglctx__display_release(display);
    return !result && !negotiation->context && negotiation->blame == EGLCTX_BLAME_RENDERER;
}

/* Once a site proves to be software, only hardware is tried until none is left. Then the walk goes
 * back to that site. */
static void try_sites(struct eglctx__negotiation *negotiation, struct eglctx__library *library,
                      struct eglctx__sites *sites) {
    bool may_wait = !negotiation->selector.kind && !(negotiation->desc.require & EGLCTX_HARDWARE);
    size_t waiting = sites->count;
    for (size_t i = 0; i < sites->count && !is_over(negotiation); i++) {
        const struct eglctx__site *site = &sites->at[i];
        if (waiting < i && !site->hardware)
            continue;
        negotiation->hardware_is_left = waiting < i;
        for (size_t later = i + 1; later < sites->count && may_wait; later++)
            if (sites->at[later].hardware && sites->at[later].device != site->device)
                negotiation->hardware_is_left = true;
        if (!try_site(negotiation, library, site, sites->named))
            continue;
        if (negotiation->hardware_is_left && i < waiting)
            waiting = i;
        for (size_t later = i + 1; later < sites->count; later++)
            if (sites->at[later].device == site->device)
                sites->at[later].hardware = false;
    }
    negotiation->hardware_is_left = false;
    for (size_t i = waiting; i < sites->count && !is_over(negotiation); i++)
        (void)try_site(negotiation, library, &sites->at[i], sites->named);
}

/* ANGLE would replace a GLX context without a word, where glvnd refuses. */
static bool enter_library(struct eglctx__negotiation *negotiation, struct eglctx__library *library,
                          struct eglctx__thread_state *state) {
    eglctx__save_thread_state(state, library);
    if (!library->is_angle || library->egl.eglGetCurrentContext() || !eglctx__os_glx_is_current())
        return true;
    (void)eglctx__note(negotiation, EGLCTX_STAGE_FATAL, eglctx__fail_glx());
    return false;
}

static void try_library(struct eglctx__negotiation *negotiation, const char *name,
                        struct eglctx__thread_state *state) {
    struct eglctx__library *library = NULL;
    struct eglctx__sites *sites = NULL;
    begin_attempt(negotiation, eglctx__library_real_name(name), EGLCTX_PLATFORM_AUTO, "");
    eglctx_result result = eglctx__library_acquire(name, &library);
    if (!result)
        result = eglctx__list_sites(library, &negotiation->desc, &negotiation->selector, &sites);
    if (result)
        (void)eglctx__note(negotiation, library ? EGLCTX_STAGE_PLATFORM : EGLCTX_STAGE_LIBRARY,
                           result);
    else if (enter_library(negotiation, library, state))
        try_sites(negotiation, library, sites);
    eglctx__free(sites);
    eglctx__library_release(library);
}

/* A child may repeat what its parent's request said, but cannot ask for anything else. */
static eglctx_result check_parent(const eglctx_desc *desc,
                                  const struct eglctx__selector *selector) {
    const struct eglctx__display *display = desc->share->display;
    struct eglctx__library *library = display->library;
    bool library_fits = !desc->egl_libraries[0], device_fits = selector->kind < EGLCTX_SELECT_INDEX;
    for (size_t i = 0; i < EGLCTX_COUNT(desc->egl_libraries) && desc->egl_libraries[i]; i++)
        library_fits |=
            strcmp(eglctx__library_real_name(desc->egl_libraries[i]), library->name) == 0;
    if (!device_fits && eglctx__library_list_devices(library))
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    for (size_t i = 0; !device_fits && i < library->device_count; i++)
        device_fits = eglctx__selector_matches(selector, &library->devices[i]) &&
                      eglctx__display_uses(display, &library->devices[i]);
    const char *misfit =
        !library_fits                                                           ? "egl_libraries"
        : !device_fits                                                          ? "device"
        : desc->platform && desc->platform != desc->share->info.platform        ? "platform"
        : desc->native_display && desc->native_display != display->link->native ? "native_display"
                                                                                : NULL;
    if (misfit)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "%s differs from that of `share`", misfit);
    if (!desc->share->info.egl_context)
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST, "share: recreate it first");
    return eglctx__check_native(&desc->surface, desc->share->info.platform,
                                display->link->borrowed);
}

static eglctx_result prepare_request(struct eglctx__negotiation *negotiation,
                                     struct eglctx__environment *storage) {
    eglctx_desc *desc = &negotiation->desc;
    const eglctx_context *parent = desc->share;
    eglctx_result result = eglctx__check_desc(desc);
    /* The environment cannot say what kind of pointer the program passed. */
    if (!result && !parent)
        result = eglctx__check_native(&desc->surface, desc->platform, desc->native_display != NULL);
    if (result ||
        (!parent && negotiation->reads_environment &&
         (result = eglctx__apply_environment(desc, storage))) ||
        (result = eglctx__parse_selector(desc->device, &negotiation->selector)))
        return result;
    if (negotiation->selector.kind == EGLCTX_SELECT_SOFTWARE && desc->require & EGLCTX_HARDWARE)
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "device: software contradicts requiring hardware");
    result =
        parent ? check_parent(desc, &negotiation->selector)
               : eglctx__check_native(&desc->surface, desc->platform, desc->native_display != NULL);
    return result ? result
                  : eglctx__complete_desc(desc, parent ? &parent->info : NULL,
                                          parent ? parent->ask.flags : 0);
}

static void search_for_context(struct eglctx__negotiation *negotiation,
                               struct eglctx__thread_state *state) {
    const eglctx_desc *desc = &negotiation->desc;
    if (desc->share) {
        struct eglctx__display *display = desc->share->display;
        begin_attempt(negotiation, display->library->name, desc->share->info.platform,
                      display->label);
        if (enter_library(negotiation, display->library, state))
            eglctx__negotiate(negotiation, display);
        return;
    }
    for (size_t i = 0; i < EGLCTX_COUNT(desc->egl_libraries) && !is_over(negotiation); i++) {
        if (i && !desc->egl_libraries[i])
            break;
        try_library(negotiation, desc->egl_libraries[i], state);
    }
}

/* Leaves the thread as it was, unless it sets *out. */
static eglctx_result run_negotiation(const eglctx_desc *desc, eglctx_context **out,
                                     void (*use)(void *user, const eglctx_info *info), void *user) {
    struct eglctx__negotiation negotiation = {.reads_environment = !use};
    struct eglctx__environment storage;
    struct eglctx__thread_state state = {0};
    if (desc)
        negotiation.desc = *desc;
    eglctx_result result = prepare_request(&negotiation, &storage);
    if (result)
        return result;
    (void)eglctx__take_egl_error();
    eglctx__suspend_current(&state);
    search_for_context(&negotiation, &state);

    eglctx_context *context = negotiation.context;
    const eglctx_surface_desc *surface = &negotiation.desc.surface;
    if (context && use)
        use(user, &context->info);
    else if (context)
        result = eglctx__context_finish(context,
                                        surface->kind == EGLCTX_SURFACE_WINDOW && !surface->hidden);
    if (result)
        (void)eglctx__note(&negotiation, EGLCTX_STAGE_FATAL, result);
    result = context ? result : negotiation.result;
    if (result || use)
        eglctx__context_free(context);
    if (result)
        eglctx__explain(&negotiation);
    else
        eglctx__message()[0] = '\0';
    eglctx__display_release(negotiation.refuser);
    if (result || !out) {
        eglctx__restore_thread_state(&state);
    } else {
        eglctx__forget_thread_state(&state);
        *out = context;
    }
    return result;
}

eglctx_result eglctx__check_fork(void) {
    if (!eglctx__os_is_unsafe_child())
        return EGLCTX_OK;
    return eglctx__fail(EGLCTX_ERROR_SYSTEM,
                        "this process was forked while an EGL display was initialised, and the "
                        "driver would hang; destroy all contexts and call eglctx_shutdown before "
                        "fork, or exec after it");
}

eglctx_result eglctx__create_briefly(const eglctx_desc *desc,
                                     void (*use)(void *user, const eglctx_info *info), void *user) {
    eglctx__record_clear();
    return run_negotiation(desc, NULL, use, user);
}

eglctx_result eglctx_create(const eglctx_desc *desc, eglctx_context **out) {
    eglctx__record_clear();
    if (!out)
        return eglctx__fail_null("out");
    *out = NULL;
    if (eglctx__check_fork())
        return EGLCTX_ERROR_SYSTEM;
    eglctx__os_count_fork_hazards(1); /* a child forked now could inherit a held lock */
    eglctx_result result = run_negotiation(desc, out, NULL, NULL);
    eglctx__os_count_fork_hazards(-1);
    return result;
}

void eglctx_shutdown(void) {
    if (eglctx__os_is_unsafe_child())
        return;
    eglctx__surface_free_orphans();
    eglctx__display_free_unused();
    eglctx__library_free_unused();
}
