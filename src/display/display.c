/* EGL displays and their lifetimes. eglTerminate kills every context on a display, whoever made it,
 * so a process-wide display stays until eglctx_shutdown, one on a connection goes with its last
 * user, and one that other code initialised is never terminated. */
#include "display/display.h"

#include "base/alloc.h"
#include "base/error.h"

/* ---- The table of platforms ---- */

const struct eglctx__platform *eglctx__find_platform(eglctx_platform id) {
    static const struct eglctx__platform *const built_in[EGLCTX_PLATFORM_COUNT] = {
        [EGLCTX_PLATFORM_GENERIC] = &eglctx__generic_platform,
#if EGLCTX_WIN32
        [EGLCTX_PLATFORM_WIN32] = &eglctx__win32_platform,
#elif EGLCTX_GLVND
        [EGLCTX_PLATFORM_SURFACELESS] = &eglctx__surfaceless_platform,
        [EGLCTX_PLATFORM_DEVICE] = &eglctx__device_platform,
#endif
#if EGLCTX_WAYLAND
        [EGLCTX_PLATFORM_WAYLAND] = &eglctx__wayland_platform,
#endif
#if EGLCTX_X11
        [EGLCTX_PLATFORM_X11] = &eglctx__x11_platform,
#endif
#if EGLCTX_GBM
        [EGLCTX_PLATFORM_GBM] = &eglctx__gbm_platform,
#endif
    };
    return built_in[id];
}

eglctx_platform eglctx__only_platform(void) {
    if (EGLCTX_WIN32)
        return EGLCTX_PLATFORM_WIN32;
    return EGLCTX_GLVND ? EGLCTX_PLATFORM_AUTO : EGLCTX_PLATFORM_GENERIC;
}

/* ---- The list of displays ---- */

/* It guards the list, and is never held across a call into EGL. */
static eglctx__mutex displays_lock;
static struct eglctx__display *displays;

/* A display on the caller's connection never counts, because it cannot outlast the connection. */
static bool is_process_wide(const struct eglctx__display *display) {
    return eglctx__display_platform(display)->process_wide && !display->connection->borrowed;
}

static bool terminates_system_display(const struct eglctx__library *library) {
    return library->quirks & EGLCTX_QUIRK_TERMINATES_SYSTEM_DISPLAY;
}

/* Whether terminating a headless display of `library` may take `display` along, or the reverse. */
static bool is_tied_to(const struct eglctx__display *display,
                       const struct eglctx__library *library) {
    return is_process_wide(display) &&
           terminates_system_display(display->library) != terminates_system_display(library);
}

static bool is_same_display(const struct eglctx__display *display,
                            const struct eglctx__library *library, EGLDisplay handle) {
    return display->handle == handle && display->library->handle == library->handle;
}

static bool is_ours_to_terminate(EGLDisplay handle) {
    eglctx__os_lock(&displays_lock);
    const struct eglctx__display *display = displays;
    while (display && !(display->handle == handle && display->ours_to_terminate))
        display = display->next;
    eglctx__os_unlock(&displays_lock);
    return display != NULL;
}

static EGLDisplay find_surfaceless_display(const struct eglctx__library *library) {
    if (!library->egl.eglGetPlatformDisplayEXT)
        return NULL;
    return library->egl.eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
}

/* Whether terminating it would also terminate a surfaceless display that other code started. */
static bool runs_on_foreign_display(const struct eglctx__display *display) {
    if (!terminates_system_display(display->library) || !is_process_wide(display))
        return false;
    struct eglctx__library *system = eglctx__library_acquire_loaded_system();
    if (!system)
        return false;
    EGLDisplay beneath = find_surfaceless_display(system);
    bool is_initialised = beneath && system->egl.eglQueryString(beneath, EGL_VERSION);
    eglctx__library_release(system);
    return is_initialised && !is_ours_to_terminate(beneath);
}

/* Whether terminating the display would kill a context that is current. None of eglctx's contexts
 * is left on it, so such a context belongs to other code. */
