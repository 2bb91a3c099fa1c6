/* The public functions that open and close connections. They hand the core the optional windows,
 * which the core never refers to by itself. */

#include "context/context.h"
#include "context/registry.h"
#include "negotiation/negotiation.h"

#if EGLCTX_OWN_WINDOWS
static const struct eglctx__window_maker *const window_maker = &eglctx__own_windows;
#else
static const struct eglctx__window_maker *const window_maker = NULL;
#endif

eglctx_result eglctx_create(const eglctx_desc *desc, eglctx_context **out) {
    eglctx__clear_record();
    if (!out)
        return eglctx__fail_null("out");
    *out = NULL;
    eglctx_result result = eglctx__guard(NULL, EGLCTX_STARTS_DRIVER);
    if (result)
        return result;

    struct eglctx__request request = {.maker = window_maker};
    if (desc)
        request.desc = *desc;
    eglctx__os_count_fork_hazards(1); /* a child forked now could inherit a held lock */
    result = eglctx__negotiate(&request, out);
    eglctx__os_count_fork_hazards(-1);
    return result;
}

/* Another thread may join a display that the listing has started, and open a window on it. */
eglctx_result eglctx_list_devices(const eglctx_desc *desc, const eglctx_device **first) {
    if (!first)
        return eglctx__fail_null("first");
    *first = NULL;
    eglctx_result result = eglctx__guard(NULL, EGLCTX_STARTS_DRIVER);
    if (result)
        return result;
    eglctx__os_count_fork_hazards(1);
    result = eglctx__list_devices(desc, window_maker, first);
    eglctx__os_count_fork_hazards(-1);
    return result;
}

void eglctx_shutdown(void) {
    if (eglctx__os_is_unsafe_child())
        return;
    eglctx__free_closed_surfaces();
    eglctx__display_free_unused();
    eglctx__outdate_devices();
    if (window_maker)
        window_maker->shut_down();
}
