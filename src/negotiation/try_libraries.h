/* The outermost level of the search: the request's EGL libraries. */
#ifndef EGLCTX_NEGOTIATION_TRY_LIBRARIES_H
#define EGLCTX_NEGOTIATION_TRY_LIBRARIES_H

#include "display/thread_state.h"
#include "negotiation/history.h"
#include "rules/outcome.h"
#include "rules/request.h"

/* Each library's binding is saved in `thread` before it is disturbed. On success *out is bound. */
struct eglctx__outcome eglctx__try_libraries(const struct eglctx__request *request,
                                             struct eglctx__thread_state *thread,
                                             struct eglctx__history *history, eglctx_context **out);

#endif
