/* A negotiation from end to end: check the request, search, and then either start the winner or
 * explain why there is none. eglctx_create is here too. */
#ifndef EGLCTX_NEGOTIATION_CREATE_H
#define EGLCTX_NEGOTIATION_CREATE_H

#include "eglctx.h"

typedef void eglctx__probe_function(void *user, const eglctx_info *info);

/* Negotiates without the environment, shows the winner's info to `look`, and destroys it. With
 * desc->keep_current, the thread is left as it was. */
eglctx_result eglctx__probe(const eglctx_desc *desc, eglctx__probe_function *look, void *user);

#endif
