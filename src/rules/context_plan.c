#include "rules/context_plan.h"

#include "rules/caps.h"
#include "rules/flags.h"
#include "rules/request.h"
#include "rules/version.h"

static enum eglctx__obstacle find_obstacle(const struct eglctx__request *request,
                                           eglctx_version entry, eglctx__caps caps,
                                           eglctx_flags unavailable) {
    if (!eglctx__entry_applies(request, entry))
        return EGLCTX_OBSTACLE_INAPPLICABLE;
    if (!eglctx__has_api(caps, entry.api))
        return EGLCTX_OBSTACLE_NO_API;
    bool needs_profile =
        entry.api == EGLCTX_GL_CORE && (entry.major == 0 || eglctx__version_number(entry) >= 32);
    if (needs_profile && !(caps & EGLCTX_CAPS_VERSIONS))
        return EGLCTX_OBSTACLE_NO_PROFILES;
    return unavailable ? EGLCTX_OBSTACLE_NO_EXTENSION : EGLCTX_OBSTACLE_NONE;
}

/* The preferences that are worth asking for. Hardware is a matter of the displays' order. */
static eglctx_flags askable_preferences(const eglctx_desc *desc, eglctx_version version,
                                        eglctx__caps caps, bool platform_has_windows) {
    eglctx_flags pointless = EGLCTX_HARDWARE;
    pointless |= eglctx__inapplicable_flags(version.api);
    pointless |= eglctx__unavailable_flags(caps, version.api, desc->prefer);
    if (desc->surface.kind == EGLCTX_SURFACE_OFFSCREEN || !platform_has_windows)
        pointless |= EGLCTX_TRANSPARENT;
    if (eglctx__version_number(version) < 30)
        pointless |= EGLCTX_FORWARD_COMPATIBLE;
    return eglctx__without(desc->prefer, pointless);
}

struct eglctx__context_plan eglctx__plan_contexts(const struct eglctx__request *request,
                                                  eglctx_version entry, eglctx__caps caps,
                                                  bool platform_has_windows) {
    const eglctx_desc *desc = &request->desc;
    eglctx_flags required = desc->require | request->share_flags;
    eglctx_flags unavailable = eglctx__unavailable_flags(caps, entry.api, required);
    struct eglctx__context_plan plan = {
        .obstacle = find_obstacle(request, entry, caps, unavailable),
        .unavailable_flag = eglctx__first_flag(unavailable),
    };
    if (plan.obstacle)
        return plan;

    struct eglctx__version_list list =
        eglctx__versions_to_try(entry, desc->require, caps & EGLCTX_CAPS_VERSIONS);
    plan.count = list.count;
    for (size_t i = 0; i < list.count; i++) {
        eglctx_version version = list.versions[i];
        plan.candidates[i] = (struct eglctx__context_candidate){
            .version = version,
            .least = entry.major ? entry : version,
            .required = required,
            .preferred = askable_preferences(desc, version, caps, platform_has_windows),
        };
    }
    return plan;
}
