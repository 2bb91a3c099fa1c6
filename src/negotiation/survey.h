/* Gathers the facts that the plan of displays is made from. It opens nothing. */
#ifndef EGLCTX_NEGOTIATION_SURVEY_H
#define EGLCTX_NEGOTIATION_SURVEY_H

#include "display/library.h"
#include "rules/display_plan.h"
#include "rules/request.h"

/* Fails if the request names a device that is not there. Free the plan with eglctx__free. */
eglctx_result eglctx__survey_displays(const struct eglctx__request *request,
                                      struct eglctx__library *library,
                                      struct eglctx__display_plan **out);

/* Whether the environment names a display server of this platform. */
bool eglctx__server_is_named(eglctx_platform platform);

#endif
