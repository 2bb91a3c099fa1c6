#include "rules/flag_search.h"

#include "rules/flags.h"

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
