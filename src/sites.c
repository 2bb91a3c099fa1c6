#include "sites.h"

#include <stdlib.h>

#include "alloc.h"
#include "error.h"
#include "text.h"

struct site_plan {
    const struct eglctx__library *library;
    const eglctx_desc *desc;
    const struct eglctx__selector *selector;
    struct eglctx__sites *sites;
    size_t device_count;
};

enum device_class { HARDWARE_DEVICES = 1, SOFTWARE_DEVICES = 2, ALL_DEVICES = 3 };

static bool is_set(const char *variable) {
    const char *value = getenv(variable);
    return value && *value;
}

/* Here rather than in the platforms: a server that this build cannot reach still owns the screen.
 */
static bool server_is_named(eglctx_platform id) {
    return id == EGLCTX_PLATFORM_X11 ? is_set("DISPLAY")
                                     : is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET");
}

static bool any_server_is_named(void) {
    return server_is_named(EGLCTX_PLATFORM_WAYLAND) || server_is_named(EGLCTX_PLATFORM_X11);
}

static void add_site(struct site_plan *plan, struct eglctx__site site,
                     const struct eglctx__device *device, const char *node) {
    site.device = device;
    site.node = node && *node ? node : NULL;
    site.hardware = site.hardware && device && !device->software;
    plan->sites->at[plan->sites->count++] = site;
}

/* Only a card node has outputs, and some boards have nothing else. A named node is the only one. */
static void add_nodes(struct site_plan *plan, struct eglctx__site site,
                      const struct eglctx__device *device) {
    bool named = plan->selector->kind == EGLCTX_SELECT_PATH;
    bool screen = plan->desc->surface.kind == EGLCTX_SURFACE_WINDOW;
    bool names_card = named && eglctx__os_same_file(plan->selector->text, device->drm.card);
    if (*device->drm.render && !screen && !names_card)
        add_site(plan, site, device, device->drm.render);
    if (*device->drm.card && (screen || !named || names_card))
        add_site(plan, site, device, device->drm.card);
}

static void add_devices(struct site_plan *plan, struct eglctx__site site, bool software) {
    for (size_t i = 0; i < plan->device_count; i++) {
        const struct eglctx__device *device = &plan->library->devices[i];
        if (device->software != software || !eglctx__selector_matches(plan->selector, device))
            continue;
        if (site.platform->device_use == EGLCTX_TAKES_DRM_NODE)
            add_nodes(plan, site, device);
        else if (site.platform->device_use == EGLCTX_PICKS_ITS_DEVICE || device->egl)
            add_site(plan, site, device,
                     *device->drm.render ? device->drm.render : device->drm.card);
    }
}

static void add_platform(struct site_plan *plan, eglctx_platform id, enum device_class devices) {
    const eglctx_desc *desc = plan->desc;
    const struct eglctx__platform *platform = eglctx__find_platform(id);
    bool headless = !desc->platform && desc->surface.kind != EGLCTX_SURFACE_WINDOW;
    bool server = id == EGLCTX_PLATFORM_WAYLAND || id == EGLCTX_PLATFORM_X11;
    /* On Linux, ANGLE's back ends all lead to the GPU that the system's driver has. */
    bool same_gpu = plan->library->is_angle && id != EGLCTX_PLATFORM_WIN32;
    struct eglctx__site site = {.id = id,
                                .platform = platform,
                                .hardware = !same_gpu && !(headless && server),
                                .unnamed_server =
                                    server && !desc->platform && !server_is_named(id)};
    size_t before = plan->sites->count;
    if (platform && !site.unnamed_server) {
        bool picks = platform->device_use == EGLCTX_PICKS_ITS_DEVICE;
        bool by_device = plan->library->is_angle ? picks : !picks && !desc->native_display;
        if (!by_device && picks && headless && plan->sites->named)
            return; /* it cannot be steered, and others can */
        if (by_device && devices & HARDWARE_DEVICES)
            add_devices(plan, site, false);
        if (by_device && devices & SOFTWARE_DEVICES)
            add_devices(plan, site, true);
        if (!by_device && (picks || desc->native_display))
            add_site(plan, site, NULL, NULL);
    }
    /* An empty site says why it is empty, where that could be the cause of a failure. */
    bool explain = !headless || (devices == HARDWARE_DEVICES && !plan->selector->kind &&
                                 !plan->library->is_angle);
    if (plan->sites->count == before && explain)
        add_site(plan, site, NULL, NULL);
}

