/* A negotiation from end to end. */
#ifndef EGLCTX_NEGOTIATION_CREATE_H
#define EGLCTX_NEGOTIATION_CREATE_H

#include "negotiation/environment.h"
#include "platform/platform.h"

/* Checks the request, searches, and then either starts the winner or explains why there is none.
 * `environment` is room for the EGLCTX_ variables; with NULL they are not read. */
eglctx_result eglctx__negotiate(const eglctx_desc *desc, struct eglctx__environment *environment,
                                const struct eglctx__window_maker *maker, eglctx_context **out);

/* eglctx_list_devices, once its arguments have been checked. */
eglctx_result eglctx__list_devices(const eglctx_desc *desc,
                                   const struct eglctx__window_maker *maker,
                                   const eglctx_device **first);

#endif
