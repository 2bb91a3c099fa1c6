/* Which of many failed attempts is the cause of a failure: the first of those that got furthest. */
#ifndef EGLCTX_RULES_CAUSE_H
#define EGLCTX_RULES_CAUSE_H

#include "rules/outcome.h"

/* How far an attempt got, from least to most. */
enum eglctx__progress {
    EGLCTX_PROGRESS_NONE,
    EGLCTX_PROGRESS_NO_LIBRARY,
    EGLCTX_PROGRESS_NO_PLATFORM,
    EGLCTX_PROGRESS_NO_DRIVER,
    EGLCTX_PROGRESS_SKIPPED,   /* a driver works, but was not put to the test */
    EGLCTX_PROGRESS_REFUSED,   /* with no reason given */
    EGLCTX_PROGRESS_EXPLAINED, /* with a reason */
    EGLCTX_PROGRESS_FATAL
};

/* All zeros is no cause yet. */
struct eglctx__cause {
    struct eglctx__outcome outcome;
    bool names_device;
    bool is_last_resort; /* a software rasteriser, with hardware still to try */
};

enum eglctx__progress eglctx__progress(struct eglctx__outcome outcome);

bool eglctx__is_better_cause(struct eglctx__cause later, struct eglctx__cause earlier);

#endif
