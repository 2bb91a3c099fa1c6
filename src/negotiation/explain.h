/* The last step of a failed negotiation: its cause, and what to do. */
#ifndef EGLCTX_NEGOTIATION_EXPLAIN_H
#define EGLCTX_NEGOTIATION_EXPLAIN_H

#include "negotiation/history.h"

/* Sets the error message, and returns the cause's result. It may make contexts, to see what a
 * driver has to offer. */
eglctx_result eglctx__explain(const struct eglctx__request *request,
                              const struct eglctx__history *history);

#endif
