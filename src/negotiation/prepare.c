/* What a search starts from: the request, checked and completed, and what the machine offers it. */
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "context/context.h"
#include "negotiation/negotiation.h"
#include "rules/flags.h"

/* ---- The EGLCTX_ variables ---- */

/* False, with `value` empty, if the variable is unset or asks for the default. */
static bool read_setting(const char *name, char *value, size_t size) {
    (void)eglctx__os_getenv(name, value, size);
    const char *trimmed = eglctx__trim(value);
    memmove(value, trimmed, strlen(trimmed) + 1);
    if (eglctx__means_default(value))
        value[0] = '\0';
    return value[0] != '\0';
}

static void apply_library_variable(struct eglctx__request *request) {
    char *value = request->library_variable;
    if (!request->desc.egl_libraries[0] && !request->desc.egl_get_proc_address &&
        read_setting("EGLCTX_EGL_LIBRARY", value, sizeof request->library_variable))
        request->desc.egl_libraries[0] = value;
}

eglctx_result eglctx__apply_platform_variable(eglctx_desc *desc) {
    char text[64];
    if (desc->platform || !read_setting("EGLCTX_PLATFORM", text, sizeof text))
        return EGLCTX_OK;
    char valid[80] = "";
    for (int id = 0; id < EGLCTX_PLATFORM_COUNT; id++) {
        const char *name = eglctx_platform_name((eglctx_platform)id);
        if (eglctx__is_name(text, name)) {
            desc->platform = (eglctx_platform)id;
            return EGLCTX_OK;
        }
        eglctx__append(valid, sizeof valid, "%s%s", id ? ", " : "", name);
    }
    return eglctx__fail(EGLCTX_ERROR_INVALID, "EGLCTX_PLATFORM: \"%s\" is none of: %s", text,
                        valid);
}

/* ---- The request ---- */

size_t eglctx__library_count(const eglctx_desc *desc) {
    size_t count = 1;
    while (count < EGLCTX_COUNT(desc->egl_libraries) && desc->egl_libraries[count])
        count++;
    return count;
}

static eglctx_result select_device(struct eglctx__request *request, const char *name) {
    eglctx_result result = eglctx__parse_selector(name, &request->selector);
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

/* One library can have many names, so it is the handles that are compared. */
static eglctx_result check_shared_library(const eglctx_desc *desc,
                                          const struct eglctx__library *parents) {
    if (!desc->egl_libraries[0] && !desc->egl_get_proc_address)
        return EGLCTX_OK;
    for (size_t i = 0; i < eglctx__library_count(desc); i++) {
        struct eglctx__library *library = NULL;
        if (eglctx__load_library(desc, i, &library) == EGLCTX_ERROR_OUT_OF_MEMORY)
            return EGLCTX_ERROR_OUT_OF_MEMORY;
        if (library && library->handle == parents->handle)
            return EGLCTX_OK;
    }
    return fail_differs_from_share(desc->egl_get_proc_address ? "egl_get_proc_address"
                                                              : "egl_libraries");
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
        if (eglctx__display_uses(display, device) &&
            eglctx__is_selected(display->library, device, selector))
            return EGLCTX_OK;
    }
    return fail_differs_from_share("device");
}

/* A child may repeat what its parent's request said, but cannot ask for anything else. */
static eglctx_result prepare_shared_request(struct eglctx__request *request) {
    eglctx_desc *desc = &request->desc;
    const eglctx_context *parent = desc->share;
    struct eglctx__display *display = parent->display;
    eglctx__display_retain(display);
    request->display = display;
    desc->egl_share_context = parent->info.egl_context;
    request->share_version = parent->info.version;
    request->share_flags = parent->request.flags & EGLCTX_SHARED_FLAGS;

    eglctx_result result = select_device(request, desc->device);
    if (result)
        return result;
    result = check_shared_library(desc, display->library);
    if (result)
        return result;
    result = check_shared_device(&request->selector, display);
    if (result)
        return result;
    eglctx_platform platform = eglctx__window_system_of(display);
    if (desc->platform && desc->platform != platform)
        return fail_differs_from_share("platform");
    if (desc->native_display && desc->native_display != display->connection->native)
        return fail_differs_from_share("native_display");
    if (desc->egl_display && desc->egl_display != display->handle)
        return fail_differs_from_share("egl_display");
    if (eglctx__check_shareable(parent))
        return EGLCTX_ERROR_CONTEXT_LOST;
    if (!parent->info.platform && desc->surface.kind == EGLCTX_SURFACE_WINDOW)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, EGLCTX_GENERIC_HAS_NO_WINDOWS);
    return eglctx__check_native(&desc->surface, platform, display->connection->borrowed);
}

