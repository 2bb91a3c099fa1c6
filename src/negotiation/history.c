#include "negotiation/history.h"

#include "base/error.h"
#include "base/text.h"
#include "context/context.h"
#include "display/display.h"
#include "display/objects.h"
#include "negotiation/record.h"
#include "rules/cause.h"
#include "rules/outcome.h"

struct eglctx__target eglctx__display_target(struct eglctx__display *display) {
    return (struct eglctx__target){
        .library = display->library->name,
        .is_angle = display->library->is_angle,
        .platform = eglctx__display_platform(display)->id,
        .device = display->label,
        .display = display,
    };
}

struct eglctx__target eglctx__context_target(const eglctx_context *context) {
    struct eglctx__target target = eglctx__display_target(context->display);
    target.version = context->request.version;
    target.flags = context->request.flags;
    return target;
}

static eglctx_attempt attempt_at(struct eglctx__target target) {
    return (eglctx_attempt){
        .egl_library = target.library,
        .platform = target.platform,
        .device = target.device ? target.device : "",
        .version = target.version,
        .flags = target.flags,
    };
}

static void replace_cause(struct eglctx__history *history, struct eglctx__cause cause,
                          struct eglctx__target target) {
    history->cause = cause;
    history->library = cause.outcome.failed_at == EGLCTX_STEP_LIBRARY ? target.library : NULL;
    history->is_angle = target.is_angle;
    history->reason[0] = '\0';
    eglctx__append(history->reason, sizeof history->reason, "%s", eglctx_error_message());
    if (eglctx__progress(cause.outcome) < EGLCTX_PROGRESS_REFUSED || !target.display)
        return;
    eglctx__display_retain(target.display);
    eglctx__display_release(history->refusing_display);
    history->refusing_display = target.display;
}

void eglctx__note_failure(struct eglctx__history *history, struct eglctx__target target,
                          struct eglctx__outcome outcome) {
    eglctx_attempt attempt = attempt_at(target);
    attempt.result = outcome.result;
    attempt.egl_error = eglctx__take_egl_error();
    attempt.detail = eglctx_error_message();
    if (!history)
        return;
    eglctx__record_add(attempt, history->desc);
    history->met_empty_samples |= outcome.failed_at == EGLCTX_STEP_SAMPLES;
    if (outcome.is_software)
        history->software_device = target.device;
    struct eglctx__cause cause = {
        .outcome = outcome,
        .names_device = *attempt.device != '\0',
        .is_last_resort = target.hardware_is_left && target.device == history->software_device,
    };
    if (eglctx__is_better_cause(cause, history->cause))
        replace_cause(history, cause, target);
}

void eglctx__note_success(struct eglctx__history *history, const eglctx_context *context) {
    if (!history)
        return;
    eglctx_attempt attempt = attempt_at(eglctx__context_target(context));
    attempt.detail = context->info.gl_renderer;
    eglctx__record_add(attempt, history->desc);
}

void eglctx__history_finish(struct eglctx__history *history) {
    eglctx__display_release(history->refusing_display);
    history->refusing_display = NULL;
}
