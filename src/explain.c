/* The first line of a failure: its cause, and what to do. */
#include "judge.h"
#include "names.h"
#include "negotiate.h"
#include "record.h"
#include "text.h"

/* An EGL error does not say whether the version or a flag was refused, so this finds out. */
static size_t find_offers(struct eglctx__display *display, eglctx_version offers[3],
                          eglctx__label renderer) {
    size_t count = 0;
    for (int api = EGLCTX_GL_CORE; api <= EGLCTX_GLES; api++) {
        struct eglctx__negotiation probe = {.desc.versions = {{(eglctx_api)api, 0, 0}},
                                            .quiet = true};
        eglctx__negotiate(&probe, display);
        if (probe.context) {
            offers[count++] = probe.context->info.version;
            eglctx__utf8_copy(renderer, sizeof(eglctx__label), probe.context->info.gl_renderer);
        }
        eglctx__context_free(probe.context);
    }
    return count;
}

static bool is_offered(eglctx_version entry, const eglctx_version *offers, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (entry.major ? !eglctx__judge_version(entry, offers[i]) : entry.api == offers[i].api)
            return true;
    return false;
}

static void explain_refusal(const eglctx_desc *desc, struct eglctx__display *display, char *cause) {
    eglctx_version offers[3], first = {0};
    eglctx__label label, renderer;
    size_t count = find_offers(display, offers, renderer), entries = 0;
    if (!count)
        return;
    cause[0] = '\0';
    for (int i = 0; i < EGLCTX_MAX_VERSIONS && desc->versions[i].api; i++) {
        eglctx_version entry = desc->versions[i];
        if (!eglctx__entry_applies(entry, desc->require, desc->share ? &desc->share->info : NULL))
            continue;
        if (is_offered(entry, offers, count)) {
            eglctx__append(cause, EGLCTX_REASON_SIZE, "the driver refuses %s",
                           eglctx__version_label(label, entry));
            if (desc->require)
                eglctx__append(cause, EGLCTX_REASON_SIZE, " with %s; require fewer flags",
                               eglctx__flags_label(label, desc->require));
            if (desc->require & (EGLCTX_ROBUST_ACCESS | EGLCTX_LOSE_ON_RESET) &&
                !(display->caps & EGLCTX_CAP_ROBUSTNESS))
                eglctx__append(cause, EGLCTX_REASON_SIZE,
                               " (it lacks EGL_EXT_create_context_robustness)");
            if (desc->egl_context_attribs)
                eglctx__append(cause, EGLCTX_REASON_SIZE, "; check egl_context_attribs");
            return;
        }
        first = entries++ ? first : entry;
    }
    eglctx__append(cause, EGLCTX_REASON_SIZE, "%s is not available%s; this driver offers up to",
                   eglctx__version_label(label, first),
                   entries > 1 ? ", nor is the rest of the list" : "");
    for (size_t i = 0; i < count; i++)
        eglctx__append(cause, EGLCTX_REASON_SIZE, "%s %s",
                       !i              ? ""
                       : i + 1 < count ? ","
                                       : " and",
                       eglctx__version_label(label, offers[i]));
    eglctx__append(cause, EGLCTX_REASON_SIZE, " (%s)", renderer);
}

void eglctx__explain(struct eglctx__negotiation *negotiation) {
    const eglctx_desc *desc = &negotiation->desc;
    const char *cause = negotiation->cause;
    if (negotiation->stage == EGLCTX_STAGE_REFUSED)
        explain_refusal(desc, negotiation->refuser, negotiation->cause);
    else if (negotiation->stage == EGLCTX_STAGE_PLATFORM && !desc->platform &&
             desc->surface.kind == EGLCTX_SURFACE_WINDOW && !negotiation->cause_names_device &&
             !negotiation->selector.kind)
        cause =
            "no display server can be reached; set WAYLAND_DISPLAY or DISPLAY, or draw offscreen";
    eglctx__record_explain(cause);
}
