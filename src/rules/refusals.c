#include "rules/refusals.h"

#include "rules/context_plan.h"
#include "rules/outcome.h"
#include "rules/version.h"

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
                     const struct eglctx__context_candidate *candidate) {
    size_t index = refusal_index(list, candidate->version);
    if (index == list->count)
        return NULL;
    const struct eglctx__outcome *outcome = &list->refusals[index].outcome;
    if (!outcome->version.api)
        return outcome;
    /* The driver gave a context. What was too little for one entry can be enough for another. */
    bool was_too_little = outcome->failed_at == EGLCTX_STEP_VERSION;
    bool is_enough = eglctx__version_satisfies(candidate->least, outcome->version);
    return was_too_little && is_enough ? NULL : outcome;
}
