/* A request with its defaults filled in, as negotiation reads it. */
#ifndef EGLCTX_RULES_REQUEST_H
#define EGLCTX_RULES_REQUEST_H

#include "rules/selector.h"

struct eglctx__window_maker;

struct eglctx__request {
    eglctx_desc desc;
    const struct eglctx__window_maker *maker; /* NULL in a build without windows of its own */
    struct eglctx__selector selector;         /* desc.device, parsed */
    eglctx_version share_version;             /* of desc.share; all zeros without one */
    eglctx_flags share_flags;                 /* what desc.share dictates, of EGLCTX_SHARED_FLAGS */
};

/* Fills in the default versions and format, and fails if the flags leave nothing to try. Afterwards
 * 0 bits means none, and no flag is both required and preferred. */
eglctx_result eglctx__complete_request(struct eglctx__request *request);

/* How many entries desc.versions has. */
size_t eglctx__entry_count(const struct eglctx__request *request);

/* Whether an entry of desc.versions goes with the required flags and with desc.share. */
bool eglctx__entry_applies(const struct eglctx__request *request, eglctx_version entry);

/* Says why it does not, and returns `result`. */
eglctx_result eglctx__fail_entry(const struct eglctx__request *request, eglctx_version entry,
                                 eglctx_result result);

#endif
