/* The versions that one display has failed to give. Entries of a request can overlap, as "4.6" and
 * "the highest" do, and a driver is not asked twice for what it has refused. */
#ifndef EGLCTX_RULES_REFUSALS_H
#define EGLCTX_RULES_REFUSALS_H

#include "rules/context_plan.h"
#include "rules/outcome.h"
#include "rules/version.h"

/* Starts with a count of 0. There is room for every defined version of the three APIs. */
struct eglctx__refusals {
    size_t count;
    struct eglctx__refusal {
        eglctx_version version;
        struct eglctx__outcome outcome;
    } refusals[3 * EGLCTX_GL_VERSION_COUNT];
};

void eglctx__add_refusal(struct eglctx__refusals *list, eglctx_version version,
                         struct eglctx__outcome outcome);

/* How the candidate is known to end; NULL if it is worth trying. */
const struct eglctx__outcome *
eglctx__find_refusal(const struct eglctx__refusals *list,
                     const struct eglctx__context_candidate *candidate);

#endif