static void add_platforms(struct site_plan *plan) {
    if (plan->desc->platform) {
        add_platform(plan, plan->desc->platform, ALL_DEVICES);
        return;
    }
    if (eglctx__find_platform(EGLCTX_PLATFORM_WIN32)) {
        add_platform(plan, EGLCTX_PLATFORM_WIN32, ALL_DEVICES);
        return;
    }
    bool window = plan->desc->surface.kind == EGLCTX_SURFACE_WINDOW;
    if (!window) {
        add_platform(plan, EGLCTX_PLATFORM_DEVICE, HARDWARE_DEVICES);
        add_platform(plan, EGLCTX_PLATFORM_GBM, ALL_DEVICES);
        add_platform(plan, EGLCTX_PLATFORM_SURFACELESS, ALL_DEVICES);
        add_platform(plan, EGLCTX_PLATFORM_DEVICE, SOFTWARE_DEVICES);
    }
    add_platform(plan, EGLCTX_PLATFORM_WAYLAND, ALL_DEVICES);
    add_platform(plan, EGLCTX_PLATFORM_X11, ALL_DEVICES);
    if (window && !any_server_is_named())
        add_platform(plan, EGLCTX_PLATFORM_GBM, ALL_DEVICES);
}

static eglctx_result fail_no_such_device(const struct eglctx__library *library, const char *name) {
    char list[EGLCTX_REASON_SIZE] = "";
    for (size_t i = 0; library->devices && i < library->device_count; i++) {
        const struct eglctx__device *device = &library->devices[i];
        eglctx__append(list, sizeof list, "%s %d (%s%s%s", i ? "," : "", device->index,
                       device->label, *device->drm.pci ? ", pci:" : "", device->drm.pci);
        eglctx__append(list, sizeof list, device->cuda_ordinal < 0 ? ")" : ", cuda:%d)",
                       device->cuda_ordinal);
    }
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "there is no device \"%s\"; %s has:%s", name,
                        library->name, *list ? list : " none");
}

eglctx_result eglctx__list_sites(struct eglctx__library *library, const eglctx_desc *desc,
                                 const struct eglctx__selector *selector,
                                 struct eglctx__sites **out) {
    /* Listing devices can wake a sleeping GPU, so a display server goes without. */
    const struct eglctx__platform *named = eglctx__find_platform(desc->platform);
    bool needs_devices =
        named ? named->device_use != EGLCTX_PICKS_ITS_DEVICE
              : desc->surface.kind != EGLCTX_SURFACE_WINDOW || !any_server_is_named();
    struct site_plan plan = {.library = library, .desc = desc, .selector = selector};
    if (needs_devices || selector->kind || library->is_angle) {
        if (eglctx__library_list_devices(library))
            return EGLCTX_ERROR_OUT_OF_MEMORY;
        plan.device_count = library->device_count;
    }
    const struct eglctx__device *device = NULL;
    for (size_t i = plan.device_count; i-- && selector->kind >= EGLCTX_SELECT_INDEX;)
        if (eglctx__selector_matches(selector, &library->devices[i]))
            device = &library->devices[i];
    if (!device && selector->kind >= EGLCTX_SELECT_INDEX)
        return fail_no_such_device(library, selector->text);

    size_t capacity = 3 * plan.device_count + 6;
    *out = plan.sites = eglctx__alloc(sizeof *plan.sites + capacity * sizeof *plan.sites->at);
    if (!plan.sites)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    plan.sites->named = device;
    add_platforms(&plan);
    return plan.sites->count ? EGLCTX_OK : fail_no_such_device(library, selector->text);
}

eglctx_result eglctx__check_site(const struct eglctx__site *site) {
    if (!site->platform)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s is compiled out of this build of eglctx",
                            eglctx_platform_name(site->id));
    if (site->unnamed_server)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s is not set",
                            site->id == EGLCTX_PLATFORM_X11 ? "DISPLAY" : "WAYLAND_DISPLAY");
    return site->node ? eglctx__os_check_node(site->node) : EGLCTX_OK;
}

const char *eglctx__site_label(const struct eglctx__site *site) {
    return site->node ? site->node : site->device ? site->device->label : "";
}
