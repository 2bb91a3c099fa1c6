#include "rules/cause.h"

#include "rules/outcome.h"

enum eglctx__progress eglctx__progress(struct eglctx__outcome outcome) {
    if (outcome.result == EGLCTX_OK)
        return EGLCTX_PROGRESS_NONE;
    if (eglctx__next_step(outcome) == EGLCTX_NEXT_GIVE_UP)
        return EGLCTX_PROGRESS_FATAL;
    if (outcome.had_preferences && eglctx__next_step(outcome) != EGLCTX_NEXT_DISPLAY)
        return EGLCTX_PROGRESS_SKIPPED; /* a preference is never the cause */
    switch (outcome.failed_at) {
    case EGLCTX_STEP_LIBRARY:
        return EGLCTX_PROGRESS_NO_LIBRARY;
    case EGLCTX_STEP_PLATFORM:
        return EGLCTX_PROGRESS_NO_PLATFORM;
    case EGLCTX_STEP_DRIVER:
        return EGLCTX_PROGRESS_NO_DRIVER;
    case EGLCTX_STEP_SKIPPED:
        return EGLCTX_PROGRESS_SKIPPED;
    case EGLCTX_STEP_CONTEXT:
    case EGLCTX_STEP_VERSION:
        if (outcome.result == EGLCTX_ERROR_UNSUPPORTED)
            return EGLCTX_PROGRESS_REFUSED;
        return EGLCTX_PROGRESS_EXPLAINED;
    default:
        return EGLCTX_PROGRESS_EXPLAINED;
    }
}

bool eglctx__is_better_cause(struct eglctx__cause later, struct eglctx__cause earlier) {
    enum eglctx__progress later_progress = eglctx__progress(later.outcome);
    enum eglctx__progress earlier_progress = eglctx__progress(earlier.outcome);
    if (later_progress != earlier_progress)
        return later_progress > earlier_progress;
    if (earlier.is_last_resort)
        return !later.is_last_resort;
    /* What is there but shut, or busy, says more than what is not there. */
    if (earlier.outcome.result != EGLCTX_ERROR_NO_PLATFORM)
        return false;
    if (later.outcome.result != EGLCTX_ERROR_NO_PLATFORM)
        return true;
    return later.names_device && !earlier.names_device;
}
