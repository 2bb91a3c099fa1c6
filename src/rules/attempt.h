/* What one attempt at a context asks for, and the ways in which it can fail. */
#ifndef EGLCTX_RULES_ATTEMPT_H
#define EGLCTX_RULES_ATTEMPT_H

#include "eglctx.h"

enum eglctx__renderer { EGLCTX_ANY_RENDERER, EGLCTX_ONLY_HARDWARE, EGLCTX_ONLY_SOFTWARE };

/* What one attempt asks of a driver, and what it must get. */
struct eglctx__context_request {
    eglctx_version version; /* to ask for */
    eglctx_version least;   /* to accept */
    int unpreferred_number; /* the version without preferences, which they must not lower; or 0 */
    eglctx_flags flags;     /* to ask for */
    eglctx_flags required;  /* to insist on */
    eglctx_flags preferred; /* to do without, if need be */
    enum eglctx__renderer renderer;
};

/* Why an attempt failed. A later value says more about why there is no context. */
enum eglctx__failure {
    EGLCTX_FAILURE_NONE,

    /* There was no driver to ask. The search tries the next library or display. */
    EGLCTX_FAILURE_LIBRARY,  /* the EGL library does not load */
    EGLCTX_FAILURE_PLATFORM, /* the display server or the device cannot be reached */
    EGLCTX_FAILURE_DRIVER,   /* EGL does not start on it */

    /* The search tries other flags or another version, on the same display. */
    EGLCTX_FAILURE_SKIPPED, /* the driver was not asked, or refused only a preference */
    EGLCTX_FAILURE_CONTEXT, /* it refused the version or a flag, and did not say which */
    EGLCTX_FAILURE_FLAGS,   /* it lacks a required flag, or profiles */

    /* The same, but it passes over the versions that have the same configs. */
    EGLCTX_FAILURE_CONFIG,  /* it gave no surface with this config; other configs are tried first */
    EGLCTX_FAILURE_SURFACE, /* it would give no such surface with any config */

    /* The search tries the next display. */
    EGLCTX_FAILURE_SAMPLES,  /* a multisampled surface holds no picture */
    EGLCTX_FAILURE_RENDERER, /* it is software where hardware was wanted, or the reverse */
    EGLCTX_FAILURE_DISPLAY,  /* this was no refusal: the display or its server is in trouble */

    /* The search ends. */
    EGLCTX_FAILURE_FATAL
};

/* How an attempt ended. The words for a failure are in the thread's error message. */
struct eglctx__outcome {
    eglctx_result result;
    enum eglctx__failure failure;
    bool is_software; /* the driver gave a context, and it is a software rasteriser's */
};

static inline struct eglctx__outcome eglctx__succeeded(void) {
    return (struct eglctx__outcome){.result = EGLCTX_OK};
}

static inline struct eglctx__outcome eglctx__failed(enum eglctx__failure failure,
                                                    eglctx_result result) {
    if (result == EGLCTX_ERROR_OUT_OF_MEMORY || result == EGLCTX_ERROR_INVALID)
        failure = EGLCTX_FAILURE_FATAL;
    return (struct eglctx__outcome){.result = result, .failure = failure};
}

#endif