static bool has_foreign_context(const struct eglctx__display *display) {
    if (!eglctx__display_is_reachable(display))
        return false;
    if (display->egl->eglGetCurrentContext())
        return display->egl->eglGetCurrentDisplay() == display->handle;
    if (!terminates_system_display(display->library) || !is_process_wide(display))
        return false;
    struct eglctx__library *system = eglctx__library_acquire_loaded_system();
    bool is_in_use = system && system->egl.eglGetCurrentContext() &&
                     system->egl.eglGetCurrentDisplay() == find_surfaceless_display(system);
    eglctx__library_release(system);
    return is_in_use;
}

/* ---- Starting and ending ---- */

/* Whether starting or ending one of two displays can affect the other. */
static bool are_related(const struct eglctx__display *a, const struct eglctx__display *b) {
    if (is_same_display(a, b->library, b->handle))
        return true;
    bool are_shared = (is_process_wide(a) || eglctx__display_is_foreign(a)) &&
                      (is_process_wide(b) || eglctx__display_is_foreign(b));
    return are_shared &&
           terminates_system_display(a->library) != terminates_system_display(b->library);
}

/* Call these two under the lock, as a user of the display. Between them the thread may unlock and
 * call the driver: only a thread that wants a related display will wait for it. */
static void begin_display_change(struct eglctx__display *display) {
    const struct eglctx__display *other = displays;
    while (other) {
        if (other->is_changing && are_related(display, other)) {
            eglctx__os_wait(&displays_lock);
            other = displays;
        } else {
            other = other->next;
        }
    }
    display->is_changing = true;
}

static void end_display_change(struct eglctx__display *display) {
    display->is_changing = false;
    eglctx__os_wake_waiters();
}

/* eglctx will never terminate this display, nor one that would take it along. */
static void disown_display(const struct eglctx__display *display) {
    for (struct eglctx__display *other = displays; other; other = other->next) {
        if (eglctx__display_is_reachable(other) && are_related(display, other))
            other->ours_to_terminate = false;
    }
}

/* Initialises the display, unless it is alive. The caller counts as a user of its own, apart from
 * any context that points into the configs. */
static eglctx_result start_display(struct eglctx__display *display, bool disowns) {
    eglctx__os_lock(&displays_lock);
    begin_display_change(display);
    if (disowns)
        disown_display(display);
    bool has_other_users = display->users > 1;
    eglctx__os_unlock(&displays_lock);

    eglctx_result result = EGLCTX_OK;
    if (!eglctx__check_alive(display))
        result =
            eglctx__initialize_display(display, !runs_on_foreign_display(display), has_other_users);

    eglctx__os_lock(&displays_lock);
    end_display_change(display);
    eglctx__os_unlock(&displays_lock);
    return result;
}

/* The generic platform may have given the same EGLDisplay as another platform. The other record
 * then takes over the duty to terminate it. */
static void hand_over_to_twin(struct eglctx__display *display) {
    eglctx__os_lock(&displays_lock);
    for (struct eglctx__display *twin = displays; twin && display->ours_to_terminate;
         twin = twin->next) {
        if (twin == display || eglctx__display_is_foreign(twin) ||
            !is_same_display(twin, display->library, display->handle))
            continue;
        twin->ours_to_terminate = true;
        twin->our_generation = twin->liveness.generation;
        display->ours_to_terminate = false;
    }
    eglctx__os_unlock(&displays_lock);
}

static void stop_display(struct eglctx__display *display) {
    (void)eglctx__check_alive(display);
    hand_over_to_twin(display);
    if (display->ours_to_terminate && !has_foreign_context(display))
        eglctx__terminate_display(display);
    display->ours_to_terminate = false;
}

/* Whether a display with no user must stay all the same. */
static bool must_stay(const struct eglctx__display *display) {
    if (display->is_kept)
        return true;
    if (!is_process_wide(display) || !display->ours_to_terminate)
        return false;
    for (const struct eglctx__display *other = displays; other; other = other->next) {
        if ((other->users > 0 || other->is_kept) && is_tied_to(other, display->library))
            return true;
    }
    return false;
}

