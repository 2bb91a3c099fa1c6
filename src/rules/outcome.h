/* How an attempt ended, and what that says about the next one. */
#ifndef EGLCTX_RULES_OUTCOME_H
#define EGLCTX_RULES_OUTCOME_H

#include "eglctx.h"

/* What an attempt failed at. */
enum eglctx__step {
    EGLCTX_STEP_NONE,      /* it worked */
    EGLCTX_STEP_LIBRARY,   /* the EGL library does not load */
    EGLCTX_STEP_PLATFORM,  /* there is no such display server or device */
    EGLCTX_STEP_DRIVER,    /* EGL does not start on it */
    EGLCTX_STEP_SKIPPED,   /* the entry or display is not what was asked for */
    EGLCTX_STEP_EXTENSION, /* the display lacks the means to ask */
    EGLCTX_STEP_CONTEXT,   /* the driver refused, and gave no reason */
    EGLCTX_STEP_VERSION,   /* it gave a lesser version, or another profile */
    EGLCTX_STEP_FLAGS,     /* it left out a required flag */
    EGLCTX_STEP_CONFIG,    /* no surface with this config; another may do */
    EGLCTX_STEP_SURFACE,   /* no such surface with any config */
    EGLCTX_STEP_SAMPLES,   /* a multisampled surface holds no picture */
    EGLCTX_STEP_RENDERER,  /* software where hardware was wanted, or the reverse */
    EGLCTX_STEP_THREAD,    /* this thread can bind no EGL context */
    EGLCTX_STEP_FINISH     /* the winner could not be shown or made ready */
};

/* The words that go with a failure are in the thread's error message. */
struct eglctx__outcome {
    eglctx_result result;
    enum eglctx__step failed_at;
    bool had_preferences;   /* more flags were asked for than had to be */
    eglctx_version version; /* what the driver gave; all zeros if it gave nothing */
    bool is_software;       /* likewise */
};

static inline struct eglctx__outcome eglctx__succeeded(void) {
    return (struct eglctx__outcome){.result = EGLCTX_OK};
}

static inline struct eglctx__outcome eglctx__failed(enum eglctx__step step, eglctx_result result) {
    return (struct eglctx__outcome){.result = result, .failed_at = step};
}

enum eglctx__next_step {
    EGLCTX_NEXT_DONE,
    EGLCTX_NEXT_CONTEXT,    /* try other flags or versions on this display */
    EGLCTX_NEXT_RENDERABLE, /* the same, but no version that needs the same configs */
    EGLCTX_NEXT_DISPLAY,    /* nothing on this display will help */
    EGLCTX_NEXT_GIVE_UP     /* nothing will help */
};

enum eglctx__next_step eglctx__next_step(struct eglctx__outcome outcome);

/* Whether the whole negotiation is over, for better or worse. */
bool eglctx__ends_negotiation(struct eglctx__outcome outcome);

/* Whether nothing more is to be tried on this display. */
bool eglctx__ends_display(struct eglctx__outcome outcome);

#endif
