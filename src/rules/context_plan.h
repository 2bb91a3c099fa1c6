/* What to ask one display for: which versions, and with which flags. */
#ifndef EGLCTX_RULES_CONTEXT_PLAN_H
#define EGLCTX_RULES_CONTEXT_PLAN_H

#include "rules/attempt.h"
#include "rules/caps.h"
#include "rules/request.h"
#include "rules/version.h"

/* ---- The versions for one entry of a request ---- */

struct eglctx__context_plan {
    enum eglctx__failure obstacle; /* why the entry cannot be tried at all, if that is so */
    eglctx_flags unavailable_flag; /* with EGLCTX_FAILURE_NO_EXTENSION */
    size_t count;                  /* 0 if there is an obstacle */
    struct eglctx__context_request
        candidates[EGLCTX_GL_VERSION_COUNT]; /* with no preferences yet */
};

struct eglctx__context_plan eglctx__plan_contexts(const struct eglctx__request *request,
                                                  eglctx_version entry, eglctx__caps caps,
                                                  bool platform_has_windows);

/* ---- Refused versions ---- */

/* The versions that one display has failed to give. Entries of a request can overlap, as "4.6" and
 * "the highest" do, and a driver is not asked twice for what it has refused. The list starts as all
 * zeros, and has room for every defined version of the three APIs. */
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
const struct eglctx__outcome *eglctx__find_refusal(const struct eglctx__refusals *list,
                                                   const struct eglctx__context_request *candidate);

/* ---- The flags for one version ---- */

/* The search tries all the preferences at once; then none, to see if the version works at all; then
 * one by one. No set comes up twice, and each set that works is better than the last one that did.
 */
struct eglctx__flag_search {
    bool is_done;
    eglctx_flags flags; /* to try now */

    /* By the spec, forward-compatible stops a driver from giving more than was asked for. The
     * search then starts with no preferences, to learn the version that they must not cost. */
    bool guards_version;

    eglctx_flags required;
    eglctx_flags all;     /* with every preference that fits */
    eglctx_flags kept;    /* the best set that worked */
    eglctx_flags untried; /* the preferences that have not had a turn of their own */
    bool tried_required, tried_all;
};

struct eglctx__flag_search eglctx__start_flag_search(eglctx_flags required, eglctx_flags preferred);

/* The search after search.flags worked, or did not. */
struct eglctx__flag_search eglctx__advance_flag_search(struct eglctx__flag_search search,
                                                       bool worked);

#endif
