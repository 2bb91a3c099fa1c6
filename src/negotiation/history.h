/* What one negotiation has been through. Each attempt goes to the thread's record, and the best
 * cause of a failure is kept here. Nothing reads it until the search is over. */
#ifndef EGLCTX_NEGOTIATION_HISTORY_H
#define EGLCTX_NEGOTIATION_HISTORY_H

#include "base/error.h"
#include "display/objects.h"
#include "rules/cause.h"
#include "rules/outcome.h"

/* Starts as all zeros, but for `desc`. */
struct eglctx__history {
    const eglctx_desc *desc;     /* for its log */
    const char *software_device; /* the last that showed itself to be software */
    bool met_empty_samples;      /* some attempt failed at EGLCTX_STEP_SAMPLES */
    struct eglctx__cause cause;
    char reason[EGLCTX_REASON_SIZE];          /* the cause in words */
    const char *library;                      /* of the cause, if it is that it does not load */
    bool is_angle;                            /* the library of the cause */
    struct eglctx__display *refusing_display; /* retained, if the cause is a driver's "no" */
};

/* What a failed attempt was an attempt at. Fields that it did not get to are zero. */
struct eglctx__target {
    const char *library;
    bool is_angle;
    eglctx_platform platform;
    const char *device;
    struct eglctx__display *display;
    eglctx_version version;
    eglctx_flags flags;
    bool hardware_is_left; /* on other displays */
};

struct eglctx__target eglctx__display_target(struct eglctx__display *display);
struct eglctx__target eglctx__context_target(const eglctx_context *context);

/* These do nothing with a NULL history. A failure's reason is the error message. */
void eglctx__note_failure(struct eglctx__history *history, struct eglctx__target target,
                          struct eglctx__outcome outcome);
void eglctx__note_success(struct eglctx__history *history, const eglctx_context *context);

void eglctx__history_finish(struct eglctx__history *history);

#endif
