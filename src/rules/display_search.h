/* Which display of a plan to try next. */
#ifndef EGLCTX_RULES_DISPLAY_SEARCH_H
#define EGLCTX_RULES_DISPLAY_SEARCH_H

#include "rules/device.h"
#include "rules/display_plan.h"

/* The first candidate that is still untried, or NULL. It counts as tried from now on. */
const struct eglctx__display_candidate *eglctx__take_next_display(struct eglctx__display_plan *plan,
                                                                  bool hardware_only);

/* Notes that a device turned out to be a software rasteriser. */
void eglctx__mark_software(struct eglctx__display_plan *plan, const struct eglctx__device *device);

/* Whether a software rasteriser must wait, because hardware other than `device` is untried. */
bool eglctx__hardware_is_left(const struct eglctx__display_plan *plan,
                              const struct eglctx__device *device);

#endif