/* Of the request's libraries, the display belongs to the first that knows it. */
static eglctx_result prepare_callers_display(struct eglctx__request *request) {
    const eglctx_desc *desc = &request->desc;
    struct eglctx__library *library = NULL;
    eglctx_result result = EGLCTX_ERROR_NO_DRIVER;
    for (size_t i = 0; i < eglctx__library_count(desc) && result; i++) {
        if (eglctx__load_library(desc, i, &library) == EGLCTX_ERROR_OUT_OF_MEMORY)
            return EGLCTX_ERROR_OUT_OF_MEMORY;
        if (library && library->egl.eglQueryString(desc->egl_display, EGL_VERSION))
            result = EGLCTX_OK;
        else if (library)
            result = eglctx__library_fail(library, EGLCTX_ERROR_INVALID,
                                          "egl_display is no initialised display of the EGL that "
                                          "egl_libraries or egl_get_proc_address gives");
    }
    if (!result)
        result = eglctx__display_adopt(library, desc->egl_display, EGLCTX_ADOPT_AS_GIVEN,
                                       &request->display);
    if (result || !desc->egl_share_context)
        return result;

    EGLint api = 0;
    if (!library->egl.eglQueryContext(desc->egl_display, desc->egl_share_context,
                                      EGL_CONTEXT_CLIENT_TYPE, &api))
        return eglctx__library_fail(library, EGLCTX_ERROR_INVALID,
                                    "egl_share_context is no context of egl_display");
    request->share_version.api = api == EGL_OPENGL_ES_API ? EGLCTX_GLES : EGLCTX_GL_COMPAT;
    return EGLCTX_OK;
}

static eglctx_result prepare_unshared_request(struct eglctx__request *request) {
    eglctx_desc *desc = &request->desc;
    bool has_native_display = desc->native_display != NULL;
    /* This check also comes before the environment is read, because a variable cannot say what kind
     * of pointer the program passed. */
    if (eglctx__check_native(&desc->surface, desc->platform, has_native_display) ||
        select_device(request, desc->device))
        return EGLCTX_ERROR_INVALID;
    if (request->is_probe)
        return EGLCTX_OK;

    apply_library_variable(request);
    char device[300];
    if (!desc->device && read_setting("EGLCTX_DEVICE", device, sizeof device) &&
        select_device(request, device))
        return eglctx__fail(EGLCTX_ERROR_INVALID, "EGLCTX_DEVICE=%.200s: %s", device,
                            eglctx_error_message());
    if (eglctx__apply_platform_variable(desc))
        return EGLCTX_ERROR_INVALID;
    if (eglctx__check_native(&desc->surface, desc->platform, has_native_display))
        return eglctx__fail(EGLCTX_ERROR_INVALID, "EGLCTX_PLATFORM=%s: %s",
                            eglctx_platform_name(desc->platform), eglctx_error_message());
    return EGLCTX_OK;
}

eglctx_result eglctx__prepare_libraries(const eglctx_desc *desc, struct eglctx__request *request) {
    *request = (struct eglctx__request){0};
    if (desc) {
        memcpy(request->desc.egl_libraries, desc->egl_libraries, sizeof desc->egl_libraries);
        request->desc.egl_get_proc_address = desc->egl_get_proc_address;
    }
    apply_library_variable(request);
    return eglctx__check_desc(&request->desc);
}

eglctx_result eglctx__prepare_request(struct eglctx__request *request) {
    eglctx_result result = eglctx__check_desc(&request->desc);
    if (result)
        return result;

    if (request->desc.share)
        result = prepare_shared_request(request);
    else if (request->desc.egl_display)
        result = prepare_callers_display(request);
    else
        result = prepare_unshared_request(request);
    if (result)
        return result;
    result = eglctx__complete_request(request);
    if (result)
        return result;
    return eglctx__check_windows_are_built(&request->desc.surface);
}

/* ---- The machine ---- */

static bool is_set(const char *variable) {
    const char *value = eglctx__os_desktop_variable(variable);
    return value && *value;
}

