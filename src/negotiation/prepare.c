#include "negotiation/prepare.h"

#include <string.h>

#include "base/compiler.h"
#include "base/error.h"
#include "context/context.h"
#include "display/devices.h"
#include "display/display.h"
#include "display/library.h"
#include "display/objects.h"
#include "negotiation/environment.h"
#include "rules/device.h"
#include "rules/flags.h"
#include "rules/request.h"
#include "rules/selector.h"
#include "rules/validate.h"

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
    if (eglctx__check_shareable(parent))
        return EGLCTX_ERROR_CONTEXT_LOST;
    if (!parent->info.platform && desc->surface.kind > EGLCTX_SURFACE_OFFSCREEN)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "there are no windows on the display of an adopted context");
    return eglctx__check_native(&desc->surface, parent->info.platform,
                                display->connection->borrowed);
}

/* For a failure about a field that the variable filled, unless `value` is empty. */
static eglctx_result name_variable(eglctx_result result, const char *name, const char *value) {
    if (!result || !*value)
        return result;
    return eglctx__fail(result, "%s=%.200s: %s", name, value, eglctx_error_message());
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
        return name_variable(result, "EGLCTX_DEVICE", environment ? environment->device : "");
    result = eglctx__check_native(&desc->surface, desc->platform, has_native_display);
    return name_variable(result, "EGLCTX_PLATFORM", environment ? environment->platform : "");
}

eglctx_desc eglctx__prepare_libraries(const eglctx_desc *desc,
                                      struct eglctx__environment *environment) {
    eglctx_desc libraries = {0};
    if (desc)
        memcpy(libraries.egl_libraries, desc->egl_libraries, sizeof libraries.egl_libraries);
    *environment = (struct eglctx__environment){0};
    eglctx__apply_library_variable(&libraries, environment);
    return libraries;
}

eglctx_result eglctx__prepare_request(const eglctx_desc *desc,
                                      struct eglctx__environment *environment,
                                      struct eglctx__request *request) {
    *request = (struct eglctx__request){0};
    if (environment)
        *environment = (struct eglctx__environment){0};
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
    result = eglctx__complete_request(request);
    if (result)
        return result;
    return eglctx__check_windows_are_built(&request->desc.surface);
}