static void free_display(struct eglctx__display *display) {
    eglctx__connection_close(display->connection);
    eglctx__library_release(display->library);
    eglctx__free(display->configs);
    eglctx__free(display);
    eglctx__os_count_fork_hazards(-1);
}

/* The display stays in the list while it is terminated. A thread that finds it there meanwhile
 * waits, and then initialises it again. */
void eglctx__display_release(struct eglctx__display *display) {
    if (!display)
        return;
    eglctx__os_lock(&displays_lock);
    bool has_stopped = false;
    if (display->users == 1 && !display->is_kept) {
        begin_display_change(display);
        has_stopped = display->users == 1 && !must_stay(display);
        if (has_stopped) {
            eglctx__os_unlock(&displays_lock);
            stop_display(display);
            eglctx__os_lock(&displays_lock);
        }
        end_display_change(display);
    }
    display->users--;
    bool is_gone = has_stopped && display->users == 0;
    if (is_gone) {
        struct eglctx__display **at = &displays;
        while (*at != display)
            at = &(*at)->next;
        *at = display->next;
    }
    eglctx__os_unlock(&displays_lock);
    if (is_gone)
        free_display(display);
}

/* ---- Finding and adding ---- */

/* Adds a user to the listed display that `wanted` describes; one of an unknown platform matches
 * any. If there is none, this lists a copy, which takes over wanted->connection and sets it to
 * NULL. */
static struct eglctx__display *use_listed_display(struct eglctx__display *wanted) {
    struct eglctx__display *copy = eglctx__alloc(sizeof *copy);
    if (!copy)
        return NULL;
    *copy = *wanted;
    eglctx__library_retain(copy->library);

    eglctx__os_lock(&displays_lock);
    struct eglctx__display *display = displays;
    for (; display; display = display->next) {
        bool has_platform = eglctx__display_is_foreign(wanted) ||
                            eglctx__display_platform(display) == eglctx__display_platform(wanted);
        if (has_platform && is_same_display(display, wanted->library, wanted->handle))
            break;
    }
    if (!display) {
        display = copy;
        display->next = displays;
        displays = display;
        eglctx__os_count_fork_hazards(1);
    }
    display->users++;
    eglctx__os_unlock(&displays_lock);

    if (display == copy) {
        wanted->connection = NULL;
    } else {
        eglctx__library_release(copy->library);
        eglctx__free(copy);
    }
    return display;
}

/* The caller is a user of the display. After a failure it no longer is. */
static eglctx_result start_or_release(struct eglctx__display *display, bool disowns, bool may_keep,
                                      struct eglctx__display **out) {
    eglctx_result result = start_display(display, disowns);
    if (result) {
        eglctx__display_release(display);
        return result;
    }
    eglctx__os_lock(&displays_lock);
    display->is_kept |= may_keep && is_process_wide(display);
    eglctx__os_unlock(&displays_lock);
    *out = display;
    return EGLCTX_OK;
}

/* Old ANGLE has one display for all back ends, and takes a new back end only once it has been
 * terminated. This ends the display if it runs as another back end, and fails if it cannot. */
static eglctx_result end_other_back_end(const struct eglctx__display *wanted, bool *has_ended) {
    eglctx__os_lock(&displays_lock);
    struct eglctx__display *known = displays;
    while (known && (!is_same_display(known, wanted->library, wanted->handle) ||
                     eglctx__display_platform(known) != eglctx__display_platform(wanted)))
        known = known->next;
    bool is_other = known && known->device && known->device->angle != wanted->device->angle;
    *has_ended = is_other && known->users == 0 && known->ours_to_terminate;
    const char *name = is_other ? known->device->angle->name : NULL;
    if (*has_ended) {
        known->is_kept = false;
        *has_ended = !must_stay(known);
    }
    if (*has_ended)
        known->users++;
    eglctx__os_unlock(&displays_lock);

    if (*has_ended)
        eglctx__display_release(known);
    else if (is_other)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "this ANGLE already runs as angle:%s", name);
    return EGLCTX_OK;
}

