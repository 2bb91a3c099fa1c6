/* The search in one EGL library: its platforms, and their devices. */
#ifndef EGLCTX_NEGOTIATION_TRY_DISPLAYS_H
#define EGLCTX_NEGOTIATION_TRY_DISPLAYS_H

#include "display/library.h"
#include "negotiation/history.h"
#include "rules/display_plan.h"
#include "rules/outcome.h"
#include "rules/request.h"

/* On success *out is bound. */
struct eglctx__outcome eglctx__try_displays(const struct eglctx__request *request,
                                            struct eglctx__library *library,
                                            struct eglctx__display_plan *plan,
                                            struct eglctx__history *history, eglctx_context **out);

/* The same for a request with `share`, which has its parent's display alone. */
struct eglctx__outcome eglctx__try_shared_display(const struct eglctx__request *request,
                                                  struct eglctx__history *history,
                                                  eglctx_context **out);

#endif
