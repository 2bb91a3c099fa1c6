#include "rules/attempt.h"

/* The variables that can take away a platform, a working driver, the GPU, or a feature. */
enum {
    CHOOSE_DISPLAY = EGLCTX_CHOOSES_LIBRARY | EGLCTX_CHOOSES_VENDOR | EGLCTX_CHOOSES_DISPLAY,
    PLATFORM_VARIABLES = CHOOSE_DISPLAY | EGLCTX_CHOOSES_GBM_BACK_END,
    GPU_VARIABLES = CHOOSE_DISPLAY | EGLCTX_CHOOSES_DRIVER | EGLCTX_CHOOSES_DRIVER_LOADING,
    DRIVER_VARIABLES = PLATFORM_VARIABLES | GPU_VARIABLES,
    FEATURE_VARIABLES = CHOOSE_DISPLAY | EGLCTX_CHOOSES_DRIVER | EGLCTX_CHOOSES_FEATURES
};

#define MEANING(failure, next, rank, diagnosis, variables)                                         \
    [EGLCTX_FAILURE_##failure] = {EGLCTX_NEXT_##next, EGLCTX_RANK_##rank,                          \
                                  EGLCTX_DIAGNOSE_##diagnosis, variables}

/* clang-format off */
static const struct eglctx__meaning meanings[] = {
    /*      failure          next step   rank         diagnosis variables to name */
    MEANING(NONE,            DONE,       NONE,        NOTHING,  0),
    MEANING(COMPILED_OUT,    DISPLAY,    NO_PLATFORM, SERVERS,  PLATFORM_VARIABLES),
    MEANING(SERVER_UNNAMED,  DISPLAY,    NO_PLATFORM, SERVERS,  PLATFORM_VARIABLES),
    MEANING(NO_DEVICE,       DISPLAY,    NO_PLATFORM, SERVERS,  PLATFORM_VARIABLES),
    MEANING(NO_WINDOWS,      DISPLAY,    NO_PLATFORM, SERVERS,  PLATFORM_VARIABLES),
    MEANING(SOFTWARE_FORCED, DISPLAY,    NO_PLATFORM, SERVERS,  PLATFORM_VARIABLES),
    MEANING(LIBRARY,         DISPLAY,    NO_LIBRARY,  LIBRARY,  EGLCTX_CHOOSES_LIBRARY),
    MEANING(PLATFORM,        DISPLAY,    NO_PLATFORM, SERVERS,  PLATFORM_VARIABLES),
    MEANING(DRIVER,          DISPLAY,    NO_DRIVER,   DRIVER,   DRIVER_VARIABLES),
    MEANING(SKIPPED,         CONTEXT,    SKIPPED,     NOTHING,  FEATURE_VARIABLES),
    MEANING(INAPPLICABLE,    CONTEXT,    OWN_DOING,   NOTHING,  FEATURE_VARIABLES),
    MEANING(NO_API,          CONTEXT,    REFUSED,     VERSIONS, FEATURE_VARIABLES),
    MEANING(NO_GLES,         CONTEXT,    SKIPPED,     NOTHING,  FEATURE_VARIABLES),
    MEANING(NO_PROFILES,     CONTEXT,    EXPLAINED,   NOTHING,  FEATURE_VARIABLES),
    MEANING(NO_EXTENSION,    CONTEXT,    EXPLAINED,   NOTHING,  FEATURE_VARIABLES),
    MEANING(CONTEXT,         CONTEXT,    REFUSED,     VERSIONS, FEATURE_VARIABLES),
    MEANING(VERSION,         CONTEXT,    REFUSED,     VERSIONS, FEATURE_VARIABLES),
    MEANING(FLAGS,           CONTEXT,    EXPLAINED,   NOTHING,  FEATURE_VARIABLES),
    MEANING(CONFIG,          RENDERABLE, EXPLAINED,   SURFACE,  FEATURE_VARIABLES),
    MEANING(SURFACE,         RENDERABLE, EXPLAINED,   SURFACE,  FEATURE_VARIABLES),
    MEANING(SAMPLES,         DISPLAY,    EXPLAINED,   NOTHING,  FEATURE_VARIABLES),
    MEANING(RENDERER,        DISPLAY,    EXPLAINED,   VENDORS,  GPU_VARIABLES),
    MEANING(THREAD,          GIVE_UP,    FATAL,       NOTHING,  0),
    MEANING(FINISH,          GIVE_UP,    FATAL,       NOTHING,  0),
};
/* clang-format on */

struct eglctx__meaning eglctx__meaning_of(struct eglctx__outcome outcome) {
    if (outcome.result == EGLCTX_ERROR_OUT_OF_MEMORY || outcome.result == EGLCTX_ERROR_INVALID)
        return (struct eglctx__meaning){.next = EGLCTX_NEXT_GIVE_UP, .rank = EGLCTX_RANK_FATAL};

    struct eglctx__meaning meaning = meanings[outcome.failure];
    if (meaning.next != EGLCTX_NEXT_CONTEXT && meaning.next != EGLCTX_NEXT_RENDERABLE)
        return meaning;

    if (outcome.had_preferences) {
        /* The attempt may work without its preferences, and a preference is never the cause. */
        meaning.next = EGLCTX_NEXT_CONTEXT;
        meaning.rank = EGLCTX_RANK_SKIPPED;
        meaning.diagnosis = EGLCTX_DIAGNOSE_NOTHING;
    } else if (outcome.result != EGLCTX_ERROR_UNSUPPORTED) {
        /* This was no refusal. The display is in trouble, and the message says of what kind. */
        meaning.next = EGLCTX_NEXT_DISPLAY;
        if (meaning.rank == EGLCTX_RANK_REFUSED)
            meaning.rank = EGLCTX_RANK_EXPLAINED;
        meaning.diagnosis = EGLCTX_DIAGNOSE_NOTHING;
    }
    return meaning;
}

enum eglctx__next_step eglctx__next_step(struct eglctx__outcome outcome) {
    return eglctx__meaning_of(outcome).next;
}

bool eglctx__ends_negotiation(struct eglctx__outcome outcome) {
    enum eglctx__next_step next = eglctx__next_step(outcome);
    return next == EGLCTX_NEXT_DONE || next == EGLCTX_NEXT_GIVE_UP;
}

bool eglctx__ends_display(struct eglctx__outcome outcome) {
    return eglctx__ends_negotiation(outcome) || eglctx__next_step(outcome) == EGLCTX_NEXT_DISPLAY;
}

bool eglctx__is_better_cause(const struct eglctx__attempt *later,
                             const struct eglctx__attempt *earlier) {
    enum eglctx__rank later_rank = eglctx__meaning_of(later->outcome).rank;
    enum eglctx__rank earlier_rank = eglctx__meaning_of(earlier->outcome).rank;
    if (later_rank != earlier_rank)
        return later_rank > earlier_rank;
    if (earlier->is_last_resort)
        return !later->is_last_resort;

    /* A device that is there, but closed to this user or busy, says more than a missing one. */
    if (earlier->outcome.result != EGLCTX_ERROR_NO_PLATFORM)
        return false;
    if (later->outcome.result != EGLCTX_ERROR_NO_PLATFORM)
        return true;
    return later->names_device && !earlier->names_device;
}