static eglctx_result use_display(struct eglctx__display *wanted,
                                 const struct eglctx__request *request,
                                 struct eglctx__display **out) {
    bool has_ended_other = false;
    do {
        eglctx_result result = eglctx__get_egl_display(wanted, request->desc.egl_display_attribs);
        if (!result && wanted->device && wanted->device->angle)
            result = end_other_back_end(wanted, &has_ended_other);
        if (result)
            return result;
    } while (has_ended_other);

    struct eglctx__display *display = use_listed_display(wanted);
    if (!display)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    return start_or_release(display, false, !request->is_probe, out);
}

static eglctx_result fail_no_device(const struct eglctx__library *library,
                                    const eglctx_desc *desc) {
    const struct eglctx__device_list *list = library->devices;
    return eglctx__fail(
        EGLCTX_ERROR_NO_PLATFORM, "no %s device%s", desc->platform ? "suitable" : "hardware",
        list && list->count > 0 ? "; eglctx-info --list-devices shows them all" : "");
}

eglctx_result eglctx__fail_compiled_out(eglctx_platform platform) {
    const char *packages = NULL;
    if (EGLCTX_GLVND && platform == EGLCTX_PLATFORM_WAYLAND)
        packages = EGLCTX_OWN_WINDOWS ? "libwayland-dev and wayland-protocols" : "libwayland-dev";
    else if (EGLCTX_GLVND && platform == EGLCTX_PLATFORM_X11)
        packages = "libx11-dev and libxcb1-dev";
    else if (EGLCTX_LINUX && platform == EGLCTX_PLATFORM_GBM)
        packages = "libgbm-dev and libdrm-dev";
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s is compiled out of this build of eglctx%s%s",
                        eglctx_platform_name(platform),
                        packages ? "; the program must be built again with " : "",
                        packages ? packages : "");
}

static eglctx_result check_candidate(const struct eglctx__library *library,
                                     const struct eglctx__display_candidate *candidate,
                                     const eglctx_desc *desc) {
    if (candidate->absence == EGLCTX_FAILURE_COMPILED_OUT)
        return eglctx__fail_compiled_out(candidate->platform);
    if (candidate->absence == EGLCTX_FAILURE_SERVER_UNNAMED)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s is not set",
                            candidate->platform == EGLCTX_PLATFORM_X11 ? "DISPLAY"
                                                                       : "WAYLAND_DISPLAY");
    if (candidate->absence == EGLCTX_FAILURE_NO_WINDOWS)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, EGLCTX_GENERIC_HAS_NO_WINDOWS);
    if (eglctx__check_platform(library, eglctx__find_platform(candidate->platform)))
        return EGLCTX_ERROR_NO_PLATFORM;
    if (candidate->absence == EGLCTX_FAILURE_SOFTWARE_FORCED)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "LIBGL_ALWAYS_SOFTWARE is set, so the GPUs are passed over");
    if (candidate->absence == EGLCTX_FAILURE_NO_DEVICE)
        return fail_no_device(library, desc);
    return EGLCTX_OK;
}

eglctx_result eglctx__display_acquire(struct eglctx__library *library,
                                      const struct eglctx__display_candidate *candidate,
                                      const struct eglctx__request *request,
                                      struct eglctx__display **out) {
    /* Old ANGLE starts as the back end that was last asked for, on any thread. ANGLE runs all its
     * calls under one lock of its own, so this one makes nobody wait who would not wait anyway. */
    static eglctx__mutex back_end_lock;

    eglctx_result result = check_candidate(library, candidate, &request->desc);
    if (result)
        return result;
    struct eglctx__display wanted = {.library = library,
                                     .egl = &library->egl,
                                     .device = candidate->device,
                                     .steered_to = candidate->steered_to,
                                     .label = eglctx__candidate_label(candidate)};
    result = eglctx__connection_open(eglctx__find_platform(candidate->platform), &request->desc,
                                     candidate->node, request->maker, &wanted.connection);
    if (result)
        return eglctx__explain_node(candidate->node, result);

    if (library->is_angle)
        eglctx__os_lock(&back_end_lock);
    result = use_display(&wanted, request, out);
    if (library->is_angle)
        eglctx__os_unlock(&back_end_lock);
    eglctx__connection_close(wanted.connection);
    return eglctx__explain_node(candidate->node, result);
}