bool eglctx__server_is_named(eglctx_platform platform) {
    if (platform == EGLCTX_PLATFORM_WAYLAND)
        return is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET");
    return platform == EGLCTX_PLATFORM_X11 && is_set("DISPLAY");
}

static void select_devices(struct eglctx__machine *machine, const struct eglctx__request *request,
                           const struct eglctx__library *library,
                           const struct eglctx__device_list *list) {
    const struct eglctx__selector *selector = &request->selector;
    for (size_t i = 0; i < list->count; i++) {
        const struct eglctx__device *device = &list->devices[i];
        machine->has_gpu |= !device->software;
        if (device->angle &&
            !eglctx__attribs_allow(request->desc.egl_display_attribs, device->angle))
            continue;
        /* A card may turn out to be software, which only a context on it can show. */
        bool may_be_software = selector->kind == EGLCTX_SELECT_SOFTWARE && *device->drm.card;
        if (!may_be_software && !eglctx__is_selected(library, device, selector))
            continue;
        machine->devices[machine->device_count] = device;
        machine->device_count++;
        if (selector->kind == EGLCTX_SELECT_PATH &&
            eglctx__is_same_node(selector->text, device->drm.card))
            machine->path_is_card_node = true;
        if (selector->kind == EGLCTX_SELECT_UUID || selector->kind == EGLCTX_SELECT_CUDA)
            break; /* asking the rest would start them */
    }
}

/* `list` may be NULL. */
static eglctx_result fail_no_such_device(const struct eglctx__library *library,
                                         const struct eglctx__device_list *list,
                                         const struct eglctx__selector *selector) {
    unsigned questions = selector->kind == EGLCTX_SELECT_CUDA ? EGLCTX_ASK_CUDA_ORDINAL : 0;
    char known[EGLCTX_REASON_SIZE] = "";
    for (size_t i = 0; list && i < list->count; i++) {
        const struct eglctx__device device =
            eglctx__ask_device(library, &list->devices[i], questions);
        eglctx__append(known, sizeof known, "%s %d (%s", i ? "," : "", device.index, device.label);
        if (*device.drm.pci)
            eglctx__append(known, sizeof known, ", pci:%s", device.drm.pci);
        if (device.cuda_ordinal >= 0)
            eglctx__append(known, sizeof known, ", cuda:%d", device.cuda_ordinal);
        eglctx__append(known, sizeof known, ")");
    }
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "there is no device \"%s\"; %s has:%s",
                        selector->text, library->name, *known ? known : " none");
}

eglctx_result eglctx__survey_displays(const struct eglctx__request *request,
                                      struct eglctx__library *library,
                                      struct eglctx__display_plan **out) {
    char forces_software[16];
    (void)eglctx__os_getenv("LIBGL_ALWAYS_SOFTWARE", forces_software, sizeof forces_software);
    char prime[16];
    struct eglctx__machine machine = {
        .prime_is_set = eglctx__os_getenv("DRI_PRIME", prime, sizeof prime) && *prime,
        .wayland_is_named = eglctx__server_is_named(EGLCTX_PLATFORM_WAYLAND),
        .x11_is_named = eglctx__server_is_named(EGLCTX_PLATFORM_X11),
        .is_angle = library->is_angle,
        .offers_no_platform = eglctx__offers_no_platform(library),
        .software_is_forced = !library->is_angle && eglctx__means_on(forces_software),
    };
    for (int id = 0; id < EGLCTX_PLATFORM_COUNT; id++)
        machine.has_platform[id] = eglctx__find_platform((eglctx_platform)id) != NULL;

    const struct eglctx__device_list *list = NULL;
    if (eglctx__plan_needs_devices(request, &machine)) {
        list = eglctx__library_devices(library);
        if (!list)
            return EGLCTX_ERROR_OUT_OF_MEMORY;
        select_devices(&machine, request, library, list);
    }
    if (library->is_angle && request->desc.egl_display_attribs && machine.device_count == 0)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "no back end of this ANGLE fits both egl_display_attribs and `device`; "
                            "choose the back end with `device` alone");

    struct eglctx__display_plan *plan = eglctx__alloc(sizeof *plan);
    if (!plan)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    eglctx__plan_displays(request, &machine, plan);
    if (plan->count == 0) {
        eglctx__free(plan);
        return fail_no_such_device(library, list, &request->selector);
    }
    *out = plan;
    return EGLCTX_OK;
}
