/* The first step of a negotiation: checking the request, and completing it. */
#ifndef EGLCTX_NEGOTIATION_PREPARE_H
#define EGLCTX_NEGOTIATION_PREPARE_H

#include "negotiation/environment.h"
#include "rules/request.h"

/* `desc` may be NULL. With a NULL `environment`, the variables are not read. */
eglctx_result eglctx__prepare_request(const eglctx_desc *desc,
                                      struct eglctx__environment *environment,
                                      struct eglctx__request *request);

/* How many of desc->egl_libraries count. At least 1: none means the system's. */
size_t eglctx__library_count(const eglctx_desc *desc);

/* For the calls where only the libraries of `desc`, which may be NULL, count. */
eglctx_desc eglctx__prepare_libraries(const eglctx_desc *desc,
                                      struct eglctx__environment *environment);

#endif
