#include "rules/display_plan.h"

/* ---- Making the plan ---- */

enum device_class { HARDWARE_DEVICES = 1, SOFTWARE_DEVICES = 2, ALL_DEVICES = 3 };

struct display_planner {
    const struct eglctx__request *request;
    const struct eglctx__machine *machine;
    struct eglctx__display_plan *plan;
    bool for_window;
    bool auto_headless; /* no platform was named, and no window is wanted */
    bool avoids_gpus;   /* as LIBGL_ALWAYS_SOFTWARE asks, since the request leaves it open */
};

bool eglctx__platform_picks_device(eglctx_platform platform) {
    return platform != EGLCTX_PLATFORM_DEVICE && platform != EGLCTX_PLATFORM_GBM;
}

static bool is_display_server(eglctx_platform platform) {
    return platform == EGLCTX_PLATFORM_WAYLAND || platform == EGLCTX_PLATFORM_X11;
}

/* Even a server that this build cannot reach owns the screen, and so rules KMS out. */
static bool any_server_is_named(const struct eglctx__machine *machine) {
    return machine->wayland_is_named || machine->x11_is_named;
}

static bool has_only_generic(const struct eglctx__machine *machine) {
    for (int id = 0; id < EGLCTX_PLATFORM_COUNT; id++) {
        if (machine->has_platform[id] != (id == EGLCTX_PLATFORM_GENERIC))
            return false;
    }
    return true;
}

bool eglctx__plan_needs_devices(const struct eglctx__request *request,
                                const struct eglctx__machine *machine) {
    const eglctx_desc *desc = &request->desc;
    if (request->selector.kind != EGLCTX_SELECT_ANY || machine->is_angle)
        return true;
    if (has_only_generic(machine))
        return false;
    if (machine->has_platform[desc->platform])
        return !eglctx__platform_picks_device(desc->platform);
    return desc->surface.kind != EGLCTX_SURFACE_WINDOW || !any_server_is_named(machine);
}

static void add_candidate(struct display_planner *planner,
                          struct eglctx__display_candidate candidate) {
    planner->plan->candidates[planner->plan->count] = candidate;
    planner->plan->count++;
}

static bool counts_as_hardware(const struct display_planner *planner, eglctx_platform platform,
                               const struct eglctx__device *device) {
    if (device->software)
        return false;
    /* Away from Windows, ANGLE's back ends all lead to the GPU that the system's driver has. */
    if (planner->machine->is_angle && platform != EGLCTX_PLATFORM_WIN32)
        return false;
    return !(planner->auto_headless && is_display_server(platform));
}

static void add_device_node(struct display_planner *planner, eglctx_platform platform,
                            const struct eglctx__device *device, const char *node) {
    struct eglctx__display_candidate candidate = {
        .platform = platform,
        .device = device,
        .node = *node ? node : NULL,
        .is_hardware = counts_as_hardware(planner, platform, device),
        .only_software = planner->avoids_gpus && platform == EGLCTX_PLATFORM_GBM,
    };
    add_candidate(planner, candidate);
}

/* A request with no surface that names GBM is assumed to want a window later. Many boards can show
 * only what was drawn through the card that has the outputs. */
static bool card_comes_first(const struct display_planner *planner,
                             const struct eglctx__device *device) {
    const struct eglctx__request *request = planner->request;
    bool awaits_window = request->desc.platform == EGLCTX_PLATFORM_GBM &&
                         request->desc.surface.kind == EGLCTX_SURFACE_NONE &&
                         !any_server_is_named(planner->machine);
    return awaits_window && device->drm.has_outputs && request->selector.kind != EGLCTX_SELECT_PATH;
}

/* Only a card node has outputs, and some boards have no render node. If the request names a node,
 * no other is used. */
static void add_gbm_nodes(struct display_planner *planner, const struct eglctx__device *device) {
    bool card_only = planner->for_window || planner->machine->path_is_card_node;
    bool is_path = planner->request->selector.kind == EGLCTX_SELECT_PATH;
    bool render_only = (!card_only && is_path) || card_comes_first(planner, device);
    if (*device->drm.render && !card_only)
        add_device_node(planner, EGLCTX_PLATFORM_GBM, device, device->drm.render);
    if (*device->drm.card && !render_only)
        add_device_node(planner, EGLCTX_PLATFORM_GBM, device, device->drm.card);
}

/* Mesa draws on the GPU that it is given, whatever the variable says. A card may still turn out to
 * be software, which is worth finding out where only GBM will do. */
static bool passes_over_gpus(const struct display_planner *planner, eglctx_platform platform) {
    if (planner->machine->is_angle)
        return false;
    if (!planner->avoids_gpus && planner->request->selector.kind != EGLCTX_SELECT_SOFTWARE)
        return false;
    return platform != EGLCTX_PLATFORM_GBM || planner->auto_headless;
}

