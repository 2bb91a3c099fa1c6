/* An attempt at a context, the ways in which it can fail, and what follows from each. */
#ifndef EGLCTX_RULES_ATTEMPT_H
#define EGLCTX_RULES_ATTEMPT_H

#include "eglctx.h"

struct eglctx__display;

/* Why an attempt failed. The table in attempt.c has a row for each. */
enum eglctx__failure {
    EGLCTX_FAILURE_NONE,

    /* The plan of displays foresees these. */
    EGLCTX_FAILURE_COMPILED_OUT,    /* this build lacks the platform */
    EGLCTX_FAILURE_SERVER_UNNAMED,  /* the environment names no such display server */
    EGLCTX_FAILURE_NO_DEVICE,       /* the platform has no suitable device */
    EGLCTX_FAILURE_NO_WINDOWS,      /* eglctx cannot open a window on the platform */
    EGLCTX_FAILURE_SOFTWARE_FORCED, /* LIBGL_ALWAYS_SOFTWARE rules its devices out */

    /* These end an attempt before it has a display to ask. */
    EGLCTX_FAILURE_LIBRARY,  /* the EGL library does not load */
    EGLCTX_FAILURE_PLATFORM, /* the display server or the device cannot be reached */
    EGLCTX_FAILURE_DRIVER,   /* EGL does not start on it */
    EGLCTX_FAILURE_SKIPPED,  /* the search passed over the display or the version */

    /* The plan of contexts foresees these. */
    EGLCTX_FAILURE_INAPPLICABLE, /* the version does not go with the required flags, or `share` */
    EGLCTX_FAILURE_NO_API,       /* the display lacks desktop GL, and perhaps GLES too */
    EGLCTX_FAILURE_NO_GLES,      /* the display has desktop GL only */
    EGLCTX_FAILURE_NO_PROFILES,  /* the display cannot be asked for a core profile */
    EGLCTX_FAILURE_NO_EXTENSION, /* the display cannot be asked for a required flag */

    /* The driver's answers. */
    EGLCTX_FAILURE_CONTEXT,  /* it refused the context, and gave no reason */
    EGLCTX_FAILURE_VERSION,  /* it gave a lower version, or another profile */
    EGLCTX_FAILURE_FLAGS,    /* it left out a required flag */
    EGLCTX_FAILURE_CONFIG,   /* it gave no surface with this config, but may with another */
    EGLCTX_FAILURE_SURFACE,  /* it would give no such surface with any config */
    EGLCTX_FAILURE_SAMPLES,  /* its multisampled surface holds no picture */
    EGLCTX_FAILURE_RENDERER, /* it is software where hardware was wanted, or the reverse */
    EGLCTX_FAILURE_THREAD,   /* it can bind no context on this thread */
    EGLCTX_FAILURE_FINISH    /* the chosen context could not be shown or made ready */
};

/* How an attempt ended. The words for a failure are in the thread's error message. */
struct eglctx__outcome {
    eglctx_result result;
    enum eglctx__failure failure;
    bool had_preferences;   /* the attempt asked for more than the required flags */
    eglctx_version version; /* what the driver gave; all zeros if it gave no context */
    bool is_software;       /* the driver gave a context, and it is a software rasteriser's */
};

static inline struct eglctx__outcome eglctx__succeeded(void) {
    return (struct eglctx__outcome){.result = EGLCTX_OK};
}

static inline struct eglctx__outcome eglctx__failed(enum eglctx__failure failure,
                                                    eglctx_result result) {
    return (struct eglctx__outcome){.result = result, .failure = failure};
}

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

/* Each level of the search fills in its own fields. Those that it did not reach are zero. */
struct eglctx__attempt {
    const char *library;
    bool is_angle;

    eglctx_platform platform;
    const char *device;
    struct eglctx__display *display;
    bool hardware_is_left; /* on displays that have yet to be tried */

    struct eglctx__context_request request;

    /* These are set when the attempt has failed. */
    struct eglctx__outcome outcome;
    bool names_device;
    bool is_last_resort; /* it was on a software rasteriser, with hardware still to try */
};

/* ---- What follows from an outcome ---- */

enum eglctx__next_step {
    EGLCTX_NEXT_DONE,
    EGLCTX_NEXT_CONTEXT,    /* try other flags or versions on this display */
    EGLCTX_NEXT_RENDERABLE, /* the same, but no version that needs the same configs */
    EGLCTX_NEXT_DISPLAY,    /* nothing on this display will help */
    EGLCTX_NEXT_GIVE_UP     /* nothing will help */
};

/* How much a failure tells the user, from least to most. */
enum eglctx__rank {
    EGLCTX_RANK_NONE,
    EGLCTX_RANK_NO_LIBRARY,
    EGLCTX_RANK_NO_PLATFORM,
    EGLCTX_RANK_NO_DRIVER,
    EGLCTX_RANK_OWN_DOING, /* the request itself rules this entry out, and has others */
    EGLCTX_RANK_SKIPPED,   /* a driver works, but was not put to the test */
    EGLCTX_RANK_REFUSED,   /* a driver refused, and gave no reason */
    EGLCTX_RANK_EXPLAINED, /* a driver refused, and the reason is known */
    EGLCTX_RANK_FATAL
};

/* What to find out for the message, if the failure turns out to be the cause. */
enum eglctx__diagnosis {
    EGLCTX_DIAGNOSE_NOTHING,
    EGLCTX_DIAGNOSE_LIBRARY,  /* whether glvnd lacks a vendor */
    EGLCTX_DIAGNOSE_SERVERS,  /* why no display server can be reached */
    EGLCTX_DIAGNOSE_DRIVER,   /* why the driver does not load */
    EGLCTX_DIAGNOSE_VERSIONS, /* what the driver offers instead */
    EGLCTX_DIAGNOSE_SURFACE,  /* which flag the surface was refused for */
    EGLCTX_DIAGNOSE_VENDORS   /* whether the GPU's own driver is broken */
};

/* Groups of environment variables, by what they choose. */
enum {
    EGLCTX_CHOOSES_LIBRARY = 1 << 0,
    EGLCTX_CHOOSES_VENDOR = 1 << 1,
    EGLCTX_CHOOSES_DISPLAY = 1 << 2,
    EGLCTX_CHOOSES_GBM_BACK_END = 1 << 3,
    EGLCTX_CHOOSES_DRIVER_LOADING = 1 << 4,
    EGLCTX_CHOOSES_DRIVER = 1 << 5,
    EGLCTX_CHOOSES_FEATURES = 1 << 6
};

struct eglctx__meaning {
    enum eglctx__next_step next;
    enum eglctx__rank rank;
    enum eglctx__diagnosis diagnosis;
    unsigned variables; /* the groups that can bring such a failure about */
};

struct eglctx__meaning eglctx__meaning_of(struct eglctx__outcome outcome);

enum eglctx__next_step eglctx__next_step(struct eglctx__outcome outcome);

/* Whether the whole search is over, with a context or without. */
bool eglctx__ends_negotiation(struct eglctx__outcome outcome);

/* Whether nothing more is to be tried on this display. */
bool eglctx__ends_display(struct eglctx__outcome outcome);

/* Whether a later failure says more than an earlier one about why there is no context. */
bool eglctx__is_better_cause(const struct eglctx__attempt *later,
                             const struct eglctx__attempt *earlier);

#endif
