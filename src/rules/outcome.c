#include "rules/outcome.h"

enum eglctx__next_step eglctx__next_step(struct eglctx__outcome outcome) {
    if (outcome.result == EGLCTX_OK)
        return EGLCTX_NEXT_DONE;
    if (outcome.result == EGLCTX_ERROR_OUT_OF_MEMORY || outcome.result == EGLCTX_ERROR_INVALID)
        return EGLCTX_NEXT_GIVE_UP;
    if (outcome.failed_at == EGLCTX_STEP_THREAD || outcome.failed_at == EGLCTX_STEP_FINISH)
        return EGLCTX_NEXT_GIVE_UP;
    if (outcome.failed_at == EGLCTX_STEP_RENDERER || outcome.failed_at == EGLCTX_STEP_SAMPLES)
        return EGLCTX_NEXT_DISPLAY;
    /* Whatever went wrong, it may go right without the preferences. */
    if (outcome.had_preferences)
        return EGLCTX_NEXT_CONTEXT;
    if (outcome.result != EGLCTX_ERROR_UNSUPPORTED)
        return EGLCTX_NEXT_DISPLAY;
    if (outcome.failed_at == EGLCTX_STEP_CONFIG || outcome.failed_at == EGLCTX_STEP_SURFACE)
        return EGLCTX_NEXT_RENDERABLE;
    return EGLCTX_NEXT_CONTEXT;
}

bool eglctx__ends_negotiation(struct eglctx__outcome outcome) {
    enum eglctx__next_step next = eglctx__next_step(outcome);
    return next == EGLCTX_NEXT_DONE || next == EGLCTX_NEXT_GIVE_UP;
}

bool eglctx__ends_display(struct eglctx__outcome outcome) {
    return eglctx__ends_negotiation(outcome) || eglctx__next_step(outcome) == EGLCTX_NEXT_DISPLAY;
}