/* Chromium 150's SwiftShader crashes on any Wayland window, so it is there only if both are named.
 */
static bool is_known_to_crash(const struct display_planner *planner, eglctx_platform platform,
                              const struct eglctx__device *device) {
    bool are_both_named = planner->request->desc.platform && planner->plan->named_device;
    return platform == EGLCTX_PLATFORM_WAYLAND && !are_both_named &&
           device->angle == &eglctx__angle_back_ends[EGLCTX_ANGLE_SWIFTSHADER];
}

static void add_devices(struct display_planner *planner, eglctx_platform platform, bool software) {
    if (!software && passes_over_gpus(planner, platform))
        return;
    for (size_t i = 0; i < planner->machine->device_count; i++) {
        const struct eglctx__device *device = planner->machine->devices[i];
        if (!software && platform == EGLCTX_PLATFORM_GBM && card_comes_first(planner, device))
            add_device_node(planner, platform, device, device->drm.card);
    }
    for (size_t i = 0; i < planner->machine->device_count; i++) {
        const struct eglctx__device *device = planner->machine->devices[i];
        if (device->software != software || is_known_to_crash(planner, platform, device))
            continue;
        if (platform == EGLCTX_PLATFORM_GBM)
            add_gbm_nodes(planner, device);
        else if (platform != EGLCTX_PLATFORM_DEVICE || device->egl)
            add_device_node(planner, platform, device, eglctx__device_node(device));
    }
}

static bool has_device(const struct eglctx__machine *machine, bool software) {
    for (size_t i = 0; i < machine->device_count; i++) {
        if (machine->devices[i]->software == software)
            return true;
    }
    return false;
}

static void add_displays(struct display_planner *planner, eglctx_platform platform,
                         enum device_class devices) {
    bool picks = eglctx__platform_picks_device(platform);
    bool borrowed = planner->request->desc.native_display != NULL;
    bool we_choose = planner->machine->is_angle ? picks : !picks && !borrowed;
    if (we_choose) {
        if (devices & HARDWARE_DEVICES)
            add_devices(planner, platform, false);
        if (devices & SOFTWARE_DEVICES)
            add_devices(planner, platform, true);
        return;
    }
    if (picks && planner->auto_headless && planner->plan->named_device)
        return; /* it may ignore the device, and others cannot */
    bool names_software = planner->request->selector.kind == EGLCTX_SELECT_SOFTWARE;
    if (picks && planner->auto_headless && names_software && planner->machine->has_gpu &&
        has_device(planner->machine, true))
        return; /* it would start the GPU, and there is a software device to come */
    /* Another vendor's GPU may answer here. It is refused while Mesa's software device is still to
     * come. */
    bool only_software = planner->avoids_gpus && planner->auto_headless &&
                         platform == EGLCTX_PLATFORM_SURFACELESS &&
                         has_device(planner->machine, true);
    if (picks || borrowed)
        add_candidate(planner,
                      (struct eglctx__display_candidate){.platform = platform,
                                                         .steered_to = planner->plan->named_device,
                                                         .only_software = only_software});
}

static const char *platform_absence(const struct display_planner *planner,
                                    eglctx_platform platform) {
    const struct eglctx__machine *machine = planner->machine;
    if (!machine->has_platform[platform])
        return "compiled out";
    if (platform == EGLCTX_PLATFORM_GENERIC && planner->for_window)
        return EGLCTX_GENERIC_HAS_NO_WINDOWS;
    if (planner->request->desc.platform)
        return NULL;
    if (platform == EGLCTX_PLATFORM_X11 && !machine->x11_is_named)
        return "DISPLAY is not set";
    if (platform == EGLCTX_PLATFORM_WAYLAND && !machine->wayland_is_named)
        return "WAYLAND_DISPLAY is not set";
    return NULL;
}

static const char *device_absence(const struct display_planner *planner) {
    if (planner->avoids_gpus && has_device(planner->machine, false))
        return "LIBGL_ALWAYS_SOFTWARE is set, so the GPUs are passed over";
    if (planner->request->desc.platform)
        return "no suitable device; eglctx-info --list-devices shows them all";
    if (planner->request->desc.require & EGLCTX_HARDWARE)
        return "no hardware device";
    return "no hardware device; " EGLCTX_HOW_TO_FIND_THE_GPU;
}

/* A headless search looks in many places. Of those that are missing, only the GPU is worth a line
 * in the message. */
static bool absence_is_worth_saying(const struct display_planner *planner,
                                    enum device_class devices) {
    if (!planner->auto_headless)
        return true;
    return devices == HARDWARE_DEVICES && planner->request->selector.kind == EGLCTX_SELECT_ANY &&
           !planner->machine->is_angle;
}

