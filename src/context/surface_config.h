/* Choosing a config for a surface. */
#ifndef EGLCTX_CONTEXT_SURFACE_CONFIG_H
#define EGLCTX_CONTEXT_SURFACE_CONFIG_H

#include "context/surface.h"
#include "rules/attempt.h"
#include "rules/config.h"

/* What a config must be like. This checks the caller's window, if there is one. */
eglctx_result eglctx__describe_config_request(const eglctx_context *context,
                                              const eglctx_surface_desc *desc, eglctx_flags flags,
                                              struct eglctx__config_request *request);

struct eglctx__config_choice {
    struct eglctx__config_request request;
    struct eglctx__config_list list; /* worth trying, best first; empty only after a failure */
};

/* Fails at EGLCTX_FAILURE_CONTEXT if the display has no config at all for the version. */
struct eglctx__outcome eglctx__choose_configs(const eglctx_context *context,
                                              const eglctx_surface_desc *desc, eglctx_flags flags,
                                              struct eglctx__config_choice *choice);

/* eglctx__surface_open, with the best config that works. */
eglctx_result eglctx__surface_open_best(eglctx_context *context, const eglctx_surface_desc *desc,
                                        eglctx_flags flags, struct eglctx__surface **out);

#endif
