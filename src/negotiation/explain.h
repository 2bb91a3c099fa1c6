/* The last step of a failed negotiation: its cause, and what to do. */
#ifndef EGLCTX_NEGOTIATION_EXPLAIN_H
#define EGLCTX_NEGOTIATION_EXPLAIN_H

#include "negotiation/environment.h"
#include "negotiation/history.h"
#include "rules/request.h"

/* Sets the error message, and returns the cause's result. It may make contexts, to see what a
 * driver has to offer, and load libraries, to see why they fail. `environment` may be NULL. */
eglctx_result eglctx__explain(const struct eglctx__request *request,
                              const struct eglctx__environment *environment,
                              const struct eglctx__history *history);

/* The same where none of the libraries of `desc` would do, and the message is the last one's. */
eglctx_result eglctx__explain_libraries(eglctx_result result, const eglctx_desc *desc,
                                        const struct eglctx__environment *environment);

#endif
