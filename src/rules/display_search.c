#include "rules/display_search.h"

#include "rules/device.h"
#include "rules/display_plan.h"

const struct eglctx__display_candidate *eglctx__take_next_display(struct eglctx__display_plan *plan,
                                                                  bool hardware_only) {
    for (size_t i = 0; i < plan->count; i++) {
        struct eglctx__display_candidate *candidate = &plan->candidates[i];
        if (candidate->is_tried || (hardware_only && !candidate->is_hardware))
            continue;
        candidate->is_tried = true;
        return candidate;
    }
    return NULL;
}

void eglctx__mark_software(struct eglctx__display_plan *plan, const struct eglctx__device *device) {
    for (size_t i = 0; i < plan->count; i++) {
        if (plan->candidates[i].device == device)
            plan->candidates[i].is_hardware = false;
    }
}

bool eglctx__hardware_is_left(const struct eglctx__display_plan *plan,
                              const struct eglctx__device *device) {
    if (!plan->software_waits)
        return false;
    for (size_t i = 0; i < plan->count; i++) {
        const struct eglctx__display_candidate *candidate = &plan->candidates[i];
        if (!candidate->is_tried && candidate->is_hardware && candidate->device != device)
            return true;
    }
    return false;
}