static void add_platform(struct display_planner *planner, eglctx_platform platform,
                         enum device_class devices) {
    const char *absence = platform_absence(planner, platform);
    if (!absence) {
        size_t before = planner->plan->count;
        add_displays(planner, platform, devices);
        if (planner->plan->count > before)
            return;
        if (!planner->request->desc.native_display) /* which is a place to draw by itself */
            absence = device_absence(planner);
    }
    if (absence_is_worth_saying(planner, devices))
        add_candidate(planner,
                      (struct eglctx__display_candidate){.platform = platform, .absence = absence});
}

static void add_platforms(struct display_planner *planner) {
    if (planner->request->desc.platform) {
        add_platform(planner, planner->request->desc.platform, ALL_DEVICES);
        return;
    }
    if (planner->machine->has_platform[EGLCTX_PLATFORM_WIN32]) {
        add_platform(planner, EGLCTX_PLATFORM_WIN32, ALL_DEVICES);
        return;
    }
    if (has_only_generic(planner->machine)) {
        add_platform(planner, EGLCTX_PLATFORM_GENERIC, ALL_DEVICES);
        return;
    }
    if (!planner->for_window) {
        /* On such a library "surfaceless" would be the same eglGetDisplay, under a false name. */
        eglctx_platform picking = planner->machine->offers_no_platform
                                      ? EGLCTX_PLATFORM_GENERIC
                                      : EGLCTX_PLATFORM_SURFACELESS;
        /* Mesa follows DRI_PRIME only where it picks the device itself. */
        bool picks_first = planner->machine->prime_is_set && !planner->avoids_gpus &&
                           planner->request->selector.kind == EGLCTX_SELECT_ANY;
        if (picks_first)
            add_platform(planner, picking, ALL_DEVICES);
        add_platform(planner, EGLCTX_PLATFORM_DEVICE, HARDWARE_DEVICES);
        add_platform(planner, EGLCTX_PLATFORM_GBM, ALL_DEVICES);
        if (!picks_first)
            add_platform(planner, picking, ALL_DEVICES);
        add_platform(planner, EGLCTX_PLATFORM_DEVICE, SOFTWARE_DEVICES);
    }
    add_platform(planner, EGLCTX_PLATFORM_WAYLAND, ALL_DEVICES);
    add_platform(planner, EGLCTX_PLATFORM_X11, ALL_DEVICES);
    if (planner->for_window && !any_server_is_named(planner->machine))
        add_platform(planner, EGLCTX_PLATFORM_GBM, ALL_DEVICES);
}

void eglctx__plan_displays(const struct eglctx__request *request,
                           const struct eglctx__machine *machine,
                           struct eglctx__display_plan *plan) {
    const eglctx_desc *desc = &request->desc;
    plan->count = 0;
    plan->named_device = NULL;
    bool leaves_it_open =
        request->selector.kind == EGLCTX_SELECT_ANY && !(desc->require & EGLCTX_HARDWARE);
    bool avoids_gpus = leaves_it_open && machine->software_is_forced;
    plan->software_waits = leaves_it_open && !avoids_gpus;
    if (eglctx__selects_one_device(&request->selector)) {
        if (machine->device_count == 0)
            return;
        plan->named_device = machine->devices[0];
    }
    bool for_window = desc->surface.kind == EGLCTX_SURFACE_WINDOW;
    struct display_planner planner = {
        .request = request,
        .machine = machine,
        .plan = plan,
        .for_window = for_window,
        .auto_headless = !desc->platform && !for_window,
        .avoids_gpus = avoids_gpus,
    };
    add_platforms(&planner);
}

const char *eglctx__candidate_label(const struct eglctx__display_candidate *candidate) {
    if (candidate->node)
        return candidate->node;
    return candidate->device ? candidate->device->label : "";
}

/* ---- Following the plan ---- */

const struct eglctx__display_candidate *eglctx__take_next_display(struct eglctx__display_plan *plan,
                                                                  bool hardware_only) {
    for (size_t i = 0; i < plan->count; i++) {
        struct eglctx__display_candidate *candidate = &plan->candidates[i];
        if (candidate->is_tried || (hardware_only && !candidate->is_hardware))
            continue;
        candidate->is_tried = true;
        return candidate;
    }
    return NULL;
}

void eglctx__mark_software(struct eglctx__display_plan *plan, const struct eglctx__device *device) {
    for (size_t i = 0; i < plan->count; i++) {
        if (plan->candidates[i].device == device)
            plan->candidates[i].is_hardware = false;
    }
}

bool eglctx__hardware_is_left(const struct eglctx__display_plan *plan,
                              const struct eglctx__device *device) {
    if (!plan->software_waits)
        return false;
    for (size_t i = 0; i < plan->count; i++) {
        const struct eglctx__display_candidate *candidate = &plan->candidates[i];
        if (!candidate->is_tried && candidate->is_hardware && candidate->device != device)
            return true;
    }
    return false;
}
