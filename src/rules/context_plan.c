#include "rules/context_plan.h"

#include "rules/flags.h"

/* ---- The versions for one entry of a request ---- */

static enum eglctx__failure find_obstacle(const struct eglctx__request *request,
                                          eglctx_version entry, eglctx__caps caps,
                                          eglctx_flags unavailable) {
    if (!eglctx__entry_applies(request, entry))
        return EGLCTX_FAILURE_INAPPLICABLE;
    if (!eglctx__has_api(caps, entry.api))
        return caps & EGLCTX_CAP_GL ? EGLCTX_FAILURE_NO_GLES : EGLCTX_FAILURE_NO_API;
    bool needs_profile =
        entry.api == EGLCTX_GL_CORE && (entry.major == 0 || eglctx__version_number(entry) >= 32);
    if (needs_profile && !(caps & EGLCTX_CAPS_VERSIONS))
        return EGLCTX_FAILURE_NO_PROFILES;
    return unavailable ? EGLCTX_FAILURE_NO_EXTENSION : EGLCTX_FAILURE_NONE;
}

/* Returns the preferences that are worth asking for. The order of the displays sees to hardware. */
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
        plan.candidates[i] = (struct eglctx__context_request){
            .version = version,
            .least = entry.major ? entry : version,
            .flags = required,
            .required = desc->require,
            .preferred = askable_preferences(desc, version, caps, platform_has_windows),
        };
    }
    return plan;
}

/* ---- Refused versions ---- */

/* list->count if it is not there. */
static size_t refusal_index(const struct eglctx__refusals *list, eglctx_version version) {
    for (size_t i = 0; i < list->count; i++) {
        eglctx_version known = list->refusals[i].version;
        if (known.api == version.api && known.major == version.major &&
            known.minor == version.minor)
            return i;
    }
    return list->count;
}

void eglctx__add_refusal(struct eglctx__refusals *list, eglctx_version version,
                         struct eglctx__outcome outcome) {
    size_t index = refusal_index(list, version);
    list->refusals[index] = (struct eglctx__refusal){version, outcome};
    if (index == list->count)
        list->count++;
}

const struct eglctx__outcome *
eglctx__find_refusal(const struct eglctx__refusals *list,
                     const struct eglctx__context_request *candidate) {
    size_t index = refusal_index(list, candidate->version);
    if (index == list->count)
        return NULL;
    const struct eglctx__outcome *outcome = &list->refusals[index].outcome;
    if (!outcome->version.api)
        return outcome;
    /* The driver gave a context. What was too little for one entry can be enough for another. */
    bool was_too_little = outcome->failure == EGLCTX_FAILURE_VERSION;
    bool is_enough = eglctx__version_satisfies(candidate->least, outcome->version);
    return was_too_little && is_enough ? NULL : outcome;
}

/* ---- The flags for one version ---- */

struct eglctx__flag_search eglctx__start_flag_search(eglctx_flags required,
                                                     eglctx_flags preferred) {
    /* Of two preferences that conflict, the earlier one wins. */
    eglctx_flags all = required;
    for (eglctx_flags flag = 1; flag & EGLCTX_ALL_FLAGS; flag <<= 1) {
        if (preferred & flag && !(eglctx__conflicting_flags(all) & flag))
            all |= flag;
    }
    bool guards_version = eglctx__without(all, required) & EGLCTX_FORWARD_COMPATIBLE;
    return (struct eglctx__flag_search){
        .flags = guards_version ? required : all,
        .guards_version = guards_version,
        .required = required,
        .all = all,
        .kept = required,
        .untried = preferred,
    };
}

static struct eglctx__flag_search add_next_preference(struct eglctx__flag_search search) {
    while (search.untried) {
        eglctx_flags flag = eglctx__first_flag(search.untried);
        search.untried = eglctx__without(search.untried, flag);
        search.flags = search.kept | flag;
        if (!(eglctx__conflicting_flags(search.kept) & flag) && search.flags != search.all)
            return search;
    }
    search.is_done = true;
    return search;
}

struct eglctx__flag_search eglctx__advance_flag_search(struct eglctx__flag_search search,
                                                       bool worked) {
    bool was_required = search.flags == search.required;
    bool was_all = search.flags == search.all;
    search.tried_required |= was_required;
    search.tried_all |= was_all;
    if (worked)
        search.kept = search.flags;

    if ((worked && was_all) || (!worked && was_required))
        search.is_done = true;
    else if (!search.tried_all)
        search.flags = search.all;
    else if (!search.tried_required)
        search.flags = search.required;
    else
        search = add_next_preference(search);
    return search;
}
