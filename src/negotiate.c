#include "negotiate.h"

#include "record.h"
#include "text.h"

eglctx_result eglctx__note(struct eglctx__negotiation *negotiation, enum eglctx__stage stage,
                           eglctx_result result) {
    eglctx_attempt attempt = negotiation->attempt;
    attempt.result = result;
    attempt.egl_error = eglctx__take_egl_error();
    attempt.egl_error = result ? attempt.egl_error : 0;
    attempt.detail = result ? eglctx_error_message() : negotiation->context->info.gl_renderer;
    if (result == EGLCTX_ERROR_OUT_OF_MEMORY || result == EGLCTX_ERROR_INVALID)
        stage = EGLCTX_STAGE_FATAL;
    if (negotiation->quiet)
        return result;
    /* What is there but shut, or busy, says more than what is not there. */
    bool tells_more = stage == negotiation->stage &&
                      negotiation->result == EGLCTX_ERROR_NO_PLATFORM &&
                      (result != EGLCTX_ERROR_NO_PLATFORM ||
                       (*attempt.device && !negotiation->cause_names_device));
    if (result && (stage > negotiation->stage || tells_more)) {
        negotiation->stage = stage;
        negotiation->result = result;
        negotiation->cause_names_device = *attempt.device;
        negotiation->cause[0] = '\0';
        eglctx__append(negotiation->cause, sizeof negotiation->cause, "%s", attempt.detail);
    }
    eglctx__record_add(attempt, &negotiation->desc);
    return result;
}

static void note_on_display(struct eglctx__negotiation *negotiation,
                            struct eglctx__display *display, enum eglctx__stage stage,
                            eglctx_result result) {
    (void)eglctx__note(negotiation, stage, result);
    if (negotiation->stage == EGLCTX_STAGE_REFUSED && !negotiation->refuser)
        eglctx__display_retain(negotiation->refuser = display);
}

/* Replaces negotiation->context by one with these flags, or by NULL. */
static bool try_flags(struct eglctx__negotiation *negotiation, struct eglctx__display *display,
                      eglctx_flags flags, eglctx_flags base) {
    eglctx__context_free(negotiation->context);
    negotiation->context = NULL;
    negotiation->ask.flags = negotiation->attempt.flags = flags;
    eglctx_result result = eglctx__context_try(display, &negotiation->ask, &negotiation->desc,
                                               &negotiation->context, &negotiation->blame);
    enum eglctx__stage stage = EGLCTX_STAGE_EXPLAINED;
    if (negotiation->blame == EGLCTX_BLAME_THREAD) {
        stage = EGLCTX_STAGE_FATAL;
    } else if (negotiation->blame == EGLCTX_BLAME_RENDERER && negotiation->hardware_is_left) {
        stage = EGLCTX_STAGE_SKIPPED;
        eglctx__fail(result, "%s; it waits as the last resort", eglctx_error_message());
    } else if (negotiation->blame != EGLCTX_BLAME_RENDERER && flags != base) {
        stage = EGLCTX_STAGE_SKIPPED; /* a preference is never the cause */
    } else if (result == EGLCTX_ERROR_UNSUPPORTED && negotiation->blame == EGLCTX_BLAME_REFUSAL) {
        stage = EGLCTX_STAGE_REFUSED;
    } else if (result && result != EGLCTX_ERROR_UNSUPPORTED) {
        negotiation->blame = EGLCTX_BLAME_DISPLAY;
    }
    note_on_display(negotiation, display, stage, result);
    return !result;
}

static bool display_is_done(const struct eglctx__negotiation *negotiation) {
    return !negotiation->context &&
           (negotiation->stage == EGLCTX_STAGE_FATAL || negotiation->blame >= EGLCTX_BLAME_DISPLAY);
}

