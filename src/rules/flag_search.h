/* Which set of flags to try next, for one version: all the preferences at once; then none, to see
 * if the version works at all; then one by one. No set comes up twice, and each set that works is
 * better than the last one that did. */
#ifndef EGLCTX_RULES_FLAG_SEARCH_H
#define EGLCTX_RULES_FLAG_SEARCH_H

#include "eglctx.h"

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
