/* The public list of outputs. It takes a connection, but no driver. */
#include <string.h>

#include "base/alloc.h"
#include "negotiation/negotiation.h"
#include "window/maker.h"

static eglctx_result read_outputs_of(const struct eglctx__platform *platform,
                                     struct eglctx__output_list *list) {
    if (platform->id == EGLCTX_PLATFORM_WAYLAND && eglctx__os_desktop_variable("WAYLAND_SOCKET"))
        return eglctx__fail(
            EGLCTX_ERROR_UNSUPPORTED,
            "listing the outputs would use up WAYLAND_SOCKET, which can be connected to only once");
    const eglctx_desc desc = {0};
    struct eglctx__connection *connection = NULL;
    eglctx_result result =
        eglctx__connection_open(platform, &desc, NULL, &eglctx__own_windows, &connection);
    if (result)
        return result;
    eglctx__connection_lock(connection);
    result = connection->desktop->backend->read_outputs(connection->desktop, list);
    eglctx__connection_unlock(connection);
    eglctx__connection_close(connection);
    return result;
}

static eglctx_result list_outputs_of(eglctx_platform id, struct eglctx__output_list *list) {
    const struct eglctx__platform *platform = eglctx__find_platform(id);
    if (!platform)
        return eglctx__fail_compiled_out(id);
    const struct eglctx__backend *backend = eglctx__find_backend(id);
    if (!backend)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "platform %s has no outputs",
                            eglctx_platform_name(id));
    if (backend->list_outputs)
        return backend->list_outputs(list);
    return read_outputs_of(platform, list);
}

/* Where a window would open: on a server that is named, and else on the console. */
static eglctx_result list_outputs_for_a_window(struct eglctx__output_list *list) {
    if (eglctx__only_platform())
        return list_outputs_of(eglctx__only_platform(), list);
    bool has_x11 = eglctx__server_is_named(EGLCTX_PLATFORM_X11);
    if (!eglctx__server_is_named(EGLCTX_PLATFORM_WAYLAND))
        return list_outputs_of(has_x11 ? EGLCTX_PLATFORM_X11 : EGLCTX_PLATFORM_GBM, list);
    eglctx_result result = list_outputs_of(EGLCTX_PLATFORM_WAYLAND, list);
    if (result == EGLCTX_ERROR_NO_PLATFORM && has_x11)
        return list_outputs_of(EGLCTX_PLATFORM_X11, list);
    return result;
}

eglctx_result eglctx_list_outputs(const eglctx_desc *desc, const eglctx_output **first) {
    if (!first)
        return eglctx__fail_null("first");
    *first = NULL;
    eglctx_desc wanted = {.platform = desc ? desc->platform : EGLCTX_PLATFORM_AUTO};
    if (eglctx__check_desc(&wanted) || eglctx__apply_platform_variable(&wanted))
        return EGLCTX_ERROR_INVALID;
    struct eglctx__output_list *list = eglctx__alloc(sizeof *list);
    if (!list)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    eglctx_result result =
        wanted.platform ? list_outputs_of(wanted.platform, list) : list_outputs_for_a_window(list);
    if (result || list->count == 0)
        eglctx__free(list);
    else
        *first = list->outputs;
    return result;
}

void eglctx_free_outputs(const eglctx_output *first) {
    void *list;
    memcpy(&list, &first, sizeof list); /* const only to its reader */
    eglctx__free(list);
}