/* All the preferences at once; then none, to see if the version works at all; then one by one. */
static void try_rung(struct eglctx__negotiation *negotiation, struct eglctx__display *display,
                     eglctx_flags base, eglctx_flags preferred) {
    eglctx_flags all = base, kept = base;
    for (eglctx_flags flag = 1; flag & EGLCTX_ALL_FLAGS; flag <<= 1)
        all |= flag & preferred & ~eglctx__excluded_flags(all);
    negotiation->ask.floor = 0;
    if (all & ~base & EGLCTX_FORWARD_COMPATIBLE) { /* by the spec, it stops a driver giving more */
        if (!try_flags(negotiation, display, base, base))
            return;
        negotiation->ask.floor = eglctx__number(negotiation->context->info.version);
    }
    if (try_flags(negotiation, display, all, base) || all == base || display_is_done(negotiation) ||
        !try_flags(negotiation, display, base, base))
        return;
    for (eglctx_flags flag = 1; flag & EGLCTX_ALL_FLAGS && !display_is_done(negotiation);
         flag <<= 1)
        if (flag & preferred & ~eglctx__excluded_flags(kept) && (kept | flag) != all &&
            try_flags(negotiation, display, kept | flag, base))
            kept |= flag;
    if (!negotiation->context && !display_is_done(negotiation))
        (void)try_flags(negotiation, display, kept, kept);
}

static void try_entry(struct eglctx__negotiation *negotiation, struct eglctx__display *display,
                      eglctx_version entry) {
    const eglctx_desc *desc = &negotiation->desc;
    eglctx_flags base =
        desc->require | (desc->share ? desc->share->ask.flags & EGLCTX_SHARED_FLAGS : 0);
    negotiation->attempt.version = entry;
    negotiation->attempt.flags = desc->require;
    enum eglctx__stage obstacle =
        !eglctx__entry_applies(entry, desc->require, desc->share ? &desc->share->info : NULL)
            ? EGLCTX_STAGE_SKIPPED
        : !eglctx__can_spell_version(display->caps, entry)
            ? (display->caps & EGLCTX_CAP_GL ? EGLCTX_STAGE_EXPLAINED : EGLCTX_STAGE_REFUSED)
        : eglctx__unspellable_flags(display->caps, entry.api, base) ? EGLCTX_STAGE_EXPLAINED
                                                                    : (enum eglctx__stage)0;
    if (obstacle) {
        note_on_display(negotiation, display, obstacle, EGLCTX_ERROR_UNSUPPORTED);
        return;
    }
    eglctx_flags preferred = desc->prefer & ~(eglctx_flags)EGLCTX_HARDWARE &
                             ~eglctx__inapplicable_flags(entry.api) &
                             ~eglctx__unspellable_flags(display->caps, entry.api, desc->prefer);
    if (desc->surface.kind == EGLCTX_SURFACE_OFFSCREEN || !display->link->platform->create_window)
        preferred &= ~(eglctx_flags)EGLCTX_TRANSPARENT;
    EGLint hopeless_configs = 0;
    eglctx_version rungs[EGLCTX_MAX_RUNGS];
    size_t count =
        eglctx__version_ladder(entry, desc->require, display->caps & EGLCTX_CAPS_VERSIONS, rungs);
    for (size_t i = 0; i < count; i++) {
        EGLint configs = eglctx__renderable_bit(display->caps, rungs[i]);
        if (configs == hopeless_configs)
            continue;
        negotiation->ask.version = negotiation->attempt.version = rungs[i];
        negotiation->ask.least = entry.major ? entry : rungs[i];
        if (eglctx__number(rungs[i]) < 30)
            try_rung(negotiation, display, base,
                     preferred & ~(eglctx_flags)EGLCTX_FORWARD_COMPATIBLE);
        else
            try_rung(negotiation, display, base, preferred);
        if (negotiation->context || display_is_done(negotiation))
            return;
        if (negotiation->blame >= EGLCTX_BLAME_CONFIG)
            hopeless_configs = configs;
    }
}

void eglctx__negotiate(struct eglctx__negotiation *negotiation, struct eglctx__display *display) {
    const eglctx_desc *desc = &negotiation->desc;
    struct eglctx__ask *ask = &negotiation->ask;
    ask->required = desc->require;
    ask->format = desc->format;
    ask->renderer = negotiation->selector.kind == EGLCTX_SELECT_SOFTWARE ? EGLCTX_ONLY_SOFTWARE
                    : desc->require & EGLCTX_HARDWARE || negotiation->hardware_is_left
                        ? EGLCTX_ONLY_HARDWARE
                        : EGLCTX_ANY_RENDERER;
    eglctx__copy_attribs(ask->attribs, desc->egl_context_attribs);
    negotiation->blame = EGLCTX_BLAME_REFUSAL;
    for (int i = 0; i < EGLCTX_MAX_VERSIONS && desc->versions[i].api; i++)
        if (!negotiation->context && !display_is_done(negotiation))
            try_entry(negotiation, display, desc->versions[i]);
}
