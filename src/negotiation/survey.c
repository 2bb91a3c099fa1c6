#include "negotiation/survey.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/drm_nodes.h"
#include "base/error.h"
#include "base/os.h"
#include "base/text.h"
#include "display/devices.h"
#include "display/egl_display.h"
#include "display/library.h"
#include "display/platforms.h"
#include "rules/device.h"
#include "rules/display_plan.h"
#include "rules/names.h"
#include "rules/request.h"
#include "rules/selector.h"

static bool is_set(const char *variable) {
    const char *value = getenv(variable);
    return value && *value;
}

bool eglctx__server_is_named(eglctx_platform platform) {
    if (platform == EGLCTX_PLATFORM_WAYLAND)
        return is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET");
    return platform == EGLCTX_PLATFORM_X11 && is_set("DISPLAY");
}

static bool software_is_forced(void) {
    char setting[16];
    (void)eglctx__os_getenv("LIBGL_ALWAYS_SOFTWARE", setting, sizeof setting);
    return eglctx__means_on(setting);
}

static void select_devices(struct eglctx__machine *machine, const struct eglctx__selector *selector,
                           const struct eglctx__device_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        const struct eglctx__device *device = &list->devices[i];
        /* Only a context on a card can show that it is software. */
        bool may_be_software = selector->kind == EGLCTX_SELECT_SOFTWARE && *device->drm.card;
        if (!may_be_software && !eglctx__selector_matches(selector, device))
            continue;
        machine->devices[machine->device_count] = device;
        machine->device_count++;
        if (selector->kind == EGLCTX_SELECT_PATH &&
            eglctx__is_same_node(selector->text, device->drm.card))
            machine->path_is_card_node = true;
    }
}

/* `list` may be NULL. */
static eglctx_result fail_no_such_device(const struct eglctx__library *library,
                                         const struct eglctx__device_list *list, const char *name) {
    char known[EGLCTX_REASON_SIZE] = "";
    for (size_t i = 0; list && i < list->count; i++) {
        const struct eglctx__device *device = &list->devices[i];
        eglctx__append(known, sizeof known, "%s %d (%s", i ? "," : "", device->index,
                       device->label);
        if (*device->drm.pci)
            eglctx__append(known, sizeof known, ", pci:%s", device->drm.pci);
        if (device->cuda_ordinal >= 0)
            eglctx__append(known, sizeof known, ", cuda:%d", device->cuda_ordinal);
        eglctx__append(known, sizeof known, ")");
    }
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "there is no device \"%s\"; %s has:%s", name,
                        library->name, *known ? known : " none");
}

eglctx_result eglctx__survey_displays(const struct eglctx__request *request,
                                      struct eglctx__library *library,
                                      struct eglctx__display_plan **out) {
    struct eglctx__machine machine = {
        .wayland_is_named = eglctx__server_is_named(EGLCTX_PLATFORM_WAYLAND),
        .x11_is_named = eglctx__server_is_named(EGLCTX_PLATFORM_X11),
        .is_angle = library->is_angle,
        .offers_no_platform = eglctx__offers_no_platform(library),
        .software_is_forced = !library->is_angle && software_is_forced(),
    };
    for (int id = 0; id < EGLCTX_PLATFORM_COUNT; id++)
        machine.has_platform[id] = eglctx__find_platform((eglctx_platform)id) != NULL;

    const struct eglctx__device_list *list = NULL;
    if (eglctx__plan_needs_devices(request, &machine)) {
        list = eglctx__library_devices(library);
        if (!list)
            return EGLCTX_ERROR_OUT_OF_MEMORY;
        select_devices(&machine, &request->selector, list);
    }

    struct eglctx__display_plan *plan = eglctx__alloc(sizeof *plan);
    if (!plan)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    eglctx__plan_displays(request, &machine, plan);
    if (plan->count == 0) {
        eglctx__free(plan);
        return fail_no_such_device(library, list, request->selector.text);
    }
    *out = plan;
    return EGLCTX_OK;
}
