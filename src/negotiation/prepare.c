#include "negotiation/prepare.h"

#include <string.h>

#include "base/error.h"
#include "context/context.h"
#include "rules/flags.h"
#include "rules/validate.h"

eglctx_result eglctx__check_fork(void) {
    if (!eglctx__os_is_unsafe_child())
        return EGLCTX_OK;
    return eglctx__fail(EGLCTX_ERROR_SYSTEM,
                        "this process was forked while an EGL display was initialised, and the "
                        "driver would hang; destroy all contexts and call eglctx_shutdown before "
                        "fork, or exec after it");
}

size_t eglctx__library_count(const eglctx_desc *desc) {
    size_t count = 1;
    while (count < EGLCTX_COUNT(desc->egl_libraries) && desc->egl_libraries[count])
        count++;
    return count;
}

static eglctx_result read_device_field(struct eglctx__request *request) {
    eglctx_result result = eglctx__parse_selector(request->desc.device, &request->selector);
    if (result)
        return result;
    if (request->selector.kind == EGLCTX_SELECT_SOFTWARE && request->desc.require & EGLCTX_HARDWARE)
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "device: software contradicts requiring hardware");
    return EGLCTX_OK;
}

static eglctx_result fail_differs_from_share(const char *field) {
    return eglctx__fail(EGLCTX_ERROR_INVALID, "%s differs from that of `share`", field);
}

static eglctx_result check_shared_library(const eglctx_desc *desc,
                                          const struct eglctx__library *library) {
    if (!desc->egl_libraries[0])
        return EGLCTX_OK;
    for (size_t i = 0; i < eglctx__library_count(desc); i++) {
        if (strcmp(eglctx__library_file_name(desc->egl_libraries[i]), library->name) == 0)
            return EGLCTX_OK;
    }
    return fail_differs_from_share("egl_libraries");
}

static eglctx_result check_shared_device(const struct eglctx__selector *selector,
                                         const struct eglctx__display *display) {
    if (!eglctx__selects_one_device(selector))
        return EGLCTX_OK;
    const struct eglctx__device_list *list = eglctx__library_devices(display->library);
    if (!list)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    for (size_t i = 0; i < list->count; i++) {
        const struct eglctx__device *device = &list->devices[i];
        if (eglctx__selector_matches(selector, device) && eglctx__display_uses(display, device))
            return EGLCTX_OK;
    }
    return fail_differs_from_share("device");
}

/* A child may repeat what its parent's request said, but cannot ask for anything else. */
static eglctx_result prepare_shared_request(struct eglctx__request *request) {
    const eglctx_desc *desc = &request->desc;
    const eglctx_context *parent = desc->share;
    const struct eglctx__display *display = parent->display;
    request->share_version = parent->info.version;
    request->share_flags = parent->request.flags & EGLCTX_SHARED_FLAGS;

    eglctx_result result = read_device_field(request);
    if (result)
        return result;
    result = check_shared_library(desc, display->library);
    if (result)
        return result;
    result = check_shared_device(&request->selector, display);
    if (result)
        return result;
    if (desc->platform && desc->platform != parent->info.platform)
        return fail_differs_from_share("platform");
    if (desc->native_display && desc->native_display != display->connection->native)
        return fail_differs_from_share("native_display");
    if (!parent->info.egl_context)
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST, "share: recreate it first");
    return eglctx__check_native(&desc->surface, parent->info.platform,
                                display->connection->borrowed);
}

static eglctx_result prepare_unshared_request(struct eglctx__request *request,
                                              struct eglctx__environment *environment) {
    eglctx_desc *desc = &request->desc;
    bool has_native_display = desc->native_display != NULL;
    /* Before the environment too, which cannot say what kind of pointer the program passed. */
    eglctx_result result = eglctx__check_native(&desc->surface, desc->platform, has_native_display);
    if (result)
        return result;
    if (environment) {
        result = eglctx__apply_environment(desc, environment);
        if (result)
            return result;
    }
    result = read_device_field(request);
    if (result)
        return result;
    return eglctx__check_native(&desc->surface, desc->platform, has_native_display);
}

eglctx_result eglctx__prepare_request(const eglctx_desc *desc,
                                      struct eglctx__environment *environment,
                                      struct eglctx__request *request) {
    *request = (struct eglctx__request){0};
    if (desc)
        request->desc = *desc;
    eglctx_result result = eglctx__check_desc(&request->desc);
    if (result)
        return result;
    if (request->desc.share)
        result = prepare_shared_request(request);
    else
        result = prepare_unshared_request(request, environment);
    if (result)
        return result;
    return eglctx__complete_request(request);
}
