/* The search on one display: the request's entries, the versions of each, and their flags. */
#ifndef EGLCTX_NEGOTIATION_TRY_CONTEXTS_H
#define EGLCTX_NEGOTIATION_TRY_CONTEXTS_H

#include "context/context.h"
#include "negotiation/history.h"
#include "rules/outcome.h"
#include "rules/request.h"

/* None of this changes during the search. */
struct eglctx__context_search {
    const struct eglctx__request *request;
    struct eglctx__history *history; /* NULL to record nothing */
    struct eglctx__target target;    /* the display */
    enum eglctx__renderer renderer;
};

/* On success *out is bound, and not yet in the history: whether it wins is the caller's to say. */
struct eglctx__outcome eglctx__try_contexts(const struct eglctx__context_search *search,
                                            eglctx_context **out);

#endif