eglctx_result eglctx__display_adopt(struct eglctx__library *library, EGLDisplay handle,
                                    bool disowns, struct eglctx__display **out) {
    static const struct eglctx__platform unknown_platform = {
        .id = EGLCTX_PLATFORM_AUTO, .connection_size = sizeof(struct eglctx__connection)};
    if (!library->egl.eglQueryString(handle, EGL_VERSION))
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST,
                            "the current context's display was terminated with eglTerminate");

    const eglctx_desc no_desc = {0};
    struct eglctx__display wanted = {
        .library = library, .egl = &library->egl, .label = "", .handle = handle};
    if (eglctx__connection_open(&unknown_platform, &no_desc, NULL, NULL, &wanted.connection))
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    struct eglctx__display *display = use_listed_display(&wanted);
    eglctx__connection_close(wanted.connection);
    if (!display)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    return start_or_release(display, disowns, true, out);
}

eglctx_result eglctx__display_restart(struct eglctx__display *display) {
    if (eglctx__display_is_foreign(display) &&
        !display->egl->eglQueryString(display->handle, EGL_VERSION))
        return eglctx__fail(EGLCTX_ERROR_CONTEXT_LOST,
                            "the adopted context's display was terminated with eglTerminate, and "
                            "only its owner can initialise it again");
    eglctx__display_retain(display);
    eglctx_result result = start_display(display, false);
    eglctx__display_release(display);
    return result;
}

void eglctx__display_retain(struct eglctx__display *display) {
    eglctx__os_lock(&displays_lock);
    display->users++;
    eglctx__os_unlock(&displays_lock);
}

/* Makes the caller the user of a display that can be ended, and returns it, or NULL. */
static struct eglctx__display *take_unused_display(bool is_layered) {
    eglctx__os_lock(&displays_lock);
    struct eglctx__display *display = displays;
    while (display &&
           (display->users > 0 || terminates_system_display(display->library) != is_layered ||
            must_stay(display)))
        display = display->next;
    if (display)
        display->users++;
    eglctx__os_unlock(&displays_lock);
    return display;
}

static void end_unused_displays(bool are_layered) {
    for (;;) {
        struct eglctx__display *display = take_unused_display(are_layered);
        if (!display)
            return;
        eglctx__display_release(display);
    }
}

void eglctx__display_free_unused(void) {
    eglctx__os_lock(&displays_lock);
    for (struct eglctx__display *display = displays; display; display = display->next) {
        if (display->users == 0)
            display->is_kept = false;
    }
    eglctx__os_unlock(&displays_lock);
    end_unused_displays(true); /* first, while the display beneath them is still there */
    end_unused_displays(false);
}

eglctx_result eglctx__display_read_configs(struct eglctx__display *display) {
    if (display->configs)
        return EGLCTX_OK;
    struct eglctx__config_table *table = NULL;
    eglctx_result result = eglctx__read_configs(display->library, display->handle, display->caps,
                                                display->connection, &table);
    eglctx__os_lock(&displays_lock);
    bool is_first = !display->configs;
    if (is_first)
        display->configs = table;
    eglctx__os_unlock(&displays_lock);
    if (!is_first)
        eglctx__free(table);
    return result;
}

bool eglctx__display_uses(const struct eglctx__display *display,
                          const struct eglctx__device *device) {
    if (display->device)
        return display->device->index == device->index;
    if (!device->egl || !display->egl->eglQueryDisplayAttribEXT)
        return false;
    EGLAttrib used = 0;
    if (!display->egl->eglQueryDisplayAttribEXT(display->handle, EGL_DEVICE_EXT, &used))
        return false;
    return used == (EGLAttrib)device->egl || (device->twin && used == (EGLAttrib)device->twin);
}
